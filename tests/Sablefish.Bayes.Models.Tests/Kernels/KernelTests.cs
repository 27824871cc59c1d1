using CsCheck;
using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

public class KernelTests
{
    [Fact]
    public void SteepnessIsTheShareOfRecruitsAtOneFifthOfUnfishedBiomass() =>
        Gen.Select(Gen.Double[0.21, 1], Gen.Double[1, 500])
            .Sample(
                (steepness, unfished) =>
                {
                    var curve = new BevertonHolt(steepness, 3, unfished);

                    Assert.Equal(3 * steepness, Value(curve.Recruits(0.2 * unfished))[0], tolerance: 1e-12);
                    Assert.Equal(3, Value(curve.EquilibriumRecruits(unfished / 3))[0], tolerance: 1e-12);
                }
            );

    [Fact]
    public void EquilibriumNumbersReplaceThemselves() =>
        Gen.Double[0.01, 2]
            .Array[12]
            .Sample(z =>
            {
                var cohorts = new Cohorts(ages: 6, sexes: 2);
                Var numbers = cohorts.PerRecruit(z);

                Assert.All(Value(cohorts.Age(Cohorts.Survivors(numbers, z), 0.5) / numbers), ratio =>
                    Assert.Equal(1, ratio, tolerance: 1e-12)
                );
            });

    [Fact]
    public void SelectivityCurvesPassThroughTheirNamedPoints()
    {
        Assert.Equal([1, Math.Exp(-0.5)], Value(NormalDome.At(new double[] { 60, 64 }, 60, 4)), (a, b) =>
            Math.Abs(a - b) < 1e-14
        );
        Assert.Equal([0.5, 0.95], Value(LogisticRise.At(new double[] { 50, 60 }, 50, 10)), (a, b) =>
            Math.Abs(a - b) < 1e-14
        );
        Assert.Equal(
            Gamma.PDF(31, 1 / 1.5, 50) / Gamma.PDF(31, 1 / 1.5, 45),
            Value(GammaDome.At(50, 31, 1.5))[0],
            tolerance: 1e-12
        );
        Assert.Equal(double.NaN, Value(GammaDome.At(50, 0.9, 1.5))[0]);
    }

    [Fact]
    public void SmallClassesArePooledAndThePlusGroupTakesThoseAboveIt()
    {
        var sample = new CompositionSample(2000, "trap", Sex.Both, FirstClass: 1, [0.01, 0.5, 0, 0.47, 0.02]);

        var bins = BinnedSample.From(sample, classes: 8, threshold: 0.02, pool: true).Bins;

        Assert.Equal(["2", "4", "5,6,7", "1,3"], bins.Select(bin => string.Join(',', bin.Classes)));
        Assert.Equal([0.5, 0.47, 0.02, 0.01], bins.Select(bin => bin.Observed));
        Assert.Null(BinnedSample.From(sample with { Proportions = [0, 1] }, 8, 0.02, true));
    }

    [Fact]
    public async Task APriorSampledAloneIsThatPriorUnderEachKindOfBound()
    {
        static (Var Value, Var LogDensity)[] Parameters(Var x) =>
            [
                .. new (Bounded Bounded, Prior Prior)[]
                {
                    (Bounded.Between(0, 1, x[0]), new BetaPrior(3, 2)),
                    (Bounded.Above(0, x[1]), new LogNormalPrior(2, 0.5)),
                    (Bounded.Above(1, x[2]), new NormalPrior(1, 2)),
                }.Select(each =>
                    (each.Bounded.Value, each.Bounded.LogJacobian - each.Prior.Penalty(each.Bounded.Value))
                ),
            ];

        var sampler = new Sampler(
            x => Functions.Total(Parameters(x).Select(each => each.LogDensity)),
            new double[3]
        );
        var draws = (await sampler.SampleAsync(new() { Draws = 3000 })).Draws;

        (Func<double, double> Natural, double Mean)[] expected =
        [
            (x => 1 / (1 + Math.Exp(-x)), 0.6),
            (Math.Exp, 2 * Math.Exp(0.125)),
            (x => 1 + Math.Exp(x), 1 + 2 * Math.Sqrt(2 / Math.PI)),
        ];
        for (int i = 0; i < 3; i++)
        {
            var summary = Convergence.Summarise(
                [.. draws[$"x[{i + 1}]"].ToArray().Select(expected[i].Natural)],
                4
            );
            Assert.Equal(expected[i].Mean, summary.Mean, tolerance: 4 * summary.McseMean);
        }
    }

    internal static double[] Value(Var constant) =>
        Tape.ForValues([Var.Input(1, 1)], [constant]).CreatePlayer().Read(constant);
}
