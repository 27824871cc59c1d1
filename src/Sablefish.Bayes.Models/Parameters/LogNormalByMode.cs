namespace Sablefish.Bayes.Models;

/// <summary>A log-normal prior, given by its peak: ½ (ln(x / mode) / sd)². Its median is mode × exp(sd²).</summary>
internal sealed record LogNormalByMode(double Mode, double Sd) : Prior
{
    public override double? Centre => Mode;

    public override Var Penalty(Var x) => 0.5 / (Sd * Sd) * Square(Log(x / Mode));
}
