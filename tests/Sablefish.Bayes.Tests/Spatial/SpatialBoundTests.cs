using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Tests.Nsei;
using static Sablefish.Bayes.Tests.Spatial.TransboundaryFolder;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>No search of the spatial model gives its bound for an answer.</summary>
public class SpatialBoundTests
{
    // Two areas of one stock, each a region. Only the first is fished, and all recruits settle in the second.
    private static readonly SpatialData WithRefuge = Printed with
    {
        Areas = [new("fished", 0, 0, 0, 50_000), new("refuge", 0, 1, 1, 50_000)],
        Stocks = [Printed.Stocks[0] with { M = 0.3, Steepness = 1 }],
        Regions = ["open", "closed"],
        Growth = [.. Printed.Growth.Where(curve => curve is { Stock: 0, FirstYear: 1960 })],
        Movement = Matrices.Of(2, 2, (from, to) => from == to ? 0.9 : 0.1),
        Curves = [new("all", CurveForm.LogisticAge, [1, 0.1], [0, 0])],
        Fleets = [new("trap", SpatialFleetKind.Fishery, 0, [0], 0)],
        Catches =
        [
            [1000],
            [1000],
            [1000],
        ],
        Indices = [],
    };

    [Fact]
    public void AMaximumBeyondAnFOfOneAndAHalfIsFound()
    {
        SpatialModel model = new(new(), Printed);
        SpatialEquilibria equilibria = model.CreateEquilibria();
        SpatialReferencePoints points = new(model.Layout, equilibria, AtCheckPoint(model));
        Scope bc = model.Layout.Regions.Single(region => region.Name == "BC");

        MaximumYield msy = points.Msy(bc);

        double[] rates = [.. Enumerable.Range(1, 800).Select(i => 0.01 * i)];
        (double f, SpatialEquilibrium best) = rates
            .Zip(equilibria.At(rates.Select(points.Rates(bc))))
            .MaxBy(trial => bc.Sum(trial.Second.Yield));
        Assert.InRange(f, 1.6, 7);
        Assert.Equal(f, msy.F, 0.01);
        Near.Relative(bc.Sum(best.Yield), msy.Yield, 1e-6);
    }

    [Fact]
    public void WhereYieldRisesForEverFmsyAndFcrashAreInfiniteAndMsyIsTheWeightOfTheImmigrants()
    {
        SpatialModel model = new(new() { PlusAge = 40 }, WithRefuge);
        SpatialDraw draw = AtCheckPoint(model);
        SpatialReferencePoints points = new(model.Layout, model.CreateEquilibria(), draw);

        MaximumYield msy = points.Msy(model.Layout.Range);

        // A tenth of the refuge's fish leave it each year from age 4, and all are caught at once.
        SpatialBiology biology = model.Layout.Biology;
        double[] weight = biology.Sizes(model.LastYear).MidWeight;
        double immigrants = SpatialBiology.BothSexes.Sum(sex =>
            Enumerable
                .Range(4, 200)
                .Sum(age =>
                    0.5
                    * draw.UnfishedRecruits[0]
                    * Math.Exp(-0.3 * age)
                    * Math.Pow(0.9, age - 4)
                    * 0.1
                    * weight[biology.Cell(0, sex, Math.Min(age, 40))]
                )
        );
        Assert.Equal(double.PositiveInfinity, msy.F);
        Near.Relative(immigrants, msy.Yield, 1e-6);
        Assert.Equal(double.PositiveInfinity, points.CrashRate());
    }

    [Theory]
    [InlineData("--mode-only")]
    [InlineData("--seed", "1")]
    public async Task AnInfiniteRateIsAResultLikeAnyOther(params string[] options)
    {
        using RefugeFolder folder = new();

        Outcome run = await Shell.Sablefish([
            "run",
            folder.Config,
            "--out",
            folder["run"],
            "--format",
            "csv",
            .. options,
        ]);

        var rates = run.Exits(0).Rows.FindAll(row => row["quantity"] is "Fmsy" or "Fcrash");
        Assert.InRange(rates.Count, 4, 6);
        Assert.All(rates, row => Assert.Equal(double.PositiveInfinity, row.Number("value")));
        (await Shell.Sablefish("verify", folder["run"])).Exits(0);
    }

    [Fact]
    public void ACrashBeyondAnFOfSixIsFound()
    {
        SpatialModel model = new(new(), Printed);
        SpatialEquilibria equilibria = model.CreateEquilibria();
        SpatialDraw hardy = AtCheckPoint(model) with { Steepness = [0.99, 0.99, 0.99, 0.99] };
        SpatialReferencePoints points = new(model.Layout, equilibria, hardy);

        double crash = points.CrashRate();

        Func<double, double[]> rates = points.Rates(model.Layout.Range);
        Assert.InRange(crash, 6.1, 1000);
        Assert.Equal(
            [true, false],
            equilibria.At(rates(0.9999 * crash), rates(1.0001 * crash)).Select(state => state.Persists)
        );
    }

    [Theory]
    [InlineData(1.5, 4, "max_F = 1.5 begins to hold it")]
    [InlineData(5, 1, "Raise hybrid_steps")]
    [InlineData(5, 12, null)]
    public void AModeWhoseFIsHeldByItsCapOrMissesTheCatchIsRefused(double maxF, int steps, string? fault)
    {
        // The index says that the second year's catch needs an F of about 1.3.
        SpatialData fished = WithRefuge with
        {
            Areas = [new("fished", 0, 0, 0.5, 50_000), new("refuge", 0, 1, 0.5, 50_000)],
            Fleets =
            [
                new("trap", SpatialFleetKind.Fishery, 0, [0, 1], 0),
                new("survey", SpatialFleetKind.Index, 0, [0, 1], 0),
            ],
            Catches =
            [
                [1000],
                [100_000],
                [1000],
            ],
            Indices = [new(1960, 1, 100, 0.02), new(1961, 1, 58, 0.02)],
        };
        SpatialModel model = new(
            new()
            {
                PlusAge = 10,
                SigmaR = 0.05,
                IndexAddedSd = 0,
                MaxF = maxF,
                HybridSteps = steps,
                LogQ = new(0, 10),
            },
            fished
        );

        Mode mode = ModeFinder.Find(model.Target(""), 1, CancellationToken.None);

        Assert.True(mode.Converged);
        if (fault is not null)
            Assert.Contains(fault, model.FaultOfMode(mode.Point));
        else
        {
            Assert.Null(model.FaultOfMode(mode.Point));
            Assert.InRange(model.CreateDrawReader()(mode.Point).F[1][0], 1, 2);
        }
    }
}
