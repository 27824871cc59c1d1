using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>What the production model gives a control rule as the stock's status.</summary>
internal enum ProductionStatus
{
    /// <summary>The forecast over Bmsy.</summary>
    Bmsy,

    /// <summary>The last year's biomass over the unfished.</summary>
    Depletion,
}

/// <summary>The state-space production model as an assessment. The default priors are those of the BC procedure's 2017 control file.</summary>
internal sealed record ProductionSettings : AssessmentSettings
{
    /// <summary>It sets the scale of biomass, and so of every limit.</summary>
    public NormalPrior Umsy { get; init; } = new(0.07, 0.005);

    /// <summary>In the units of the landings. An infinite sd is no prior.</summary>
    public NormalPrior Msy { get; init; } = new(3400, 1600);

    /// <summary>The share of the variance that is observation error, rho.</summary>
    public double ObservationShare { get; init; } = 0.95;

    /// <summary>Pella and Tomlinson's n. At 2 the surplus peaks at half of K, and below 2 at less.</summary>
    public double Shape { get; init; } = 2;

    /// <summary>Of the process errors of successive years.</summary>
    public double Autocorrelation { get; init; }

    /// <summary>The indices to fit. Null fits them all.</summary>
    public IReadOnlyList<string>? Indices { get; init; }

    /// <summary>Earlier index values are not fitted. Null fits them all.</summary>
    public int? FirstIndexYear { get; init; }

    public ProductionStatus Status { get; init; }

    public override string StatusMeaning =>
        Status == ProductionStatus.Bmsy ? base.StatusMeaning : "its last biomass over the unfished";

    /// <summary>The years at the start of the data whose indices are not fitted.</summary>
    public int SkippedYears(ProcedureData data) =>
        Math.Clamp((FirstIndexYear ?? data.FirstYear) - data.FirstYear, 0, data.Years);

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) => Indices ?? data.IndexNames;

    public override IAssessment Start(ProcedureData data) => new ProductionAssessment(this, data);

    public override string? FaultWith(ProcedureData data)
    {
        if (data.Regions.Count > 1)
            return "the production model assesses one region only";
        if (UnknownIndex(Indices ?? [], data) is { } fault)
            return fault;
        return IndicesUsed(data)
            .Any(name => data.Index(name)[SkippedYears(data)..].ToArray().Count(double.IsFinite) >= 3)
            ? null
            : "the production model needs an index with at least 3 years of values";
    }
}
