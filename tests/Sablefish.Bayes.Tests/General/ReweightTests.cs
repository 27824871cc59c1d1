using System.Text.Json.Nodes;
using Sablefish.Bayes.General;
using Sablefish.Bayes.Models;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

public sealed class ReweightTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheMultiplierIsOneOverTheVarianceOfTheStandardisedMeans()
    {
        // Each mean age is expected to be 1.5, with a standard error of 0.5 / sqrt(100). The residuals are 2, -2, 4 and -4.
        double[] shares = [0.6, 0.4, 0.7, 0.3];

        FrancisWeight weight = FrancisWeight.Of(
            shares.SelectMany((share, year) => Sample("age", year, null, 100, share))
        )!;

        Assert.Equal(3 / 40.0, weight.Multiplier, 1e-12);
        Assert.Equal(weight.Multiplier * 9.3484 / 3, weight.Quantile(0.975), 1e-5);
        Assert.Null(
            FrancisWeight.Of(shares[..3].SelectMany((share, year) => Sample("age", year, null, 100, share)))
        );
    }

    [Fact]
    public void AYearsAgesAtLengthMakeOneMean()
    {
        // A quarter of the fish are 0.15 above those shares and the rest 0.05 below, so each year's mean is as above.
        double[] shares = [0.6, 0.4, 0.7, 0.3];
        IEnumerable<(Observation, double)> Year(double share, int year) =>
            [
                .. Sample(FrancisWeight.AgesAtLength, year, "short", 25, share + 0.15),
                .. Sample(FrancisWeight.AgesAtLength, year, "long", 75, share - 0.05),
            ];

        FrancisWeight weight = FrancisWeight.Of(shares.SelectMany(Year))!;

        Assert.Equal(4, weight.Means);
        Assert.Equal(3 / 40.0, weight.Multiplier, 1e-12);
    }

    [Fact]
    public async Task OverdispersedSamplesComeDownToTheirEffectiveSizeAndThePrintedCaseIsSettled()
    {
        // With 300 fish and this theta, a sample is worth (1 + 300 theta) / (1 + theta) of them.
        const double Theta = 0.1;
        const double Truth = (1 + 300 * Theta) / (1 + Theta) / 300;
        string config = await Write(new CodStock { SurveyCv = _ => 0.2, Theta = Theta }, "multinomial");

        JsonArray rows = (await Shell.Sablefish("reweight", config, "--format", "json"))
            .Exits(0)
            .Json.AsArray();
        Assert.Equal(["gillnet", "survey"], rows.Select(row => (string)row!["fleet"]!));
        Assert.All(rows, row =>
            Assert.InRange(Truth, (double)row!["q2.5"]! / 1.5, (double)row["q97.5"]! * 1.5)
        );

        string printed = (await Shell.Sablefish("reweight", config)).Exits(0).Output;
        await File.AppendAllTextAsync(
            config,
            printed[printed.IndexOf("[cases.francis", StringComparison.Ordinal)..]
        );
        JsonArray again = (
            await Shell.Sablefish(
                "reweight",
                config,
                "--models",
                "francis",
                "--rounds",
                "1",
                "--format",
                "json"
            )
        )
            .Exits(0)
            .Json.AsArray();
        Assert.Equal(
            rows.Select(row => (double)row!["factor"]!),
            again.Select(row => (double)row!["before"]!)
        );

        Assert.Contains(
            "NOT SETTLED",
            (await Shell.Sablefish("reweight", config, "--rounds", "1")).Exits(3).Output
        );
    }

    [Fact]
    public async Task LikelihoodsThatEstimateTheirOwnWeightAreRefused()
    {
        string config = await Write(new CodStock { SurveyCv = _ => 0.2 }, "dirichlet_multinomial");

        Assert.Contains(
            "estimate their own weights",
            (await Shell.Sablefish("reweight", config)).Exits(2).Error
        );
        Assert.Contains("only the general model", (await Shell.Sablefish("reweight", "bc")).Exits(2).Error);
    }

    /// <summary>Of ages 1 and 2, which are expected in equal shares.</summary>
    private static IEnumerable<(Observation, double)> Sample(
        string source,
        int year,
        string? name,
        double fish,
        double shareOfOlder
    ) =>
        new[] { 1 - shareOfOlder, shareOfOlder }.Select(
            (share, i) =>
                (
                    new Observation(source, "survey", year, share, "proportion", Scatter.Counts)
                    {
                        Class = i + 1,
                        SampleSize = fish,
                        Sample = name,
                    },
                    0.5
                )
        );

    private async Task<string> Write(CodStock stock, string likelihood)
    {
        stock.WriteData(scratch["data/own-stock"]);
        string ready = await File.ReadAllTextAsync(Places.Repository("configs/own-stock.toml"));
        await File.WriteAllTextAsync(
            scratch["config.toml"],
            ready.Replace(
                "selectivity = ",
                Invariant($"age_likelihood = \"{likelihood}\"\nselectivity = "),
                StringComparison.Ordinal
            )
        );
        return scratch["config.toml"];
    }
}
