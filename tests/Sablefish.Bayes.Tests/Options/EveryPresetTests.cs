using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.General;

namespace Sablefish.Bayes.Tests;

/// <summary>A part that is listed once serves every preset.</summary>
public class EveryPresetTests
{
    private const string General = "age_structured";

    private const string Ricker = """
        recruitment = "ricker"
        priors.h = { kind = "lognormal", median = 1.2, sd = 0.2 }
        """;

    [Theory]
    [InlineData("bc")]
    [InlineData("nsei")]
    [InlineData("bc-2009")]
    [InlineData(General)]
    public void ItFitsTheRickerCurve(string preset)
    {
        (AgeStructuredModel model, Mode mode) = Fit(preset, Ricker);

        double steepness = 0.2 + Math.Exp(mode.Point[model.ParameterNames.ToList().IndexOf("log_h")]);
        double b0 = model.CreateStockReader().Read(mode.Point).Rates.B0;
        double[] recruits = model.Describe().Recruitment(mode.Point, [0.2 * b0, b0, 2 * b0])!.Recruits;
        Assert.Equal(steepness, recruits[0] / recruits[1], 1e-9);
        Assert.Equal(2 * Math.Pow(5 * steepness, -1.25), recruits[2] / recruits[1], 1e-9);
    }

    [Theory]
    [InlineData("bc", "trap", 62, 4)]
    [InlineData("nsei", "survey", 7, 2)]
    [InlineData("bc-2009", "trap", 62, 4)]
    [InlineData(General, "survey", 5, 1)]
    public void ItFitsTheDoubleNormal(string preset, string fleet, int peak, int width)
    {
        // Some of these data want no dome, and would move a free peak past the last fish.
        (AgeStructuredModel model, Mode mode) = Fit(
            preset,
            $$"""
            [fleets.{{fleet}}]
            selectivity = "double_normal"
            peak = { kind = "normal", mean = {{peak}}, sd = 0.05 }
            top = { kind = "normal", mean = -2, sd = 0.2 }
            ascent = { kind = "normal", mean = {{width}}, sd = 0.2 }
            descent = { kind = "normal", mean = 5, sd = 0.2 }
            initial = { kind = "normal", mean = -5, sd = 0.2 }
            final = { kind = "normal", mean = -1, sd = 0.2 }
            """
        );

        string[] slots = ["log_peak", "top", "ascent", "descent", "initial", "final"];
        Assert.Superset(
            slots.Select(slot => $"{slot}_{fleet}").ToHashSet(),
            model.ParameterNames.ToHashSet()
        );
        double[] curve = model.Describe().Selectivity(mode.Point).Last(each => each.Fleet == fleet).Y;
        Assert.InRange(curve.Max(), 0.8, 1 + 1e-6);

        // The steps that join the limbs to the plateau are steep but not sheer, and bc-2009 scales its curves to a peak of 1.
        double AtEnd(string slot) =>
            1 / (1 + Math.Exp(-mode.Point[model.ParameterNames.ToList().IndexOf($"{slot}_{fleet}")]));
        Assert.Equal(AtEnd("initial"), curve[0], tolerance: 0.01);
        Assert.Equal(AtEnd("final"), curve[^1], tolerance: 0.01);
    }

    [Theory]
    [InlineData("bc", "fleets.std.")]
    [InlineData("nsei", "")]
    [InlineData("bc-2009", "fleets.std.")]
    public void ItFitsTheMultinomial(string preset, string table)
    {
        (AgeStructuredModel model, _) = Fit(preset, $"{table}age_likelihood = \"multinomial\"");

        Assert.Contains(model.Describe().Observations, each =>
            each is { Source: "age", Scatter: Scatter.Counts }
        );
    }

    [Fact]
    public void MsyUnderTheRickerCurveIsTheGreatestYieldThatAStockSettlesAt()
    {
        BcModel model = CodFit.Models(new CodStock(), Ricker)[1];
        FittedStock stock = model.CreateStockReader().Read([.. model.Target("").Start]);
        VonBertalanffyBiology fish = model.Layout.Biology;
        double[] selected = stock.Rates.Selectivity(0).ToArray();

        // The stock is carried forward until it is still, with Ricker's own form of the curve: R = a B exp(-b B).
        double b = Math.Log(5 * stock.Rates.Steepness) / (0.8 * stock.Rates.B0);
        double a = stock.Rates.R0 / stock.Rates.B0 * Math.Exp(b * stock.Rates.B0);
        (double Yield, double Spawners) Settled(double f)
        {
            double[] z = [.. selected.Zip(stock.Rates.M, (share, m) => m + f * share)];
            double[] numbers = stock.FinalNumbers;
            double Spawners() => numbers.Zip(fish.Fecundity, (n, eggs) => n * eggs).Sum();
            for (int year = 0; year < 1500; year++)
            {
                double[] alive = [.. numbers.Zip(z, (n, rate) => n * Math.Exp(-rate))];
                numbers = [a * Spawners() * Math.Exp(-b * Spawners()), .. alive[..^2], alive[^2] + alive[^1]];
            }
            return (
                numbers
                    .Select((n, i) => n * fish.Weight[i] * f * selected[i] / z[i] * (1 - Math.Exp(-z[i])))
                    .Sum(),
                Spawners()
            );
        }

        double fmsy = stock.Msy.F[0];
        Assert.Equal(Settled(fmsy).Yield, stock.Msy.Yield, 1e-7);
        Assert.Equal(Settled(fmsy).Spawners, stock.Msy.SpawningBiomass, 1e-7);
        Assert.All([0.1, 0.5, 0.999, 1.001, 2, 10], times =>
            Assert.True(Settled(times * fmsy).Yield < stock.Msy.Yield)
        );
    }

    private static (AgeStructuredModel Model, Mode Mode) Fit(string preset, string keys)
    {
        using ScratchFolder scratch = new();
        string config =
            preset == General ? new SimulatedStock().Write(scratch["stock"], SimulatedStock.Config) : preset;
        Assessment ready = AssessmentLoader.Load(new(config));
        var model = (AgeStructuredModel)ready.Derive(ready.Models[0], "variant", keys).Model;
        Mode mode = ModeFinder.Find(model.Target(""), 1, default);
        Assert.True(mode.Converged, string.Join(' ', mode.Notes));
        return (model, mode);
    }
}
