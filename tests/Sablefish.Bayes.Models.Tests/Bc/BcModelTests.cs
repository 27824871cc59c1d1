using CsCheck;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Models.Tests;

public class BcModelTests
{
    private static readonly FisheryData Shipped = AssessmentLoader.Load(new("bc")).Models[0].Data;
    private static readonly BcModel Base = new(new(), Shipped);

    public static TheoryData<string> Variants =>
        ["scaled", "levels", "chains", "readings", "fixed", "options"];

    [Theory]
    [MemberData(nameof(Variants))]
    public void TheGradientAgreesWithFiniteDifferences(string variant)
    {
        var model = variant switch
        {
            "readings" => new BcModel(
                new()
                {
                    SelectivityAtMeanLength = true,
                    PoolSmallClasses = false,
                    B0 = new LogNormalPrior(90, 1),
                },
                Shipped
            ),
            "fixed" => new BcModel(
                new()
                {
                    Steepness = new FixedValue(0.7),
                    Fixed = new Dictionary<string, double> { ["rec_dev_1990"] = 1 },
                },
                Shipped
            ),
            "options" => BcOptionTests.Everything,
            _ => Base,
        };
        var target = model.Target("");
        var (start, density) = (target.Start, target.CreateDensity());
        if (variant == "levels")
            (start, density) = (
                model.InLevels().Convert(start),
                model.InLevels().Model.Target("").CreateDensity()
            );
        if (variant == "chains")
            (start, density) = (
                target.Coordinates(start).FromParameters([start])[0],
                target.Coordinates(start).CreateDensity()
            );

        var vectors = Gen.Double[-1, 1].Array[start.Length];
        Gen.Select(vectors, vectors)
            .Sample(
                (offset, direction) =>
                {
                    const double Step = 1e-4;
                    double[] gradient = new double[start.Length],
                        ignored = new double[start.Length];
                    double At(double t, double[] into) =>
                        density.Evaluate(
                            [.. start.Select((x, i) => x + 0.03 * offset[i] + t * direction[i])],
                            into
                        );
                    At(0, gradient);
                    double difference =
                        (
                            8 * (At(Step, ignored) - At(-Step, ignored))
                            - (At(2 * Step, ignored) - At(-2 * Step, ignored))
                        ) / (12 * Step);

                    Assert.Equal(
                        difference,
                        gradient.Zip(direction, (g, d) => g * d).Sum(),
                        tolerance: 1e-8 * gradient.Sum(Math.Abs)
                    );
                },
                iter: 30,
                threads: 1
            );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheChainsCoordinatesHaveTheSameDensityAndLeadBackToTheParameters(bool withOptions)
    {
        BcSettings settings = new()
        {
            SigmaR = 0.7,
            Fixed = new Dictionary<string, double> { ["rec_dev_1990"] = 1 },
        };
        var target = (withOptions ? BcOptionTests.Everything : new(settings, Shipped)).Target("");
        var coordinates = target.Coordinates(target.Start);
        ILogDensity ofParameters = target.CreateDensity(),
            ofCoordinates = coordinates.CreateDensity();

        Gen.Double[-0.05, 0.05]
            .Array[target.Start.Length]
            .Sample(
                offset =>
                {
                    double[] point = [.. target.Start.Zip(offset, (x, by) => x + by)];
                    double[] moved = coordinates.FromParameters([point])[0],
                        gradient = new double[point.Length];

                    Assert.Equal(
                        1,
                        (
                            ofCoordinates.Evaluate(moved, gradient)
                            - coordinates.CreateToParameters()(moved.ToArray())
                        ) / ofParameters.Evaluate(point, gradient),
                        tolerance: 1e-12
                    );
                    Assert.All(point.Zip(coordinates.ToParameters([moved])[0]), pair =>
                        Assert.Equal(pair.First, pair.Second, tolerance: 1e-12)
                    );
                },
                iter: 10,
                threads: 1
            );
    }

    [Fact]
    public void TheChainsScaleOfHarvestTakesTheObservedCatchEvenFromASmallStock()
    {
        var objective = Base.Objective;
        var rates = objective.LastRates;
        double[] landings = [.. Base.Parts.Fisheries.Select(fishery => fishery.Landings[^1])];
        var start = objective.History.Numbers.Row(0);
        var numbers = start * (2 * landings.Sum() / Autodiff.Functions.Dot(start, rates.Exploitable));
        double[] SharesTaken(Autodiff.Var scale)
        {
            var z = Base.Parts.Removal.Mortality(rates, landings / scale);
            var shares =
                rates.Landable(Cohorts.MeanNumbers(numbers, Cohorts.Survivors(numbers, z), z)) / scale;
            var player = Autodiff.Tape.ForValues([objective.Point], [shares]).CreatePlayer();
            player.Set(objective.Point, Base.Target("").Start);
            player.Forward();
            return player.Read(shares);
        }

        // Half of the legal biomass is to be landed.
        Assert.All(SharesTaken(rates.Landable(numbers)), share => Assert.InRange(share, 0.5, 0.85));
        var scaleOfChains = new ChainCoordinates(objective, Base.Target("").Start, new()).HarvestScale(
            Base.Parts.Frame.Years - 1,
            rates,
            numbers
        );
        Assert.All(SharesTaken(scaleOfChains), share => Assert.InRange(share, 0.95, 1));
    }

    [Fact]
    public void TheGradientIsTheSameToTheBitOnceFusedAndAllocatesNothing()
    {
        var tape = Autodiff.Tape.ForGradient(Base.Objective.Point, Base.Objective.Value);
        var (player, point) = (tape.CreatePlayer(), Base.Target("").Start);
        double[] before = new double[point.Length],
            after = new double[point.Length];
        double value = player.Evaluate(point, before);
        player.Fuse();
        player.Evaluate(point, after);

        long allocated = GC.GetAllocatedBytesForCurrentThread();
        double again = player.Evaluate(point, after);

        Assert.Equal(allocated, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(value, again);
        Assert.Equal(before, after);
    }

    [Fact]
    public void NoFishingMortalityYieldsMoreThanMsy()
    {
        var (reader, start) = (Base.CreateStockReader(), Base.Target("").Start);
        Gen.Select(Gen.Double[-3, 4], Gen.Double[-1, 1], Gen.Double[0.002, 1])
            .Sample(
                (logitSteepness, mortality, totalF) =>
                {
                    double[] point = [start[0], logitSteepness, start[2] + mortality, .. start[3..]];
                    var stock = reader.Read(point);
                    var equilibrium = reader.Under(stock.Rates);

                    Assert.InRange(stock.Msy.SpawningBiomass, 0, stock.Rates.B0 / 2);
                    Assert.InRange(
                        equilibrium.At(totalF).Yield,
                        double.MinValue,
                        stock.Msy.Yield * (1 + 1e-9)
                    );
                },
                iter: 50,
                threads: 1
            );
    }

    [Fact]
    public void ReferencePointsDoNotDependOnTheScaleOfASelectivity()
    {
        var reader = Base.CreateStockReader();
        Gen.Select(Gen.Int[0, 2], Gen.Double[-40, 0])
            .Sample(
                (fishery, logScale) =>
                {
                    var stock = reader.Read(Base.Target("").Start);
                    var cells = stock.Rates.M.Length;
                    double[] Scaled(string name) =>
                        [
                            .. stock
                                .Rates[name]
                                .Select(
                                    (value, i) => i / cells == fishery ? value * Math.Exp(logScale) : value
                                ),
                        ];
                    var scaled = MsySearch.Of(
                        reader.Under(
                            stock.Rates.With("Deaths", Scaled("Deaths")).With("Landed", Scaled("Landed"))
                        )
                    );

                    Assert.Equal(1, scaled.Yield / stock.Msy.Yield, 1e-6);
                    Assert.Equal(1, scaled.SpawningBiomass / stock.Msy.SpawningBiomass, 1e-6);
                },
                iter: 40,
                threads: 1
            );
    }

    [Theory]
    [InlineData("log_B0", 1.6, "B0 under its floor")]
    [InlineData("log_alpha_trawl", -0.1, "a gamma shape under 1")]
    public void TheDensityIsZeroWhereTheModelIsUndefined(string parameter, double value, string because)
    {
        double[] point =
        [
            .. Base.ParameterNames.Zip(Base.Target("").Start, (name, x) => name == parameter ? value : x),
        ];

        Assert.True(
            double.IsNegativeInfinity(
                Base.Target("").CreateDensity().Evaluate(point, new double[point.Length])
            ),
            because
        );
    }

    [Fact]
    public void AStartThatIsFishedToNothingStillFindsTheMode()
    {
        var target = new BcModel(new() { B0 = new LogNormalPrior(12, 0.1) }, Shipped).Target("");

        Mode mode = ModeFinder.Find(target, 1, default),
            fromAmple = ModeFinder.Find(target with { Start = Base.Target("").Start }, 1, default);

        Assert.Equal(
            double.NegativeInfinity,
            target.CreateDensity().Evaluate(target.Start, new double[target.Start.Length])
        );
        Assert.True(mode.Converged);
        Assert.Equal(fromAmple.LogDensity, mode.LogDensity, tolerance: 1e-6);
    }

    [Fact]
    public void ARandomWalkIndexOfOneYearIsRefused() =>
        Assert.Contains(
            "'std' has one year",
            Assert
                .Throws<InvalidModelException>(() => new BcModel(new() { LastYear = 1990 }, Shipped))
                .Message
        );

    [Fact]
    public void TheSimulatorsOwnEquationsLeaveOnlyItsNoiseInTheLikelihood()
    {
        var variant = Base.Generative(25);
        double[] sums =
        [
            .. Enumerable
                .Range(0, 40)
                .Select(i =>
                {
                    var trial = variant.Simulate(new(1, "", "", i));
                    var terms = trial.Model.CreateObjectiveParts()(trial.Truth).Likelihood;
                    return 2 * terms.Where(term => term.Component == "catch").Sum(term => term.Value);
                }),
        ];

        // Landings are known to 1%, so any slip in either set of equations would swamp this χ² of 3 x 25 residuals.
        Assert.Equal(75, sums.Average(), tolerance: 4 * Math.Sqrt(2 * 75.0 / sums.Length));
    }
}
