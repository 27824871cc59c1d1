using System.CommandLine;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("RUN") { Description = "The folder of a finished run." };
        var png = new Option<bool>("--png")
        {
            Description = "Also save each figure as a 300-dpi PNG, with its data as CSV.",
        };
        var model = new Option<string?>("--model")
        {
            Description = "The model to show in detail. The one with the largest weight, by default.",
            HelpName = "NAME",
        };
        Option<int?> threads = Options.Threads();
        var command = new Command("report", "Rebuild a run's report, figures and tables from its folder.")
        {
            folder,
            model,
            png,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var workers = new Workers(
                    parsed.GetValue(threads) ?? Environment.ProcessorCount,
                    cancellation
                );
                FinishedRun run = await ReportJob.RebuildAsync(
                    parsed.GetRequiredValue(folder),
                    parsed.GetValue(model),
                    parsed.GetValue(png),
                    workers
                );
                terminal.Warn(run.Caveats);
                terminal.Say($"The report is {run.Folder.Report}.");
                return run.Succeeded ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }
}
