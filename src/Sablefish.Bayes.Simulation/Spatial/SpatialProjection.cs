using Sablefish.Bayes.Models.Spatial;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>One draw's stock, carried beyond its history by the model's own step.</summary>
internal sealed class SpatialProjection
{
    private readonly SpatialLayout layout;
    private readonly CarriedGrowth? carried;
    private readonly double[] numbers,
        startNumbers;
    private readonly SizeTables startSizes;
    private readonly double[][] startSelectivity;

    /// <param name="layout">Of the model.</param>
    /// <param name="draw">The point.</param>
    /// <param name="step">It serves this stock until it is given to another.</param>
    /// <param name="averages">Given for growth that migrants carry with them. The history is then run again, with the same catches.</param>
    public SpatialProjection(
        SpatialLayout layout,
        SpatialDraw draw,
        SpatialStep step,
        LengthAverages? averages
    )
    {
        (this.layout, Draw, Step, UnfishedBiomass) = (layout, draw, step, draw.UnfishedBiomass);
        (numbers, Sizes, Selectivity) = (
            [.. draw.NextNumbers],
            layout.Biology.Sizes(layout.LastYear),
            draw.Selectivity
        );
        step.Use(draw);
        if (averages is not null)
        {
            carried = new(layout, draw, averages);
            draw.InitialNumbers.CopyTo(numbers, 0);
            TakeLengths(carried.UnfishedLengths(), layout.FirstYear);
            step.UseUnfishedBiomass(UnfishedBiomass = carried.UnfishedBiomass(Sizes));
            double bias = Math.Pow(layout.Settings.SigmaR, 2) / 2;
            for (int t = 0; t < layout.Years; t++)
                Run(
                    Array.ConvertAll(draw.Deviations[t], deviation => deviation - bias),
                    layout.Data.Catches[t],
                    layout.FirstYear + t
                );
        }
        (startNumbers, startSizes, startSelectivity) = ([.. numbers], Sizes, Selectivity);
    }

    public SpatialDraw Draw { get; }

    /// <summary>Holds the results of the year last run.</summary>
    public SpatialStep Step { get; }

    /// <summary>Spawning biomass by area.</summary>
    public double[] UnfishedBiomass { get; }

    /// <summary>By cell at the start of the coming year, before its recruits; so too the sizes and each fleet's selectivity.</summary>
    public ReadOnlySpan<double> Numbers => numbers;

    public SizeTables Sizes { get; private set; }

    public double[][] Selectivity { get; private set; }

    /// <summary>Goes back to the end of the history.</summary>
    public void Rewind()
    {
        startNumbers.CopyTo(numbers, 0);
        Step.UseSizes(Sizes = startSizes, Selectivity = startSelectivity);
    }

    /// <summary>Runs one year, with the growth curves of the last that was fitted.</summary>
    /// <param name="logMultipliers">ln of each stock's recruits over its curve.</param>
    /// <param name="catches">Tonnes by fishery.</param>
    public void Run(double[] logMultipliers, double[] catches) =>
        Run(logMultipliers, catches, layout.LastYear);

    private void Run(double[] logMultipliers, double[] catches, int year)
    {
        Step.Run(numbers, logMultipliers, catches);
        int next = Math.Min(year + 1, layout.LastYear);
        if (carried is not null)
            TakeLengths(carried.NextLengths(Sizes.Length, Step.Survivors, year, next), next);
    }

    private void TakeLengths(double[] lengths, int year)
    {
        (Sizes, Selectivity) = carried!.At(lengths, year);
        Step.UseSizes(Sizes, Selectivity);
    }
}
