using System.CommandLine;
using Sablefish.Bayes.Inputs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class InitCommand
{
    private const string OwnStock = "own-stock";

    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string?>("DIR")
        {
            Description = "Where to put them; by default, this folder. No file is overwritten.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var from = new Option<string?>("--from")
        {
            Description =
                $"The ready config. By default it is {OwnStock}, which suits any stock, or bc if DIR is given.",
            HelpName = "NAME",
        };
        var command = new Command("init", "Copy a ready config and its data, to edit.") { folder, from };
        command.SetAction(parsed =>
        {
            string? place = parsed.GetValue(folder);
            string? chosen = parsed.GetValue(from);
            var paths = InitJob.Run(place ?? ".", chosen ?? (place is null ? OwnStock : "bc"));
            foreach (var path in paths)
                terminal.PrintLine(path);
            if (place is not null && chosen is null)
                terminal.Say(
                    $"These are BC Sablefish's. For any other stock, start from: sablefish init DIR --from {OwnStock}"
                );
            terminal.Say($"Edit them, then: sablefish check {paths[0]}");
            return ExitCode.Done;
        });
        return command;
    }
}
