using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes;

/// <summary>The summary of every variable in a set of draws, and the verdict on them all.</summary>
internal sealed record Diagnosis(
    IReadOnlyList<(string Name, VariableSummary Summary)> Variables,
    Verdict Verdict
)
{
    private const int ColumnsPerTask = 32;

    public static async Task<Diagnosis> OfAsync(StoredDraws stored, Workers workers)
    {
        Draws draws = stored.Draws;
        // Of the sampler's own columns, only the log density is a quantity of the posterior.
        string[][] batches =
        [
            .. draws
                .Names.Where(name => name == SamplerColumns.LogDensity || SamplerColumns.IsVariable(name))
                .Chunk(ColumnsPerTask),
        ];
        (string Name, VariableSummary Summary)[][] summaries = await workers.Map(batches.Length, i =>
            batches[i].Select(name => (name, Convergence.Summarise(draws[name], draws.Chains))).ToArray()
        );
        (string Name, VariableSummary Summary)[] variables = [.. summaries.SelectMany(batch => batch)];

        // Our own files hold every parameter. In another program's, the log density may alone speak for those left out.
        bool IsJudged(string name, VariableSummary summary) =>
            name != SamplerColumns.LogDensity || (stored.IsForeign && summary.Sd != 0);
        Mixing MixingOf(string name, VariableSummary summary) =>
            double.IsNaN(summary.Rhat)
                ? Convergence.Check(draws[name], draws.Chains)
                : new(summary.Rhat, summary.EssBulk, summary.EssTail);
        var checks = variables
            .Where(v => IsJudged(v.Name, v.Summary))
            .Select(v => KeyValuePair.Create(v.Name, MixingOf(v.Name, v.Summary)));
        return new Diagnosis(
            variables,
            await workers.Run(() =>
                Verdict.From(draws, checks, stored.IsForeign ? [] : stored.Parameters, stored.MaxTreeDepth)
            )
        );
    }

    public Table ToTable()
    {
        var table = new Table(
            "Diagnostics",
            "variable",
            "mean",
            "sd",
            "mad",
            "q5",
            "q50",
            "q95",
            "rhat",
            "rhat_basic",
            "ess_bulk",
            "ess_tail",
            "ess_mean",
            "mcse_mean",
            "mcse_sd",
            "mcse_q5",
            "mcse_q50",
            "mcse_q95"
        );
        foreach ((string name, VariableSummary s) in Variables)
        {
            table.Add(
                name,
                s.Mean,
                s.Sd,
                s.Mad,
                s.Q5,
                s.Q50,
                s.Q95,
                s.Rhat,
                s.RhatBasic,
                s.EssBulk,
                s.EssTail,
                s.EssMean,
                s.McseMean,
                s.McseSd,
                s.McseQ5,
                s.McseQ50,
                s.McseQ95
            );
        }
        return table;
    }
}
