using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>Parts against values that were worked out from their definitions.</summary>
public class GeneralPartsTests
{
    private static readonly Frame Frame = new(2001, 2006, new(ages: 5, sexes: 2, firstAge: 0));

    [Theory]
    [InlineData("Replace", new[] { 2, 0.1, 0.1, 2, 0.3, 0.3, 0.3 })]
    [InlineData("Add", new[] { 2, 2.1, 2.1, 2, 2.3, 2.3, 2.3 })]
    [InlineData("Step", new[] { 2, 2.1, 2.1, 2, 2.4, 2.4, 2.4 })]
    [InlineData("Factor", new[] { 2, 2.21034, 2.21034, 2, 2.69972, 2.69972, 2.69972 })]
    [InlineData("FactorStep", new[] { 2, 2.21034, 2.21034, 2, 2.98365, 2.98365, 2.98365 })]
    public void ABlockChangesTheUsualValueInItsYears(string effect, double[] expected)
    {
        VaryingParameter value = Known("x", 2) with
        {
            Blocks =
            [
                new(2002, Known("first", 0.1).Usual) { To = 2003 },
                new(2005, Known("second", 0.3).Usual),
            ],
            BlockEffect = Enum.Parse<BlockEffect>(effect),
        };

        AssertValues(expected, value.In(Frame), byYear: true);
    }

    [Fact]
    public void AWalkSumsItsDeviationsAndEndsWithThem() =>
        AssertValues(
            [2, 2.5, 3, 3.5, 2, 2, 2],
            (
                Known("x", 2) with
                {
                    Deviations = new(2002, 2004, Known("sd", 0.5).Usual, AreFactors: false) { IsWalk = true },
                }
            ).In(Frame),
            byYear: true
        );

    [Fact]
    public void AFreeCurveIsLevelFromItsLastAgeAndZeroOutsideTheAgesSelected() =>
        AssertValues(
            [0, 0.5, 1, 1, 0, 0, 0.5, 1, 1, 0],
            Curve(
                new(FreeByAge.Over(1, 2), [Known("a", 0.2), Known("b", 0.4)])
                {
                    Selected = (0, 3),
                    ScalesToPeak = true,
                }
            )
        );

    [Fact]
    public void TheRatioOfTheSexesBendsAtItsKnotAndTheHigherPeakIsOne()
    {
        RatioOfSexes females = new(
            Sex.Female,
            2,
            [Known("first", 0), Known("knot", Math.Log(4)), Known("last", Math.Log(0.25))]
        );

        AssertValues(
            [0.25, 0.25, 0.25, 0.25, 0.25, 0.25, 0.5, 1, 0.25, 0.0625],
            Curve(new(CurveSettings.Flat, []) { OtherSex = females })
        );
    }

    [Fact]
    public void ASexHasItsOwnValuesOffsetsAndHeight()
    {
        OtherValues males = new(
            Sex.Male,
            [null, Known("own", 2)],
            [Known("offset", 1), null],
            Known("height", 0.5)
        );
        static IEnumerable<double> Ogive(double at50, double step, double height) =>
            Enumerable.Range(0, 5).Select(age => height / (1 + Math.Pow(19, (at50 - age) / step)));

        AssertValues(
            [.. Ogive(2, 2, 0.5), .. Ogive(1, 1, 1)],
            Curve(new(LogisticRise.Shape, [Known("a", 1), Known("b", 1)]) { OtherSex = males })
        );
    }

    [Fact]
    public void ADoubleLogisticIsAtHalfAndAtFivePercentWhereItsKeysSay() =>
        AssertValues(
            [0.5, 1, 0.95, 0.5, 0.05, 0.5, 1, 0.95, 0.5, 0.05],
            Curve(new(DoubleLogistic.Shape, [Known("a", 0), Known("b", 0.01), Known("c", 3), Known("d", 1)])),
            tolerance: 0.003
        );

    [Fact]
    public void TheNormalCurveIsWithinItsStatedError()
    {
        double[] z = [.. Enumerable.Range(-100, 201).Select(i => i / 10.0)];
        double[] exact = [.. z.Select(x => Normal.CDF(0, 1, x))];

        Assert.Equal(exact, z.Select(NormalCurve.Below), (a, b) => Math.Abs(a - b) < 1e-7);
        AssertValues(exact, new Derived([], _ => NormalCurve.Below(z)), tolerance: 1e-7);
    }

    [Fact]
    public void TheFurtherPriorsHaveTheirDistributionsShapes()
    {
        double[] x = [1.5, 2, 2.75];
        double atCentre = Beta.PDFLn(3, 3, 0.5);

        AssertValues(
            [.. x.Select(each => -Gamma.PDFLn(16, 8, each))],
            new Derived([], _ => new GammaPrior(2, 0.5).Penalty(x))
        );
        AssertValues(
            [.. x.Select(each => atCentre - Beta.PDFLn(3, 3, (each - 1) / 2))],
            new Derived([], _ => new SymmetricBeta(2, 1, 3).Penalty(x)),
            tolerance: 1e-3
        );
    }

    [Fact]
    public void SimulatedErrorsAreStudents()
    {
        const int Draws = 20_000;
        Var centres = Var.Input(1, Draws);
        Var sds = Var.Input(1, 1);
        TapePlayer player = Tape.ForValues([centres, sds], [centres, sds]).CreatePlayer();
        player.Set(centres, new double[Draws]);
        player.Set(sds, [2]);

        double[] values =
        [
            .. new ErrorDistribution(OfLogarithms: false, Df: 3).Simulate(
                player,
                centres,
                sds,
                new RandomStream(1, "", "")
            ),
        ];

        foreach (double share in (double[])[0.01, 0.2, 0.5, 0.95])
        {
            double quantile = StudentT.InvCDF(0, 2, 3, share);
            Assert.Equal(
                share,
                values.Count(value => value < quantile) / (double)Draws,
                4 * Math.Sqrt(share * (1 - share) / Draws)
            );
        }
    }

    [Fact]
    public void AJointSamplePoolsItsSexesAndThenTheTailsOfEach()
    {
        static BinnedSample Of(params double[] shares) =>
            new(2001, Sex.Both, [.. shares.Select((share, place) => new Bin([place], share))]);

        BinnedSample joint = new TailCompression(Threshold: 0, Added: 0)
        {
            SexesPooled = 1,
            TopPooled = 1,
        }.Join(Of(0.1, 0, 0.1, 0.1, 0.1), Of(0.1, 0.2, 0.3, 0, 0), classes: 5);

        Assert.Equal(
            [
                [1, 2],
                [3, 4],
                [5, 0],
                [6],
                [7, 8, 9],
            ],
            joint.Bins.Select(bin => bin.Classes)
        );
        Assert.Equal([0.1, 0.2, 0.2, 0.2, 0.3], joint.Bins.Select(bin => Math.Round(bin.Observed, 12)));
    }

    [Fact]
    public void AStepThatStraddlesTwoBinsIsSharedBetweenThem() =>
        Assert.Equal(
            new[,]
            {
                { 1, 0 },
                { 0.25, 0.75 },
                { 0, 1 },
            },
            new LengthEdges([0, 4, 8]).SharesIn(new([2, 5]))
        );

    private static VaryingParameter Known(string name, double value) =>
        new(Parameter.Known(name, name, ParameterRange.Any, value));

    private static Schedule Curve(CurveSettings curve) => curve.In(Frame, Frame.Cohorts.Axis, _ => null);

    /// <summary>Of the first year, or of each, with every deviation at 1.</summary>
    private static void AssertValues(
        double[] expected,
        Schedule schedule,
        bool byYear = false,
        double tolerance = 1e-5
    )
    {
        ParameterSet parameters = new([new("free", ""), .. schedule.Parameters], new());
        Var point = Var.Input(1, parameters.Vector.Names.Count);
        Yearly values = schedule.In(new(Frame, parameters, point));
        Var rows = Functions.Stack(Enumerable.Range(0, byYear ? Frame.Years + 1 : 1).Select(values.In));
        TapePlayer player = Tape.ForValues([point], [rows]).CreatePlayer();
        player.Set(point, [.. parameters.Vector.Names.Select(_ => 1.0)]);
        player.Forward();

        Assert.Equal(expected, player.Read(rows), (a, b) => Math.Abs(a - b) < tolerance);
    }
}
