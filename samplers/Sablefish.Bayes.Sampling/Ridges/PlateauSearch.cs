using Sablefish.Bayes.Sampling.Fitting;

namespace Sablefish.Bayes.Sampling.Ridges;

/// <summary>Looks along each parameter for a plateau: one that the chains have stuck on, or one that they have only touched.</summary>
/// <param name="log">The draws so far.</param>
/// <param name="ofParameters">Their density.</param>
/// <param name="runner">Has the coordinates in which the chains move.</param>
internal sealed class PlateauSearch(DrawLog log, ILogDensity ofParameters, ChainRunner runner)
{
    // Each one that is found costs a fresh start, so a fit has only so many.
    private const int MostPlateaus = 6;

    // Effective draws for each draw, under which a parameter may have stuck.
    private const double StuckShare = 0.03;

    // The share of the draws that count as each tail, and how many of them jumps are tried from.
    private const double Tail = 0.03;
    private const int Trials = 100;

    // How many times a trajectory's mean squared move a jump's must be.
    private const double LeastGain = 3;

    // In log density, over the whole range of the draws again. A normal falls by over 40, and an exponential tail by over 6.
    private const double MostFall = 1.5;

    private readonly Draws draws = log.Draws;
    private readonly MapPoint fromParameters = runner.Coordinates.CreateFromParameters();

    /// <summary>Those that the chains do not yet jump along.</summary>
    public Plateau[] After(Verdict verdict, IReadOnlyList<Plateau> known, RandomStream random)
    {
        IEnumerable<int> others = Enumerable
            .Range(0, ofParameters.Dimension)
            .Except(known.Select(each => each.Index));
        int room = MostPlateaus - known.Count;
        if (verdict.Converged)
            return [.. others.Select(Touched).OfType<Plateau>().Take(room)];
        if (!(verdict.LeastEssShare < StuckShare))
            return [];

        IEnumerable<int> slowest =
            from index in others
            let mixing = Convergence.Check(log.Parameter(index), draws.Chains)
            let share = Math.Min(mixing.EssBulk, mixing.EssTail) / draws.Count
            where share < StuckShare
            orderby share
            select index;
        return [.. slowest.Take(room).Select(index => StuckOn(index, random)).OfType<Plateau>()];
    }

    /// <summary>Null unless the density has hardly fallen far beyond the furthest draw. No diagnostic of the draws could show that.</summary>
    private Plateau? Touched(int index)
    {
        double[] values = log.Parameter(index);
        (double lowest, double highest) = (values.Min(), values.Max());
        double range = highest - lowest;
        bool IsLevel(double furthest, double step)
        {
            double[] point = Parameters(Array.IndexOf(values, furthest));
            double floor = ofParameters.Value(point) - MostFall;
            bool HoldsAt(double value)
            {
                point[index] = value;
                return ofParameters.Value(point) > floor;
            }

            // A short ledge holds too little to be worth a fresh start.
            return HoldsAt(furthest + step) && HoldsAt(furthest + 2 * step);
        }

        return range > 0 && (IsLevel(lowest, -range) || IsLevel(highest, range))
            ? new(index, range / 2)
            : null;
    }

    /// <summary>Null unless jumps would have moved the draws of one tail much further than trajectories did.</summary>
    private Plateau? StuckOn(int index, RandomStream random)
    {
        double[] values = log.Parameter(index);
        int[] ordered =
        [
            .. Enumerable
                .Range(0, draws.Count)
                .Where(draw => (draw + 1) % draws.Iterations > 0)
                .OrderBy(draw => values[draw]),
        ];
        int[] ranks =
        [
            .. Enumerable.Range(0, Trials).Select(trial => (int)(Tail * ordered.Length * trial / Trials)),
        ];
        int[] lower = [.. ranks.Select(rank => ordered[rank])],
            upper = [.. ranks.Select(rank => ordered[^(rank + 1)])];
        double At(int draw) => Coordinates(draw)[index];
        Plateau plateau = new(index, Math.Abs(upper.Average(At) - lower.Average(At)) / 4);

        // Each is the square of a move, times its chance of being accepted.
        double ByTrajectory(int draw) => Math.Pow(At(draw + 1) - At(draw), 2);
        double ByJump(int draw)
        {
            double[] here = Coordinates(draw),
                there = [.. here];
            plateau.Propose(there, random);
            double ratio = Math.Exp(runner.Density.Value(there) - runner.Density.Value(here));
            return ratio > 0 ? Math.Min(ratio, 1) * Math.Pow(there[index] - here[index], 2) : 0;
        }

        bool Helps(int[] tail) => tail.Average(ByJump) > LeastGain * tail.Average(ByTrajectory);
        return Helps(lower) || Helps(upper) ? plateau : null;
    }

    private double[] Parameters(int draw) => log.Parameters(draw / draws.Iterations, draw % draws.Iterations);

    private double[] Coordinates(int draw)
    {
        double[] point = Parameters(draw);
        fromParameters(point);
        return point;
    }
}
