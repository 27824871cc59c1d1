namespace Sablefish.Bayes.Models;

/// <summary>Weight at age from von Bertalanffy growth, any of whose parameters may be estimated: W = c1 L^c2.</summary>
internal static class WeightFromGrowth
{
    // The curve may pass below 0 before age 1.
    private const double ShortestCm = 1e-3;

    public static IReadOnlyList<Slot> Slots { get; } =
    [
        new("Linf", "asymptotic length, cm", ParameterRange.Positive),
        new("K", "growth rate, per year", ParameterRange.Positive),
        new("L1", "length at age 1, cm", ParameterRange.Positive),
        new("c1", "weight in kg is c1 L^c2", ParameterRange.Positive),
        new("c2", "the power of length in weight", ParameterRange.Positive),
    ];

    /// <param name="cohorts">The model's.</param>
    /// <param name="values">One for each of the slots.</param>
    public static Schedule Of(Cohorts cohorts, IReadOnlyList<Schedule> values) =>
        new Derived(values, p => At(cohorts.Row(cell => cohorts.AgeOf(cell)), p[0], p[1], p[2], p[3], p[4]));

    private static Var At(Var age, Var linf, Var k, Var lengthAtAge1, Var scale, Var power)
    {
        Var length = linf + (lengthAtAge1 - linf) * Exp(-k * (age - 1));
        return scale * Exp(power * Log(Max(length, ShortestCm)));
    }
}
