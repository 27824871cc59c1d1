namespace Sablefish.Bayes.Models.Nsei;

/// <summary>
/// The stock at a point. Arrays have a row for each year and one for the year after the last, which repeats the last year's
/// mortality. Numbers are fish, biomass is in kg and catch in tonnes.
/// </summary>
internal sealed class NseiHistory
{
    private const double KgPerTonne = 1000,
        Million = 1e6;

    public NseiHistory(NseiLayout layout, Var point)
    {
        (NseiSettings settings, int years) = (layout.Settings, layout.Years);
        Var Parameter(params IReadOnlyList<string> names) => layout.Parameters.Read(point, names);
        Var ByYear(Func<int, string> name) =>
            layout.Parameters.Read(point, years + 1, 1, (t, _) => name(Math.Min(t, years - 1)));

        Dynamics = new(layout, settings.EstimateM ? Exp(Parameter(NseiLayout.LogM)) : settings.M);
        Var fishery = Dynamics.Selectivity(NseiFleets.Fishery),
            survey = Dynamics.Selectivity(NseiFleets.Survey);
        F = Exp(Parameter(NseiLayout.LogFMean) + ByYear(t => layout.FishingDeviations[t]));
        Z = Dynamics.TotalMortality(F, fishery);

        Var logRecruitment =
            Parameter(NseiLayout.LogRMean) + ByYear(t => layout.RecruitmentDeviations[t]).RowRange(0, years);
        Var recruits = Exp(logRecruitment);
        Var recent = recruits.RowRange(
            years - 1 - NseiLayout.YearsOfMeanRecruitment,
            NseiLayout.YearsOfMeanRecruitment
        );
        Recruitment = Stack(recruits, Sum(recent) / recent.Length);
        GeometricMeanRecruitment = Exp(Sum(logRecruitment) / years);

        Var survival = Exp(-Z),
            ofEachSex = 0.5 * Recruitment;
        List<Var> numbers = [InitialNumbers(layout, point, ofEachSex.Row(0))],
            survivors = [];
        for (int t = 0; t <= years; t++)
        {
            survivors.Add(numbers[t] * survival.Row(t));
            if (t < years)
                numbers.Add(Dynamics.Cohorts.Age(survivors[t], ofEachSex.Row(t + 1)));
        }

        Numbers = Stack(numbers);
        Var meanNumbers = Cohorts.MeanNumbers(Numbers, Stack(survivors), Z);
        LandedPerF = Dynamics.Landed(meanNumbers, fishery);
        Landings = F * Dot(LandedPerF, layout.Biology.FisheryWeight) / KgPerTonne;
        DeadReleases = F * Dot(Dynamics.DeadReleased(meanNumbers, fishery), Dynamics.Weight) / KgPerTonne;

        Var atSurvey = Cohorts.Survivors(Numbers, Z, settings.Timing.Survey);
        Var exploitable = Cohorts.Survivors(Numbers, Z, settings.Timing.Fishery) * fishery;
        if (settings.Exploitable == NseiExploitable.Retained)
            exploitable *= layout.Biology.Retention;
        Surveyed = atSurvey * survey;
        (ExploitableNumbers, ExploitableBiomass) = (RowSums(exploitable), Dot(exploitable, Dynamics.Weight));
        Biomass = Dot(atSurvey, Dynamics.Weight);
        SpawningBiomass = Dynamics.SpawningBiomass(Numbers, Z);
        HarvestRate = KgPerTonne * (Landings + DeadReleases) / ExploitableBiomass;

        Var Q(string fleet) => Exp(ByYear(t => layout.LogQ(fleet, t)));
        Indices = new Dictionary<string, Var>
        {
            [NseiFleets.Fishery] = Q(NseiFleets.Fishery) * ExploitableBiomass,
            [NseiFleets.Survey] = Q(NseiFleets.Survey) * RowSums(Surveyed),
            [NseiFleets.MarkRecapture] = Q(NseiFleets.MarkRecapture) * ExploitableNumbers / Million,
        };
    }

    public NseiDynamics Dynamics { get; }

    /// <summary>At the start of the year.</summary>
    public Var Numbers { get; }

    public Var Recruitment { get; }

    public Var GeometricMeanRecruitment { get; }

    public Var F { get; }

    public Var Z { get; }

    /// <summary>The fish that the fishery's samples see.</summary>
    public Var LandedPerF { get; }

    /// <summary>The fish that the survey's index and samples see.</summary>
    public Var Surveyed { get; }

    public Var Landings { get; }

    public Var DeadReleases { get; }

    public Var ExploitableNumbers { get; }

    public Var ExploitableBiomass { get; }

    /// <summary>Of all ages, at the time of the survey.</summary>
    public Var Biomass { get; }

    public Var SpawningBiomass { get; }

    public Var HarvestRate { get; }

    /// <summary>Predicted, by fleet.</summary>
    public IReadOnlyDictionary<string, Var> Indices { get; }

    // Ages between the recruits and the plus group deviate freely from an unfished stock.
    private Var InitialNumbers(NseiLayout layout, Var point, Var recruitsOfEachSex)
    {
        (int ages, int cells) = (layout.Biology.Ages, layout.Biology.Cells);
        string DeviationOf(int cell) => layout.InitialDeviations.ElementAtOrDefault(cell % ages - 1) ?? "";
        Var deviations = layout.Parameters.Read(point, 1, cells, (_, cell) => DeviationOf(cell));
        Var unfished = Dynamics.Cohorts.PerRecruit(Dynamics.M * Matrices.Of(1, cells, (_, _) => 1));
        Var isRecruit = Matrices.Of(1, cells, (_, cell) => cell % ages == 0 ? 1 : 0);
        return isRecruit * recruitsOfEachSex
            + (1 - isRecruit)
                * unfished
                * Exp(layout.Parameters.Read(point, NseiLayout.LogNInit) + deviations);
    }
}
