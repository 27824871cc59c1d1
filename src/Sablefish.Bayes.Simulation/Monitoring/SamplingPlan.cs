using System.Text.Json;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>What can be sampled of a fleet in the projection, besides its landings and its index.</summary>
internal enum SampleKind
{
    Age,
    Length,
    AgeAtLength,
    Release,
}

/// <summary>One fleet's samples of one kind in the projection.</summary>
internal sealed record SamplingSchedule(string Fleet, SampleKind Kind)
{
    /// <summary>They are taken in every so many years, counted from the last of the history.</summary>
    public int Every { get; init; } = 1;

    /// <summary>In each sample. Null makes them as precise as the latest real ones.</summary>
    public int? Fish { get; init; }

    /// <summary>As <see cref="Models.Observed.Source"/> names the kind.</summary>
    public string Source => JsonNamingPolicy.SnakeCaseLower.ConvertName(Kind.ToString());
}

/// <summary>What a config says of the ages, lengths and releases of the projection.</summary>
internal sealed record SamplingPlan
{
    public const int MostFish = 100_000;

    /// <summary>Null goes on with those that have recent data.</summary>
    public IReadOnlyList<SamplingSchedule>? Schedules { get; init; }

    /// <summary>Multiplies the fish in every sample.</summary>
    public double Effort { get; init; } = 1;

    /// <summary>Whether they are observed with no error at all.</summary>
    public bool IsExact { get; init; }
}
