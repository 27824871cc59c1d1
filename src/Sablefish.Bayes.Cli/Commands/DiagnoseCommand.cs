using System.CommandLine;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Cli.Commands;

internal static class DiagnoseCommand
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
        var command = new Command(
            "diagnose",
            "R-hat, effective sample sizes and Monte Carlo errors of any draws."
        )
        {
            files,
            format,
            threads,
        };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                StoredDraws stored = DrawsReader.Read(parsed.GetRequiredValue(files));
                terminal.Warn(stored.Warnings);
                Diagnosis diagnosis = await Diagnosis.OfAsync(
                    stored,
                    new Workers(parsed.GetValue(threads) ?? Environment.ProcessorCount, cancellation)
                );

                Verdict verdict = diagnosis.Verdict;
                Table table =
                    parsed.GetValue(format) == OutputFormat.Table ? Brief(diagnosis) : diagnosis.ToTable();
                table.Notes.AddRange([
                    verdict.Converged ? "Converged." : "NOT CONVERGED.",
                    .. verdict.Problems,
                    .. verdict.Warnings,
                ]);
                if (verdict.Fixed.Count > 0)
                    table.Notes.Add(
                        $"The same in every draw, so taken to be fixed: {string.Join(", ", verdict.Fixed)}."
                    );
                terminal.Print(table, parsed.GetValue(format));
                return verdict.Converged ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }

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
