namespace Sablefish.Bayes.Models;

/// <summary>A beta prior stretched between two bounds, given by its mean and sd. Its penalty is 0 at the mean.</summary>
internal sealed record ScaledBeta(double Mean, double Sd, double Lower, double Upper) : Prior
{
    /// <summary>Keeps the density finite at the bounds, as in Stock Synthesis.</summary>
    public const double Margin = 0.0001;

    public override double? Centre => Mean;

    /// <summary>The sum of the two shapes, which must be above 0.</summary>
    public double Concentration => (Mean - Lower) * (Upper - Mean) / (Sd * Sd) - 1;

    public override Var Penalty(Var x)
    {
        double a = Concentration * (Mean - Lower) / (Upper - Lower);
        double b = Concentration - a;
        return (1 - a) * Log((Margin + x - Lower) / (Margin + Mean - Lower))
            + (1 - b) * Log((Margin + Upper - x) / (Margin + Upper - Mean));
    }
}
