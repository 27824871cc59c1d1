using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using static Sablefish.Bayes.Tests.Spatial.TransboundaryFolder;

namespace Sablefish.Bayes.Tests.Spatial;

public class YearClassSwapTests
{
    private static readonly string[] Neighbours = ["rec_dev_R1_1962", "rec_dev_R1_1963"];

    // One area. Its index, from 1972, shows that a huge year class came, but hardly in which year.
    private static readonly SpatialData Design = Printed with
    {
        Areas = [new("A", 0, 0, 1, 100_000)],
        Stocks = [Printed.Stocks[0] with { M = 0.1 }],
        Regions = ["all"],
        Growth = [.. Printed.Growth.Where(curve => curve.Stock == 0)],
        Movement = Matrices.Of(1, 1, (_, _) => 1),
        Curves = [new("young", CurveForm.LogisticAge, [1.5, 0.8], [0, 0])],
        Fleets =
        [
            new("trap", SpatialFleetKind.Fishery, 0, [0], 0),
            new("a", SpatialFleetKind.Index, 0, [0], 0),
        ],
        Catches = [.. Enumerable.Range(0, 18).Select(_ => (double[])[8000])],
        Indices = [.. Enumerable.Range(1972, 6).Select(year => new SpatialIndex(year, 1, 1, 0.05))],
    };

    private static readonly SpatialSettings Settings = new()
    {
        PlusAge = 12,
        SigmaR = 1,
        IndexAddedSd = 0,
    };

    [Fact]
    public void ASwapsRatioIsItsJacobianTimesTheChanceOfItsUndoing()
    {
        SamplingTarget target = new SpatialModel(Settings, Design).Target("");
        double[] huge =
        [
            .. target.ParameterNames.Zip(target.Start, (name, x) => name == Neighbours[0] ? 4.5 : x),
        ];
        SamplingCoordinates coordinates = target.Coordinates(huge);
        double[] here = coordinates.FromParameters([huge])[0];
        var jump = coordinates.CreateJump();
        (double[] Point, double? LogRatio) From(double[] start, int seed)
        {
            double[] point = [.. start];
            return (point, jump.Propose(point, new(seed, "", "")));
        }
        double ChanceOf(double[] start, double[] end) =>
            Enumerable
                .Range(1, 20_000)
                .Average(seed =>
                    From(start, seed).Point.Zip(end).All(pair => Math.Abs(pair.First - pair.Second) < 1e-8)
                        ? 1.0
                        : 0
                );
        double[] Nudged(int i, double step) =>
            From([.. here.Select((x, j) => j == i ? x + step : x)], 1).Point;

        (double[] there, double? logRatio) = From(here, 1);

        double[][] slopes =
        [
            .. here.Select(
                (_, i) => Nudged(i, 1e-5).Zip(Nudged(i, -1e-5), (up, down) => (up - down) / 2e-5).ToArray()
            ),
        ];
        double jacobian = Math.Abs(
            MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(slopes).Determinant()
        );
        Assert.InRange(coordinates.ToParameters([there])[0].Zip(huge, (a, b) => a - b).Max(), 3, 5);
        Assert.Equal(
            Math.Log(jacobian * ChanceOf(there, here) / ChanceOf(here, there)),
            logRatio.Value,
            tolerance: 0.04
        );
    }

    [Fact]
    public async Task TheYearOfAHugeClassHasTheOddsThatQuadratureGives()
    {
        SpatialModel whole = new(Settings, Design);
        Dictionary<string, double> truth = whole.ParameterNames.Zip(whole.Target("").Start).ToDictionary();
        truth[Neighbours[0]] = 5;
        double[] indices = whole
            .CreateDrawReader()([.. whole.ParameterNames.Select(name => truth[name])])
            .Indices;
        SamplingTarget target = new SpatialModel(
            Settings with
            {
                Fixed = truth.ExceptBy(Neighbours, each => each.Key).ToDictionary(),
            },
            Design with
            {
                Indices = [.. Design.Indices.Zip(indices, (index, value) => index with { Value = value })],
            }
        ).Target("") with
        {
            QuantityNames = [],
            CreateDerivation = () => (_, _) => { },
        };
        ILogDensity density = target.CreateDensity();
        (bool IsFirst, double LogDensity)[] grid =
        [
            .. from first in Enumerable.Range(-200, 480)
            from second in Enumerable.Range(-200, 480)
            where Math.Max(first, second) > 200
            select (first > second, density.Evaluate([0.02 * first, 0.02 * second], new double[2])),
        ];
        double top = grid.Max(cell => cell.LogDensity);
        double Mass(bool isFirst) =>
            grid.Where(cell => cell.IsFirst == isFirst).Sum(cell => Math.Exp(cell.LogDensity - top));
        double chance = Mass(true) / (Mass(true) + Mass(false));

        FitResult fit = await Sampling.Fit.RunAsync(
            target,
            new() { Draws = 1500 },
            new(1, CancellationToken.None)
        );

        double[] isFirst =
        [
            .. fit
                .Draws.Column(Neighbours[0])
                .Zip(fit.Draws.Column(Neighbours[1]), (a, b) => a > b ? 1.0 : 0),
        ];
        VariableSummary found = Convergence.Summarise(isFirst, 4);
        Assert.InRange(chance, 0.1, 0.9);
        Assert.InRange(found.McseMean, 0, 0.015);
        Assert.Equal(chance, found.Mean, tolerance: 4 * found.McseMean);
    }
}
