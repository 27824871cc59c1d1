namespace Sablefish.Bayes.Sampling.Dynamics;

/// <summary>How a step of a trajectory was taken.</summary>
internal enum Stride
{
    Whole,

    Split,

    /// <summary>The way back would be split differently, so the trajectory must not go there.</summary>
    OneWay,

    /// <summary>Even the shortest parts lost the energy.</summary>
    Failed,
}

/// <summary>
/// A leapfrog step that is taken in 1, 2, 4 or more parts, the fewest that keep the energy (after Bou-Rabee et al. 2025). So a wall
/// in the density shortens only the steps that meet it. It allocates nothing.
/// </summary>
internal sealed class SplitStep(ILogDensity target)
{
    // Well above the error of a tuned step in hundreds of dimensions, and small enough that the states beyond it still count.
    private const double Tolerance = 2;

    private const int MostParts = 256;

    private readonly PhasePoint start = new(target.Dimension),
        returning = new(target.Dimension);

    /// <summary>All so far, with the trials.</summary>
    public long Leapfrogs { get; private set; }

    /// <summary>Moves the point on, by a step that the opposite one undoes, unless it is one-way or has failed.</summary>
    public Stride Take(PhasePoint point, double step)
    {
        start.CopyFrom(point);
        int parts = 1;
        for (; !KeepsEnergy(point, step, parts); parts *= 2)
        {
            if (parts == MostParts)
                return Stride.Failed;
            point.CopyFrom(start);
        }

        for (int fewer = parts / 2; fewer > 0; fewer /= 2)
        {
            returning.CopyFrom(point);
            if (KeepsEnergy(returning, -step, fewer))
                return Stride.OneWay;
        }

        return parts == 1 ? Stride.Whole : Stride.Split;
    }

    // The range of the energy is the same on the way back, and lets a bad trial stop early.
    private bool KeepsEnergy(PhasePoint point, double step, int parts)
    {
        double least = point.Energy,
            most = least;
        for (int part = 0; part < parts; part++)
        {
            point.Leapfrog(target, step / parts);
            Leapfrogs++;
            double energy = point.Energy;
            (least, most) = (Math.Min(least, energy), Math.Max(most, energy));
            if (!(most - least <= Tolerance))
                return false;
        }

        return true;
    }
}
