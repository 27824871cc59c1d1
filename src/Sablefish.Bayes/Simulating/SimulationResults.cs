using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Simulating;

/// <summary>Reads the finished blocks once, to write the Parquet files and to make the summary.</summary>
internal static class SimulationResults
{
    public static async Task<SimulationSummary> SummariseAsync(
        SimulationPlan plan,
        Workers workers,
        Action<string> warn
    )
    {
        var tally = new Tally(plan);
        Task trajectories = workers.Run(() => SimulationExports.SaveTrajectories(plan, unit =>
            {
                var paths = unit.Read(warn, workers.Cancellation);
                tally.Add(unit, paths);
                return paths;
            }));
        Task<LostYieldSummary?[]> lostYield = workers.Map(plan.Models.Count, m =>
            SummariseLostYield(plan.Models[m])
        );
        await Task.WhenAll(trajectories, lostYield, workers.Run(() => SimulationExports.SaveStates(plan)));

        SimulationExports.SaveReplicates(plan, tally);
        (Score[] Rows, Effect[] Effects)[] scores = await workers.Map(plan.Candidates.Count, p =>
        {
            (ProcedureScores own, string name) = (tally.Scores(p), plan.Candidates[p].Name);
            return (own.Rows(name).ToArray(), own.Effects(name).ToArray());
        });
        Score[] all = [.. scores.SelectMany(each => each.Rows)];
        return new()
        {
            Objectives = [.. plan.Scorecard.Objectives.Select(objective => objective.Description)],
            Columns = plan.Scorecard.Table,
            TradeOff = plan.Scorecard.TradeOff,
            ByWindow = plan.Scorecard.ByWindow,
            ByScope = plan.Scorecard.ByScope,
            Choice =
                plan.Scorecard.Chooses && plan.Candidates.Count > 1 && !plan.Manifest.DecisionTable
                    ? Choice.Among(all, plan.Scorecard)
                    : null,
            Scores = [.. all, .. plan.Scorecard.Comparisons.SelectMany(comparison => comparison.Rows(all))],
            Effects = [.. scores.SelectMany(each => each.Effects)],
            Decisions =
                plan.Manifest.DecisionTable && plan.Config.DecisionTable is { } table
                    ? new(table.Catches, table.Table(plan.Layout))
                    : null,
            Procedures = await workers.Map(plan.Candidates.Count, tally.Summary),
            Biases = [.. Enumerable.Range(0, plan.Candidates.Count).SelectMany(tally.Biases)],
            LostYield = [.. (await lostYield).OfType<LostYieldSummary>()],
        };
    }

    private static LostYieldSummary? SummariseLostYield(ConditionedModel model)
    {
        if (
            model.Reference is not null
            || model.Model.LostYield(model.HistoryPoints) is not (var tonnes, int from)
        )
            return null;
        ProcedureData history = model.Model.History;
        int skipped = from - history.FirstYear;
        return new(
            model.Fit.Name,
            tonnes.Count,
            Tally.BandOf(history.FirstYear, [(1, [.. tonnes])]),
            Tally.BandOf(from, [(1, [.. tonnes.Select(years => (double[])[years.Skip(skipped).Sum()])])]),
            Enumerable
                .Range(0, history.Regions.Count)
                .Sum(region => history.Landings(region)[skipped..].ToArray().Sum())
        );
    }
}
