namespace Sablefish.Bayes.Models;

/// <summary>What a generative variant takes in place of a value that is concentrated out, or of a prior that is flat or wide.</summary>
internal static class StandIns
{
    /// <summary>The largest sd of a parameter's prior, on its unconstrained scale.</summary>
    public const double PriorSd = 0.2;

    /// <summary>Of the logarithms of a series.</summary>
    public const double SeriesSd = 0.2;

    /// <summary>Of a logistic-normal.</summary>
    public const double CompositionSd = 0.5;

    /// <summary>The largest sd of a yearly step in ln F. A wider walk soon fishes the stock to nothing.</summary>
    public const double StepInLogF = 0.15;

    /// <summary>The largest sample of counts.</summary>
    public const int MostFish = 2000;

    public static NormalPrior FirstLogF { get; } = new(Math.Log(0.05), 0.3);

    public static NormalPrior FirstLogQ { get; } = new(0, 0.3);
}
