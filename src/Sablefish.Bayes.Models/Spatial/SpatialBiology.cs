using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>Mean length in cm and weight in kg of each cell, at the start of a year and at its middle.</summary>
internal sealed record SizeTables(double[] Length, double[] MidLength, double[] Weight, double[] MidWeight);

/// <summary>
/// Growth, maturity and movement, none of which is estimated. The population is a matrix with a row for each area and sex and a
/// column for each age, and a cell is a place in it, counted row by row.
/// </summary>
internal sealed class SpatialBiology
{
    public const int Sexes = 2;

    private readonly SpatialData data;
    private readonly int firstMovingAge;
    private readonly int[] periodStarts;
    private readonly SizeTables[] sizes;

    public SpatialBiology(SpatialSettings settings, SpatialData data)
    {
        (this.data, firstMovingAge, Ages) = (data, settings.FirstMovingAge, settings.PlusAge + 1);
        Midpoints = [.. Enumerable.Range(0, settings.LengthBins).Select(bin => bin + 0.5)];
        Maturity = EachCell(
            (row, age) =>
                SexOf(row) == Sex.Female && age > 0
                    ? Growth.Ogive(age, StockOf(row).MaturityAge50, StockOf(row).MaturityAge95)
                    : 0
        );
        Movement = Matrices.Of(Areas, Areas, (from, to) =>
            settings.MovementScale * data.Movement[from, to] + (from == to ? 1 - settings.MovementScale : 0)
        );
        periodStarts =
        [
            .. data.Growth.Select(curve => Math.Max(curve.FirstYear, data.FirstYear)).Distinct().Order(),
        ];
        sizes =
        [
            .. periodStarts.Select(year =>
                SizesAt(EachCell((row, age) => LocalLength(GrowthOf(row, year), age)), year)
            ),
        ];
    }

    public int Ages { get; }

    public int Areas => data.Areas.Count;

    public int Rows => Sexes * Areas;

    public int Cells => Rows * Ages;

    /// <summary>Of the length bins, in cm.</summary>
    public double[] Midpoints { get; }

    /// <summary>By cell, and 0 for males.</summary>
    public double[] Maturity { get; }

    /// <summary>[from, to] for the ages that move, after the settings have scaled it.</summary>
    public double[,] Movement { get; }

    public static IReadOnlyList<Sex> BothSexes { get; } = [Sex.Male, Sex.Female];

    public static int Row(int area, Sex sex) => Sexes * area + (int)sex;

    public static int AreaOf(int row) => row / Sexes;

    public static Sex SexOf(int row) => (Sex)(row % Sexes);

    /// <summary>
    /// The share of a normal distribution in each of some bins of width 1 from <paramref name="first"/>. The outer two are open.
    /// </summary>
    public static double[] BinShares(double mean, double sd, int first, int bins)
    {
        double[] below =
        [
            0,
            .. Enumerable.Range(first + 1, bins - 1).Select(edge => Normal.CDF(mean, sd, edge)),
            1,
        ];
        return [.. below.Zip(below.Skip(1), (lower, upper) => upper - lower)];
    }

    public int Cell(int area, Sex sex, int age) => Row(area, sex) * Ages + age;

    public SpatialStock StockOf(int row) => data.Stocks[data.Areas[AreaOf(row)].Stock];

    public GrowthCurve GrowthOf(int row, int year) =>
        data.Growth.Last(curve =>
            curve.Stock == data.Areas[AreaOf(row)].Stock
            && curve.Sex == SexOf(row)
            && curve.FirstYear <= Math.Max(year, data.FirstYear)
        );

    /// <summary>The chance that a fish in one area is in another at the start of the year in which it has this age.</summary>
    public double Moves(int from, int to, int age) =>
        age >= firstMovingAge ? Movement[from, to]
        : from == to ? 1
        : 0;

    /// <summary>The first year of the stretch, around this one, in which no growth curve changes.</summary>
    public int PeriodStart(int year) => periodStarts[Period(year)];

    /// <summary>The sizes of fish that take on the growth of the area they are in. Years of one period give the same object.</summary>
    public SizeTables Sizes(int year) => sizes[Period(year)];

    /// <summary>The sizes that follow from each cell's mean length at the start of a year.</summary>
    public SizeTables SizesAt(double[] length, int year)
    {
        GrowthCurve[] growth = [.. Enumerable.Range(0, Rows).Select(row => GrowthOf(row, year))];
        double[][] binWeights =
        [
            .. Enumerable
                .Range(0, Rows)
                .Select(StockOf)
                .Select(stock =>
                    Midpoints
                        .Select(midpoint => stock.WeightAlpha * Math.Pow(midpoint, stock.WeightBeta))
                        .ToArray()
                ),
        ];
        double[] Weights(double[] means) =>
            EachCell(
                (row, age) =>
                    LengthShares(means[row * Ages + age], growth[row].Sd)
                        .Zip(binWeights[row], (share, weight) => share * weight)
                        .Sum()
            );

        double[] mid = EachCell(
            (row, age) =>
                age == 0 ? 0.75 * growth[row].LengthAtAge1 : growth[row].Grown(length[row * Ages + age], 0.5)
        );
        return new(length, mid, Weights(length), Weights(mid));
    }

    /// <summary>The share of a cohort in each length bin.</summary>
    public double[] LengthShares(double mean, double sd) => BinShares(mean, sd, 0, Midpoints.Length);

    /// <summary>Unfished spawning biomass per recruit of a stock whose fish never move, with the first year's growth.</summary>
    public double SpawningPerRecruit(int stock, double m)
    {
        int first = Cell(data.Areas.Index().First(area => area.Item.Stock == stock).Index, Sex.Female, 0);
        return Enumerable
            .Range(0, Ages)
            .Sum(age =>
                0.5
                * Math.Exp(-m * age)
                / (age == Ages - 1 ? 1 - Math.Exp(-m) : 1)
                * sizes[0].Weight[first + age]
                * Maturity[first + age]
            );
    }

    private static double LocalLength(GrowthCurve curve, int age) =>
        age == 0 ? 0.5 * curve.LengthAtAge1 : Growth.Length(age, curve.Linf, curve.Kappa, curve.LengthAtAge1);

    private int Period(int year) => Math.Max(0, Array.FindLastIndex(periodStarts, start => start <= year));

    private double[] EachCell(Func<int, int, double> value) =>
        [.. Enumerable.Range(0, Cells).Select(cell => value(cell / Ages, cell % Ages))];
}
