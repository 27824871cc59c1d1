using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Cli.Commands;

internal static partial class DiagnoseCommand
{
    public static Command Create(Terminal terminal)
    {
        var files = new Argument<string[]>("FILE")
        {
            Description =
                "Draws as Parquet, CSV, CmdStan CSV or ADMB .psv. Further files are further chains.",
            Arity = ArgumentArity.OneOrMore,
        };
        (Option<OutputFormat> format, Option<int?> threads) = (Options.Format(), Options.Threads());
        Option<int?> chains = Options.Integer(
            "--chains",
            1,
            int.MaxValue,
            "The chains in each file, one after another, where no column marks them."
        );
        Option<int?> warmup = Options.Integer(
            "--warmup",
            0,
            int.MaxValue,
            "The rows at the start of each chain to drop as warm-up."
        );
        var divergences = new Option<string?>("--divergences")
        {
            Description =
                "How many draws diverged after warm-up, in all chains; or the column that marks them.",
            HelpName = "N|COLUMN",
        };
        var constants = new Option<string?>("--fixed")
        {
            Description =
                "Variables that are meant to be constant. An array's name stands for all its elements.",
            HelpName = "a,b",
        };
        var command = new Command(
            "diagnose",
            "R-hat, effective sample sizes and Monte Carlo errors of any draws."
        )
        {
            files,
            chains,
            warmup,
            divergences,
            constants,
            format,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                string? diverged = parsed.GetValue(divergences);
                bool isCount = int.TryParse(
                    diverged,
                    NumberStyles.None,
                    CultureInfo.InvariantCulture,
                    out int count
                );
                var options = new DrawsOptions
                {
                    Chains = parsed.GetValue(chains),
                    Warmup = parsed.GetValue(warmup),
                    Divergences = isCount ? count : null,
                    DivergenceColumn = isCount ? null : diverged,
                    Fixed =
                    [
                        .. ListedName()
                            .Matches(parsed.GetValue(constants) ?? "")
                            .Select(name => name.Value.Trim()),
                    ],
                };
                StoredDraws stored = DrawsReader.Read(parsed.GetRequiredValue(files), options);
                terminal.Warn(stored.Warnings);
                DrawsReview review = await DrawsReview.OfAsync(
                    stored,
                    options,
                    new Workers(parsed.GetValue(threads) ?? Environment.ProcessorCount, cancellation)
                );

                Diagnosis diagnosis = review.Diagnosis;
                Table table =
                    parsed.GetValue(format) == OutputFormat.Table ? Brief(diagnosis) : diagnosis.ToTable();
                table.Notes.AddRange(review.Notes);
                terminal.Print(table, parsed.GetValue(format));
                return review.Passed ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }

    // The comma of sel[2,3] is part of the name.
    [GeneratedRegex(@"(\[[^\]]*\]|\([^)]*\)|[^,])+")]
    private static partial Regex ListedName();

    private static Table Brief(Diagnosis diagnosis)
    {
        var table = new Table(
            $"{diagnosis.Verdict.Chains} x {diagnosis.Verdict.Iterations} draws",
            "variable",
            "mean",
            "sd",
            "q5",
            "q50",
            "q95",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "mcse_mean"
        );
        foreach ((string name, VariableSummary s) in diagnosis.Variables)
            table.Add(
                name,
                s.Mean,
                s.Sd,
                s.Q5,
                s.Q50,
                s.Q95,
                s.Rhat,
                Table.Rounded(s.EssBulk, 1),
                Table.Rounded(s.EssTail, 1),
                s.McseMean
            );
        return table;
    }
}
