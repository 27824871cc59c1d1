using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Benchmarks.Stocks;

/// <summary>
/// What really happens to an invented stock, with none of the product's code. It has more than the fitted model: fish live and
/// grow far past the plus group, and the stock has had a century of random year classes before its first catch.
/// </summary>
internal sealed class TrueHistory
{
    private const int Ages = 100;
    private const int UnfishedYears = 100;
    private const int LengthQuantiles = 199;

    private readonly InventedStock stock;
    private readonly Dictionary<InventedFleet, double[]> selectivity;
    private readonly List<double[]> numbers = [];
    private readonly List<double[]> mortality = [];

    public TrueHistory(InventedStock stock, Random random)
    {
        this.stock = stock;
        Groups = [.. stock.Sexes.SelectMany(sex => Enumerable.Range(1, Ages).Select(age => (sex, age)))];
        Weight =
        [
            .. Groups.Select(group => InventedStock.WeightScale * Math.Pow(group.Sex.LengthAt(group.Age), 3)),
        ];
        selectivity = stock.Fleets.ToDictionary(
            fleet => fleet,
            fleet => Each(i => Lengths(i).Average(fleet.Selects))
        );

        double[] perRecruit = Each(i => Math.Exp(-stock.M * (Groups[i].Age - 1)) / stock.Sexes.Length);
        double r0 = stock.B0 / Spawners(perRecruit);
        double[] alive = Each(i => r0 * perRecruit[i]);
        for (int t = -UnfishedYears; t < stock.Years; t++)
        {
            double[] start = alive;
            double[] z = Each(i => stock.M + stock.Fleets.Sum(fleet => F(fleet, t) * selectivity[fleet][i]));
            if (t >= 0)
            {
                numbers.Add(start);
                mortality.Add(z);
            }

            double spawners = Spawners(start);
            double h = stock.Steepness;
            double expected = 4 * h * r0 * spawners / (stock.B0 * (1 - h) + (5 * h - 1) * spawners);
            double recruits =
                expected * LogNormal.Sample(random, -stock.SigmaR * stock.SigmaR / 2, stock.SigmaR);
            alive = Each(i =>
                Groups[i].Age == 1 ? recruits / stock.Sexes.Length : start[i - 1] * Math.Exp(-z[i - 1])
            );
        }

        LastBiomass = Spawners(alive);
    }

    /// <summary>Every age of each sex.</summary>
    public (InventedSex Sex, int Age)[] Groups { get; }

    /// <summary>In kg, by group.</summary>
    public double[] Weight { get; }

    /// <summary>Spawning biomass at the start of the year after the data, in kt.</summary>
    public double LastBiomass { get; }

    /// <summary>Evenly spaced quantiles of a group's lengths.</summary>
    public IEnumerable<double> Lengths(int group)
    {
        double mean = Groups[group].Sex.LengthAt(Groups[group].Age);
        return Enumerable
            .Range(0, LengthQuantiles)
            .Select(i => Normal.InvCDF(mean, stock.LengthCv * mean, (i + 0.5) / LengthQuantiles));
    }

    /// <summary>By group, the millions that a fishery catches in a year or that a survey sees.</summary>
    public double[] Taken(InventedFleet fleet, int t) =>
        Each(i =>
        {
            double selected = numbers[t][i] * selectivity[fleet][i];
            double z = mortality[t][i];
            return fleet.Effort is null
                ? selected * Math.Exp(-fleet.Timing * z)
                : selected * F(fleet, t) / z * (1 - Math.Exp(-z));
        });

    private double F(InventedFleet fleet, int t) =>
        t < 0 || fleet.Effort is null
            ? 0
            : stock.F[t] * fleet.Effort[t] / stock.Fleets.Sum(each => each.Effort?[t] ?? 0);

    private double Spawners(double[] fish)
    {
        double Mature(int age) =>
            1 / (1 + Math.Pow(19, (stock.Maturity50 - age) / (stock.Maturity95 - stock.Maturity50)));
        return Each(i => Groups[i].Sex == stock.Sexes[^1] ? fish[i] * Weight[i] * Mature(Groups[i].Age) : 0)
            .Sum();
    }

    private double[] Each(Func<int, double> of) => [.. Enumerable.Range(0, Groups.Length).Select(of)];
}
