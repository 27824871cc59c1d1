using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>Sets out a forecast from the posterior, in tonnes.</summary>
internal sealed class ForecastTables(
    ProcedureSettings procedure,
    DrawnStocks draws,
    IReadOnlyList<ForecastYear> years,
    bool hasPosterior
)
{
    private readonly double tonnes = draws.Parts.Units.Tonnes;
    private readonly HarvestPolicy policy = ((FRule)procedure.Rules[0]).Policy;

    /// <summary>From the stock to the limit of the first year whose catch is not known, and then the later years' limits.</summary>
    /// <param name="data">With any limit in force.</param>
    /// <param name="stages">That year's limit after each of the limits on change.</param>
    public Table Steps(ProcedureData data, IEnumerable<(ChangeLimit Stage, double Tonnes)> stages)
    {
        ForecastYear[] advised = [.. years.Where(year => !year.IsKnown)];
        ForecastYear first = advised[0];
        Table table = Advice.StepsTable(procedure.Name, first.Year);
        void Add(string quantity, double value, string meaning) =>
            table.Add(data.Regions[0], quantity, value, meaning);

        FRuleSteps steps = new(
            first.Year,
            Median(first.SpawningBiomass),
            tonnes * draws.Median(draws.All.Select(draw => draw.Points.Anchor)),
            first.Status,
            Median(first.OverfishingLimit),
            first.Buffer,
            Median(first.RuleCatch),
            tonnes * first.RuleLandings
        );
        foreach ((string quantity, double value, string meaning) in steps.Of(policy))
            Add(quantity, value, meaning);
        if (double.IsFinite(data.PreviousLimits[0]))
            Add("previous_tac_t", data.PreviousLimits[0], "the limit in force");
        foreach ((int i, (ChangeLimit stage, double limit)) in stages.Index())
            Add(Invariant($"stage{i + 1}_limit_t"), limit, $"with {stage.Describe()}");
        Add("tac_t", tonnes * first.Landings, Invariant($"the catch limit for {first.Year}"));
        foreach (ForecastYear later in advised.Skip(1).Take(1))
        {
            Add(
                "next_ofl_t",
                Median(later.OverfishingLimit),
                Invariant($"the overfishing limit for {later.Year}, once that is taken")
            );
            Add("next_tac_t", tonnes * later.Landings, Invariant($"the catch limit for {later.Year}"));
        }
        if (hasPosterior)
            table.Notes.Add(Invariant($"Each estimate is the median of {draws.All.Count} draws."));
        return table;
    }

    public Table ByYear()
    {
        Table table = new(
            "Forecast",
            "year",
            "known",
            "spawning_biomass_t",
            "status",
            "ofl_t",
            "ofl_q025_t",
            "ofl_q975_t",
            "buffer",
            "catch_t",
            "landings_t",
            "F"
        );
        double? Quantile(WeightedDraws values, double probability) =>
            hasPosterior ? tonnes * values.Quantile(probability) : null;
        foreach (ForecastYear year in years)
        {
            table.Add(
                year.Year,
                year.IsKnown,
                Median(year.SpawningBiomass),
                year.Status,
                Median(year.OverfishingLimit),
                Quantile(year.OverfishingLimit, 0.025),
                Quantile(year.OverfishingLimit, 0.975),
                year.Buffer,
                tonnes * year.Catch,
                tonnes * year.Landings,
                year.F
            );
        }
        return table;
    }

    private double Median(WeightedDraws values) => tonnes * values.Quantile(0.5);
}
