using System.CommandLine;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli.Commands;

/// <summary>The commands that ask something more of a finished run's draws, and write nothing.</summary>
internal static class DrawCheckCommands
{
    private const int AllDraws = int.MaxValue;

    public static Command Loo(Terminal terminal)
    {
        Option<bool> pointwise = new("--pointwise")
        {
            Description = "Print each observation's score and Pareto k.",
        };
        var command = new Command(
            "loo",
            "Approximate leave-one-out cross-validation of a run's models, with stacking weights."
        )
        {
            pointwise,
        };
        return Complete(command, terminal, (parsed, fits, forPeople) =>
        {
            CrossValidation scores = CrossValidation.Of(fits, AllDraws)
                ?? throw new InputException(
                    fits[0].Fit.Folder.Root,
                    null,
                    "this model has no likelihood of single observations to cross-validate."
                );
            return parsed.GetValue(pointwise) ? [scores.Pointwise()]
                : forPeople ? [scores.Summary(), scores.BySource()]
                : [scores.Summary()];
        });
    }

    public static Command PowerScale(Terminal terminal) =>
        Complete(
            new Command(
                "powerscale",
                "Show which priors and data sources drive a run's answer, without fitting again."
            ),
            terminal,
            (_, fits, forPeople) =>
            {
                PowerSensitivity[] models = [.. fits.Select(fit => new PowerSensitivity(fit, AllDraws))];
                Table[] tables = forPeople
                    ? [.. models.Select(model => model.Wide())]
                    : [PowerSensitivity.Long(models)];
                foreach ((int i, PowerSensitivity model) in models.Index())
                    tables[forPeople ? i : 0]
                        .Notes.AddRange(forPeople ? [model.Key, .. model.Findings] : model.Findings);
                return tables;
            }
        );

    public static Command Correlate(Terminal terminal)
    {
        Option<string?> with = Options.Path(
            "--with",
            "FILE",
            "A table of year and a column for each series."
        );
        Option<int?> lag = Options.Integer(
            "--lag",
            -Limits.Ages,
            Limits.Ages,
            "Pair each year class with the series this many years after its birth."
        );
        with.Required = true;
        var command = new Command(
            "correlate",
            "Correlate a run's recruitment deviations with environmental series, across draws."
        )
        {
            with,
            lag,
        };
        return Complete(command, terminal, (parsed, fits, _) =>
            [
                Correlations.Of(
                    fits.MaxBy(fit => fit.Fit.Weight)!,
                    Correlations.Read(parsed.GetValue(with)!, terminal.Warn),
                    parsed.GetValue(lag) ?? 0
                ),
            ]
        );
    }

    private static Command Complete(
        Command command,
        Terminal terminal,
        Func<ParseResult, ReviewedFit[], bool, Table[]> check
    )
    {
        Argument<string> folder = new("RUN") { Description = "A finished run folder." };
        (Option<NameList?> models, Option<OutputFormat> format) = (
            Options.Names("--models", "Only these models of the run."),
            Options.Format()
        );
        command.Add(folder);
        command.Add(models);
        command.Add(format);
        command.SetAction(parsed =>
        {
            var run = FinishedRun.Open(parsed.GetRequiredValue(folder));
            IReadOnlyList<ReviewedFit> all = ReviewedFit.AllOf(run);
            IReadOnlyList<string>? names = parsed.GetValue(models)?.Names;
            ReviewedFit.RefuseUnknown([.. all.Select(fit => fit.Name)], names ?? []);
            ReviewedFit[] fits =
            [
                .. (names is null ? all : ReviewedFit.Named(all, names)).Where(fit => fit.HasDraws),
            ];
            if (fits.Length == 0)
                throw new InputException(
                    run.Folder.Root,
                    null,
                    $"{command.Name} needs draws, and this was fitted at the mode only."
                );

            terminal.Print(
                check(parsed, fits, parsed.GetValue(format) == OutputFormat.Table),
                [.. run.Caveats, run.Manifest.Notice],
                parsed.GetValue(format)
            );
            return fits.All(fit => fit.Fit.Record.Converged) ? ExitCode.Done : ExitCode.NotConverged;
        });
        return command;
    }
}
