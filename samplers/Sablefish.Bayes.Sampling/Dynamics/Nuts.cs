using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>
/// The no-U-turn sampler (Hoffman and Gelman 2014) in its multinomial form (Betancourt 2017), with Stan's checks across
/// subtrees. It allocates nothing.
/// </summary>
internal sealed class Nuts(IIntegrator integrator, int maxDepth) : ITransition
{
    private readonly Stretch whole = new(integrator.Dimension),
        added = new(integrator.Dimension);
    private readonly Stretch[] secondHalves =
    [
        .. Enumerable.Range(0, maxDepth).Select(_ => new Stretch(integrator.Dimension)),
    ];
    private readonly PhasePoint earliest = new(integrator.Dimension),
        latest = new(integrator.Dimension);
    private double initialEnergy,
        acceptance;
    private int steps;

    private enum Outcome
    {
        Grew,
        Turned,
        Diverged,
        Irreversible,
    }

    /// <summary>A stretch of fewer doublings than this never counts as turned. The rule is the same from every state, so it is reversible.</summary>
    public int LeastDepth { get; init; }

    public Transition Move(PhasePoint point, double stepSize, RandomStream random)
    {
        random.FillNormal(point.Momentum);
        (initialEnergy, acceptance, steps) = (point.Energy, 0, 0);
        long earlierLeapfrogs = integrator.Leapfrogs;
        earliest.CopyFrom(point);
        latest.CopyFrom(point);
        whole.StartAt(point, logWeight: 0);

        int depth = 0;
        bool facingForward = true;
        Outcome outcome = Outcome.Grew;
        while (depth < maxDepth && outcome == Outcome.Grew)
        {
            bool forward = random.Uniform() < 0.5;
            if (forward != facingForward)
                whole.TurnAround();
            facingForward = forward;
            outcome = Build(
                added,
                depth,
                forward ? latest : earliest,
                forward ? stepSize : -stepSize,
                random
            );
            if (outcome != Outcome.Grew)
                break;
            depth++;

            // Unlike the choice within a stretch, this one favours the far half.
            if (random.Uniform() < Math.Exp(added.LogWeight - whole.LogWeight))
                whole.TakeCandidate(added);
            outcome = Judge(whole.Join(added), depth);
        }

        point.CopyFrom(whole.Candidate);
        return new(
            acceptance / steps,
            depth,
            (int)(integrator.Leapfrogs - earlierLeapfrogs),
            outcome == Outcome.Diverged
        )
        {
            Irreversible = outcome == Outcome.Irreversible,
        };
    }

    private Outcome Judge(Outcome joined, int depth) => depth < LeastDepth ? Outcome.Grew : joined;

    /// <summary>Moves an end of the trajectory on by 2^depth states, which become the stretch.</summary>
    private Outcome Build(Stretch stretch, int depth, PhasePoint end, double step, RandomStream random)
    {
        if (depth == 0)
        {
            Step taken = Step.Take(integrator, end, step, initialEnergy);
            acceptance += taken.Acceptance;
            steps++;
            if (taken.Diverged)
                return Outcome.Diverged;
            if (taken.IsOneWay)
                return Outcome.Irreversible;
            stretch.StartAt(end, -taken.EnergyError);
            return Outcome.Grew;
        }

        Stretch second = secondHalves[depth];
        Outcome outcome = Build(stretch, depth - 1, end, step, random);
        if (outcome == Outcome.Grew)
            outcome = Build(second, depth - 1, end, step, random);
        if (outcome != Outcome.Grew)
            return outcome;
        outcome = Judge(stretch.Join(second), depth);
        if (random.Uniform() < Math.Exp(second.LogWeight - stretch.LogWeight))
            stretch.TakeCandidate(second);
        return outcome;
    }

    /// <summary>Consecutive states. The turning test is the same in either direction, so its ends are in the order built.</summary>
    private sealed class Stretch(int dimension)
    {
        private readonly double[] momentumSum = new double[dimension];
        private double[] first = new double[dimension],
            last = new double[dimension];

        public PhasePoint Candidate { get; private set; } = new(dimension);

        public double LogWeight { get; private set; }

        public void StartAt(PhasePoint state, double logWeight)
        {
            Candidate.CopyFrom(state);
            state.Momentum.AsSpan().CopyTo(momentumSum);
            state.Momentum.AsSpan().CopyTo(first);
            state.Momentum.AsSpan().CopyTo(last);
            LogWeight = logWeight;
        }

        public void TurnAround() => (first, last) = (last, first);

        public void TakeCandidate(Stretch other) =>
            (Candidate, other.Candidate) = (other.Candidate, Candidate);

        /// <summary>Absorbs the stretch that follows this one, all but its candidate.</summary>
        public Outcome Join(Stretch next)
        {
            // The last two tests catch a near-normal target going round its orbit between the halves.
            bool open =
                Apart(first, next.last, momentumSum, next.momentumSum)
                && Apart(first, next.first, momentumSum, next.first)
                && Apart(last, next.last, next.momentumSum, last);
            Vectors.AddScaled(next.momentumSum, 1, momentumSum);
            (last, next.last) = (next.last, last);
            LogWeight =
                Math.Max(LogWeight, next.LogWeight)
                + Math.Log(1 + Math.Exp(-Math.Abs(LogWeight - next.LogWeight)));
            return open ? Outcome.Grew : Outcome.Turned;
        }

        /// <summary>Whether both ends still move along the sum of the momenta between them, given in two parts.</summary>
        private static bool Apart(double[] oneEnd, double[] otherEnd, double[] part, double[] rest) =>
            Vectors.Dot(oneEnd, part) + Vectors.Dot(oneEnd, rest) > 0
            && Vectors.Dot(otherEnd, part) + Vectors.Dot(otherEnd, rest) > 0;
    }
}
