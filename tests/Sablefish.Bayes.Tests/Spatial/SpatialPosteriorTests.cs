using CsCheck;
using MathNet.Numerics;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Tests.Nsei;
using static Sablefish.Bayes.Tests.Spatial.TransboundaryFolder;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>The density, its gradient, the coordinates of the chains, and what the chains find.</summary>
public class SpatialPosteriorTests
{
    private static readonly double[] Shares = [0.1, 0.25, 0, 0.3, 0.15, 0.2];

    // The printed data, with made-up ages of a fishery and of a survey, and selectivities to estimate by age and by length.
    internal static readonly SpatialData Aged = Printed with
    {
        Ages =
        [
            .. from fleet in (string[])["BC_TRAP", "WC_FIX", "AK_VAST_W"]
            from year in (int[])[1975, 1981]
            select new SpatialAgeSample(
                year,
                Printed.Fleets.ToList().FindIndex(each => each.Name == fleet),
                3,
                Shares,
                40
            ),
        ],
        AgeingError = Enumerable.Range(0, 3).ToDictionary(region => region, _ => new AgeReading(0.3, 0.1)),
        Curves =
        [
            .. Printed.Curves.Select(curve =>
                curve.Name is "BC_TRAP" or "WC_FIX" or "VAST"
                    ? curve with
                    {
                        PriorSds = [.. curve.Values.Select((_, i) => i < 3 ? 0.2 : 0)],
                    }
                    : curve
            ),
        ],
    };

    internal static readonly SpatialSettings Everything = Small with
    {
        LastYear = 1983,
        EstimateM = true,
        EstimateSteepness = true,
        InitialDeviations = 2,
    };

    [Theory]
    [InlineData(1, 0, 0.1)]
    [InlineData(42, 0.75, 1.5)]
    public void TheGradientAgreesWithDifferencesWithZeroCatchesAndNearTheCap(
        double lastCatches,
        double leastF,
        double mostF
    )
    {
        SpatialModel model = new(
            Everything,
            Aged with
            {
                Catches =
                [
                    .. Aged.Catches.Select(
                        (year, t) => t == 23 ? Array.ConvertAll(year, tonnes => lastCatches * tonnes) : year
                    ),
                ],
            }
        );

        Assert.InRange(AtCheckPoint(model).F.Max(year => year.Max()), leastF, mostF);
        Assert.Contains(0, Aged.Catches[0]);
        MatchesDifferences(model.Target("").CreateDensity(), CheckPoint(model));
    }

    [Fact]
    public void TheChainsCoordinatesCarryExactlyTheSamePosterior()
    {
        var held = new Dictionary<string, double>
        {
            ["rec_dev_R3_1970"] = 0.4,
            ["log_q_BC_VAST"] = -1,
            ["log_R0_R1"] = 9,
        };
        SpatialModel model = new(Everything with { LastYear = 1981, Fixed = held }, Aged);
        SamplingTarget target = model.Target("");
        SamplingCoordinates coordinates = target.Coordinates(target.Start);
        int n = target.Start.Length;

        Gen.Double[-0.3, 0.3]
            .Array[n]
            .Sample(
                offsets =>
                {
                    double[] point = [.. target.Start.Zip(offsets, (start, offset) => start + offset)],
                        moved = coordinates.FromParameters([point])[0];
                    double[] back = [.. moved];
                    double logJacobian = coordinates.CreateToParameters()(back);
                    double[][] Nudged(double step) =>
                        coordinates.ToParameters(
                            moved.Select((_, i) => moved.Select((x, j) => j == i ? x + step : x).ToArray())
                        );
                    (double[][] above, double[][] below) = (Nudged(1e-5), Nudged(-1e-5));
                    var slopes = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.Dense(n, n, (i, j) =>
                        (above[j][i] - below[j][i]) / 2e-5
                    );

                    Assert.All(point.Zip(back), pair =>
                        Assert.Equal(pair.First, pair.Second, tolerance: 1e-10)
                    );
                    Assert.Equal(Math.Log(slopes.Determinant()), logJacobian, tolerance: 1e-6);
                    Assert.Equal(
                        target.CreateDensity().Evaluate(point, new double[n]) + logJacobian,
                        coordinates.CreateDensity().Evaluate(moved, new double[n]),
                        tolerance: 1e-7
                    );
                    MatchesDifferences(coordinates.CreateDensity(), moved);
                },
                iter: 2,
                threads: 1
            );
    }

    [Fact]
    public void LengthsAndAgeReadingsAreDistributions() =>
        Gen.Select(Gen.Double[1, 150], Gen.Double[0.1, 15], Gen.Int[0, 5], Gen.Int[1, 40])
            .Sample(
                (mean, sd, first, bins) =>
                {
                    double[][] readings =
                    [
                        .. SpatialObjective
                            .Readings(30, new(sd / 10, 0.1), first, bins)
                            .Cast<double>()
                            .Chunk(bins),
                    ];

                    Assert.All(readings.Append(SpatialBiology.BinShares(mean, sd, 0, 120)), shares =>
                    {
                        Assert.Equal(1, shares.Sum(), tolerance: 1e-12);
                        Assert.True(shares.Min() >= 0);
                    });
                },
                iter: 30
            );

    [Fact]
    public void AsThetaGrowsEachSampleBecomesMultinomial()
    {
        SpatialModel model = new(Everything, Aged);
        double[] point =
        [
            .. model.ParameterNames.Zip(CheckPoint(model), (name, x) =>
                name.StartsWith("log_theta", StringComparison.Ordinal) ? 15 : x
            ),
        ];

        IStockDescription description = model.Describe();
        FittedValues fit = description.Fit(point);
        var samples = fit
            .LogProbability.Where(each => description.Observations[each.Key].IsComposition)
            .ToDictionary();

        Assert.Equal(6, samples.Count);
        Assert.All(samples, sample =>
            Assert.Equal(
                SpecialFunctions.FactorialLn(40)
                    + Shares
                        .Select(
                            (share, bin) =>
                                40 * share * Math.Log(fit.Expected[sample.Key + bin])
                                - SpecialFunctions.GammaLn(40 * share + 1)
                        )
                        .Sum(),
                sample.Value,
                tolerance: 1e-3
            )
        );
        Near.Relative(
            -model
                .CreateObjectiveParts()(point)
                .Likelihood.Where(term => term.Component == "age")
                .Sum(term => term.Value),
            samples.Values.Sum(),
            1e-6
        );
    }

    [Fact]
    public void ThePriorOfSteepnessIsAProperDensityWithTheStatedMean()
    {
        SpatialModel model = new(
            Small with
            {
                LastYear = 1962,
                EstimateSteepness = true,
            },
            Printed with
            {
                Catches = [new double[9], new double[9], new double[9]],
            }
        );
        (Func<double[], ObjectiveParts> parts, int place) = (
            model.CreateObjectiveParts(),
            model.ParameterNames.ToList().IndexOf("logit_h_R1")
        );

        // All four stocks take one value, so a quarter of the log density is one stock's.
        double Density(double logit) =>
            parts([.. CheckPoint(model).Select((x, i) => i >= place && i < place + 4 ? logit : x)]) is var at
                ? Math.Exp((at.LogJacobian - at.Prior.Single(term => term.Component == "h").Value) / 4)
                : 0;

        Assert.Equal(1, Integrate.GaussLegendre(Density, -8, 12, 96), tolerance: 1e-7);
        Assert.Equal(
            0.77,
            Integrate.GaussLegendre(x => (0.2 + 0.8 * SpecialFunctions.Logistic(x)) * Density(x), -8, 12, 96),
            tolerance: 1e-4
        );
    }

    [Fact]
    public async Task ThePosteriorRecoversWhatSimulatedDataCameFrom()
    {
        // Two areas that are two stocks, with an index and ages in each.
        SpatialData design = Printed with
        {
            Areas = [new("A", 0, 0, 1, 200_000), new("B", 1, 0, 1, 100_000)],
            Stocks = [.. Printed.Stocks.Take(2).Select(stock => stock with { M = 0.2 })],
            Regions = ["all"],
            Growth = [.. Printed.Growth.Where(curve => curve.Stock < 2)],
            Movement = Matrices.Of(2, 2, (from, to) => from == to ? 0.9 : 0.1),
            Curves = [new("young", CurveForm.LogisticAge, [1.5, 0.8], [0.2, 0])],
            Fleets =
            [
                new("trap", SpatialFleetKind.Fishery, 0, [0, 1], 0),
                new("a", SpatialFleetKind.Index, 0, [0], 0),
                new("b", SpatialFleetKind.Index, 0, [1], 0),
            ],
            Catches = [.. Enumerable.Range(0, 12).Select(_ => (double[])[30_000])],
            Indices =
            [
                .. Enumerable.Range(0, 24).Select(i => new SpatialIndex(1960 + i % 12, 1 + i / 12, 1, 0.05)),
            ],
            Ages =
            [
                .. Enumerable
                    .Range(0, 24)
                    .Select(i => new SpatialAgeSample(1960 + i % 12, 1 + i / 12, 0, new double[8], 300)),
            ],
            AgeingError = new Dictionary<int, AgeReading> { [0] = new(0.2, 0.03) },
        };
        (IStockModel model, double[] truth) = new SpatialModel(
            new()
            {
                PlusAge = 7,
                SigmaR = 0.8,
                IndexAddedSd = 0,
            },
            design
        ).Generative(12).Simulate(new(1, "recovery", "data"));
        SamplingTarget target = model.Target("recovery") with
        {
            QuantityNames = [],
            CreateDerivation = () => (_, _) => { },
        };

        FitResult fit = await Sampling.Fit.RunAsync(
            target,
            new() { Draws = 250, Chains = 2 },
            new(1, CancellationToken.None)
        );

        (double Error, double Sd)[] found =
        [
            .. model.ParameterNames.Select(
                (name, i) =>
                    Convergence.Summarise(fit.Draws[name], 2) is var summary
                        ? ((summary.Mean - truth[i]) / summary.Sd, summary.Sd)
                        : default
            ),
        ];
        Assert.InRange(fit.Verdict.WorstRhat.Value, 0.99, 1.05);
        Assert.All(found, each => Assert.InRange(each.Error, -4, 4));
        // Every deviation's prior sd is 1, so the data must have done the work.
        Assert.InRange(found[^24..].Average(each => each.Sd), 0, 0.5);
    }

    private static void MatchesDifferences(ILogDensity density, double[] point)
    {
        double[] gradient = new double[point.Length],
            ignored = new double[point.Length];
        density.Evaluate(point, gradient);
        for (int i = 0; i < point.Length; i++)
        {
            double At(double offset) =>
                density.Evaluate([.. point.Select((x, j) => j == i ? x + offset : x)], ignored);
            double difference = (At(1e-6) - At(-1e-6)) / 2e-6;
            Assert.Equal(difference, gradient[i], tolerance: 1e-4 * Math.Max(1, Math.Abs(difference)));
        }
    }
}
