namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// The fish that are left are what recruited less what the catches removed. Where little is left, a small change in recruitment is
/// a large one in biomass, and a little further the catch cannot be taken: a wall at which trajectories diverge. So the mean of the
/// ln R0 is replaced by a coordinate that follows the logarithm of what is left, where and when the fishing was heaviest.
/// </summary>
internal sealed class DepletionScale
{
    // What is left is only approximated, so it may fall below 0. There the coordinate goes on, at this slope, and loses no part of the
    // posterior.
    private const double Leak = 0.05;

    private const int NewtonSteps = 20;

    private readonly Func<Var, Var> logSizes;
    private readonly double[] isR0,
        weights,
        logSizesAtMode;

    /// <param name="isR0">1 for each parameter that is a ln R0, and 0 for the others.</param>
    /// <param name="logSizes">The logarithms of the year classes and of the first year's fish. All rise by 1 if every ln R0 does.</param>
    /// <param name="logSizesAtMode">Their values at the mode.</param>
    /// <param name="slopes">Those of the logarithm of what is left in each of them, there. They sum to more than 1.</param>
    public DepletionScale(double[] isR0, Func<Var, Var> logSizes, double[] logSizesAtMode, double[] slopes)
    {
        (this.isR0, this.logSizes, this.logSizesAtMode) = (isR0, logSizes, logSizesAtMode);
        double removed = slopes.Sum() - 1;
        weights = [.. slopes.Select(slope => slope / removed)];
    }

    public Var LogJacobian(Var coordinates) => Log(Slope(MeanLogR0(coordinates)));

    public Var ToParameters(Var coordinates) =>
        coordinates + isR0 * (Bent(MeanLogR0(coordinates)) - LogSupply(coordinates));

    public Var ToCoordinates(Var point)
    {
        // The bend is convex and rising, so Newton's steps converge from anywhere.
        Var supply = LogSupply(point),
            left = supply;
        for (int step = 0; step < NewtonSteps; step++)
            left -= (Bent(left) - supply) / Slope(left);
        return point + isR0 * (left - MeanLogR0(point));
    }

    // With no leak, the logarithm of the supply given that of what is left, both over what was removed.
    private static Var Bent(Var logLeft) => Leak * logLeft + (1 - Leak) * Log(1 + Exp(logLeft));

    private static Var Slope(Var logLeft) => Leak + (1 - Leak) * Logistic(logLeft);

    private Var MeanLogR0(Var point) => Dot(point, isR0) / isR0.Sum();

    private Var LogSupply(Var point) => Log(Dot(Exp(logSizes(point) - logSizesAtMode), weights));
}
