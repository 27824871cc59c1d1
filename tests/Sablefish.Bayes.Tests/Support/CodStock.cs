using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests;

/// <summary>A cod-like stock and its data, simulated with none of the model's code. By default it is that of docs/tutorial/first-assessment.md.</summary>
internal sealed class CodStock
{
    public const int FirstYear = 1995,
        LastYear = 2024;
    public const double B0 = 40,
        M = 0.25;
    private const int Ages = 12,
        FishAged = 300;
    private const double Steepness = 0.75,
        SigmaR = 0.5;

    public int Seed { get; init; } = 1;

    /// <summary>Selectivity by year and length.</summary>
    public Func<int, double, double> Gillnet { get; init; } = (_, length) => Logistic(length, 55, 14);

    /// <summary>The stock has been fished at this rate for centuries.</summary>
    public double InitialF { get; init; }

    /// <summary>By year. It is written beside the index, whose log sd is otherwise 0.2.</summary>
    public Func<int, double>? SurveyCv { get; init; }

    /// <summary>Of an error in ln index that the CVs do not show.</summary>
    public double ExtraSd { get; init; }

    /// <summary>Makes the ages Dirichlet-multinomial, and writes their sample sizes.</summary>
    public double? Theta { get; init; }

    /// <summary>In kt, at the start of each year.</summary>
    public Dictionary<int, double> SpawningBiomass { get; } = [];

    /// <summary>By the year in which the fish are of age 1.</summary>
    public Dictionary<int, double> Deviations { get; } = [];

    public static double Logistic(double x, double half, double step) =>
        1 / (1 + Math.Pow(19, (half - x) / step));

    public void WriteData(string folder)
    {
        var random = new MersenneTwister(Seed);
        var length = ByAge(a => 95 - (95 - 22) * Math.Exp(-0.18 * a));
        var weight = ByAge(a => 1e-5 * Math.Pow(length[a], 3));
        double Spawning(double[] fish) => ByAge(a => fish[a] * weight[a] * Logistic(a + 1, 4, 2)).Sum();
        // Each age's selectivity is the mean over 199 quantiles of its lengths, where the model uses bins.
        double[] Selectivity(Func<double, double> curve) =>
            ByAge(a =>
                Enumerable
                    .Range(1, 199)
                    .Average(i => curve(Normal.InvCDF(length[a], 0.1 * length[a], i / 200.0)))
            );
        var (gillnet, survey) = (
            Selectivity(at => Gillnet(FirstYear, at)),
            Selectivity(at => Logistic(at, 30, 10))
        );

        var perRecruit = ByAge(a => Math.Exp(-M * a) / (a == Ages - 1 ? 1 - Math.Exp(-M) : 1));
        var r0 = B0 / Spawning(perRecruit);
        double[] Advance(double[] fish, double[] z, double deviation)
        {
            var (spawners, survivors) = (Spawning(fish), ByAge(a => fish[a] * Math.Exp(-z[a])));
            var recruits =
                4
                * Steepness
                * r0
                * spawners
                / (B0 * (1 - Steepness) + spawners * (5 * Steepness - 1))
                * Math.Exp(SigmaR * deviation);
            return ByAge(a => a == 0 ? recruits : survivors[a - 1] + (a == Ages - 1 ? survivors[a] : 0));
        }

        var numbers = ByAge(a => r0 * perRecruit[a]);
        for (var year = 0; InitialF > 0 && year < 500; year++)
            numbers = Advance(numbers, ByAge(a => M + InitialF * gillnet[a]), 0);

        List<string> catches = ["year,fleet,landed_t"],
            indices = ["year,fleet,value" + (SurveyCv is null ? "" : ",cv")];
        List<string> ages = ["year,fleet,sex,age,proportion" + (Theta is null ? "" : ",sample_size")];
        for (var year = FirstYear; year <= LastYear; year++)
        {
            (SpawningBiomass[year], gillnet) = (Spawning(numbers), Selectivity(at => Gillnet(year, at)));
            // Fishing rises for 15 years, and is then cut back.
            var f =
                (0.04 + 0.4 * Math.Exp(-Math.Pow((year - 2010) / 8.0, 2))) * LogNormal.Sample(random, 0, 0.1);
            var z = ByAge(a => M + f * gillnet[a]);
            var caught = ByAge(a => numbers[a] * f * gillnet[a] / z[a] * (1 - Math.Exp(-z[a])));
            var seen = ByAge(a => numbers[a] * survey[a] * Math.Exp(-0.25 * z[a]));

            catches.Add(Invariant($"{year},gillnet,{1000 * ByAge(a => caught[a] * weight[a]).Sum():F0}"));
            if (year >= 2000)
                ages.AddRange(AgeRows(random, year, "gillnet", caught));
            if (year >= 1998)
            {
                indices.Add(IndexRow(random, year, ByAge(a => seen[a] * weight[a]).Sum()));
                ages.AddRange(AgeRows(random, year, "survey", seen));
            }

            numbers = Advance(numbers, z, Deviations[year + 1] = Normal.Sample(random, 0, 1));
        }
        SpawningBiomass[LastYear + 1] = Spawning(numbers);

        Directory.CreateDirectory(folder);
        foreach (var (name, lines) in new[] { ("catch", catches), ("indices", indices), ("ages", ages) })
            File.WriteAllLines(Path.Combine(folder, name + ".csv"), lines);
    }

    private static double[] ByAge(Func<int, double> of) => [.. Enumerable.Range(0, Ages).Select(of)];

    private string IndexRow(Random random, int year, double biomass)
    {
        var sd = SurveyCv?.Invoke(year) is double cv
            ? Math.Sqrt(Math.Log(1 + cv * cv) + ExtraSd * ExtraSd)
            : 0.2;
        return Invariant(
                $"{year},survey,{0.4 * biomass * LogNormal.Sample(random, 0, sd):F2},{SurveyCv?.Invoke(year)}"
            )
            .TrimEnd(',');
    }

    private IEnumerable<string> AgeRows(Random random, int year, string fleet, double[] fish)
    {
        var chances = Theta is double theta
            ? ByAge(a => Gamma.Sample(random, theta * FishAged * fish[a] / fish.Sum(), 1))
            : fish;
        return Multinomial
            .Sample(random, chances, FishAged)
            .Select(
                (count, a) =>
                    Invariant($"{year},{fleet},both,{a + 1},{count}{(Theta is null ? "" : $",{FishAged}")}")
            );
    }
}
