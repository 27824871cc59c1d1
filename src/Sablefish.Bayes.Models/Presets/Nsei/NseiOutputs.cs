using static System.FormattableString;
using static Sablefish.Bayes.Models.Nsei.AbcRule;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>What the paper derives from a fit. "Next" is the year after the last, which repeats the last year's mortality.</summary>
internal static class NseiOutputs
{
    public const string MaxAbc = "max_ABC_lb";
    public const string NextSpawningBiomass = "SB_next_lb";
    public const string BelowTarget = "P(SB_next<SB50)";

    public static Outputs Choose(NseiLayout layout)
    {
        AbcRule Rule(Draw draw) => draw.Tool(model => new AbcRule(model, layout.Settings)).At(draw.Point);
        Var Spawners(RecordedModel model) => PoundsPerKg * model.History.SpawningBiomass;
        Var Pounds(RecordedModel model) => PoundsPerKg * Biomass(model, layout.Settings);
        Var MeanRecruits(RecordedModel model) =>
            Exp(Sum(Log(model.History.Recruitment[..^1])) / layout.Frame.Years);

        Outputs outputs = new Outputs()
            .Derived(MaxAbc, "lb", draw => Rule(draw).AtTarget().Abc)
            .Derived("landed_at_F50_lb", "lb", draw => Rule(draw).AtTarget().Landed)
            .Derived("dead_releases_at_F50_lb", "lb", draw => Rule(draw).AtTarget().DeadReleases)
            .Recorded(NextSpawningBiomass, "lb", model => Spawners(model)[^1..])
            .Recorded("SB100_lb", "lb", model =>
                PoundsPerKg * MeanRecruits(model) * UnfishedPerRecruit(model, layout.Settings)
            )
            .Derived("SB50_lb", "lb", draw => Target * draw["SB100_lb"])
            .Derived("SB_next_over_SB100", "ratio", draw => draw[NextSpawningBiomass] / draw["SB100_lb"])
            .Probability("SB_next<SB50", draw => draw["SB50_lb"] - draw[NextSpawningBiomass])
            .Recorded("biomass_next_lb", "lb", model => Pounds(model)[^1..])
            .Recorded("R_geometric_mean", "fish", MeanRecruits)
            .Recorded("sigma_R", "log scale", model =>
                model.Recording.Value(model.History.Parts.Recruitment.Deviations.Sd)
            )
            .Recorded("M", "per year", model => model.LastRates.M[0]);
        foreach (int percent in (int[])[35, 40, 50, 60, 70])
            outputs.Derived(Invariant($"F{percent}"), "per year", draw =>
                Rule(draw).RateOrInfinity(percent / 100.0)
            );

        int first = layout.Frame.FirstYear;
        int last = layout.Frame.LastYear;
        return outputs
            .Series("spawning_biomass", "lb", first, last + 1, Spawners)
            .Series("biomass", "lb", first, last + 1, Pounds)
            .Series("recruitment", "fish", first, last, model => model.History.Recruitment)
            .Series("harvest_rate", "fraction", first, last, model => HarvestRate(model, layout.Settings))
            .Series("fishing_mortality", "per year", first, last, model => model.History.F);
    }

    /// <summary>Of all ages, at the time of the survey. Like the next, it runs to the year after the last.</summary>
    public static Var Biomass(RecordedModel model, NseiSettings settings) =>
        Dot(AliveAt(model.History, settings.Timing.Survey), model.LastRates.StockWeight);

    /// <summary>The numbers by age and sex that a fleet's index sees. The fishery's are the exploitable fish.</summary>
    public static Var SeenBy(RecordedModel model, AbundanceIndex index)
    {
        History history = model.History;
        Fleet fleet = history.Parts.Fleets[history.Parts.PlaceOf(index.Fleet)];
        Var selectivity = fleet
            .Selectivity.In(model.Recording)
            .In([.. Enumerable.Range(0, history.Frame.Years + 1)]);
        return AliveAt(history, index.Sampling.Timing!.Value) * selectivity * (index.Sampling.Counted ?? [1]);
    }

    public static Var Exploitable(RecordedModel model) =>
        SeenBy(
            model,
            model
                .History.Parts.Observations.OfType<AbundanceIndex>()
                .First(index => index.Fleet == NseiFleets.Fishery)
        );

    /// <summary>Landings and dead releases, over the exploitable biomass.</summary>
    private static Var HarvestRate(RecordedModel model, NseiSettings settings)
    {
        Var killed = model.History.Landings + settings.DiscardMortality * model.History.Releases;
        return killed / Dot(Exploitable(model), model.LastRates.StockWeight).RowRange(0, killed.Rows);
    }

    private static Var AliveAt(History history, double timing) =>
        Cohorts.Survivors(history.Numbers, Stack(history.Z, history.NextZ), timing);
}
