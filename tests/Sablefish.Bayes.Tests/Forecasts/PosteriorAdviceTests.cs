using System.Text.Json.Nodes;
using CsCheck;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Tests.General;
using Sablefish.Bayes.Tests.Nsei;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>Advice from many draws, and the same rules in the closed loop.</summary>
[Collection(nameof(SmallStock))]
public sealed class PosteriorAdviceTests(SmallStock bc) : IDisposable
{
    private const string Procedure = """

        [procedures.council]
        assessment = { kind = "posterior", error_sd = 0 }

        """;

    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheAdviceIsTheMedianOfTheDrawsWhichAllTakeItBeforeTheNextYear()
    {
        const string Rule = "rule = { upper = 0.8 }\n";
        AtPoint[] draws = Draws(Rule);
        Advice pooled = Pool(draws);

        double first = draws.Select(draw => draw.Advise().Tonnes).Median();
        string known = Invariant(
            $"[advice]\nknown_catches = [{{ year = 2021, fleet = \"trawl\", landed_t = {first} }}]"
        );
        Advice[] after = [.. Draws(Rule + known).Select(draw => draw.Advise())];
        Near.Relative(first, pooled.Tonnes, 1e-8);
        Near.Relative(
            after.Select(each => each.Tonnes).Median(),
            AtPoint.Column(pooled, "catch_t")[2022],
            1e-8
        );

        // No recruit of 2021 is old enough to matter much, so each draw's own forecast says what the table must.
        JsonNode row = pooled.Decisions!.ToJson()[0]!;
        double[] statuses = [.. after.Select(each => AtPoint.Column(each, "status")[2022])];
        Near.Relative(statuses.Median(), (double)row["next_status"]!, 0.05);
        Assert.Equal(
            after.Count(each => AtPoint.Column(each, "ofl_t")[2021] < first) / 7.0,
            (double)row["p_overfishing"]!,
            1e-12
        );
    }

    [Fact]
    public void APStarWithNoSigmaTakesTheSpreadOfTheDrawsLimits()
    {
        double[] limits = [.. Draws("rule.kind = \"constant_F\"").Select(draw => draw.Advise().Tonnes)];

        Advice pooled = Pool(Draws("rule = { kind = \"constant_F\", p_star = 0.3 }"));

        double sigma = limits.Select(limit => Math.Log(limit)).StandardDeviation();
        Near.Relative(limits.Median() * Math.Exp(sigma * Normal.InvCDF(0, 1, 0.3)), pooled.Tonnes, 1e-8);
    }

    [Theory]
    [InlineData("kind = \"forty_ten\", upper = 0.2", "")]
    [InlineData("kind = \"tier3\"", "[model.reference]\nrecruitment_years = [1996, 2018]")]
    public async Task TheLoopBeginsWithTheAdviceAndSettlesAtTheRulesEquilibrium(string rule, string reference)
    {
        const string Future = "[simulation]\nstart = \"mode\"\nsigma_R = 0\nyears = 150\nreplicates = 1";
        string config = stock.Write(
            scratch.Root,
            $"{PlainStock.Config}{Procedure}rule = {{ {rule} }}\n{reference}\n{Future}"
        );
        (
            await Shell.Sablefish("run", config, "--mode-only", "--out", scratch["run"], "--threads", "1")
        ).Exits(0);

        JsonNode advice = (await Shell.Sablefish("advise", scratch["run"], "--format", "json")).Exits(0).Json;
        (await Shell.Sablefish("simulate", scratch["run"], "--threads", "1")).Exits(0);

        Dictionary<string, Array> path = ParquetGroups
            .Read(scratch["run/simulation/trajectories.parquet"])
            .Single()
            .ToDictionary();
        double[] limits = (double[])path["limit_t"];
        Near.Relative((double)advice["tac_t"]!, limits[0], 1e-8);
        Assert.Null(advice["decisions"]);
        if (reference.Length > 0)
            return;
        Near.Relative((double)advice["forecast"]![1]!["landings_t"]!, limits[1], 1e-8);
        Near.Relative(
            1000 * AssessmentRun.Open(scratch["run"]).Status.First(row => row.Quantity == "Y_SPR40").Value,
            limits[^1],
            1e-6
        );
    }

    [Fact]
    public async Task AnEnsembleWithReleasesIsAdvisedFromItsRunWithNoNewFit()
    {
        string config = SmallStock.Write(
            scratch.Root,
            $"{SmallStock.Settings}{Procedure}[advice]\noptions_t = [0, 1000, 5000]"
        );

        JsonNode advice = (await Shell.Sablefish("advise", config, "--run", bc.Run, "--format", "json"))
            .Exits(0)
            .Json;

        JsonNode year = advice["forecast"]![0]!;
        Assert.Equal(1985, (int)advice["year"]!);
        Assert.True((double)year["landings_t"]! < (double)year["catch_t"]!);
        double[] statuses =
        [
            .. advice["decisions"]!
                .AsArray()
                .Skip(2)
                .Where(row => (int)row!["year"]! == 1986)
                .Select(row => (double)row!["next_status"]!),
        ];
        Assert.Equal(3, statuses.Distinct().Count());
        Assert.Equal(statuses.OrderDescending(), statuses);
        Assert.Contains("--run", (await Shell.Sablefish("advise", config)).Exits(2).Error);
    }

    [Fact]
    public void AtAnyTotalFEachFisheryLandsItsShareAndTheseLandingsGiveThatFAgain()
    {
        FinishedRun run = FinishedRun.Open(bc.Run);
        var model = (AgeStructuredModel)run.Folder.LoadInputs().Models[0].Model;
        Forecaster forecaster = new(model.Objective);
        forecaster.Open(
            ForecastStock.Of(
                model.CreateStockReader().Read(run.Fits[0].ReadMode(model.ParameterNames)),
                model.LastYear
            )
        );

        Gen.Select(Gen.Double[0.001, 2], Gen.Bool)
            .Sample(
                (total, isDead) =>
                {
                    YearCatch year = forecaster.AtTotal(total);
                    YearCatch again = forecaster.Taking(
                        [.. (isDead ? year.Dead : year.Landings).Select(weight => new Quota(weight, isDead))],
                        maxF: 5
                    );

                    Assert.Equal(total, year.F.Sum(), 1e-12);
                    foreach ((int g, Fleet fishery) in model.Parts.Fisheries.Index())
                    {
                        Assert.Equal(fishery.Share, year.Landings[g] / year.Landings.Sum(), 1e-9);
                        Assert.Equal(year.F[g], again.F[g], 1e-8);
                    }
                },
                threads: 1
            );
    }

    private static Advice Pool(AtPoint[] draws) => draws[0].Advise([.. draws.Select(draw => draw.Point)]);

    /// <summary>Seven stocks of different sizes.</summary>
    private AtPoint[] Draws(string keys)
    {
        Assessment assessment = AssessmentLoader.Load(
            new(stock.Write(scratch.Root, PlainStock.Config + Procedure + keys))
        );
        Dictionary<string, double> truth = stock.Truth();
        return
        [
            .. from larger in (double[])[0.3, 0, 0.05, 0.6, 0.1, 0.2, 0.4]
            select new AtPoint(assessment, names =>
                [.. names.Select(name => truth[name] + (name == "logit_R0" ? larger : 0))]
            ),
        ];
    }
}
