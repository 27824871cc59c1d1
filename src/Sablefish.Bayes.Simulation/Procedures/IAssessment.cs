using System.Text.Json.Serialization;
using Sablefish.Bayes.Models.Forecasting;

namespace Sablefish.Bayes.Simulation.Procedures;

/// <summary>The numbers are stored in trajectories.</summary>
internal enum FitStatus
{
    Converged = 0,

    /// <summary>Last year's solution led nowhere, and a fresh start converged.</summary>
    Restarted = 1,

    /// <summary>There is no estimate, so last year's limit stands.</summary>
    Failed = 2,

    /// <summary>No assessment is made this year, so the limit stands. A trajectory then has no status, nor with the next.</summary>
    NotDue = 3,

    /// <summary>There is an estimate, which took no fit.</summary>
    NotFitted = 4,
}

internal readonly record struct FitOutcome(FitStatus Status, int Iterations);

/// <summary>Unfished biomass, the biomass and rate that leave 40% of it per recruit, and the harvest rate at MSY.</summary>
internal readonly record struct ReferencePoints(double B0, double B40, double Umsy, double U40)
{
    public static ReferencePoints None { get; } = new(double.NaN, double.NaN, double.NaN, double.NaN);
}

/// <summary>An assessment's view of one region at the start of next year, in tonnes of its own kind of biomass.</summary>
internal readonly record struct StockEstimate(double Biomass, double Bmsy)
{
    public static StockEstimate None { get; } = new(double.NaN, double.NaN);

    /// <summary>What a control rule responds to. Each kind of assessment says what its own means.</summary>
    public double Status { get; init; } = Biomass / Bmsy;

    /// <summary>Given by an assessment that has ages, and so a biomass that can be set beside the true one.</summary>
    public double SpawningBiomass { get; init; } = double.NaN;

    /// <summary>The standard error of the biomass. It need be found only for a percentile other than the median.</summary>
    public double Error { get; init; } = double.NaN;

    /// <summary>The harvest rate that a rule's rate of 1 stands for.</summary>
    public double RateUnit { get; init; } = 1;

    /// <summary>Given by an assessment that <see cref="AssessmentSettings.HasReferencePoints"/>.</summary>
    public ReferencePoints Points { get; init; } = ReferencePoints.None;

    /// <summary>Given by an assessment that <see cref="AssessmentSettings.HasForecast"/>.</summary>
    public StockInHand? Forecast { get; init; }

    public static StockEstimate True(double exploitable, double status, double umsy) =>
        new(exploitable, Bmsy: double.NaN) { Status = status, RateUnit = umsy };
}

/// <summary>Estimates the stock, year after year, in one replicate.</summary>
internal interface IAssessment
{
    /// <summary>Fills in an estimate for each region, unless the fit fails.</summary>
    FitOutcome Assess(ProcedureData data, Span<StockEstimate> estimates);
}

/// <summary>Where an estimate comes from, which also sets the unit of a rule's rate.</summary>
internal enum AssessmentBasis
{
    /// <summary>A model is fitted, and the rate is a share of its biomass.</summary>
    Fit,

    /// <summary>The rate is tonnes for each unit of an index.</summary>
    Survey,

    /// <summary>The rate is a multiple of the true Umsy.</summary>
    Truth,

    /// <summary>The estimate is a proposed catch, and the rate is a multiple of it.</summary>
    Catch,
}

/// <summary>A kind of assessment, with its settings.</summary>
internal abstract record AssessmentSettings
{
    /// <summary>The rule applies to this quantile of a normal distribution about the estimated biomass.</summary>
    public double Percentile { get; init; } = 0.5;

    /// <summary>
    /// Whether each simulated year is searched as the real data are, and not only from last year's solution. It changes no advice,
    /// so it is no part of a procedure's description.
    /// </summary>
    [JsonIgnore]
    public bool StartsAfresh { get; init; }

    /// <summary>The quantity of a fitted run that is its first estimate. Null if it needs only the data.</summary>
    [JsonIgnore]
    public string? RunQuantity { get; init; }

    /// <summary>The value of <see cref="RunQuantity"/>, once a job has read it from a run.</summary>
    [JsonIgnore]
    public double RunEstimate { get; init; } = double.NaN;

    public virtual AssessmentBasis Basis => AssessmentBasis.Fit;

    /// <summary>Whether a rule may choose among several reference points for its status and its rate.</summary>
    public virtual bool HasReferencePoints => false;

    /// <summary>Whether it estimates the numbers at age, so that a rule may set F.</summary>
    public virtual bool HasForecast => false;

    /// <summary>For the steps of the advice.</summary>
    public virtual string StatusMeaning => "the one over the other";

    /// <summary>The indices on which its estimate rests.</summary>
    public virtual IReadOnlyList<string> IndicesUsed(ProcedureData data) => [];

    public abstract IAssessment Start(ProcedureData data);

    /// <summary>Says why these data cannot be assessed, or returns null if they can.</summary>
    public abstract string? FaultWith(ProcedureData data);

    /// <summary>Says why it has no such rate for these data, or returns null if it has.</summary>
    public virtual string? FaultWith(RateReference target, ProcedureData data) => null;

    protected static string? UnknownIndex(IEnumerable<string> names, ProcedureData data) =>
        names
            .Except(data.IndexNames)
            .Select(unknown =>
                $"the data have no index '{unknown}' (they have: {string.Join(", ", data.IndexNames)})"
            )
            .FirstOrDefault();
}
