using MathNet.Numerics;

namespace Sablefish.Bayes.Models;

/// <summary>A gamma prior, given by its mean and sd. Its penalty has the density's constant.</summary>
internal sealed record GammaPrior(double Mean, double Sd) : Prior
{
    public override double? Centre => Mean;

    public override Var Penalty(Var x)
    {
        double scale = Sd * Sd / Mean;
        double shape = Mean / scale;
        return x / scale + (1 - shape) * Log(x) + (shape * Math.Log(scale) + SpecialFunctions.GammaLn(shape));
    }
}
