using System.Text.RegularExpressions;
using MathNet.Numerics.RootFinding;
using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>The per-recruit sums and one year of <see cref="SimulatedStock"/>, in plain loops that share nothing with the product.</summary>
/// <param name="Weight">By age, from 1.</param>
/// <param name="Selectivity">Likewise.</param>
/// <param name="SpawningTime">The fraction of the year gone.</param>
internal sealed record PlainStock(double[] Weight, double[] Selectivity, double SpawningTime = 0)
{
    private const int Ages = 10;
    private const double M = SimulatedStock.M;
    private const double H = SimulatedStock.Steepness;
    private const double R0 = SimulatedStock.R0;

    /// <summary>The stock's config, with the unfished first year that it truly had.</summary>
    public static string Config { get; } =
        Regex.Replace(SimulatedStock.Config, @"\[model\]|first_rec_year.*", found =>
            found.Value == "[model]" ? "[model]\nfirst_rec_year = 1996" : ""
        );

    /// <summary>With the mean weights of some years, and the mean selectivity of others.</summary>
    public static PlainStock Over((int First, int Last) biology, (int First, int Last) selectivity)
    {
        static double[] Mean((int First, int Last) years, Func<int, int, double> value) =>
            AtAge(age =>
                Enumerable.Range(years.First, years.Last - years.First + 1).Average(year => value(age, year))
            );
        return new(
            Mean(biology, (age, year) =>
                3 * Math.Pow(1 - Math.Exp(-0.3 * age), 3) * (1 - 0.005 * (year - SimulatedStock.FirstYear))
            ),
            Mean(selectivity, (age, year) => Ogive(age, year < 2010 ? 3 : 4))
        );
    }

    public static PlainStock In(int year) => Over((year, year), (year, year));

    public static double Root(Func<double, double> gap) => Bisection.FindRoot(gap, 0, 5, 1e-13, 200);

    public double[] PerRecruit(double f)
    {
        double[] numbers = new double[Ages];
        numbers[0] = 1;
        for (int i = 1; i < Ages; i++)
            numbers[i] = numbers[i - 1] * Math.Exp(-Z(i, f));
        numbers[^1] /= 1 - Math.Exp(-Z(Ages, f));
        return numbers;
    }

    public double Spawners(double[] numbers, double f) =>
        AtAge(age => numbers[age - 1] * Math.Exp(-SpawningTime * Z(age, f)) * Weight[age - 1] * Ogive(age, 3))
            .Sum();

    public double Catch(double[] numbers, double f) =>
        AtAge(age => numbers[age - 1] * Weight[age - 1] * (1 - M / Z(age, f)) * (1 - Math.Exp(-Z(age, f))))
            .Sum();

    public double SpawningPerRecruit(double f) => Spawners(PerRecruit(f), f);

    public double Spr(double f) => SpawningPerRecruit(f) / SpawningPerRecruit(0);

    public double FAtSpr(double share) => Root(f => Spr(f) - share);

    /// <summary>On the curve through the unfished stock of the first year.</summary>
    public double Recruits(double spawners) =>
        4 * H * R0 * spawners / (B0() * (1 - H) + (5 * H - 1) * spawners);

    public double EquilibriumRecruits(double f) =>
        (4 * H * R0 - B0() * (1 - H) / SpawningPerRecruit(f)) / (5 * H - 1);

    public double[] NextYear(double[] numbers, double f)
    {
        double[] left = AtAge(age => numbers[age - 1] * Math.Exp(-Z(age, f)));
        return AtAge(age =>
            age == 1 ? Recruits(Spawners(numbers, f)) : left[age - 2] + (age == Ages ? left[age - 1] : 0)
        );
    }

    private static double[] AtAge(Func<int, double> value) => [.. Enumerable.Range(1, Ages).Select(value)];

    private static double Ogive(int age, double at50) => 1 / (1 + Math.Pow(19, (at50 - age) / 2));

    private double B0() =>
        R0 * (In(SimulatedStock.FirstYear) with { SpawningTime = SpawningTime }).SpawningPerRecruit(0);

    private double Z(int age, double f) => M + f * Selectivity[age - 1];
}
