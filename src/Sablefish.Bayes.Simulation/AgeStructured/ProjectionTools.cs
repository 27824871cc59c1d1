using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.AgeStructured;

/// <summary>What is recorded once for a thread, and serves one replicate after another.</summary>
internal sealed class ProjectionTools(RecordedModel objective, YearTapes year)
{
    private readonly Dictionary<Type, object> made = [];

    public YearStep Step { get; } = new(year);

    public T Of<T>(Func<RecordedModel, T> make)
        where T : notnull =>
        (T)(made.TryGetValue(typeof(T), out object? known) ? known : made[typeof(T)] = make(objective));
}
