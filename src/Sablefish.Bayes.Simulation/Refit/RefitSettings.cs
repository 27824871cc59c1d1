using System.Text.Json.Serialization;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>One of the config's own models, fitted at its mode to the real data and then the simulated.</summary>
internal record RefitSettings : AssessmentSettings
{
    /// <summary>The years from one assessment to the next. The limit stands in between.</summary>
    public int Every { get; init; } = 1;

    /// <summary>How many of the latest simulated years have no index or releases yet. Their landings are known.</summary>
    public int Lag { get; init; }

    /// <summary>The same for ages and lengths.</summary>
    public int SampleLag { get; init; }

    /// <summary>Whether its rule reads the standard error, which takes further work.</summary>
    [JsonIgnore]
    public bool NeedsError { get; init; }

    /// <summary>Null until a job has found it among the config's.</summary>
    [JsonIgnore]
    public RefitModel? Model { get; init; }

    public override bool HasForecast => true;

    public override string StatusMeaning => "spawning biomass over that at MSY, or at its proxy";

    private RefitModel Bound =>
        Model ?? throw new InvalidOperationException("The assessment has no model yet.");

    public override IReadOnlyList<string> IndicesUsed(ProcedureData data) =>
        [.. Bound.Real.Model.Parts.Indices.Select(index => index.Fleet).Intersect(data.IndexNames)];

    public override IAssessment Start(ProcedureData data) => new RefitAssessment(this, Bound);

    public override string? FaultWith(ProcedureData data) => Bound.FaultWith(data.Stock!);
}
