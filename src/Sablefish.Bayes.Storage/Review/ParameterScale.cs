using MathNet.Numerics.RootFinding;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>An unconstrained parameter, and its rising map to the scale on which a user names it, if that is another.</summary>
internal sealed class ParameterScale(string parameter, Func<double, double>? natural)
{
    private const double Widest = 30;

    public string Parameter => parameter;

    public double ToNatural(double unconstrained) => natural?.Invoke(unconstrained) ?? unconstrained;

    /// <summary>NaN on or beyond a bound. It is rounded, so that every processor finds the same.</summary>
    public double ToUnconstrained(double value)
    {
        if (natural is null)
            return value;
        double Gap(double x) => (natural(x) - value) / Math.Max(Math.Abs(value), 1);
        return
            Gap(-Widest) < 0
            && Gap(Widest) > 0
            && Bisection.TryFindRoot(Gap, -Widest, Widest, 1e-13, 200, out double root)
            ? Math.Round(root, 10)
            : double.NaN;
    }
}
