using System.CommandLine;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create(Terminal terminal)
    {
        Argument<string[]> runs = new("RUN")
        {
            Description = "Finished run folders, from the oldest to the newest.",
            Arity = ArgumentArity.OneOrMore,
        };
        Option<NameList?> models = Options.Names(
            "--models",
            "The models to take from each run. By default, the one with most weight."
        );
        (Option<string?> output, Option<OutputFormat> format) = (
            Options.Out("Where the results go. By default, a folder under posteriors/."),
            Options.Format()
        );
        var command = new Command(
            "compare",
            "Bridge from one run to the next: estimates, trajectories, and what differs in config and data."
        )
        {
            runs,
            models,
            output,
            format,
        };
        command.SetAction(parsed =>
        {
            string[] paths = parsed.GetRequiredValue(runs);
            string folder = parsed.GetValue(output)
                ?? Path.Combine("posteriors", $"compare_{Names.Hash(string.Join('\n', paths))[..8]}");
            (Comparison comparison, bool succeeded) = CompareJob.Run(
                paths,
                parsed.GetValue(models)?.Names,
                folder
            );
            Table[] tables =
                parsed.GetValue(format) == OutputFormat.Table
                    ? [comparison.Bridge(), comparison.Settings(), comparison.Data()]
                    : [comparison.Tidy()];
            terminal.Print(
                [.. tables.Where(table => table.Rows.Count > 0)],
                comparison.Caveats,
                parsed.GetValue(format)
            );
            terminal.Say($"The results are in {folder}. Start with {new RunFolder(folder).Report}.");
            return succeeded ? ExitCode.Done : ExitCode.NotConverged;
        });
        return command;
    }
}
