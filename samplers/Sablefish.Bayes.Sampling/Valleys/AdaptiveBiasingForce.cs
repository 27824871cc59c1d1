using System.Text.Json.Serialization;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Sampling.Adaptation;

namespace Sablefish.Bayes.Sampling.Valleys;

/// <summary>
/// Looks for other modes along one coordinate. The slope of its marginal log density is the mean gradient of the draws at each value, and
/// no fill along it changes that mean (Darve and Pohorille 2001). So each window runs with what is known so far levelled, and goes further.
/// </summary>
/// <param name="index">The coordinate.</param>
/// <param name="nodes">Evenly spaced values of it.</param>
/// <param name="visits">How many draws lay near each node.</param>
/// <param name="slopes">Their mean gradient.</param>
/// <param name="latest">The last of them, or nothing.</param>
internal sealed class AdaptiveBiasingForce(
    int index,
    double[] nodes,
    double[] visits,
    double[] slopes,
    double[][] latest
)
{
    /// <summary>In log density. A mode that is further below the highest could not show in the draws.</summary>
    public const double Faintest = 12;

    private const int NodesPerSd = 2,
        ReachInSds = 30,
        MostWindows = 8,
        MostRefined = 16;

    // The first draws to reach a node come from one side and are biased, so those of earlier windows count for no more than this.
    private const double LeastVisits = 2,
        MostRemembered = 30;

    // In log density: no deeper valley is crossed, and no shallower one needs a fill.
    private const double Deepest = 20,
        Shallowest = 2;

    // In log density: how far the noise in the slopes, summed across a valley, may misjudge one mode's height against the other's.
    private const double Doubt = 2;

    public int Index => index;

    public int Windows { get; set; }

    public double[] Nodes => nodes;

    public double[] Visits => visits;

    public double[] Slopes => slopes;

    public double[][] Latest => latest;

    /// <summary>A valley takes every window, since the heights of its two sides are learned only by crossing it.</summary>
    [JsonIgnore]
    public bool IsDone => Windows >= MostWindows || (Peaks() is [] && HasBothTails && !HasGap);

    /// <summary>
    /// Where the chains should be: a draw from each of the outermost modes, or none if there is no valley. Once the search is done faint
    /// modes are left out, since no fill would bring a chain back from them.
    /// </summary>
    [JsonIgnore]
    public double[][] Modes =>
        Peaks() is [] ? [] : [.. (IsDone ? PeaksThatMatter() : Peaks()).Select(node => latest[node])];

    private bool HasBothTails =>
        Profile() is var profile
        && Known() is [int first, .., int last]
        && Math.Max(profile[first], profile[last]) < -Deepest;

    /// <summary>Whether draws lie on both sides of a stretch that none has visited. Its depth is then only a guess.</summary>
    private bool HasGap =>
        Known() is [int first, .., int last]
        && Enumerable.Range(first, last - first).Any(node => visits[node] + visits[node + 1] == 0);

    /// <param name="index">The coordinate.</param>
    /// <param name="draws">In order, one chain after another.</param>
    public static AdaptiveBiasingForce Around(int index, IReadOnlyList<double[]> draws)
    {
        double[] values = [.. draws.Select(draw => draw[index])];
        // Draws that never moved still need nodes that differ.
        (double mean, double sd) = (
            Moments.Mean(values),
            double.MaxNumber(Math.Sqrt(Moments.Variance(values)), 1e-6)
        );
        // If the draws already lie in two modes, their sd spans the valley. The usual move from one to the next is about one mode's sd.
        double move = values.Zip(values.Skip(1), (from, to) => Math.Abs(to - from)).Median();
        int perSd = NodesPerSd * (move > 0 ? (int)Math.Clamp(Math.Round(sd / move), 1, MostRefined) : 1),
            reach = ReachInSds * perSd;
        double[] nodes =
        [
            .. Enumerable.Range(-reach, 2 * reach + 1).Select(node => mean + node * sd / perSd),
        ];
        return new(
            index,
            nodes,
            new double[nodes.Length],
            new double[nodes.Length],
            [.. nodes.Select(_ => (double[])[])]
        );
    }

    /// <summary>Takes a window's draws, with the gradients of their density without this search's fill.</summary>
    public void Learn(WindowDraws window, Geometry geometry)
    {
        // The other coordinates' gradients have a mean of 0 at any value of this one, and cancel most of the noise in its own.
        double[] seen = window.SlopesAlong(index, geometry);
        Windows++;
        for (int node = 0; node < nodes.Length; node++)
        {
            visits[node] = Math.Min(visits[node], MostRemembered);
            for (int draw = 0; draw < window.Parameters.Rows; draw++)
            {
                double share =
                    1 - Math.Abs(window.Parameters[draw, index] - nodes[node]) / (nodes[1] - nodes[0]);
                if (share <= 0)
                    continue;
                visits[node] += share;
                slopes[node] += share * (seen[draw] - slopes[node]) / visits[node];
                latest[node] = window.Parameters.Row(draw).ToArray();
            }
        }
    }

    /// <summary>Whether the marginal density at a position is too low for any draw to lie there.</summary>
    public bool IsFaint(double[] position) =>
        Profile()[nodes.Index().MinBy(node => Math.Abs(node.Item - position[index])).Index] < -Faintest;

    /// <summary>The fill under which the search goes on.</summary>
    public Umbrella Levelling() => Level(Profile(), 0, nodes.Length - 1);

    /// <summary>The fill to sample under. Null if there is no other mode that matters.</summary>
    /// <remarks>
    /// Chains crowd a mode that is lifted too far, and nearly all their draws are rejected. One that is lifted too little is only
    /// visited less. So the lower mode is lifted by less than it seems to need.
    /// </remarks>
    public Umbrella? Fill()
    {
        if (Peaks(above: -Faintest) is not [int first, int last])
            return null;

        double[] profile = Profile();
        (int higher, int lower) = profile[first] >= profile[last] ? (first, last) : (last, first);
        double allowance = Math.Min(Doubt, profile[higher] - profile[lower]);
        double Across(int node) => Math.Clamp((node - higher) / (double)(lower - higher), 0, 1);
        return Level([.. profile.Select((height, node) => height + allowance * Across(node))], first, last);
    }

    private Umbrella Level(double[] profile, int first, int last) =>
        new(
            index,
            nodes,
            [.. nodes.Select((_, node) => Math.Clamp(-profile[Math.Clamp(node, first, last)], 0, Deepest))]
        );

    private int[] Known() =>
        [.. Enumerable.Range(0, nodes.Length).Where(node => visits[node] >= LeastVisits)];

    private int[] PeaksThatMatter()
    {
        double[] profile = Profile();
        return Peaks(above: -Faintest) is [_, ..] peaks ? peaks : [Known().MaxBy(node => profile[node])];
    }

    /// <summary>The highest node before the first valley and that after the last, or none. Both sides must rise above a height.</summary>
    private int[] Peaks(double above = double.NegativeInfinity)
    {
        (int[] known, double[] profile) = (Known(), Profile());
        int Before(int node) => known.Where(other => other <= node).MaxBy(other => profile[other]);
        int After(int node) => known.Where(other => other >= node).MaxBy(other => profile[other]);
        bool IsValley(int node) =>
            node > known[0]
            && node < known[^1]
            && Math.Min(profile[Before(node)], profile[After(node)])
                > Math.Max(profile[node] + Shallowest, above);
        return
            known.Length > 0 && Enumerable.Range(0, nodes.Length).Where(IsValley).ToArray() is [_, ..] valleys
            ? [Before(valleys[0]), After(valleys[^1])]
            : [];
    }

    /// <summary>The marginal log density, less its highest. Beyond the draws it goes on falling, or is level, but never rises.</summary>
    private double[] Profile()
    {
        (int[] known, double[] profile) = (Known(), new double[nodes.Length]);
        if (known.Length == 0)
            return profile;
        double Slope(int node)
        {
            double slope = slopes[known.MinBy(other => Math.Abs(other - node))];
            return node < known[0] ? Math.Max(slope, 0)
                : node > known[^1] ? Math.Min(slope, 0)
                : slope;
        }

        for (int node = 1; node < nodes.Length; node++)
            profile[node] =
                profile[node - 1] + (Slope(node - 1) + Slope(node)) / 2 * (nodes[node] - nodes[node - 1]);
        double highest = profile.Max();
        return [.. profile.Select(height => height - highest)];
    }
}
