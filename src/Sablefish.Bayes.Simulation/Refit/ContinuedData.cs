using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>A model's data, carried on into simulated years.</summary>
/// <param name="LastRealYear">The model's own.</param>
/// <param name="Yearly">Catches, indices and samples: the real, and then the simulated.</param>
/// <param name="Measured">The simulated rows of the tables that only some families have.</param>
internal sealed record ContinuedData(
    int LastRealYear,
    FisheryData Yearly,
    IReadOnlyList<MeasuredRecord> Measured
);
