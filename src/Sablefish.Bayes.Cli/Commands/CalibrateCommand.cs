using System.CommandLine;
using Sablefish.Bayes.Calibrating;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Calibrations;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Cli.Commands;

internal static class CalibrateCommand
{
    private const int DefaultFits = 200,
        DefaultYears = 20,
        RowsShown = 10;

    public static Command Create(Terminal terminal)
    {
        var command = new Command(
            "calibrate",
            "Check the first model and the sampler together: fit many simulated data sets, and rank the truth in each."
        );
        (ConfigOptions config, SamplingOptions sampling, SpreadOptions spread) = (
            new(command),
            new(command),
            new(command)
        );
        sampling.HideModeOnly();
        Option<OutputFormat> format = Options.Format();
        Option<int?> fits = Options.Integer(
            "--fits",
            2,
            100_000,
            $"How many data sets to simulate and fit. {DefaultFits} by default."
        );
        Option<int?> years = Options.Integer(
            "--years",
            5,
            Limits.Years,
            $"How many of the last years each one has. {DefaultYears} by default."
        );
        foreach (Option option in new Option[] { fits, years, format })
            command.Add(option);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                int history = parsed.GetValue(years) ?? DefaultYears;
                RunRequest request = sampling.Request(
                    parsed,
                    config.Request(parsed),
                    FormattableString.Invariant($"_calibration{history}")
                );
                if (request.ModeOnly)
                    throw new InputException(
                        request.Config,
                        null,
                        "calibration ranks draws, so it cannot be done with --mode-only."
                    );
                Assessment assessment = request.Load();
                terminal.Warn(assessment.Warnings);

                CalibrationFolder folder = new(request.Folder);
                Workers workers = new(request.Threads ?? Environment.ProcessorCount, cancellation);
                Calibration calibration = await CalibrationJob.RunAsync(
                    assessment,
                    folder,
                    parsed.GetValue(fits) ?? DefaultFits,
                    history,
                    workers,
                    new Counter(terminal),
                    spread.Runner(parsed)
                );

                Table table = calibration.Summary(
                    parsed.GetValue(format) == OutputFormat.Table ? RowsShown : int.MaxValue
                );
                table.Notes.AddRange(calibration.Verdict);
                terminal.Print(table, parsed.GetValue(format));
                terminal.Say($"The rank plots are in {folder.Common.Report}.");
                return calibration.Passed ? ExitCode.Done : ExitCode.Failed;
            }
        );
        return command;
    }

    private sealed class Counter(Terminal terminal) : Fitting.IRunObserver
    {
        public void Note(string message) => terminal.Say(message);

        public void Warn(string message) => terminal.Warn(message);

        public void UnitsFinished(int done, int all)
        {
            if (done * 10 / all > (done - 1) * 10 / all)
                terminal.Say($"{done} of {all} fits");
        }
    }
}
