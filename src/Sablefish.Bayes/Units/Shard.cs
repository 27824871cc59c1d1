using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Units;

/// <summary>A shard has done its share. This ends the job before the step that combines, which needs every share.</summary>
internal sealed class ShardFinishedException(string message) : Exception(message);

/// <summary>Runs every <paramref name="Count"/>-th unit, from the <paramref name="Number"/>-th on, counting from 1.</summary>
internal sealed record Shard(int Number, int Count) : IUnitRunner
{
    public async Task RunAsync(JobFolder job, Workers workers, IRunObserver observer)
    {
        if (job.Stage.Length > 0)
            throw new InputException(
                "--shard",
                null,
                "each step of this job needs all of the step before. Use --temporal, or one machine."
            );
        IUnit[] share = [.. job.Units.Where((_, index) => index % Count == Number - 1)];
        await LocalUnits.Runner.RunAsync(job with { Units = share }, workers, observer);
        throw new ShardFinishedException(
            FormattableString.Invariant(
                $"Shard {Number}/{Count} is done: {share.Length} of {job.Units.Count} units. To combine all, repeat the command without --shard."
            )
        );
    }
}
