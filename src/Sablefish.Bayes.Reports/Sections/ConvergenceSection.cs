using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Sections;

internal static class ConvergenceSection
{
    public static Markup? Build(FinishedRun run) =>
        Markup.Of(
            $"""
            {(run.Converged ? Markup.Of($"<p class=\"pass\">Every model has converged.</p>") : Markup.Empty)}
            {Blocks.Alerts(run.Converged ? [.. Collapse.Caveats(run.Fits)] : run.Caveats)}
            {Blocks.Tabulate("convergence", RunTables.Convergence(run), Tidy(run))}
            {Blocks.List(RunTables.Remarks(run))}
            <p>Draws have converged when every parameter and reported quantity has an R-hat of at most {Table.Exact(
                Verdict.MaxRhat
            )}
            and bulk and tail effective sample sizes (ESS) of at least {Verdict.MinEssPerChain} for each chain,
            and at most 1 draw in {Verdict.DrawsPerAllowedDivergence} diverged.</p>
            """
        );

    private static Table Tidy(FinishedRun run)
    {
        var table = new Table(
            "Convergence",
            "model",
            "weight",
            "mode_only",
            "chains",
            "draws",
            "rhat",
            "ess_bulk",
            "ess_tail",
            "divergences",
            "converged"
        );
        foreach (PublishedFit fit in run.Fits)
        {
            Verdict? v = fit.Record.Verdict;
            table.Add(
                fit.Name,
                fit.Weight,
                fit.Record.ModeOnly,
                v?.Chains,
                v?.Iterations,
                v?.WorstRhat.Value,
                v?.LeastBulkEss.Value,
                v?.LeastTailEss.Value,
                v?.Divergences,
                fit.Record.Converged
            );
        }
        return table;
    }
}
