using Sablefish.Bayes.Models.Spatial;

namespace Sablefish.Bayes.Simulation.Spatial;

/// <summary>Mean length as a state of one draw: fish grow by the curve of the area that they are in, and take their size with them.</summary>
internal sealed class CarriedGrowth(SpatialLayout layout, SpatialDraw draw, LengthAverages averages)
{
    private const int MostPasses = 10_000;
    private const double SettledCm = 1e-11;

    private readonly SpatialBiology biology = layout.Biology;
    private readonly Dictionary<(GrowthCurve, int), LengthTable> selectivities = [];

    /// <summary>The lengths that the unfished stock keeps from year to year, with the first year's growth.</summary>
    public double[] UnfishedLengths()
    {
        double[] survivors =
        [
            .. draw.UnfishedNumbers.Select(
                (fish, cell) =>
                    fish
                    * Math.Exp(-draw.M[layout.Data.Areas[SpatialBiology.AreaOf(cell / biology.Ages)].Stock])
            ),
        ];
        double[] lengths = biology.Sizes(layout.FirstYear).Length;
        for (int pass = 0; pass < MostPasses; pass++)
        {
            double[] before = lengths;
            lengths = NextLengths(before, survivors, layout.FirstYear, layout.FirstYear);
            if (before.Zip(lengths).All(pair => Math.Abs(pair.First - pair.Second) < SettledCm))
                break;
        }
        return lengths;
    }

    /// <summary>Spawning biomass by area.</summary>
    public double[] UnfishedBiomass(SizeTables sizes)
    {
        double[] biomass = new double[biology.Areas];
        for (int cell = 0; cell < biology.Cells; cell++)
            biomass[SpatialBiology.AreaOf(cell / biology.Ages)] +=
                draw.UnfishedNumbers[cell] * sizes.Weight[cell] * biology.Maturity[cell];
        return biomass;
    }

    /// <summary>The mean over those who arrive in each cell. Ages 0 and 1, and empty cells, have the local length of the next year.</summary>
    public double[] NextLengths(double[] lengths, ReadOnlySpan<double> survivors, int year, int nextYear)
    {
        int ages = biology.Ages;
        (double[] sums, double[] fish) = (new double[biology.Cells], new double[biology.Cells]);
        for (int row = 0; row < biology.Rows; row++)
        {
            GrowthCurve curve = biology.GrowthOf(row, year);
            double gain = 1 - Math.Exp(-curve.Kappa);
            for (int to = 0; to < biology.Areas; to++)
            {
                int first = biology.Cell(to, SpatialBiology.SexOf(row), 0);
                for (int age = 1; age < ages; age++)
                {
                    int from = row * ages + age,
                        older = Math.Min(age + 1, ages - 1);
                    double moving = survivors[from] * biology.Moves(SpatialBiology.AreaOf(row), to, older);
                    fish[first + older] += moving;
                    sums[first + older] += moving * (lengths[from] + (curve.Linf - lengths[from]) * gain);
                }
            }
        }
        double[] local = biology.Sizes(nextYear).Length;
        for (int cell = 0; cell < sums.Length; cell++)
            sums[cell] = fish[cell] > 0 ? sums[cell] / fish[cell] : local[cell];
        return sums;
    }

    /// <summary>The sizes, and each fleet's selectivity by cell, that follow from these lengths at the start of a year.</summary>
    public (SizeTables Sizes, double[][] Selectivity) At(double[] lengths, int year)
    {
        (int ages, int cells, IReadOnlyList<SpatialFleet> fleets) = (
            biology.Ages,
            biology.Cells,
            layout.Data.Fleets
        );
        var sizes = new SizeTables(lengths, new double[cells], new double[cells], new double[cells]);
        double[][] selectivity =
        [
            .. fleets.Select(
                (fleet, f) =>
                    layout.Data.Curves[fleet.Curve].IsByLength ? new double[cells] : draw.Selectivity[f]
            ),
        ];
        for (int row = 0; row < biology.Rows; row++)
        {
            GrowthCurve curve = biology.GrowthOf(row, year);
            (LengthTable weight, int first, double gain) = (
                averages.Weight(curve),
                row * ages,
                1 - Math.Exp(-curve.Kappa / 2)
            );
            for (int cell = first; cell < first + ages; cell++)
            {
                sizes.MidLength[cell] =
                    cell == first
                        ? biology.Sizes(year).MidLength[cell]
                        : lengths[cell] + (curve.Linf - lengths[cell]) * gain;
                (sizes.Weight[cell], sizes.MidWeight[cell]) = (
                    weight.At(lengths[cell]),
                    weight.At(sizes.MidLength[cell])
                );
            }
            foreach ((int f, SpatialFleet fleet) in fleets.Index())
            {
                if (
                    !layout.Data.Curves[fleet.Curve].IsByLength
                    || !fleet.Areas.Contains(SpatialBiology.AreaOf(row))
                )
                    continue;
                if (!selectivities.TryGetValue((curve, fleet.Curve), out LengthTable? table))
                    selectivities[(curve, fleet.Curve)] = table = averages.Of(
                        curve,
                        draw.Curves[fleet.Curve]
                    );
                for (int cell = first; cell < first + ages; cell++)
                    selectivity[f][cell] = Math.Max(0, table.At(sizes.MidLength[cell]));
            }
        }
        return (sizes, selectivity);
    }
}
