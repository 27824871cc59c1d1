namespace Sablefish.Bayes.Models;

/// <summary>What is assumed of a parameter, on its natural scale.</summary>
internal abstract record Prior
{
    /// <summary>A typical value, or null for a prior that has none.</summary>
    public abstract double? Centre { get; }

    /// <summary>The negative log density, less its constant.</summary>
    public abstract Var Penalty(Var x);
}

internal sealed record NormalPrior(double Mean, double Sd) : Prior
{
    public override double? Centre => Mean;

    public override Var Penalty(Var x) => 0.5 / (Sd * Sd) * Square(x - Mean);
}

/// <summary>The logarithm is normal, with standard deviation <paramref name="Sd"/>.</summary>
internal sealed record LogNormalPrior(double Median, double Sd) : Prior
{
    public override double? Centre => Median;

    public override Var Penalty(Var x) => Log(x) + 0.5 / (Sd * Sd) * Square(Log(x / Median));
}

internal sealed record BetaPrior(double A, double B) : Prior
{
    public override double? Centre => A / (A + B);

    public override Var Penalty(Var x) => (1 - A) * Log(x) + (1 - B) * Log(1 - x);
}

/// <summary>A density proportional to the value to the power of minus <paramref name="Weight"/>.</summary>
internal sealed record JeffreysPrior(double Weight) : Prior
{
    public override double? Centre => null;

    public override Var Penalty(Var x) => Weight * Log(x);
}

/// <summary>The parameter is known, and left out of the sampled vector.</summary>
internal sealed record FixedValue(double Value) : Prior
{
    public override double? Centre => Value;

    public override Var Penalty(Var x) => 0;
}
