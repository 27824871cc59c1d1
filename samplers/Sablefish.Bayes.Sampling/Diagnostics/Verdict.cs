using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Sablefish.Bayes.Sampling;

/// <summary>The worst value of a diagnostic, and the variable that has it. It is NaN, with no name, if no variable has one.</summary>
internal readonly record struct Worst(double Value, string Name);

/// <summary>Whether a fit's draws can be trusted, and what to do if not.</summary>
internal sealed record Verdict
{
    public const double MaxRhat = 1.01;
    public const int MinEssPerChain = 100;
    public const int DrawsPerAllowedDivergence = 1000;
    public const double MinEbfmi = 0.3;

    private const int ColumnsPerTask = 32;

    public required int Chains { get; init; }

    /// <summary>The number of draws in each chain.</summary>
    public required int Iterations { get; init; }

    public required Worst WorstRhat { get; init; }

    public required Worst LeastBulkEss { get; init; }

    public required Worst LeastTailEss { get; init; }

    public required int Divergences { get; init; }

    public required int DepthHits { get; init; }

    /// <summary>One for each chain, or none if the draws have no energies.</summary>
    public required IReadOnlyList<double> Ebfmi { get; init; }

    /// <summary>Derived quantities that are the same in every draw, which are not judged.</summary>
    public required IReadOnlyList<string> Fixed { get; init; }

    /// <summary>Variables that have no diagnostics because they are stuck or not finite, or the chains are too short.</summary>
    public required IReadOnlyList<string> Undiagnosed { get; init; }

    public bool Converged => Mixed && !TooManyDivergences;

    /// <summary>Whether every R-hat and effective sample size passes.</summary>
    public bool Mixed =>
        Undiagnosed.Count == 0
        && !(WorstRhat.Value > MaxRhat || LeastBulkEss.Value < MinEss || LeastTailEss.Value < MinEss);

    public bool TooManyDivergences => AreTooMany(Divergences, (long)Chains * Iterations);

    /// <summary>Why the draws have not converged, in words.</summary>
    public IReadOnlyList<string> Problems => [.. ListProblems()];

    /// <summary>What deserves a look even if they have.</summary>
    public IReadOnlyList<string> Warnings => [.. ListWarnings()];

    /// <summary>The least effective sample size, of either kind, for each draw.</summary>
    [JsonIgnore]
    public double LeastEssShare => Math.Min(LeastBulkEss.Value, LeastTailEss.Value) / (Chains * Iterations);

    private int MinEss => MinEssPerChain * Chains;

    /// <summary>Judges every column but the sampler's own. Those not among <paramref name="parameters"/> are derived quantities.</summary>
    public static async Task<Verdict> JudgeAsync(
        Draws draws,
        IReadOnlyCollection<string> parameters,
        int maxTreeDepth,
        Workers workers
    )
    {
        string[][] batches = [.. draws.Names.Where(name => !IsSamplerColumn(name)).Chunk(ColumnsPerTask)];
        KeyValuePair<string, Mixing>[][] checks = await workers.Map(batches.Length, i =>
            batches[i]
                .Select(name => KeyValuePair.Create(name, Convergence.Check(draws[name], draws.Chains)))
                .ToArray()
        );
        return await workers.Run(() =>
            From(draws, checks.SelectMany(batch => batch), parameters, maxTreeDepth)
        );
    }

    /// <summary>
    /// The verdict on the variables whose diagnostics are given. Where the <paramref name="parameters"/> are known, a derived 0 or 1
    /// is not judged, since what it is derived from is.
    /// </summary>
    public static Verdict From(
        Draws draws,
        IEnumerable<KeyValuePair<string, Mixing>> checks,
        IReadOnlyCollection<string> parameters,
        int maxTreeDepth
    )
    {
        HashSet<string> sampled = [.. parameters];
        List<string> constant = [],
            undiagnosed = [];
        Worst rhat = new(double.NaN, ""),
            bulk = rhat,
            tail = rhat;
        foreach ((string name, Mixing mixing) in checks)
        {
            (double least, double greatest) = Moments.Range(draws[name]);
            bool derived = !sampled.Contains(name);
            bool knownToBeDerived = derived && sampled.Count > 0;
            bool finite = double.IsFinite(greatest - least);
            // A reference rate is rightly infinite where no F reaches its target, and ranks can still be judged.
            bool unbounded =
                knownToBeDerived && least > double.NegativeInfinity && double.IsPositiveInfinity(greatest);
            // Rounding can move the last digits of a quantity that is constant by construction.
            if (derived && finite && greatest - least <= 1e-13 * Math.Abs(greatest))
                constant.Add(name);
            else if (unbounded && least == greatest)
                constant.Add(name);
            else if (knownToBeDerived && draws[name].IndexOfAnyExcept(0, 1) < 0)
                continue;
            else
            {
                // A quantity that often sits at its upper bound has no tail ESS, and is judged on the rest.
                if (
                    !(finite || unbounded)
                    || double.IsNaN(mixing.EssBulk)
                    || (!derived && double.IsNaN(mixing.Rhat + mixing.EssTail))
                )
                    undiagnosed.Add(name);
                if (Beats(mixing.Rhat, rhat.Value))
                    rhat = new Worst(mixing.Rhat, name);
                if (Beats(-mixing.EssBulk, -bulk.Value))
                    bulk = new Worst(mixing.EssBulk, name);
                if (Beats(-mixing.EssTail, -tail.Value))
                    tail = new Worst(mixing.EssTail, name);
            }
        }

        // Where nothing at all moves, the sampler is stuck.
        if (double.IsNaN(bulk.Value) && undiagnosed.Count == 0)
            (undiagnosed, constant) = (constant, undiagnosed);

        double[] Column(string name) => draws.Contains(name) ? draws.Column(name) : [];
        return new Verdict
        {
            Chains = draws.Chains,
            Iterations = draws.Iterations,
            WorstRhat = rhat,
            LeastBulkEss = bulk,
            LeastTailEss = tail,
            Divergences = Column("divergent__").Count(flag => flag > 0),
            DepthHits = Column("treedepth__").Count(depth => depth >= maxTreeDepth),
            Ebfmi =
            [
                .. Column("energy__")
                    .Chunk(Math.Max(draws.Iterations, 1))
                    .Select(energy => Convergence.Ebfmi(energy)),
            ],
            Fixed = constant,
            Undiagnosed = undiagnosed,
        };
    }

    public static bool AreTooMany(long divergences, long draws) =>
        divergences * DrawsPerAllowedDivergence > draws;

    public static bool IsSamplerColumn(string name) => name.EndsWith("__", StringComparison.Ordinal);

    private static bool Beats(double value, double worst) =>
        value > worst || (double.IsNaN(worst) && !double.IsNaN(value));

    private IEnumerable<string> ListProblems()
    {
        if (Undiagnosed.Count > 0)
        {
            string names =
                string.Join(", ", Undiagnosed.Take(5))
                + (Undiagnosed.Count > 5 ? Invariant($" and {Undiagnosed.Count - 5} more") : "");
            yield return Iterations < 6
                ? "Chains of fewer than 6 draws cannot be diagnosed. Take more draws."
                : $"No diagnostics for {names}: the draws are stuck, or not all finite. Check the model and its priors there.";
        }
        if (WorstRhat.Value > MaxRhat)
        {
            yield return Invariant(
                $"The chains disagree: R-hat is {WorstRhat.Value:F4} for {WorstRhat.Name}, above {MaxRhat}. "
            )
                + "Take more draws. If it stays high, look for a second mode or a parameter that the data do not determine.";
        }
        foreach (
            (string kind, Worst ess) in new[] { ("bulk", LeastBulkEss), ("tail", LeastTailEss) }.Where(each =>
                each.Item2.Value < MinEss
            )
        )
        {
            yield return Invariant(
                $"The {kind} effective sample size is {Math.Floor(ess.Value)} for {ess.Name}, below {MinEss}. "
            ) + "Take more draws.";
        }
        if (TooManyDivergences)
        {
            yield return Invariant(
                $"{Divergences} of {Chains * Iterations} draws diverged, more than 1 in {DrawsPerAllowedDivergence}, "
            )
                + "so part of the posterior may be missed. Raise the target acceptance, or tighten the priors of weakly determined parameters.";
        }
    }

    private IEnumerable<string> ListWarnings()
    {
        if (Divergences > 0 && !TooManyDivergences)
        {
            yield return Invariant($"{Divergences} of {Chains * Iterations} draws diverged, ")
                + Invariant($"which is within the limit of 1 in {DrawsPerAllowedDivergence}. ")
                + "If the far tails matter, raise the target acceptance.";
        }
        if (DepthHits > 0)
        {
            yield return Invariant(
                $"{DepthHits} of {Chains * Iterations} trajectories reached the greatest tree depth. "
            ) + "That is slow, not wrong: a longer warm-up or a greater depth may help.";
        }
        if (Ebfmi.Any(value => value < MinEbfmi))
        {
            yield return Invariant(
                $"E-BFMI is as low as {Ebfmi.Where(value => value < MinEbfmi).Min():F2}, below {MinEbfmi}, "
            )
                + "so the tails are explored slowly. Reparameterise any variance that is estimated with its deviations, or tighten its prior.";
        }
    }
}
