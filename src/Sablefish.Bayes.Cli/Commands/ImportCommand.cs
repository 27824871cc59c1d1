using System.CommandLine;
using Sablefish.Bayes.Inputs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var format = new Argument<string>("FORMAT")
        {
            Description = $"One of: {string.Join(", ", ImportJob.Formats)}.",
        };
        var source = new Argument<string>("SOURCE")
        {
            Description = "The folder of the other program's input files, or its one file.",
        };
        var folder = Options.Out("Where to put the config and data. No file is overwritten.");
        folder.Required = true;
        Option<double?> previousAbc = Options.Number(
            "--previous-abc",
            "POUNDS",
            1,
            1e12,
            "For seak: the ABC adopted for the last year of the data. Every year but 2019 needs it."
        );
        var command = new Command(
            "import",
            "Turn another program's input files into a config and a data folder."
        )
        {
            format,
            source,
            folder,
            previousAbc,
        };
        command.SetAction(parsed =>
        {
            var (paths, warnings, comparison) = ImportJob.Run(
                parsed.GetRequiredValue(format),
                parsed.GetRequiredValue(source),
                parsed.GetRequiredValue(folder)!,
                parsed.GetValue(previousAbc)
            );
            foreach (var path in paths)
                terminal.PrintLine(path);
            if (comparison is not null)
            {
                terminal.PrintLine();
                terminal.Print(comparison);
            }
            terminal.Warn(warnings);
            terminal.Say($"Next: sablefish check {paths[0]}");
            return ExitCode.Done;
        });
        return command;
    }
}
