using MathNet.Numerics.RootFinding;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public class HeldSplitTests
{
    // The fisheries' selectivities in the authors' 2018 fit, rounded.
    private static readonly Dictionary<string, double> Selectivities = new()
    {
        ["log_alpha_trap"] = Math.Log(62.8),
        ["log_beta_trap"] = Math.Log(7.04),
        ["log_alpha_hook"] = Math.Log(63.7),
        ["log_beta_hook"] = Math.Log(3.10),
        ["log_alpha_trawl"] = Math.Log(33.9),
        ["log_beta_trawl"] = Math.Log(1.41),
    };

    [Fact]
    public void TheSplitIsTheSameAtEveryEffortAndGivesTheSharesAtTheMeanM()
    {
        var held = Model(FSplit.Held);
        var point = Point(held, b0: 55, h: 0.67, male: 0.05, female: 0.09);
        var reader = held.CreateStockReader();
        var rates = reader.Read(point).Rates;
        var stock = reader.Under(rates);
        var (low, high) = (stock.At(0.01), stock.At(0.4));
        double effort = 0.01 * 0.07 / low.F.Sum();

        var solved = Model(FSplit.Solved).CreateStockReader().Under(rates);

        for (int g = 0; g < 3; g++)
        {
            Assert.Equal(40, high.F[g] / low.F[g], 1e-9);
            Assert.Equal(solved.At(effort).F[g], stock.At(effort).F[g], 1e-9);
        }
        Assert.True(Math.Abs(solved.At(0.4).F[2] / high.F[2] - 1) > 0.05);
    }

    [ReferenceFact]
    public void ItGivesTheReferencePointsOfThePublishedModes()
    {
        var held = Errors(FSplit.Held);
        var solved = Errors(FSplit.Solved);

        Assert.Equal(24, held.Modes);
        Assert.InRange(held.Bmsy, 0, 0.01);
        Assert.InRange(held.Umsy, 0, 0.03);
        Assert.InRange(held.Msy, 0, 0.02);
        Assert.InRange(solved.Bmsy, 0.08, 1);
    }

    /// <summary>Root mean squares of ln(ours / published), over Tables D.1 to D.4 but for the cases of other release mortalities.</summary>
    private static (double Bmsy, double Umsy, double Msy, int Modes) Errors(FSplit split)
    {
        var model = Model(split);
        var reader = model.CreateStockReader();
        var modes = Directory
            .GetFiles(Places.Reference("published"), "tableD*.csv")
            .SelectMany(file => Csv.Rows(File.ReadAllText(file)))
            .GroupBy(row => row.GetValueOrDefault("case") ?? row["weight"])
            .Where(rows => !rows.Key.StartsWith("dM", StringComparison.Ordinal))
            .Select(rows => rows.ToDictionary(row => row["quantity"], row => row.Number("value")))
            .Select(published =>
            {
                FittedStock At(double female) =>
                    reader.Read(Point(model, published["B0"], published["h"], published["M_m"], female));

                // M is printed to two digits, and B0 / R0 gives the females' to four.
                double female = Brent.FindRoot(m => At(m).Rates.R0 - published["R0"], 0.03, 0.2);
                return (Published: published, Ours: At(female).Msy);
            })
            .ToArray();
        double Error(string name, Func<Equilibrium, double> ours) =>
            Math.Sqrt(modes.Average(mode => Math.Pow(Math.Log(ours(mode.Ours) / mode.Published[name]), 2)));
        return (
            Error("Bmsy", msy => msy.SpawningBiomass),
            Error("Umsy", msy => msy.HarvestRate),
            Error("MSY", msy => msy.Yield),
            modes.Length
        );
    }

    private static BcModel Model(FSplit split) =>
        new(
            new()
            {
                SelectivityAtMeanLength = true,
                FSplit = split,
                MRatio = null,
            },
            AssessmentLoader.Load(new("bc") { Models = ["baseOM"] }).Models[0].Data
        );

    private static double[] Point(BcModel model, double b0, double h, double male, double female)
    {
        Dictionary<string, double> values = new(Selectivities)
        {
            ["log_B0"] = Math.Log(b0),
            ["logit_h"] = Math.Log((h - 0.2) / (1 - h)),
            ["log_M_m"] = Math.Log(male),
            ["log_M_f"] = Math.Log(female),
        };
        Assert.Empty(values.Keys.Except(model.ParameterNames));
        return [.. model.ParameterNames.Zip(model.Target("").Start, values.GetValueOrDefault)];
    }
}
