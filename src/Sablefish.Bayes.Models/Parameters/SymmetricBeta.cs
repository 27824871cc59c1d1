namespace Sablefish.Bayes.Models;

/// <summary>A beta prior between two bounds, with both shapes 1 + weight. A small weight only keeps a parameter off its bounds.</summary>
internal sealed record SymmetricBeta(double Weight, double Lower, double Upper) : Prior
{
    public override double? Centre => (Lower + Upper) / 2;

    public override Var Penalty(Var x)
    {
        double width = Upper - Lower;
        Var fromLower = x - Lower + ScaledBeta.Margin;
        Var fromUpper = Upper - x + ScaledBeta.Margin;
        return Weight * (Math.Log(width / 4) - Log(fromLower) - Log(fromUpper / width));
    }
}
