using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.General;
using Sablefish.Bayes.Tests.Nsei;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>The rules that set F, at the true parameters of a simulated stock, against their definitions.</summary>
public sealed class FRuleTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();
    private readonly PlainStock plain = PlainStock.In(2020);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("forty_ten", "catch")]
    [InlineData("forty_ten", "F")]
    [InlineData("F_ramp", "catch")]
    public void ARampAndABufferGiveTheCatchesOfTwoYears(string kind, string bufferOn)
    {
        AtPoint truth = Load(
            $"kind = \"{kind}\", spr = 0.45, lower = 0.1, upper = 0.9, buffer = 0.8, buffer_on = \"{bufferOn}\""
        );
        Advice advice = truth.Advise();

        double[] numbers = NumbersOf(truth, plain);
        double full = plain.FAtSpr(0.45);
        foreach (int year in (int[])[2021, 2022])
        {
            double status =
                plain.Spawners(numbers, 0) / (plain.EquilibriumRecruits(0) * plain.SpawningPerRecruit(0));
            double f = full * (status - 0.1) / 0.8 * (kind == "forty_ten" ? 0.9 / status : 1);
            double allowed = bufferOn == "F" ? plain.Catch(numbers, 0.8 * f) : 0.8 * plain.Catch(numbers, f);
            Assert.InRange(status, 0.2, 0.8);
            Near.Relative(1000 * plain.Catch(numbers, full), AtPoint.Column(advice, "ofl_t")[year], 1e-8);
            Near.Relative(1000 * allowed, AtPoint.Column(advice, "landings_t")[year], 1e-8);
            numbers = plain.NextYear(
                numbers,
                PlainStock.Root(tried => plain.Catch(numbers, tried) - allowed)
            );
        }
        Assert.Equal(AtPoint.Column(advice, "landings_t")[2021], advice.Tonnes);
    }

    // North Pacific Fishery Management Council, Tier 3b: F = F40% (B / B40% - 0.05) / 0.95, and likewise with F35% for the limit.
    [Fact]
    public void Tier3LowersBothRatesByTheBiomassThatTheyLeaveAtSpawning()
    {
        PlainStock late = plain with { SpawningTime = 0.4 };
        AtPoint truth = Load(
            "kind = \"tier3\", spr = 0.8, limit_spr = 0.7",
            "[model.reference]\nrecruitment_years = [1996, 2015]",
            model: "spawning_time = 0.4"
        );
        Advice advice = truth.Advise();

        double mean = Enumerable.Range(1996, 20).Average(year => truth.Quantities[$"recruitment_{year}"]);
        double target = 0.8 * mean * late.SpawningPerRecruit(0);
        double[] numbers = [mean, .. NumbersOf(truth, late)[1..]];
        double CatchAt(double spr) =>
            1000
            * late.Catch(
                numbers,
                PlainStock.Root(f =>
                    late.FAtSpr(spr) * (late.Spawners(numbers, f) / target - 0.05) / 0.95 - f
                )
            );
        Assert.InRange(late.Spawners(numbers, 0) / target, 0.1, 0.95);
        Near.Relative(CatchAt(0.8), advice.Tonnes, 1e-7);
        Near.Relative(CatchAt(0.7), AtPoint.Column(advice, "ofl_t")[2021], 1e-7);
    }

    // The Pacific Council's buffers for a P* of 0.45 in the third to the twelfth year, as the 2023 sablefish assessment has them.
    [Fact]
    public void APStarWithAGrowingSigmaGivesThePublishedBuffers()
    {
        Advice advice = Load("p_star = 0.45, sigma = 0.5, sigma_growth = 0.075", "[advice]\nyears = 12")
            .Advise();

        Assert.Equal(
            [0.935, 0.930, 0.926, 0.922, 0.917, 0.913, 0.909, 0.904, 0.900, 0.896],
            AtPoint.Column(advice, "buffer").Values.Skip(2).Select(buffer => Math.Round(buffer, 3))
        );
    }

    [Fact]
    public void AKnownCatchIsTakenFirstAndLimitsOnChangeHoldFromYearToYear()
    {
        AtPoint truth = Load(
            "kind = \"constant_F\", F_at = \"given\", F = 0.6",
            """
            limits = [{ kind = "max_change", share = 0.1 }]
            [advice]
            known_catches = [{ year = 2021, fleet = "trawl", landed_t = 2000 }]
            """
        );
        Advice advice = truth.Advise();

        double[] numbers = NumbersOf(truth, plain);
        double[] next = plain.NextYear(numbers, PlainStock.Root(f => plain.Catch(numbers, f) - 2));
        Assert.Equal(2022, advice.Year);
        Near.Relative(1000 * plain.Catch(next, 0.6), AtPoint.Column(advice, "ofl_t")[2022], 1e-8);
        Assert.Equal(
            [2000, 2200, 2420],
            AtPoint.Column(advice, "catch_t").Values.Select(tonnes => Math.Round(tonnes, 4))
        );
    }

    [Fact]
    public void BelowTheLowerPointThereIsALimitButNoCatch()
    {
        Advice advice = Load("lower = 0.9, upper = 1").Advise();

        Assert.Equal(0, advice.Tonnes);
        Assert.True(AtPoint.Column(advice, "ofl_t")[2021] > 1000);
    }

    [Theory]
    [InlineData("kind = \"ramp\", max_rate = 0.1", "", "takes a rule that sets F")]
    [InlineData("buffer = 0.9, p_star = 0.4", "", "give it or buffer")]
    [InlineData("spr = 40", "", "below 1")]
    [InlineData("limit_spr = 0.5", "", "at most spr")]
    [InlineData("lower = 0.5", "", "below 0.4")]
    [InlineData("buffers = [{ from = 2023, value = 1 }, { from = 2022, value = 1 }]", "", "must rise")]
    [InlineData(
        "",
        "[advice]\nknown_catches = [{ year = 2021, fleet = \"survey\", dead_t = 1 }]",
        "not a fishery"
    )]
    [InlineData(
        "",
        "[advice]\nknown_catches = [{ year = 2021, fleet = \"trawl\" }]",
        "either landed_t or dead_t"
    )]
    [InlineData(
        "",
        "[procedures.other]\nassessment.kind = \"perfect\"\nrule.kind = \"tier3\"",
        "needs numbers at age"
    )]
    public void ASlipIsRefusedByName(string rule, string rest, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Load(rule, rest).Advise()).Message);

    [Theory]
    [InlineData("kind = \"tier3\"", "recruitment_years")]
    [InlineData("p_star = 0.4", "State sigma")]
    public void ARuleThatTheFitCannotServeIsRefused(string rule, string cause) =>
        Assert.Contains(cause, Assert.Throws<InvalidModelException>(() => Load(rule).Advise()).Message);

    /// <summary>At the start of 2021, with recruits on the curve.</summary>
    private static double[] NumbersOf(AtPoint truth, PlainStock plain) =>
        [
            plain.Recruits(truth.Quantities["spawning_biomass_2020"]),
            .. truth.Model.CreateStockReader().Read(truth.Point).FinalNumbers[1..],
        ];

    private AtPoint Load(string rule, string rest = "", string model = "")
    {
        string config = $$"""
            {{PlainStock.Config.Replace("[model]", $"[model]\n{model}", StringComparison.Ordinal)}}
            [procedures.council]
            assessment = { kind = "posterior" }
            rule = { {{rule}} }
            {{rest}}
            """;
        Dictionary<string, double> truth = stock.Truth();
        return new(AssessmentLoader.Load(new(stock.Write(scratch.Root, config))), names =>
            [.. names.Select(name => truth[name])]
        );
    }
}
