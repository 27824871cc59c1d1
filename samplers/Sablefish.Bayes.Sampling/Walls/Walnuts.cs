using Sablefish.Bayes.Sampling.Dynamics;

namespace Sablefish.Bayes.Sampling.Walls;

/// <summary>
/// A leapfrog step that is taken in 1, 2, 4 or more parts, the fewest that keep the energy (WALNUTS, Bou-Rabee et al. 2025). So a wall
/// in the density shortens only the steps that meet it. It allocates nothing.
/// </summary>
internal sealed class Walnuts(Leapfrog leapfrog) : IIntegrator
{
    // Well above the error of a tuned step in hundreds of dimensions, and small enough that the states beyond it still count.
    private const double Tolerance = 2;

    private const int MostParts = 256;

    private readonly PhasePoint start = new(leapfrog.Dimension),
        returning = new(leapfrog.Dimension);

    public int Dimension => leapfrog.Dimension;

    /// <summary>With the trials.</summary>
    public long Leapfrogs => leapfrog.Leapfrogs;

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
            leapfrog.Take(point, step / parts);
            double energy = point.Energy;
            (least, most) = (Math.Min(least, energy), Math.Max(most, energy));
            if (!(most - least <= Tolerance))
                return false;
        }

        return true;
    }
}
