using System.CommandLine;
using Sablefish.Bayes.Inputs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class InitCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR")
        {
            Description = "Where to put them. No file is overwritten.",
        };
        var from = new Option<string>("--from")
        {
            Description = "The ready config.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "bc",
        };
        var command = new Command("init", "Copy a ready config and its data, to edit.") { folder, from };
        command.SetAction(parsed =>
        {
            var paths = InitJob.Run(parsed.GetRequiredValue(folder), parsed.GetRequiredValue(from));
            foreach (var path in paths)
                terminal.PrintLine(path);
            terminal.Say($"Edit them, then: sablefish check {paths[0]}");
            return ExitCode.Done;
        });
        return command;
    }
}
