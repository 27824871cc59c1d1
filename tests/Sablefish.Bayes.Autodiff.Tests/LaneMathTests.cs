using CsCheck;
using MathNet.Numerics;
using Sablefish.Bayes.Autodiff.Vectors;

namespace Sablefish.Bayes.Autodiff.Tests;

public class LaneMathTests
{
    [Fact]
    public void ExpIsGoodToAFewUnitsInTheLastPlace() =>
        Gen.OneOf(Gen.Double[-708, 709], Gen.Double[-2, 2])
            .Sample(
                x => Assert.Equal(1, Apply(Functions.Exp, x) / Math.Exp(x), tolerance: 1e-15),
                iter: 2000
            );

    [Fact]
    public void LogIsGoodToAFewUnitsInTheLastPlace() =>
        Gen.OneOf(Gen.Double[-700, 700], Gen.Double[-1, 1])
            .Select(Math.Exp)
            .Sample(
                x =>
                    Assert.Equal(
                        Math.Log(x),
                        Apply(Functions.Log, x),
                        tolerance: 1e-15 * Math.Abs(Math.Log(x))
                    ),
                iter: 2000
            );

    [Fact]
    public void LogGammaAndItsSlopeAgreeWithMathNet() =>
        Gen.OneOf(Gen.Double[-30, 30], Gen.Double[-1, 3])
            .Select(Math.Exp)
            .Sample(
                x =>
                {
                    double[] slope = new double[1];
                    double value = Tape.Record(1, Functions.LogGamma).CreatePlayer().Evaluate([x], slope);

                    Assert.Equal(
                        SpecialFunctions.GammaLn(x),
                        value,
                        tolerance: 1e-13 * Math.Max(1, Math.Abs(value))
                    );
                    Assert.Equal(
                        SpecialFunctions.DiGamma(x),
                        slope[0],
                        tolerance: 1e-11 * Math.Max(1, Math.Abs(slope[0]))
                    );
                },
                iter: 2000
            );

    [Theory]
    [InlineData(double.NegativeInfinity, 0, double.NaN)]
    [InlineData(-1000, 0, double.NaN)]
    [InlineData(0, 1, double.NegativeInfinity)]
    [InlineData(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    public void TheEdgesAreThoseOfScalarArithmetic(double x, double exp, double log)
    {
        foreach (var width in Enum.GetValues<LaneWidth>())
        {
            Assert.Equal(exp, Apply(Functions.Exp, x, width));
            Assert.Equal(log, Apply(Functions.Log, x, width));
            Assert.Equal(Math.Min(x, 2), Apply(a => Functions.Min(a, 2), x, width));
            Assert.Equal(Math.Max(2, x), Apply(a => Functions.Max(2, a), x, width));
        }
    }

    private static double Apply(Func<Var, Var> function, double x, LaneWidth? width = null) =>
        new TapePlayer(Tape.Record(1, function), width ?? Processor.Widest).Evaluate([x], new double[1]);
}
