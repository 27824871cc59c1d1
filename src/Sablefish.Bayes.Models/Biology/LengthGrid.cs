namespace Sablefish.Bayes.Models;

/// <summary>Length bins of equal width, in cm.</summary>
internal sealed record LengthBins(double FirstMidpoint, double Width, int Count)
{
    public double LowerEdge => FirstMidpoint - Width / 2;

    public double UpperEdge => LowerEdge + Count * Width;

    /// <summary>Whether a length is on an edge, or under all the bins.</summary>
    public bool CanSplitAt(double length) =>
        length <= LowerEdge || Math.Abs(Math.IEEERemainder(length - LowerEdge, Width)) < 1e-6 * Width;

    public double[] Midpoints() => [.. Enumerable.Range(0, Count).Select(bin => FirstMidpoint + bin * Width)];
}

/// <summary>How the model sums over the lengths of the fish of one age.</summary>
internal enum LengthSums
{
    /// <summary>On a grid that spans the fish and is fine beside their spread, whatever the bins of the data.</summary>
    Fine,

    /// <summary>At the midpoints of the length bins, as in Johnson et al. (2025).</summary>
    Bins,
}

/// <summary>The lengths at which selectivity and retention are taken: the midpoints of steps of equal width, in cm.</summary>
internal sealed class LengthGrid
{
    // The grid reaches this many sds beyond the mean length of every age.
    private const double Reach = 5;
    private const int UsualMostSteps = 600;
    private const int MostSteps = 5000;

    private readonly LengthBins bins;
    private readonly double width;
    private readonly bool isFine;

    /// <param name="bins">Of the data.</param>
    /// <param name="sums">How to sum.</param>
    /// <param name="means">The mean length of each age and sex.</param>
    /// <param name="sds">And the sd.</param>
    public LengthGrid(LengthBins bins, LengthSums sums, double[] means, double[] sds)
    {
        this.bins = bins;
        isFine = sums == LengthSums.Fine;
        if (!isFine)
        {
            width = bins.Width;
            Midpoints = bins.Midpoints();
            return;
        }

        // Whole bins are added at both ends, and each is cut into equal steps, so that no step straddles two bins.
        double shortest = Math.Max(0, means.Zip(sds, (mean, sd) => mean - Reach * sd).Min());
        double longest = means.Zip(sds, (mean, sd) => mean + Reach * sd).Max();
        double firstBin = Math.Min(0, Math.Floor((shortest - bins.LowerEdge) / bins.Width));
        double endBin = Math.Max(bins.Count, Math.Ceiling((longest - bins.LowerEdge) / bins.Width));
        double span = endBin - firstBin;
        if (span > MostSteps)
        {
            throw new InvalidModelException(
                FormattableString.Invariant(
                    $"length_bins of {bins.Width} cm are far too narrow for fish that reach {means.Max():F0} cm."
                )
            );
        }

        double stepsWanted = Math.Ceiling(bins.Width / (sds.Min() / 2));
        double stepsInBin = Math.Clamp(stepsWanted, 1, Math.Max(1, Math.Floor(UsualMostSteps / span)));
        double start = bins.LowerEdge + firstBin * bins.Width;
        width = bins.Width / stepsInBin;
        Midpoints =
        [
            .. Enumerable
                .Range(0, (int)(span * stepsInBin))
                .Select(step => start + (step + 0.5) * width)
                .Where(length => length > 0),
        ];
    }

    public double[] Midpoints { get; }

    /// <summary>The bin of the data that holds a step. The last holds all longer fish, and those under the first are in none: -1.</summary>
    public int BinOf(int step) =>
        (int)Math.Clamp(Math.Floor((Midpoints[step] - bins.LowerEdge) / bins.Width), -1, bins.Count - 1);

    /// <summary>The share of a step's fish that are longer than a size limit. A bin is landed or released whole.</summary>
    public double ShareAbove(int step, double limit) =>
        isFine && limit > 0 ? Math.Clamp((Midpoints[step] - limit) / width + 0.5, 0, 1)
        : Midpoints[step] > limit ? 1
        : 0;
}
