using CsCheck;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;

namespace Sablefish.Bayes.Simulation.Tests;

public class ClosedLoopTests
{
    private static readonly double[] Point = [ToyStock.K, 0.2];

    private sealed class Scripted(Func<ProcedureData, int, double> limit) : IProcedure
    {
        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            for (int region = 0; region < limits.Length; region++)
                limits[region] = limit(data, region);
        }
    }

    private static Candidate Ramp(double rate) =>
        Candidate.Of(new("ramp", new ProductionSettings(), [new RampRule(rate)], [new MinRise(200)]));

    [Fact]
    public void ATrajectoryDependsOnNeitherOtherProceduresNorOtherReplicatesNorTheHorizon()
    {
        var stock = new ToyStock("all");
        var busy = new ClosedLoop(stock, years: 30, seed: 1);
        Trajectory other = busy.Run(Point, 0, [Ramp(0.06)])[0];
        Trajectory together = busy.Run(Point, 7, [Ramp(0.1), Ramp(0.06)])[1];

        Trajectory alone = new ClosedLoop(stock, years: 20, seed: 1).Run(Point, 7, [Ramp(0.06)])[0];

        Assert.All(ClosedLoop.LayoutOf(stock, 20).Series, (_, series) =>
            Assert.Equal(together[series][..20], alone[series])
        );
        Assert.NotEqual(other.Values, together.Values);
    }

    [Fact]
    public void AProcedureSeesTheYearsBeforeItsLimitAndSetsOneForEachRegion()
    {
        var stock = new ToyStock("north", "south");
        var seen = new List<(int, double, double)>();
        var procedure = new Scripted(
            (data, region) =>
            {
                if (region == 1)
                    seen.Add((data.LastYear, data.Landings(1)[^1], data.PreviousLimits[1]));
                return data.LastYear + region;
            }
        );

        Trajectory path = new ClosedLoop(stock, 3, 1).Run(Point, 0, [new("mine", _ => procedure)])[0];

        Assert.Equal(
            [(2019, stock.History.Landings(1)[^1], double.NaN), (2020, 2020, 2020), (2021, 2021, 2021)],
            seen
        );
        Assert.Equal(
            [2019, 2020, 2021],
            path[ClosedLoop.LayoutOf(stock, 3).SeriesAt("north_limit_t")].ToArray()
        );
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(-1)]
    public void ALimitThatIsNoCatchStopsTheSimulation(double limit)
    {
        var loop = new ClosedLoop(new ToyStock("all"), 3, 1);

        var error = Assert.Throws<InvalidOperationException>(() =>
            loop.Run(Point, 0, [new("mine", _ => new Scripted((_, _) => limit))])
        );

        Assert.Contains("'mine'", error.Message);
        Assert.Contains("2020", error.Message);
    }

    [Fact]
    public void MoreReplicatesExtendFewerAndRepeatNoDraw() =>
        Gen.Select(Gen.Long, Gen.Int[1, 50], Gen.Int[0, 50])
            .Sample(
                (seed, fewer, extra) =>
                {
                    int[] all = ClosedLoop.PickDraws(seed, "base", fewer + extra, fewer + extra);

                    Assert.Equal(all[..fewer], ClosedLoop.PickDraws(seed, "base", fewer + extra, fewer));
                    Assert.Equal(Enumerable.Range(0, fewer + extra), all.Order());
                }
            );
}
