using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Nsei;
using Sablefish.Bayes.Simulation.Procedures;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The ABC as a procedure, in <c>advise</c> and in the closed loop; and the reviews of a sampled fit.</summary>
public sealed class NseiLoopTests : IDisposable
{
    private const double PoundsPerTonne = 2204.62;

    private const string Procedures = """
        procedures.capped = { assessment.kind = "abc", limits = [{ kind = "max_change", share = 0.15 }] }
        procedures.slow = { assessment.kind = "abc", limits = [{ kind = "slow_up_fast_down" }] }
        procedures.most.assessment.kind = "abc"
        procedures.survey = { assessment = { kind = "survey_mean", index = "survey" }, rule = { kind = "constant", multiplier = 2000 } }

        """;

    private readonly NseiFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("max_change", "capped", 500_000)]
    [InlineData("slow_up_fast_down", "slow", 500_000)]
    [InlineData("slow_up_fast_down", "slow", 5_000_000)]
    [InlineData("none", "most", 500_000)]
    public async Task TheAdviceAndTheFirstSimulatedLimitAreTheRunsAbc(
        string limit,
        string procedure,
        int previous
    )
    {
        folder.Configure(
            $"{Procedures}model.sigma_R = 0.6\nsimulation = {{ start = \"mode\", replicates = 2 }}\n"
                + $"abc = {{ procedure = \"{limit}\", previous_abc_lb = {previous}, previous_year = 2019 }}"
        );
        (await Shell.Sablefish("run", folder.Config, "--mode-only", "--out", folder["run"])).Exits(0);

        Outcome advice = (await Advise(procedure)).Exits(0);
        Outcome simulated = await Shell.Sablefish(
            "simulate",
            folder["run"],
            "--procedures",
            $"{procedure},survey",
            "--format",
            "csv"
        );

        Near.Relative(Abc("recommended_ABC_lb"), PoundsPerTonne * (double)advice.Json["tac_t"], 1e-12);
        Near.Relative(
            Abc("recommended_ABC_lb"),
            PoundsPerTonne * simulated.Exits(0).Rows[0].Number("catch_2020_t"),
            1e-7
        );
        Assert.DoesNotContain("the run recommends", advice.Error);
        Assert.Equal(previous > 1e6, advice.Error.Contains("EXCEEDS"));
    }

    [Fact]
    public async Task AdviceNeedsTheFitOfThisVeryConfigAndSaysWhereItDepartsFromIt()
    {
        const string Config =
            Procedures + "abc = { previous_abc_lb = 5e5, previous_year = 2019 }\nmodel.sigma_R = 0.6\n";
        folder.Configure(Config);
        (await Shell.Sablefish("run", folder.Config, "--mode-only", "--out", folder["run"])).Exits(0);

        Assert.Contains(
            "the run recommends 575,000 lb",
            (await Advise("most")).Exits(0).Error.ReplaceLineEndings(" ")
        );
        Assert.Contains("takes no run", (await Advise("survey")).Exits(2).Error);

        // This key changes the ABC, and leaves the objective as it was.
        folder.Configure(Config + "model.spr_unfished = \"terminal\"");
        Assert.Contains("'base' differs in spr_unfished", (await Advise("capped")).Exits(2).Error);
        folder.Configure(Config);
        folder.Edit("data/indices.csv", "^2019,mark_recapture,[^,]*", "2019,mark_recapture,2.5");
        Assert.Contains("the data of 'base' differ", (await Advise("capped")).Exits(2).Error);
    }

    [Fact]
    public async Task AProductionModelDoesNotTakeThePriorsOfTheBcStock()
    {
        folder.Configure("procedures.fitted.rule.max_rate = 0.05");

        Outcome outcome = await Shell.Sablefish("advise", folder.Config, "--procedure", "fitted");

        Assert.Contains("msy_t.mean", outcome.Exits(2).Error);
    }

    [Fact]
    public async Task ASampledFitIsAdvisedOnSimulatedAndReviewed()
    {
        folder.Configure(
            Procedures
                + "model = { last_year = 2004, sigma_R = 0.6, weights.length_survey_male = 0 }\nabc.procedure = \"none\"\n"
                + "sampler = { warmup = 60, draws = 50, chains = 2, max_tree_depth = 5 }"
        );
        (await Shell.Sablefish("run", folder.Config, "--out", folder["run"])).Exits(3);

        Outcome advice = (await Advise("most")).Exits(3);
        await Shell.Sablefish(
            "simulate",
            folder["run"],
            "--procedures",
            "most",
            "--replicates",
            "4",
            "--allow-unconverged"
        );
        Outcome loo = await Shell.Sablefish("loo", folder["run"], "--pointwise", "--format", "csv");
        Outcome scaled = await Shell.Sablefish("powerscale", folder["run"], "--format", "csv");

        Assert.Contains("NOT CONVERGED", advice.Error);
        Near.Relative(Abc("max_ABC_lb"), PoundsPerTonne * (double)advice.Json["tac_t"], 1e-12);
        double[] limits = await SimulateTests.Column(
            folder["run/simulation/trajectories.parquet"],
            "limit_t"
        );
        Assert.Equal(4, limits.Count(limit => limit == (double)advice.Json["tac_t"]));

        // The survey has samples from 1997, and the fishery from 2002. A series of no weight is no part of the posterior.
        Assert.Equal(8 + 3, loo.Rows.Count(row => row["source"] == "age"));
        Assert.Equal(8 + 2 * 3, loo.Rows.Count(row => row["source"] == "length"));
        Assert.Contains("q_mark_recapture", scaled.Output);
    }

    [Theory]
    [InlineData("paper", "selected")]
    [InlineData("paper", "retained")]
    [InlineData("balanced", "retained")]
    public void AHindcastWithTheLaterFitsRecruitsAndLandingsIsThatFit(string equation, string exploitable)
    {
        // With every deviation at 0, the hindcast's expected year classes are the history's.
        string keys = $"catch_equation = \"{equation}\", exploitable = \"{exploitable}\", sigma_R = 0.6";
        folder.Configure($"model = {{ {keys} }}");
        NseiModel full = folder.Model();
        folder.Configure($"model = {{ {keys}, last_year = 2015 }}");
        NseiModel peel = folder.Model();
        double[] point = full.Parameters.Vector.Start;
        double[] landings = [.. full.CreateStockReader().Read(point).Landings.Select(year => year[0])];
        ModelParts later = full.Parts with
        {
            Fleets = [full.Parts.Fleets[0] with { Landings = landings }, .. full.Parts.Fleets.Skip(1)],
        };

        Dictionary<string, double[]> forecast = new Hindcast(peel, later).Indices(
            peel.Parameters.Vector.Start,
            4
        );

        IStockDescription description = full.Describe();
        var fitted = description
            .Observations.Zip(description.Fit(point).Expected)
            .Where(each => each.First is { Source: "index", Year: > 2015 });
        Assert.Equal(3, fitted.DistinctBy(each => each.First.Fleet).Count());
        Assert.All(fitted, each =>
            Near.Relative(each.Second, forecast[each.First.Fleet][each.First.Year - 2016], 1e-7)
        );
    }

    [Fact]
    public void WithNoErrorEachLimitIsTheAbcOfAFitThatKnewTheStock()
    {
        folder.Configure("model = { sigma_R = 0.6, last_year = 2014 }");
        NseiModel model = folder.Model();
        double[] point = model.Parameters.Vector.Start;
        AbcAssessment exact = new()
        {
            ErrorSd = 0,
            RunEstimate = model.CreateAbcRule().At(point).AtTarget().Abc,
        };
        (ClosedLoop loop, TrajectoryLayout layout) = Loop(model, years: 5);

        Trajectory path = loop.Run(point, 0, [Procedure(exact)])[0];

        // A model of five more years, whose parameters give it the projection's recruits and F.
        folder.Configure("model.sigma_R = 0.6");
        NseiModel longer = folder.Model();
        Dictionary<string, double> values = longer
            .ParameterNames.Zip(longer.Parameters.Vector.Start)
            .ToDictionary();
        for (int t = 0; t < 5; t++)
        {
            values[$"rec_dev_{2015 + t}"] =
                Math.Log(1e6 * path[layout.SeriesAt("recruits_millions")][t]) - values["log_R_mean"];
            values[$"F_dev_{2015 + t}"] =
                Math.Log(path[layout.SeriesAt("F_fishery")][t]) - values["log_F_mean"];
        }
        double[] abc = longer.CreateAbcRule().At([.. values.Values]).MaxAbcByYear();

        // The procedure does not know the year's recruits, of which the fishery selects 4 in 100,000.
        for (int t = 0; t < 5; t++)
            Near.Relative(abc[35 + t], PoundsPerTonne * path[layout.SeriesAt(ClosedLoop.Limit)][t], 1e-5);
    }

    [Fact]
    public void TheRunsErrorFadesIntoOneOfTheStatedSize()
    {
        const int Replicates = 400;
        folder.Configure("model.sigma_R = 0.6");
        NseiModel model = folder.Model();
        double[] point = model.Parameters.Vector.Start;
        double truth = model.CreateAbcRule().At(point).AtTarget().Abc;
        (ClosedLoop loop, TrajectoryLayout layout) = Loop(model, years: 2);

        // Both take the same first catch, so their second limits differ by the error alone.
        AbcAssessment noisy = new()
        {
            ErrorSd = 0.3,
            Autocorrelation = 0.6,
            RunEstimate = 1.5 * truth,
        };
        Candidate[] pair = [Procedure(noisy), Procedure(noisy with { ErrorSd = 0, Autocorrelation = 0 })];
        int limit = layout.SeriesAt(ClosedLoop.Limit);
        double[] errors =
        [
            .. Enumerable
                .Range(0, Replicates)
                .Select(i => loop.Run(point, i, pair))
                .Select(paths => Math.Log(paths[0][limit][1] / paths[1][limit][1])),
        ];

        double sd = 0.3 * 0.8;
        Assert.Equal(0.6 * Math.Log(1.5), errors.Mean(), 4 * sd / Math.Sqrt(Replicates));
        Assert.Equal(sd, errors.StandardDeviation(), 4 * sd / Math.Sqrt(2 * Replicates));
    }

    private static Candidate Procedure(AbcAssessment assessment) =>
        Candidate.Of(new("abc", assessment, [new ConstantRule(1)], []));

    private static (ClosedLoop, TrajectoryLayout) Loop(NseiModel model, int years)
    {
        AgeStructuredOperatingModel truth = new(
            new(model, model.Layout.Data.Observed),
            new() { ProxySpr = 0.5 },
            years
        );
        return (new(truth, years, seed: 1), ClosedLoop.LayoutOf(truth, years));
    }

    private Task<Outcome> Advise(string procedure) =>
        Shell.Sablefish(
            "advise",
            folder.Config,
            "--procedure",
            procedure,
            "--run",
            folder["run"],
            "--format",
            "json"
        );

    private double Abc(string quantity) =>
        Csv.Rows(File.ReadAllText(folder["run/abc.csv"]))
            .Single(row => row["quantity"] == quantity)
            .Number("value");
}
