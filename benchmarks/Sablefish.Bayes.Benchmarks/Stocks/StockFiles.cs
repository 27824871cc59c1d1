using MathNet.Numerics.Distributions;
using static System.FormattableString;

namespace Sablefish.Bayes.Benchmarks.Stocks;

/// <summary>Observes an invented stock, and writes its data and config as docs/tutorial/first-assessment.md says. Only the truth's priors are known.</summary>
internal sealed class StockFiles(InventedStock stock, TrueHistory truth, Random random)
{
    private const int LengthBins = 28;

    private double BinWidth => Math.Round(stock.Sexes[^1].Linf / 20, 1);

    // The truth selects by length. A scientist would fit it by age where that can say the same.
    private bool IsByLength =>
        stock.MeasuresLengths || stock.Sexes.Length == 2 || stock.Fleets.Any(fleet => fleet.IsDome);

    /// <summary>Returns the config's path.</summary>
    /// <param name="folder">Where to write.</param>
    /// <param name="fleetKeys">Further lines for every fleet's table.</param>
    public string Write(string folder, string fleetKeys = "")
    {
        Directory.CreateDirectory(Path.Combine(folder, "data"));
        File.WriteAllLines(Path.Combine(folder, "data", "catch.csv"), Catch());
        File.WriteAllLines(Path.Combine(folder, "data", "indices.csv"), Indices());
        File.WriteAllLines(
            Path.Combine(folder, "data", stock.MeasuresLengths ? "lengths.csv" : "ages.csv"),
            Samples()
        );
        string config = Path.Combine(folder, "config.toml");
        File.WriteAllText(config, Config(fleetKeys));
        return config;
    }

    private double Noise(double sd) => LogNormal.Sample(random, 0, sd);

    private double Kilotonnes(InventedFleet fleet, int t) =>
        truth.Taken(fleet, t).Zip(truth.Weight, (fish, weight) => fish * weight).Sum();

    private IEnumerable<string> Catch()
    {
        yield return "year,fleet,landed_t";
        foreach (InventedFleet fleet in stock.Fleets.Where(fleet => fleet.Effort is not null))
        {
            for (int t = 0; t < stock.Years; t++)
                yield return Invariant(
                    $"{InventedStock.FirstYear + t},{fleet.Name},{1000 * Kilotonnes(fleet, t) * Noise(0.01):G5}"
                );
        }
    }

    private IEnumerable<string> Indices()
    {
        yield return "year,fleet,value,cv";
        foreach (InventedFleet fleet in stock.Fleets.Where(fleet => fleet.Effort is null))
        {
            foreach (int t in fleet.Observed)
                yield return Invariant(
                    $"{InventedStock.FirstYear + t},{fleet.Name},{100 * Kilotonnes(fleet, t) / stock.B0 * Noise(fleet.IndexSd):G5},{fleet.IndexSd:F2}"
                );
        }
    }

    private IEnumerable<string> Samples()
    {
        bool statesSizes = stock.Form == SampleForm.ProportionsWithSizes;
        yield return $"year,fleet,{(stock.MeasuresLengths ? "length_cm" : "age")},proportion{(statesSizes ? ",sample_size" : "")}";
        foreach (InventedFleet fleet in stock.Fleets)
        {
            double[][] classes =
            [
                .. Enumerable.Range(0, truth.Groups.Length).Select(group => Classes(fleet, group)),
            ];
            foreach (int t in fleet.Observed)
            {
                double[] taken = truth.Taken(fleet, t);
                double[] expected =
                [
                    .. classes[0]
                        .Select((_, c) => taken.Select((fish, group) => fish * classes[group][c]).Sum()),
                ];
                int size = Math.Max(5, (int)(stock.FishInSample * Noise(0.3)));
                foreach ((int c, int count) in Sample(expected, size).Index())
                {
                    double label = stock.MeasuresLengths ? (c + 0.5) * BinWidth : c + 1;
                    double value =
                        stock.Form == SampleForm.Counts ? count : Math.Round((double)count / size, 4);
                    yield return Invariant(
                        $"{InventedStock.FirstYear + t},{fleet.Name},{label:0.###},{value}{(statesSizes ? $",{size}" : "")}"
                    );
                }
            }
        }
    }

    /// <summary>The share of a group's fish, once this fleet has selected them, in each class of age or length.</summary>
    private double[] Classes(InventedFleet fleet, int group)
    {
        double[] shares = new double[stock.MeasuresLengths ? LengthBins : stock.PlusGroup];
        if (!stock.MeasuresLengths)
        {
            shares[Math.Min(truth.Groups[group].Age, stock.PlusGroup) - 1] = 1;
            return shares;
        }

        foreach (double length in truth.Lengths(group))
            shares[Math.Min((int)(length / BinWidth), LengthBins - 1)] += fleet.Selects(length);
        double total = shares.Sum();
        return total > 0 ? [.. shares.Select(share => share / total)] : shares;
    }

    private int[] Sample(double[] expected, int size)
    {
        if (stock.EffectiveShare == 1)
            return Multinomial.Sample(random, expected, size);

        double precision = size * stock.EffectiveShare / (1 - stock.EffectiveShare) / expected.Sum();
        double[] chances =
        [
            .. expected.Select(fish => fish > 0 ? Gamma.Sample(random, precision * fish, 1) : 0),
        ];
        return Multinomial.Sample(random, chances, size);
    }

    // Each prior's centre is as far from the truth as its sd says that it may be.
    private string Prior(double value, double sd) =>
        Invariant($"{{ kind = \"lognormal\", median = {value * Noise(sd):G4}, sd = {sd} }}");

    private string Config(string fleetKeys) =>
        Invariant(
            $$"""
            format = 1
            data = "data"

            [model]
            first_age = 1
            ages = {{stock.PlusGroup}}
            two_sexes = {{(stock.Sexes.Length == 2 ? "true" : "false")}}
            a50 = {{stock.Maturity50}}
            a95 = {{stock.Maturity95}}
            sigma_R = {{stock.SigmaR}}
            {{(
                IsByLength
                    ? Invariant(
                        $"lengths = {{ first = 0, last = {(LengthBins - 1) * BinWidth:0.###}, width = {BinWidth} }}"
                    )
                    : ""
            )}}
            priors.B0 = {{Prior(stock.B0, 1)}}
            priors.h = { kind = "scaled_beta", mean = 0.75, sd = 0.1 }
            priors.M = {{Prior(stock.M, 0.3)}}
            {{string.Concat(stock.Sexes.Select(Growth))}}{{string.Concat(
                stock.Fleets.Select(fleet => Fleet(fleet, fleetKeys))
            )}}
            """
        );

    private string Growth(InventedSex sex) =>
        Invariant(
            $"""

            [model.growth.{sex.Name}]
            Linf = {sex.Linf}
            K = {sex.K}
            L1 = {sex.L1}
            c1 = {InventedStock.WeightScale}
            c2 = 3
            {(IsByLength ? Invariant($"spread_young = {stock.LengthCv}\nspread_old = {stock.LengthCv}") : "")}

            """
        );

    private string Fleet(InventedFleet fleet, string keys)
    {
        (double alpha, double beta) = IsByLength ? (fleet.Alpha, fleet.Beta) : InYears(fleet);
        return Invariant(
            $"""

            [model.fleets.{fleet.Name}]
            {(
                fleet.Effort is null
                    ? Invariant($"kind = \"survey\"\ntiming = {fleet.Timing}")
                    : "kind = \"fishery\""
            )}
            {keys}
            {(IsByLength ? $"[model.fleets.{fleet.Name}.at_length]" : "")}
            selectivity = "{(fleet.IsDome ? "normal" : "logistic")}"
            alpha = {Prior(alpha, IsByLength ? 0.2 : 0.5)}
            beta = {Prior(beta, 0.5)}

            """
        );
    }

    /// <summary>The age of a fleet's length at 50%, and the years in which such a fish grows by the curve's width.</summary>
    private (double Alpha, double Beta) InYears(InventedFleet fleet)
    {
        InventedSex sex = stock.Sexes[0];
        double toGrow = Math.Max(sex.Linf - fleet.Alpha, 0.1 * sex.Linf);
        double age = 1 + Math.Log((sex.Linf - sex.L1) / toGrow) / sex.K;
        return (Math.Max(age, 0.5), fleet.Beta / (sex.K * toGrow));
    }
}
