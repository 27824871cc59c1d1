using Sablefish.Bayes.Autodiff;
using static Sablefish.Bayes.Autodiff.Functions;
using static Sablefish.Bayes.Sampling.Tests.Targets;

namespace Sablefish.Bayes.Sampling.Tests;

public class FitTests
{
    private static readonly SamplingTarget Skewed = Target(5, LogGammaOfShapeTwo) with
    {
        Bends = [new(0, 0, 1)],
        QuantityNames = ["sum", "fixed"],
        CreateDerivation = () =>
            (position, quantities) => (quantities[0], quantities[1]) = (position[0] + position[1], 7),
    };

    [Fact]
    public async Task StoredDrawsGiveBackTheirLogDensityAndQuantities()
    {
        var fit = await Sample(Skewed, new());

        Assert.True(fit.Verdict.Converged);
        Assert.Equal(["fixed"], fit.Verdict.Fixed);
        Assert.Equal([fit.Statistics.StepSize], fit.Draws["stepsize__"].ToArray().Distinct());
        for (int draw = 0; draw < fit.Draws.Count; draw++)
        {
            double[] x = fit.Draws.Row(draw, Skewed.ParameterNames);
            Assert.Equal(x.Sum(each => 2 * each - Math.Exp(each)), fit.Draws["lp__"][draw], tolerance: 1e-10);
            Assert.Equal(x[0] + x[1], fit.Draws["sum"][draw]);
        }
    }

    [Fact]
    public async Task ThreadsChangeNothingAndNoTwoChainsShareAStream()
    {
        FitResult one = await Sample(Skewed, new(), threads: 1),
            three = await Sample(Skewed, new(), threads: 3);
        FitResult other = await Sample(Skewed, new() { Seed = 2 });

        AssertSame(one, three);
        Assert.Equal(
            8,
            one.Statistics.Starts.Concat(other.Statistics.Starts).Select(start => start[0]).Distinct().Count()
        );
        Assert.Empty(one.Draws["x1"].ToArray().Intersect(other.Draws["x1"].ToArray()));
    }

    [Fact]
    public async Task ResumingFromAnyRoundGivesTheSameDraws()
    {
        // Long steps diverge against these steep walls, so one of the rounds raises the acceptance.
        var walled = Skewed with
        {
            CreateDensity = () =>
                Density(5, x => StandardNormal(x) + StandardNormal(Square(Square(Square(x / 2))))),
        };
        SamplerOptions options = new() { TargetAcceptance = 0.6 };
        var saved = new Store(null);
        var whole = await Sample(walled, options, store: saved);

        Assert.Contains(whole.Notes, note => note.Contains("raised the target acceptance"));
        Assert.InRange(saved.States.Count, 5, 50);
        foreach (byte[] state in saved.States)
            AssertSame(whole, await Sample(walled, options, store: new Store(state)));
    }

    [Fact]
    public async Task EachOfTwoFarModesGetsItsShareAndTheirSearchSurvivesACheckpoint()
    {
        // A quarter of the mass lies in a narrower mode, behind a valley 13 deep in log density. Nothing lies along the first hint.
        double[] away = [9, 3, 0, 0, -2];
        SamplingTarget plain = Target(5, x =>
            Log(
                0.75 * Exp(StandardNormal(x))
                    + 0.25 / Math.Pow(0.8, 5) * Exp(StandardNormal((x - away) / 0.8))
            )
        );
        SamplingTarget hinted = plain with
        {
            Coordinates = _ =>
                SamplingCoordinates.Of(plain) with
                {
                    ModeHints = [2, 0],
                    Bends = [new(3, 1, 0.5)],
                },
        };
        var saved = new Store(null);

        var fit = await Sample(hinted, new(), store: saved);

        double[] far = [.. fit.Draws.Column(plain.ParameterNames[0]).Select(x => x > 5 ? 1.0 : 0)];
        Assert.True(fit.Verdict.Converged);
        Assert.Equal(0.25, far.Average(), tolerance: 4 * Convergence.McseOfMean(far, fit.Draws.Chains));
        Assert.Single(fit.Notes, note => note.Contains("more than one mode along"));
        HasMoments(fit.Draws["x1"], 0.25 * 9, Math.Sqrt(0.75 + 0.25 * 0.64 + 0.75 * 0.25 * 81), "x1");
        ILogDensity density = plain.CreateDensity();
        Assert.All(Enumerable.Range(0, fit.Draws.Count), draw =>
            Assert.Equal(
                density.Evaluate(fit.Draws.Row(draw, plain.ParameterNames), new double[5]),
                fit.Draws["lp__"][draw],
                1e-9
            )
        );
        foreach (int round in (int[])[3, 9, saved.States.Count - 1])
            AssertSame(fit, await Sample(hinted, new(), store: new Store(saved.States[round])));
    }

    [Fact]
    public async Task ATargetAcceptanceNearOneStillShortensTheStep()
    {
        var (high, higher) = (
            await Sample(Skewed, new() { TargetAcceptance = 0.98 }),
            await Sample(Skewed, new() { TargetAcceptance = 0.995 })
        );

        Assert.Equal(high.Statistics.StepSize / 2, higher.Statistics.StepSize, tolerance: 1e-12);
    }

    [Fact]
    public async Task ChainsStartTwiceAsFarOutAsDrawsLie()
    {
        var fit = await Sample(Target(200, x => StandardNormal(x / 3)), new() { Draws = 4, Warmup = 0 });

        Assert.All(fit.Statistics.Starts, start =>
            Assert.Equal(6, Math.Sqrt(start.Average(x => x * x)), tolerance: 4 * 6 / Math.Sqrt(2 * 200))
        );
    }

    [Fact]
    public async Task NoChainStartsBeyondACliff()
    {
        // A fifth of the wide starts would lie on the rough floor beyond it, where only tiny steps are accepted.
        static Var Cliff(Var x) =>
            StandardNormal(x) - Logistic(-40 * (x[0] + 1.7)) * (5000 + 100 * Logistic(1000 * x[1]));

        var fit = await Sample(
            Target(2, Cliff),
            new()
            {
                Chains = 40,
                Draws = 4,
                Warmup = 0,
            }
        );

        Assert.All(fit.Statistics.Starts, start => Assert.InRange(start[0], -1.7, 10));
    }

    [Theory]
    [InlineData(Metric.Dense)]
    [InlineData(Metric.Diagonal)]
    public async Task NoShortWarmupLeavesAStepSizeThatIsNeverAccepted(Metric metric)
    {
        foreach (int warmup in Enumerable.Range(0, 45).Concat([149, 150, 151]))
        {
            var fit = await Sample(
                Target(3, x => StandardNormal(20 * x)),
                new()
                {
                    Warmup = warmup,
                    Draws = 30,
                    Metric = metric,
                }
            );

            Assert.Equal(warmup, fit.Statistics.WarmupIterations);
            double acceptance = fit.Draws["accept_stat__"].ToArray().Average();
            Assert.True(
                acceptance > 0.5,
                $"after {warmup} iterations, the step size is {fit.Statistics.StepSize}"
            );
        }
    }

    [Fact]
    public async Task AFunnelIsReportedAsDivergentAfterTwoRaises()
    {
        static Var Funnel(Var x) => StandardNormal(x[0] / 3) + StandardNormal(x[1..] * Exp(-x[0])) - 9 * x[0];

        var fit = await Sample(Target(10, Funnel), new() { MaxDraws = 600, MaxTreeDepth = 7 });

        Assert.False(fit.Verdict.Converged);
        Assert.InRange(fit.Statistics.TargetAcceptance, 0.9, 1);
        Assert.NotEmpty(fit.Verdict.Problems);
    }

    [Fact]
    public async Task APosteriorWhoseHessianMisleadsAdaptsForLonger()
    {
        // A sharp spike of no mass sits on a broad normal.
        static Var Spiked(Var x) => StandardNormal(x / 100) + Exp(StandardNormal(x / 0.01));

        var fit = await Sample(Target(20, Spiked), new());

        Assert.InRange(fit.Mode.StandardErrors[0], 0, 0.02);
        Assert.True(fit.Verdict.Converged);
        HasMoments(fit.Draws["x7"], 0, 100, "x7");
    }

    [Fact]
    public async Task APosteriorWithNoModeIsStillSampled()
    {
        var fit = await Sample(
            Target(2, x => StandardNormal(x[0]) + StandardNormal(Max(Max(x[1], -x[1]) - 1, 0))),
            new()
        );

        Assert.False(fit.Mode.Converged);
        Assert.Contains("x2", Assert.Single(fit.Mode.Notes));
        Assert.True(fit.Verdict.Converged);
        double mass = 2 + Math.Sqrt(2 * Math.PI);
        HasMoments(fit.Draws["x2"], 0, Math.Sqrt((2.0 / 3 + 2 * Math.Sqrt(2 * Math.PI) + 4) / mass), "x2");
    }

    [Fact]
    public void TheModeAndItsStandardErrorsAreThoseOfTheNormal()
    {
        var mode = new Sampler(x => CorrelatedNormal(x - 2), new double[9]).FindMode();

        Assert.True(mode.Converged);
        Assert.Empty(mode.Notes);
        for (int i = 0; i < 9; i++)
        {
            Assert.Equal(2, mode.Position[i], tolerance: 1e-4 * Scale(i, 9));
            Assert.Equal(1, mode.StandardErrors[i] / Scale(i, 9), tolerance: 1e-4);
        }
    }

    [Fact]
    public void AHigherModeNearbyIsFoundAndTheOtherReported()
    {
        var mode = new Sampler(
            x => Log(Exp(StandardNormal(x + 1.6)) + 2 * Exp(StandardNormal(x - 1.6))),
            [-0.5]
        ).FindMode();

        Assert.Equal(1.6, mode.Position[0], tolerance: 0.05);
        Assert.Contains("other local modes", Assert.Single(mode.Notes));
    }

    [Fact]
    public async Task WhatCannotBeSampledSaysWhy()
    {
        static async Task<string> Refusal(Sampler sampler) =>
            (await Assert.ThrowsAsync<SamplingException>(() => sampler.SampleAsync())).Message;
        var sound = new Sampler(StandardNormal, [0]);

        Assert.Contains("not finite at the start", await Refusal(new Sampler(x => Log(x), [-1])));
        Assert.Contains("flat", await Refusal(new Sampler(x => 0 * x, [0])));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() =>
            sound.SampleAsync(new() { TargetAcceptance = 1 })
        );
        Assert.Throws<ArgumentException>(() => new Sampler(StandardNormal, [0, 0]) { Names = ["a", "a"] });
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            sound.SampleAsync(null, new CancellationToken(canceled: true))
        );
    }

    [Fact]
    public void RanksShowAMissingJacobian()
    {
        // A rate with a Gamma(1, 1) prior, seen through one exponential wait y, has the posterior Gamma(2, 1 + y).
        RankTest Calibrate(int shape)
        {
            var random = new RandomStream(1, "", "ranks");
            double Exponential() => -Math.Log(1 - random.Uniform());
            return RankTest.Of(
                [
                    .. Enumerable
                        .Range(0, 200)
                        .Select(_ =>
                        {
                            double rate = Exponential(),
                                wait = Exponential() / rate;
                            double Draw() => Enumerable.Range(0, shape).Sum(_ => Exponential()) / (1 + wait);
                            return RankTest.Rank(
                                rate,
                                [.. Enumerable.Range(0, 99).Select(_ => Draw())],
                                random
                            );
                        }),
                ],
                99
            );
        }

        Assert.InRange(Calibrate(shape: 2).PValue, 0.001, 1);
        // Sampling the log rate without its Jacobian loses one from the shape.
        Assert.Equal((true, "too low"), (Calibrate(shape: 1).PValue < 1e-6, Calibrate(shape: 1).Shape));
    }

    private static void AssertSame(FitResult expected, FitResult actual)
    {
        Assert.Equal(expected.Statistics.Gradients, actual.Statistics.Gradients);
        Assert.All(expected.Draws.Names, name =>
            Assert.True(expected.Draws[name].SequenceEqual(actual.Draws[name]), name)
        );
    }

    [Fact]
    public void WithFewFitsThePValueIsTheShareOfAllRanksThatAreAsUneven()
    {
        // Of the 1,000 ways to rank three values among nine draws, only all-lowest and all-highest are this uneven. χ² would say 0.0003.
        Assert.Equal(
            0.002,
            RankTest.Of([0, 0, 0], draws: 9).PValue,
            tolerance: 4 * Math.Sqrt(0.002 / 500_000)
        );
    }
}
