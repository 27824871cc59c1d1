using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Tests.Nsei;
using static Sablefish.Bayes.Tests.Spatial.TransboundaryFolder;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>What must hold of any population that moves, whatever its numbers.</summary>
public class SpatialDynamicsTests
{
    private static readonly SpatialModel Model = new(Small, Printed);
    private static readonly SpatialDraw Draw = AtCheckPoint(Model);
    private static readonly SpatialBiology Biology = Model.Layout.Biology;
    private static readonly double[] NoDeviations = new double[4],
        NoCatch = new double[9];

    private static readonly Gen<(double[] Numbers, double[] Catches)> Years = Gen.Select(
        Gen.Double[0.2, 2]
            .Array[Biology.Cells]
            .Select(scales => scales.Zip(Draw.InitialNumbers, (scale, n) => scale * n).ToArray()),
        Gen.OneOf(Gen.Const(0.0), Gen.Double[1, 20_000]).Array[9]
    );

    [Fact]
    public void MovementConservesTheFishOfEachSexAndAge() =>
        Years.Sample(
            (numbers, catches) =>
            {
                SpatialStep step = Step();
                step.Run(numbers, NoDeviations, catches);
                double[] survivors = step.Survivors.ToArray();

                double Total(double[] cells, Sex sex, int age) =>
                    Enumerable.Range(0, Biology.Areas).Sum(area => cells[Biology.Cell(area, sex, age)]);
                foreach (Sex sex in SpatialBiology.BothSexes)
                {
                    for (int age = 1; age < Biology.Ages; age++)
                    {
                        double aged =
                            Total(survivors, sex, age - 1)
                            + (age == Biology.Ages - 1 ? Total(survivors, sex, age) : 0);
                        Near.Relative(aged, Total(numbers, sex, age), 1e-12);
                    }
                }
            },
            iter: 20
        );

    [Fact]
    public void EveryFishSurvivesDiesNaturallyOrIsCaught() =>
        Years.Sample(
            (numbers, catches) =>
            {
                SpatialStep step = Step();
                step.Run(numbers, NoDeviations, catches);
                (double[] start, double[] survivors, double[] f) = (
                    step.Numbers.ToArray(),
                    step.Survivors.ToArray(),
                    step.F.ToArray()
                );

                double[] taken = new double[f.Length];
                for (int cell = 0; cell < Biology.Cells; cell++)
                {
                    double fishing = f.Select((rate, fishery) => rate * Draw.Selectivity[fishery][cell])
                            .Sum(),
                        z = 0.1 + fishing;
                    double mean = start[cell] * (1 - Math.Exp(-z)) / z;
                    Near.Relative(start[cell], survivors[cell] + 0.1 * mean + fishing * mean, 1e-12);
                    for (int i = 0; i < f.Length; i++)
                        taken[i] +=
                            f[i]
                            * Draw.Selectivity[i][cell]
                            * mean
                            * Biology.Sizes(Model.LastYear).MidWeight[cell];
                }

                AllNear(taken, step.Catch.ToArray(), 1e-11);
            },
            iter: 20
        );

    [Fact]
    public void AnUnfishedPopulationStaysAtItsEquilibrium()
    {
        (SpatialStep step, double[] numbers) = (Step(), [.. Draw.InitialNumbers]);

        for (int year = 0; year < 200; year++)
            step.Run(numbers, NoDeviations, NoCatch);

        AllNear(Draw.UnfishedNumbers, step.Numbers.ToArray(), 1e-10);
        AllNear(Draw.UnfishedBiomass, step.SpawningBiomass.ToArray(), 1e-10);
    }

    [Fact]
    public void TheEquilibriumIsWhereALongBurnInEnds()
    {
        SpatialModel model = new(
            Small with
            {
                EstimateM = true,
                Fixed = new Dictionary<string, double> { ["log_M_R2"] = -1.5 },
            },
            Printed
        );
        SpatialDraw draw = AtCheckPoint(model);
        SpatialStep step = model.CreateStep(4, projecting: false);
        // With a steepness of 1, recruitment is constant.
        step.Use(draw with { Steepness = [1, 1, 1, 1] });
        double[] numbers = [.. draw.InitialNumbers.Select(n => Math.Sign(n) * 1.0)];

        for (int year = 0; year < 2000; year++)
            step.Run(numbers, NoDeviations, NoCatch);

        AllNear(draw.UnfishedNumbers, step.Numbers.ToArray(), 1e-9);
    }

    [Fact]
    public void SteppingThroughTheYearsRepeatsTheHistory()
    {
        (SpatialStep step, double[] numbers) = (Step(), [.. Draw.InitialNumbers]);

        for (int t = 0; t < Draw.F.Length; t++)
        {
            step.Run(
                numbers,
                [.. Draw.Deviations[t].Select(deviation => deviation - 1.4 * 1.4 / 2)],
                Printed.Catches[t]
            );
            AllNear(Draw.F[t], step.F.ToArray(), 1e-10);
        }

        AllNear(Draw.NextNumbers, numbers, 1e-10);
    }

    [Fact]
    public void AnInitialDeviationScalesTheFishBornInThatYearAndStock()
    {
        SpatialModel model = new(Small with { InitialDeviations = 12, MovementScale = 0 }, Printed);
        SpatialDraw draw = AtCheckPoint(model);

        foreach (
            (int area, int age) in Enumerable
                .Range(0, 6)
                .SelectMany(area => Enumerable.Range(1, 13).Select(age => (area, age)))
        )
        {
            double z = 0.7 + 0.5 * Math.Sin(1960 - age + Printed.Areas[area].Stock + 1);
            int cell = Biology.Cell(area, Sex.Male, age);
            Near.Relative(
                draw.UnfishedNumbers[cell] * (age <= 12 ? Math.Exp(1.4 * z - 0.98) : 1),
                draw.InitialNumbers[cell],
                1e-12
            );
        }
    }

    [Fact]
    public void WithoutMovementEachStockStandsAlone()
    {
        SpatialSettings still = Small with { MovementScale = 0 };
        SpatialModel model = new(still, Printed);
        int[] inA1 = [.. Enumerable.Range(0, 9).Where(fishery => Printed.Fleets[fishery].Areas is [0])];

        SpatialDraw draw = AtCheckPoint(model),
            spared = AtCheckPoint(new(still, Catching((fishery, c) => inA1.Contains(fishery) ? 0 : c)));

        AllNear(
            [.. draw.UnfishedRecruits.Select((r0, k) => r0 * Biology.SpawningPerRecruit(k, 0.1))],
            model.Layout.ByStock(draw.UnfishedBiomass),
            1e-12
        );
        Assert.Equal(
            draw.SpawningBiomass.Select(year => year[1..]),
            spared.SpawningBiomass.Select(year => year[1..])
        );
        Assert.True(spared.SpawningBiomass[^1][0] > 1.05 * draw.SpawningBiomass[^1][0]);
    }

    [Fact]
    public void AreasThatAreAllAlikeAddUpToOneArea() =>
        Gen.Select(Gen.Double[0.01, 1].Array[9], Gen.Double[0.01, 1].Array[3])
            .Sample(
                (moves, shares) =>
                {
                    static SpatialModel Of(double[] shares, double[,] movement) =>
                        new(
                            Small,
                            Printed with
                            {
                                Areas =
                                [
                                    .. shares.Select(
                                        (share, i) =>
                                            new Area(
                                                $"area{i}",
                                                0,
                                                0,
                                                share / shares.Sum(),
                                                600_000.0 / shares.Length
                                            )
                                    ),
                                ],
                                Stocks = [Printed.Stocks[0]],
                                Regions = ["all"],
                                Growth = [.. Printed.Growth.Where(curve => curve.Stock == 0)],
                                Movement = movement,
                                Fleets =
                                [
                                    .. Printed.Fleets.Select(fleet =>
                                        fleet with
                                        {
                                            Region = 0,
                                            Areas = [.. Enumerable.Range(0, shares.Length)],
                                        }
                                    ),
                                ],
                            }
                        );
                    SpatialModel one = Of(
                        [1],
                        new double[,]
                        {
                            { 1 },
                        }
                    );
                    SpatialModel three = Of(
                        shares,
                        Matrices.Of(3, 3, (from, to) =>
                            moves[3 * from + to] / moves.Skip(3 * from).Take(3).Sum()
                        )
                    );

                    (SpatialDraw whole, SpatialDraw parts) = (AtCheckPoint(one), AtCheckPoint(three));

                    AllNear(
                        [.. whole.SpawningBiomass.Select(year => year[0])],
                        [.. parts.SpawningBiomass.Select(year => year.Sum())],
                        1e-10
                    );
                    AllNear([.. whole.F[^1], .. whole.Indices], [.. parts.F[^1], .. parts.Indices], 1e-10);
                },
                iter: 3
            );

    [Fact]
    public void TheOrderOfAreasStocksAndFleetsChangesNothing()
    {
        int Fleet(int old) => old < 9 ? 8 - old : 22 - old;
        SpatialData reversed = Printed with
        {
            Areas = [.. Printed.Areas.Reverse().Select(area => area with { Stock = 3 - area.Stock })],
            Stocks = [.. Printed.Stocks.Reverse()],
            Growth = [.. Printed.Growth.Select(curve => curve with { Stock = 3 - curve.Stock })],
            Movement = Matrices.Of(6, 6, (from, to) => Printed.Movement[5 - from, 5 - to]),
            Fleets =
            [
                .. Enumerable
                    .Range(0, 14)
                    .Select(i => Printed.Fleets[Fleet(i)])
                    .Select(f => f with { Areas = [.. f.Areas.Select(a => 5 - a)] }),
            ],
            Catches = [.. Printed.Catches.Select(year => Enumerable.Reverse(year).ToArray())],
            Indices = [.. Printed.Indices.Select(index => index with { Fleet = Fleet(index.Fleet) })],
        };
        var point = Model.ParameterNames.Zip(CheckPoint(Model)).ToDictionary();
        double[] Results(SpatialModel model)
        {
            double[] own = [.. model.ParameterNames.Select(name => point[name])],
                values = new double[model.Quantities.Count];
            model.Target("").CreateDerivation()(own, values);
            return
            [
                model.CreateObjectiveParts()(own).Objective,
                .. model
                    .Quantities.Zip(values)
                    .Where(each => !each.First.Name.Contains("msy", StringComparison.Ordinal))
                    .OrderBy(each => each.First.Name)
                    .Select(each => each.Second),
            ];
        }

        AllNear(Results(Model), Results(new(Small, reversed)), 1e-10);
    }

    [Fact]
    public void ScalingCatchesAndRecruitsScalesBiomassAlone()
    {
        SpatialData larger = Catching((_, c) => 7 * c) with
        {
            Areas = [.. Printed.Areas.Select(a => a with { UnfishedGuess = 7 * a.UnfishedGuess })],
        };

        SpatialDraw scaled = AtCheckPoint(new(Small, larger));

        AllNear(
            [.. Draw.UnfishedBiomass.Concat(Draw.SpawningBiomass[^1]).Select(b => 7 * b)],
            [.. scaled.UnfishedBiomass, .. scaled.SpawningBiomass[^1]],
            1e-10
        );
        AllNear([.. Draw.F.SelectMany(year => year)], [.. scaled.F.SelectMany(year => year)], 1e-10);
    }

    [Fact]
    public void DynamicB0IsTheBiomassWithNoCatchAndAboveThatWithCatches()
    {
        SpatialDraw unfished = AtCheckPoint(new(Small, Catching((_, _) => 0)));

        AllNear(
            [.. unfished.SpawningBiomass.SelectMany(year => year)],
            [.. unfished.DynamicUnfishedBiomass.SelectMany(year => year)],
            1e-13
        );
        AllNear(unfished.SpawningBiomass[^1], Draw.DynamicUnfishedBiomass[^1], 1e-13);
        Assert.All(
            Draw.DynamicUnfishedBiomass.Skip(1)
                .SelectMany(year => year)
                .Zip(Draw.SpawningBiomass.Skip(1).SelectMany(year => year)),
            pair => Assert.True(pair.First >= pair.Second)
        );
    }

    [Fact]
    public void FishingAtTheRateOfMsyForLongYieldsIt()
    {
        SpatialEquilibria equilibria = Model.CreateEquilibria();
        SpatialReferencePoints points = new(Model.Layout, equilibria, Draw);
        MaximumYield msy = points.Msy(Model.Layout.Range);
        Func<double, double[]> rates = points.Rates(Model.Layout.Range);
        (double[] numbers, double[] f, double yield) = ([.. Draw.InitialNumbers], rates(msy.F), 0);

        // The step finds F from catches, so each year's are those that this F would take.
        SpatialStep step = Model.CreateStep(30, projecting: true);
        step.Use(Draw);
        double[] z =
        [
            .. Enumerable
                .Range(0, Biology.Cells)
                .Select(cell => 0.1 + f.Select((rate, i) => rate * Draw.Selectivity[i][cell]).Sum()),
        ];
        double[] weight = Biology.Sizes(Model.LastYear).MidWeight;
        for (int year = 0; year < 500; year++)
        {
            step.Run([.. numbers], NoDeviations, NoCatch);
            double[] start = step.Numbers.ToArray();
            double[] catches =
            [
                .. f.Select(
                    (rate, i) =>
                        start
                            .Select(
                                (n, c) =>
                                    rate
                                    * Draw.Selectivity[i][c]
                                    * weight[c]
                                    * n
                                    * (1 - Math.Exp(-z[c]))
                                    / z[c]
                            )
                            .Sum()
                ),
            ];
            step.Run(numbers, NoDeviations, catches);
            yield = catches.Sum();
        }

        Near.Relative(msy.Yield, yield, 1e-8);
        Near.Relative(msy.SpawningBiomass, step.SpawningBiomass.ToArray().Sum(), 1e-7);
        Assert.All(equilibria.At(rates(0.999 * msy.F), rates(1.001 * msy.F)), beside =>
            Assert.True(beside.Yield.Sum() < msy.Yield)
        );
    }

    [Fact]
    public void AtTheCrashRateRareFishJustReplaceThemselves()
    {
        SpatialDraw frail = Draw with { Steepness = [0.3, 0.4, 0.35, 0.45] };
        SpatialReferencePoints points = new(Model.Layout, Model.CreateEquilibria(), frail);
        double[] f = points.Rates(Model.Layout.Range)(points.CrashRate()),
            unfished = Model.Layout.ByStock(Draw.UnfishedBiomass);

        // The spawning biomass, in each stock, of the females from one unit of recruits to each.
        var next = Matrix<double>.Build.Dense(4, 4);
        var movement = Matrix<double>.Build.DenseOfArray(Biology.Movement);
        foreach (int origin in Enumerable.Range(0, 4))
        {
            var fish = Vector<double>.Build.Dense(6, area =>
                Printed.Areas[area].Stock == origin ? 0.5 * Printed.Areas[area].RecruitShare : 0
            );
            for (int age = 0; age < 400; age++)
            {
                for (int area = 0; area < 6; area++)
                {
                    (int cell, int k) = (
                        Biology.Cell(area, Sex.Female, Math.Min(age, 13)),
                        Printed.Areas[area].Stock
                    );
                    double slope =
                        4
                        * frail.Steepness[k]
                        * Draw.UnfishedRecruits[k]
                        / ((1 - frail.Steepness[k]) * unfished[k]);
                    next[k, origin] +=
                        slope
                        * fish[area]
                        * Biology.Sizes(Model.LastYear).Weight[cell]
                        * Biology.Maturity[cell];
                    fish[area] *= Math.Exp(
                        -0.1 - f.Select((rate, i) => rate * Draw.Selectivity[i][cell]).Sum()
                    );
                }

                if (age >= 3)
                    fish *= movement;
            }
        }

        Assert.Equal(1, next.Evd().EigenValues.Max(value => value.Magnitude), tolerance: 1e-4);
    }

    internal static SpatialData Catching(Func<int, double, double> change) =>
        Printed with
        {
            Catches =
            [
                .. Printed.Catches.Select(year =>
                    year.Select((tonnes, fishery) => change(fishery, tonnes)).ToArray()
                ),
            ],
        };

    internal static void AllNear(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
            Near.Relative(expected[i], actual[i], tolerance, $"element {i}");
    }

    private static SpatialStep Step()
    {
        SpatialStep step = Model.CreateStep(4, projecting: false);
        step.Use(Draw);
        return step;
    }
}
