using CsCheck;
using Sablefish.Bayes.Autodiff;

namespace Sablefish.Bayes.Models.Tests;

public class CurveTests
{
    private static readonly double[] Lengths = [.. Enumerable.Range(0, 45).Select(bin => 11.0 + 2 * bin)];

    [Fact]
    public void RickerSteepnessIsTheShareOfRecruitsAtOneFifthOfUnfishedBiomassAndMayExceedOne() =>
        Gen.Select(Gen.Double[0.21, 5], Gen.Double[1, 500])
            .Sample(
                (steepness, unfished) =>
                {
                    IStockRecruit curve = Ricker.Shape.Through(new(R0: 3, B0: unfished, steepness));

                    Assert.Equal(3 * steepness, Value(curve.Recruits(0.2 * unfished))[0], tolerance: 1e-11);
                    Assert.Equal(3, Value(curve.Recruits(unfished))[0], tolerance: 1e-11);
                }
            );

    [Fact]
    public void RickerEquilibriumReplacesItselfUntilTheStockIsLost() =>
        Gen.Select(Gen.Double[0.25, 5], Gen.Double[0.01, 1])
            .Sample(
                (steepness, shareOfUnfished) =>
                {
                    IStockRecruit curve = Ricker.Shape.Through(new(R0: 3, B0: 60, steepness));
                    double perRecruit = 20 * shareOfUnfished;

                    double recruits = Value(curve.EquilibriumRecruits(perRecruit))[0];

                    // The curve's slope at the origin is (5 h)^1.25 times that of replacement in an unfished stock.
                    Assert.Equal(shareOfUnfished * Math.Pow(5 * steepness, 1.25) > 1, recruits > 0);
                    Assert.Equal(
                        recruits,
                        Value(curve.Recruits(recruits * perRecruit))[0],
                        tolerance: 1e-9 * (1 + Math.Abs(recruits))
                    );
                }
            );

    [Fact]
    public void TheDoubleNormalIsThatOfStockSynthesis()
    {
        Gen<double> end = Gen.OneOf(Gen.Double[-8, 4], Gen.Const(-999.0));
        Gen.Select(Gen.Double[20, 80], Gen.Double[-6, 2], Gen.Double[1, 8], Gen.Double[1, 8], end, end)
            .Select(p => new[] { p.Item1, p.Item2, p.Item3, p.Item4, p.Item5, p.Item6 })
            .Sample(p =>
            {
                double[] curve = Value(DoubleNormal.Shape.Curve(Lengths, [.. p.Select(value => (Var)value)]));

                Assert.All(Lengths.Zip(curve), at =>
                    Assert.Equal(AsInTheManual(at.First, p), at.Second, tolerance: 1e-9)
                );
            });
    }

    [Fact]
    public void TheDoubleNormalHasItsEndsAndItsPlateauInEachBlock()
    {
        Var peaks = new double[,]
        {
            { 41 },
            { 61 },
        };

        double[] curves = Value(DoubleNormal.Shape.Curve(Lengths, [peaks, -1, 4, 5, Math.Log(0.1 / 0.9), 0]));

        foreach ((double[] curve, double peak) in curves.Chunk(Lengths.Length).Zip([41.0, 61]))
        {
            Assert.Equal(0.1, curve[0], tolerance: 1e-6);
            Assert.Equal(1, curve[Array.IndexOf(Lengths, peak + 4)], tolerance: 1e-6);
            Assert.Equal(
                0.1 + 0.9 * Math.Exp(-8 * 8 / Math.Exp(4)),
                curve[Array.IndexOf(Lengths, peak - 8)],
                tolerance: 1e-6
            );
            Assert.Equal(0.5, curve[^1], tolerance: 1e-6);
        }
    }

    private static double AsInTheManual(double x, double[] p)
    {
        static double Expit(double z) => 1 / (1 + Math.Exp(-z));
        static double Join(double z) => Expit(20 * z / (1 + Math.Abs(z)));

        double peak2 = p[0] + 2 + (0.99 * 99 - p[0] - 2) * Expit(p[1]);
        double U(double at) => Math.Exp(-Math.Pow(at - p[0], 2) / Math.Exp(p[2]));
        double D(double at) => Math.Exp(-Math.Pow(at - peak2, 2) / Math.Exp(p[3]));
        double up = p[4] == -999 ? U(x) : Expit(p[4]) + (1 - Expit(p[4])) * (U(x) - U(11)) / (1 - U(11));
        double down = p[5] == -999 ? D(x) : 1 + (Expit(p[5]) - 1) * (D(x) - 1) / (D(99) - 1);
        return up * (1 - Join(x - p[0])) + Join(x - p[0]) * (1 - Join(x - peak2) + down * Join(x - peak2));
    }

    private static double[] Value(Var constant) => KernelTests.Value(constant);
}
