using System.CommandLine;
using System.Globalization;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

/// <summary>The commands that fit variants of a model and set them side by side.</summary>
internal static class StudyCommands
{
    public static Command Retro(Terminal terminal)
    {
        Option<int?> peels = Options.Integer(
            "--peels",
            1,
            Limits.Years,
            "How many years to peel, in place of the config's retro.first_year."
        );
        var command = new Command(
            "retro",
            "Refit a model without its latest years of data, and compute Mohn's rho."
        )
        {
            peels,
        };
        return Complete(command, terminal, (parsed, assessment, request, _) =>
            StudyPlans.Retro(OneModel(assessment, request), parsed.GetValue(peels))
        );
    }

    public static Command Sensitivity(Terminal terminal)
    {
        Option<string?> profile = new("--profile")
        {
            Description = "Profile the likelihood over this parameter, and fit no cases.",
            HelpName = "PARAMETER",
        };
        Option<NameList?> values = Options.Names(
            "--values",
            "The values of the profile. By default, nine about the mode or the fixed value."
        );
        var command = new Command(
            "sensitivity",
            "Fit the config's cases beside their reference model, or profile one parameter."
        )
        {
            profile,
            values,
        };
        return Complete(command, terminal, (parsed, assessment, request, cancellation) =>
        {
            double[]? grid = parsed.GetValue(values)?.Names.Select(Number).ToArray();
            return parsed.GetValue(profile) is { } parameter
                    ? StudyPlans.Profile(OneModel(assessment, request), parameter, grid, cancellation)
                : grid is null ? StudyPlans.Sensitivity(assessment, chosenOnly: request.Models is not null)
                : throw new InputException("--values", null, "name the parameter too, with --profile.");
        });
    }

    public static Command Jitter(Terminal terminal)
    {
        Option<int?> starts = Options.Integer("--starts", 1, Limits.Models, "How many. 20, by default.");
        Option<double?> sd = Options.Number(
            "--sd",
            "X",
            0,
            10,
            "Of the noise on each unconstrained parameter. 0.5, by default."
        );
        var command = new Command(
            "jitter",
            "Search for the mode from scattered starts, and list the modes that they reach."
        )
        {
            starts,
            sd,
        };
        return Complete(command, terminal, (parsed, assessment, request, _) =>
            StudyPlans.Jitter(
                OneModel(assessment, request),
                parsed.GetValue(starts) ?? 20,
                parsed.GetValue(sd) ?? 0.5
            )
        );
    }

    private static Command Complete(
        Command command,
        Terminal terminal,
        Func<ParseResult, Assessment, RunRequest, CancellationToken, Study> plan
    )
    {
        (ConfigOptions config, SamplingOptions sampling, Option<OutputFormat> format) = (
            new(command),
            new(command),
            Options.Format()
        );
        var spread = new SpreadOptions(command);
        command.Add(format);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                RunRequest request = sampling.Request(parsed, config.Request(parsed));
                Assessment assessment = request.Load();
                // No model of a study has a weight.
                terminal.Warn(
                    assessment.Warnings.Where(text =>
                        !text.EndsWith(Ensemble.Unweighted, StringComparison.Ordinal)
                    )
                );
                Study study = plan(parsed, assessment, request, cancellation);
                string suffix =
                    $"_{Study.Word(study.Kind)}{(study.Parameter is null ? "" : $"_{Names.Folder(study.Parameter)}")}";
                var folder = new RunFolder(sampling.Request(parsed, config.Request(parsed), suffix).Folder);

                var workers = new Workers(request.Threads ?? Environment.ProcessorCount, cancellation);
                FinishedRun run = await ProgressBars.ShowAsync(terminal, observer =>
                    RunJob.RunAsync(
                        assessment,
                        folder,
                        request.ModeOnly,
                        workers,
                        observer,
                        spread.Runner(parsed),
                        study
                    )
                );

                terminal.Warn(RunTables.Remarks(run));
                var results = StudyResults.Of(run);
                IReadOnlyList<Table> tables =
                    parsed.GetValue(format) == OutputFormat.Table ? results.Summary() : [results.Tidy()];
                terminal.Print(tables, [.. results.Caveats, run.Manifest.Notice], parsed.GetValue(format));
                terminal.Say($"The results are in {folder.TableOf(study.Kind)} and {folder.Report}.");
                return run.Succeeded ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }

    private static Assessment OneModel(Assessment assessment, RunRequest request) =>
        request.Models is null || assessment.Models.Count == 1
            ? assessment
            : throw new InputException("--models", null, "name one model for this study.");

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw new InputException("--values", null, $"{Spelling.Quote(text)} is not a number.");
}
