using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>A curve of selectivity at length, with two positive parameters.</summary>
/// <param name="Name">The word for it in a config.</param>
/// <param name="Alpha">What the first parameter means, with its unit.</param>
/// <param name="Beta">What the second means.</param>
/// <param name="Curve">From lengths in cm, alpha and beta.</param>
internal sealed record SelectivityShape(
    string Name,
    string Alpha,
    string Beta,
    Func<Var, Var, Var, Var> Curve
)
{
    public static SelectivityShape Normal { get; } =
        new("normal", "length at the peak, cm", "sd, cm", Selectivity.Normal);

    public static SelectivityShape Gamma { get; } =
        new("gamma", "gamma shape", "gamma scale, cm", Selectivity.Gamma);

    public static SelectivityShape Logistic { get; } =
        new("logistic", "length at 50%, cm", "step from 50% to 95%, cm", Selectivity.Asymptotic);

    /// <summary>Those that a config can name.</summary>
    public static IReadOnlyList<SelectivityShape> All => [Normal, Gamma, Logistic];
}
