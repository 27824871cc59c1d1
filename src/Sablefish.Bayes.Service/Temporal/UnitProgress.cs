using System.Collections.Concurrent;
using System.Text.Json;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Temporal;

internal sealed record ChainPosition(int Chain, FitPhase Phase, int Done, int Planned);

/// <summary>How far a unit has come: what its heartbeats carry from the worker to the caller.</summary>
internal sealed record UnitProgress(
    string Model,
    ChainPosition[] Chains,
    RoundReport? Round,
    string[] Warnings
)
{
    // As text, since Temporal's own converter refuses the NaN that a verdict may hold.
    public string ToJson() => JsonSerializer.Serialize(this, JsonFile.Options);

    public static UnitProgress Parse(string text) =>
        JsonSerializer.Deserialize<UnitProgress>(text, JsonFile.Options)!;

    /// <summary>Tells the observer what is new since <paramref name="before"/>.</summary>
    public void Tell(IRunObserver observer, UnitProgress? before)
    {
        foreach (string warning in Warnings.Except(before?.Warnings ?? []))
            observer.Warn(warning);
        foreach (ChainPosition at in Chains.Except(before?.Chains ?? []))
            observer.ChainProgress(Model, at.Chain, at.Phase, at.Done, at.Planned);
        if (Round is not null && Round.Gradients != before?.Round?.Gradients)
            observer.RoundFinished(Model, Round);
    }

    /// <summary>Keeps the latest of what a unit reports, and passes its messages on to the worker's log.</summary>
    internal sealed class Recorder(IRunObserver log) : IRunObserver
    {
        private readonly ConcurrentDictionary<int, ChainPosition> chains = [];
        private readonly ConcurrentQueue<string> warnings = [];
        private volatile string name = "";
        private volatile RoundReport? round;

        public UnitProgress Latest => new(name, [.. chains.Values], round, [.. warnings]);

        public void Note(string message) => log.Note(message);

        public void Warn(string message)
        {
            warnings.Enqueue(message);
            log.Warn(message);
        }

        public void ChainProgress(string model, int chain, FitPhase phase, int done, int planned) =>
            (name, chains[chain]) = (model, new(chain, phase, done, planned));

        public void RoundFinished(string model, RoundReport report)
        {
            // The caller sees only some heartbeats, so a round with no verdict must not hide one that had.
            if (report.Verdict is not null || round?.Verdict is null)
                round = report;
        }

        public void FitFinished(FitRecord fit, bool reused) => log.FitFinished(fit, reused);
    }
}
