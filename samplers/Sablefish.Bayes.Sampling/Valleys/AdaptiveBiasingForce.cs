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
        MostWindows = 14,
        MostRefined = 16;

    // The first draws to reach a node come from one side and are biased, so those of earlier windows count for no more than this.
    private const double LeastVisits = 2,
        MostRemembered = 30;

    // In log density: no deeper valley is crossed.
    private const double Deepest = 20;

    // In log density: a window that raises the profile by more is still uncovering something.
    private const double LeastRise = 1;

    // In log density: how far the noise in the slopes, summed across a valley, may misjudge one mode's height against the other's.
    private const double Doubt = 2;

    public int Index => index;

    public int Windows { get; set; }

    /// <summary>Whether the latest window had both tails to follow, and left the profile about as it was.</summary>
    public bool IsSettled { get; set; }

    public double[] Nodes => nodes;

    public double[] Visits => visits;

    public double[] Slopes => slopes;

    public double[][] Latest => latest;

    /// <summary>
    /// A valley takes every window, since the heights of its two sides are learned only by crossing it. Chains that have only fallen
    /// into another mode make it look far too low, and at first like no mode at all, so one mode is believed only once it has settled.
    /// </summary>
    [JsonIgnore]
    public bool IsDone =>
        Windows >= MostWindows
        || (IsSettled && Profile() is { HasGap: false } profile && profile.Peaks() is []);

    /// <summary>
    /// Where the chains should be: a draw from each of the outermost modes, or none if there is no valley. Once the search is done faint
    /// modes are left out, since no fill would bring a chain back from them.
    /// </summary>
    [JsonIgnore]
    public double[][] Modes =>
        [.. (IsDone ? PeaksThatMatter() : Profile().Peaks()).Select(node => latest[node])];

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
        MarginalProfile before = Profile();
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

        MarginalProfile after = Profile();
        bool hasRisen = after.Known.Any(node =>
            after.Heights[node] > Math.Max(before.Heights[node] + LeastRise, -Deepest)
        );
        IsSettled = before.EndsBelow(-Deepest) && after.EndsBelow(-Deepest) && !hasRisen;
    }

    /// <summary>Whether the marginal density at a position is too low for any draw to lie there.</summary>
    public bool IsFaint(double[] position) =>
        Profile().Heights[nodes.Index().MinBy(node => Math.Abs(node.Item - position[index])).Index]
        < -Faintest;

    /// <summary>The fill under which the search goes on.</summary>
    public Umbrella Levelling() => Level(Profile().Heights, 0, nodes.Length - 1);

    /// <summary>The fill to sample under. Null if there is no other mode that matters.</summary>
    /// <remarks>
    /// Chains crowd a mode that is lifted too far, and nearly all their draws are rejected. One that is lifted too little is only
    /// visited less. So the lower mode is lifted by less than it seems to need.
    /// </remarks>
    public Umbrella? Fill()
    {
        if (ToBridge() is not [int first, int last])
            return null;

        double[] profile = Profile().Heights;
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

    private int[] ToBridge() =>
        Profile().Peaks(above: -Faintest) is [_, ..] peaks ? peaks : Profile().Shoulder();

    private int[] PeaksThatMatter()
    {
        if (ToBridge() is [_, ..] ends)
            return ends;
        return Profile().Peaks() is [] ? [] : [Profile().Top];
    }

    private MarginalProfile Profile()
    {
        int[] known = [.. Enumerable.Range(0, nodes.Length).Where(node => visits[node] >= LeastVisits)];
        return MarginalProfile.OfSlopes(slopes, known, spacing: nodes[1] - nodes[0]);
    }
}
