using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>A procedure as a config states it.</summary>
/// <param name="Name">Its key in the config.</param>
/// <param name="Assessment">Estimates the stock.</param>
/// <param name="Rules">One for each region, or one for all.</param>
/// <param name="Limits">Applied in order.</param>
internal sealed record ProcedureSettings(
    string Name,
    AssessmentSettings Assessment,
    IReadOnlyList<ControlRule> Rules,
    IReadOnlyList<ChangeLimit> Limits
)
{
    /// <summary>A simulation leaves out a procedure that has a group, unless it or the group is named.</summary>
    public string? Group { get; init; }

    /// <summary>The keys that describe a stock and that its config has yet to give. It must not run while there are any.</summary>
    public IReadOnlyList<string> Unstated { get; init; } = [];

    /// <summary>Whether its rules are in plain harvest rates, which can be varied.</summary>
    public bool HasMaxRate =>
        Assessment.Basis == AssessmentBasis.Fit
        && Rules.All(rule => rule.Target is null && rule.SetsHarvestRate);

    public bool NeedsPreviousLimit => Limits.Any(stage => stage.NeedsPrevious);

    public ControlRule RuleOf(ProcedureData data, int region) =>
        Rules[0].Region is null
            ? Rules[Rules.Count == 1 ? 0 : region]
            : Rules.First(rule => rule.Region == data.Regions[region]);

    public ProcedureSettings WithMaxRate(double rate) =>
        this with
        {
            Rules = [.. Rules.Select(rule => rule with { MaxRate = rate })],
        };

    /// <summary>Says why the procedure cannot run on these data, or returns null if it can.</summary>
    public string? FaultWith(ProcedureData data)
    {
        string regions = string.Join(", ", data.Regions);
        string[] named = [.. Rules.Select(rule => rule.Region).OfType<string>()];
        if (
            named.Length > 0
            && (
                named.Length != Rules.Count
                || named.Length != data.Regions.Count
                || data.Regions.Except(named).Any()
            )
        )
            return $"its rules name the regions {string.Join(", ", named)}, but each must name one, and each region ({regions}) needs one";
        return Rules.Count != 1 && Rules.Count != data.Regions.Count
            ? $"it has {Rules.Count} rules, but needs one, or one for each region ({regions})"
            : Assessment.FaultWith(data)
                ?? Rules
                    .Select(rule => rule.Target is { } target ? Assessment.FaultWith(target, data) : null)
                    .FirstOrDefault(fault => fault is not null);
    }
}

/// <summary>How one region's limit was reached. All is NaN after a failed fit.</summary>
internal readonly record struct Decision(StockEstimate Estimate, double TargetRate, double RuleLimit)
{
    public static Decision None { get; } = new(StockEstimate.None, double.NaN, double.NaN);
}

/// <summary>An assessment, then a control rule, then the limits on change. It remembers how it reached its last limits.</summary>
internal sealed class ComposedProcedure(ProcedureSettings settings, ProcedureData start) : IProcedure
{
    private readonly StockEstimate[] estimates = new StockEstimate[start.Regions.Count];
    private readonly double errors =
        settings.Assessment.Percentile == 0.5 ? 0 : Normal.InvCDF(0, 1, settings.Assessment.Percentile);

    public AssessmentBasis Basis => settings.Assessment.Basis;

    public IAssessment Assessment { get; } = settings.Assessment.Start(start);

    public FitOutcome Fit { get; private set; }

    public Decision[] Decisions { get; } = new Decision[start.Regions.Count];

    public void SetLimits(ProcedureData data, Span<double> limits)
    {
        Fit = Assessment.Assess(data, estimates);
        for (int region = 0; region < limits.Length; region++)
        {
            if (Fit.Status is FitStatus.Failed or FitStatus.NotDue)
            {
                (Decisions[region], limits[region]) = (Decision.None, StandingLimit.Of(data, region));
                continue;
            }
            ControlRule rule = settings.RuleOf(data, region);
            StockEstimate estimate = rule.Read(estimates[region]);
            double rate = estimate.RateUnit * rule.Rate(estimate);
            double limit =
                rate
                * Math.Max(0, errors == 0 ? estimate.Biomass : estimate.Biomass + errors * estimate.Error);
            Decisions[region] = new(estimate, rate, limit);
            for (int stage = 0; stage < settings.Limits.Count; stage++)
                limit = settings.Limits[stage].Apply(limit, data, region);
            limits[region] = limit;
        }
    }
}
