using Sablefish.Bayes.Simulation.Procedures;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>How an assessment divides the range, from the finest to the coarsest.</summary>
internal enum Grouping
{
    /// <summary>As the operating model does.</summary>
    All,

    Regions,

    One,
}

/// <summary>The delay-difference model as an assessment. It follows the description of Kapur et al. (2024); the equations are ours.</summary>
internal sealed record DelayDifferenceSettings : AssessmentSettings
{
    /// <summary>A single area's biomass is divided among the regions by this many of each index's latest values.</summary>
    public const int SplitValues = 5;

    public Grouping Areas { get; init; }

    /// <summary>No finer than the areas.</summary>
    public Grouping Stocks { get; init; }

    public bool Movement { get; init; } = true;

    /// <summary>The indices to fit. Null fits those with a value in the last real year.</summary>
    public IReadOnlyList<string>? Indices { get; init; }

    /// <summary>Recruits have the weight of females of this age.</summary>
    public int RecruitAge { get; init; } = 10;

    /// <summary>The first year's stock is in equilibrium at this harvest rate.</summary>
    public double InitialRate { get; init; } = 0.01;

    /// <summary>The sd of ln recruitment about the curve.</summary>
    public double SigmaR { get; init; } = 0.8;

    /// <summary>The sd of the prior on each stock's ln R0.</summary>
    public double ScaleSd { get; init; } = 1;

    /// <summary>The sd of the prior on the log odds of recruiting to one area of a stock and not another.</summary>
    public double ShareSd { get; init; } = 0.5;

    /// <summary>The sd of the prior on each ln q, about 0. Null fixes every catchability at 1.</summary>
    public double? CatchabilitySd { get; init; }

    /// <summary>B40 rests on the mean recruitment from this year on. Null is the first year with an index.</summary>
    public int? MeanRecruitsFrom { get; init; }

    public override bool HasReferencePoints => true;

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) =>
        [.. FittedIndices(data).Select(g => data.IndexNames[g])];

    public override IAssessment Start(ProcedureData data) => new DelayDifferenceAssessment(this, data);

    public int[] FittedIndices(ProcedureData data) =>
        Indices is null ? AreaRecords.RunningIndices(data) : [.. Indices.Select(data.PlaceOfIndex)];

    public override string? FaultWith(RateReference target, ProcedureData data) =>
        target == RateReference.U40
        && new DelayDifferenceLayout(this, data).Stocks.Any(stock =>
            double.IsNaN(stock.RateLeaving(DelayDifferenceAssessment.TargetShare))
        )
            ? "no harvest rate leaves 40% of the unfished biomass, since the recruits alone weigh more. Lower recruit_age, or aim at another rate"
            : null;

    public override string? FaultWith(ProcedureData data)
    {
        if (data.Areas?.Geography is not { } range)
            return "the delay-difference model needs the areas of the spatial family";
        if (UnknownIndex(Indices ?? [], data) is { } fault)
            return fault;
        if (Movement && Areas == Grouping.Regions && data.Regions.Count > 1 && range.RegionMovement is null)
            return "movement between regions needs movement_regions.csv in the data";
        if (MeanRecruitsFrom > data.LastYear)
            return Invariant($"mean_recruits_from, {MeanRecruitsFrom}, is after the data's last year");
        foreach (KnownArea area in range.Areas)
        {
            if (
                area.FemaleWeights is var w
                && (
                    RecruitAge + 2 >= w.Length
                    || !(w[^1] > w[RecruitAge + 1] && w[RecruitAge + 1] > w[RecruitAge])
                )
            )
                return Invariant(
                    $"the females of area '{area.Name}' must go on growing after recruit_age, {RecruitAge}"
                );
        }

        int[] fitted = FittedIndices(data);
        if (fitted.Length == 0)
            return Invariant($"there is no index to fit: name some, or give one a value in {data.LastYear}");
        if (
            Areas == Grouping.One
            && data.Regions.Where((_, m) => fitted.All(g => range.Indices[g].Region != m)).FirstOrDefault()
                is { } bare
        )
            return $"a single area's biomass is divided among the regions by their indices, and '{bare}' has none";
        return
            CatchabilitySd is null
            && new DelayDifferenceLayout(this, data).Surveys.FirstOrDefault(survey => !survey.IsWhole)
                is { } part
            ? $"'{string.Join(" + ", part.Indices.Select(g => data.IndexNames[g]))}' covers only part of an area of the assessment, "
                + "so its catchability cannot be 1. Give q_sd, or name other indices"
            : null;
    }
}
