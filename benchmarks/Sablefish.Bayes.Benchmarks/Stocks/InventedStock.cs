using MathNet.Numerics.Distributions;

namespace Sablefish.Bayes.Benchmarks.Stocks;

/// <summary>The growth of one sex, in cm.</summary>
internal sealed record InventedSex(string Name, double Linf, double K, double L1)
{
    public double LengthAt(int age) => Linf - (Linf - L1) * Math.Exp(-K * (age - 1));
}

/// <summary>A fishery or survey, with a logistic or a domed selectivity at length.</summary>
internal sealed record InventedFleet(string Name, bool IsDome, double Alpha, double Beta)
{
    /// <summary>A fishery's share of the fishing in each year of the data. Null for a survey.</summary>
    public double[]? Effort { get; init; }

    /// <summary>When a survey takes place, as a fraction of the year.</summary>
    public double Timing { get; init; } = 0.5;

    /// <summary>The sd of a survey's ln index.</summary>
    public double IndexSd { get; init; }

    /// <summary>The years, counted from 0, in which it is observed.</summary>
    public required int[] Observed { get; init; }

    public double Selects(double length) =>
        IsDome
            ? Math.Exp(-0.5 * Math.Pow((length - Alpha) / Beta, 2))
            : 1 / (1 + Math.Pow(19, (Alpha - length) / Beta));
}

/// <summary>How the samples of a stock are written down.</summary>
internal enum SampleForm
{
    Counts,
    ProportionsWithSizes,
    Proportions,
}

/// <summary>A life history, fishery and monitoring programme, drawn at random from the range that assessed stocks cover.</summary>
internal sealed record InventedStock
{
    public const int FirstYear = 1980;
    public const double WeightScale = 1e-5;

    public required int Years { get; init; }

    public required double B0 { get; init; }

    public required double M { get; init; }

    public required double Steepness { get; init; }

    public required double SigmaR { get; init; }

    public required double Maturity50 { get; init; }

    public double Maturity95 => 1.4 * Maturity50 + 0.5;

    public required double LengthCv { get; init; }

    /// <summary>The spawners come last.</summary>
    public required InventedSex[] Sexes { get; init; }

    public required InventedFleet[] Fleets { get; init; }

    /// <summary>Fishing mortality on the fish that are fully selected, by year.</summary>
    public required double[] F { get; init; }

    public required int FishInSample { get; init; }

    /// <summary>Fish that are caught together are alike, so a sample tells as much as about this share of it would.</summary>
    public required double EffectiveShare { get; init; }

    public required bool MeasuresLengths { get; init; }

    public required SampleForm Form { get; init; }

    /// <summary>Where a scientist would put it: few fish are older, and they have nearly stopped growing.</summary>
    public int PlusGroup => (int)Math.Clamp(Math.Ceiling(3.5 / M), 6, 45);

    public static InventedStock Draw(Random random)
    {
        double Between(double low, double high) => ContinuousUniform.Sample(random, low, high);
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
        bool Chance(double probability) => random.NextDouble() < probability;

        // Growth and maturity go with mortality, much as they do in nature.
        int years = random.Next(20, 46);
        double m = LogBetween(0.07, 0.7);
        double linf = LogBetween(25, 150);
        double k = m * Between(0.6, 1.3);
        var female = new InventedSex("female", linf, k, linf * Math.Max(0.15, 1 - Math.Exp(-1.3 * k)));
        double maturity50 = Math.Max(1.2, Between(0.6, 1.1) / m);
        double matureLength = female.LengthAt((int)Math.Round(maturity50));

        int[] SomeYears(int from, int every, double missed) =>
            [
                .. Enumerable
                    .Range(0, years)
                    .Where(t => t >= from && (years - 1 - t) % every == 0 && !Chance(missed)),
            ];
        InventedFleet Fishery(string name, bool isDome, Func<int, double> effort) =>
            new(name, isDome, matureLength * Between(0.75, 1.15), matureLength * Between(0.15, 0.3))
            {
                Effort = [.. Enumerable.Range(0, years).Select(effort)],
                Observed = [.. SomeYears(random.Next(years / 2), 1, missed: 0.2).Where(t => effort(t) > 0)],
            };
        InventedFleet Survey(string name) =>
            new(name, IsDome: false, matureLength * Between(0.5, 0.9), matureLength * Between(0.15, 0.3))
            {
                Timing = Math.Round(Between(0.1, 0.9), 2),
                IndexSd = Between(0.1, 0.35),
                Observed = SomeYears(random.Next(years / 2), Chance(0.3) ? 2 : 1, missed: 0.1),
            };

        List<InventedFleet> fleets = [Fishery("trawl", isDome: false, _ => 1), Survey("autumn")];
        if (Chance(0.4))
            fleets.Add(Fishery("gillnet", isDome: true, t => t >= years / 3 ? 0.6 : 0));
        if (Chance(0.25))
            fleets.Add(Fishery("foreign", isDome: false, t => t < years / 3 ? 1 : 0));
        if (Chance(0.3))
            fleets.Add(Survey("spring"));

        return new()
        {
            Years = years,
            B0 = LogBetween(0.5, 2000),
            M = m,
            Steepness = Math.Max(0.35, Beta.Sample(random, 12, 4)),
            SigmaR = Between(0.3, 1),
            Maturity50 = maturity50,
            LengthCv = Between(0.07, 0.14),
            Sexes = Chance(0.3)
                ? [female with { Name = "male", Linf = linf * Between(0.85, 1) }, female]
                : [female with { Name = "both" }],
            Fleets = [.. fleets],
            F = FishingHistory(random, years, peak: m * LogBetween(0.5, 3)),
            FishInSample = (int)LogBetween(25, 800),
            EffectiveShare = Chance(0.5) ? 1 : Between(0.15, 0.8),
            MeasuresLengths = Chance(0.15),
            Form = (SampleForm)random.Next(3),
        };
    }

    /// <summary>Fishing rises to a peak. It may then stay, be cut back, or be all but closed for three years.</summary>
    private static double[] FishingHistory(Random random, int years, double peak)
    {
        double peakYear = years * ContinuousUniform.Sample(random, 0.3, 1);
        double laterShare = ContinuousUniform.Sample(random, 0.15, 1);
        double noise = ContinuousUniform.Sample(random, 0.05, 0.35);
        int closure = random.NextDouble() < 0.15 ? random.Next(years / 2, years) : years;
        double Trend(int t) =>
            t < peakYear
                ? (t + 1) / (peakYear + 1)
                : laterShare + (1 - laterShare) * Math.Exp(-(t - peakYear) / 3);
        double Open(int t) => t >= closure && t < closure + 3 ? 0.03 : 1;
        return
        [
            .. Enumerable
                .Range(0, years)
                .Select(t => peak * Trend(t) * Open(t) * LogNormal.Sample(random, 0, noise)),
        ];
    }
}
