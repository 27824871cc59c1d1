using System.CommandLine;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "run",
            "Fit every model, diagnose the draws, combine them and write a report."
        );
        (ConfigOptions config, SamplingOptions sampling, Option<OutputFormat> format) = (
            new(command),
            new(command),
            Options.Format()
        );
        var spread = new SpreadOptions(command);
        Option<string?> old = Options.Path(
            "--reuse",
            "RUN",
            "Copy the fits of an earlier run that have not changed, and fit only the rest."
        );
        Option<int?> minDraws = Options.Integer(
            "--min-draws",
            4,
            Limits.Draws,
            "Go on until each chain has at least this many draws. A finished run is extended, and not begun again."
        );
        command.Add(old);
        command.Add(minDraws);
        command.Add(format);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                RunRequest request = sampling.Request(parsed, config.Request(parsed));
                if (request.ModeOnly && parsed.GetValue(minDraws) is not null)
                    throw new InputException("--min-draws", null, "a run with --mode-only has no draws.");
                Assessment assessment = request.Load();
                terminal.Warn(assessment.Warnings);

                FitReuse? reuse = parsed.GetValue(old) is { } path ? new(new RunFolder(path)) : null;
                var workers = new Workers(request.Threads ?? Environment.ProcessorCount, cancellation);
                FinishedRun run = await ProgressBars.ShowAsync(terminal, observer =>
                    RunJob.RunAsync(
                        assessment,
                        new RunFolder(request.Folder),
                        request.ModeOnly,
                        workers,
                        observer,
                        spread.Runner(parsed),
                        reuse: reuse,
                        minDraws: parsed.GetValue(minDraws)
                    )
                );

                terminal.Warn(RunTables.Remarks(run));
                var table =
                    parsed.GetValue(format) == OutputFormat.Table ? RunTables.Status(run) : run.StatusTable();
                if (run.Manifest.Notice is { Length: > 0 } notice)
                    table.Notes.Add(notice);
                terminal.Print(table, parsed.GetValue(format));
                foreach (
                    var advice in JobsByFamily
                        .Advice.SelectMany(each => each.Tables(run))
                        .Where(_ => parsed.GetValue(format) == OutputFormat.Table)
                )
                {
                    terminal.PrintLine();
                    terminal.Print(advice);
                }
                terminal.Say($"The results are in {run.Folder.Root}. Start with {run.Folder.Report}.");
                return run.Succeeded ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }
}
