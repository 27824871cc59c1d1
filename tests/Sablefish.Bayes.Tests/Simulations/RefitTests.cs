using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Tests.General;
using static System.FormattableString;
using static Sablefish.Bayes.Tests.RefitLoop;

namespace Sablefish.Bayes.Tests;

/// <summary>The age-structured model, fitted again in each year of the closed loop.</summary>
public sealed class RefitTests(ShortLivedLoop shortLived, SablefishLoop sablefish)
    : IClassFixture<ShortLivedLoop>,
        IClassFixture<SablefishLoop>
{
    private const string Exact = "simulation.survey_sd = 0\nsimulation.exact_samples = true\n";

    // Each year class is the median of its prior, so that the prior pulls no estimate from the truth.
    private static readonly string MedianRecruits = Invariant(
        $"simulation.sigma_R = 0\nsimulation.recruitment.times = {Math.Exp(-SimulatedStock.SigmaR * SimulatedStock.SigmaR / 2)}\n"
    );

    [Fact]
    public async Task WithoutErrorItRecoversAShortLivedStock()
    {
        Simulated loop = await shortLived.Simulate(Exact + MedianRecruits + Refit, years: 12);

        Assert.All(await loop.Errors(), error => Assert.Equal(0, error, tolerance: 1e-3));
        Assert.Equal(12, loop.Statistic("fits"));
    }

    [Fact]
    public async Task WithoutErrorItRecoversSablefishFromReleasesAndLengthsToo()
    {
        const string Samples = """
            simulation.sigma_R = 0
            simulation.samples = [
              { fleet = "trap", kind = "length", fish = 500 },
              { fleet = "trap", kind = "release" },
              { fleet = "trawl", kind = "release" },
            ]

            """;

        Simulated loop = await sablefish.Simulate(Exact + Samples + Refit);

        Assert.All(await loop.Errors(), error => Assert.Equal(0, error, tolerance: 1e-3));
    }

    [Fact]
    public async Task ItsBiasIsThatOfTheTrajectoriesAndIsSmallForTheTrueModel()
    {
        Simulated loop = await shortLived.Simulate(Refit, years: 6, replicates: 15);

        double[] errors = await loop.Errors();
        double[] last = [.. errors.Where((_, row) => row % 6 == 5)];
        Dictionary<string, string> reported = loop.Rows("bias.csv")
            .Single(row =>
                row["model"] == "Composite" && row["quantity"] == "spawning_biomass" && row["year"] == "2026"
            );
        Assert.Equal(last.Median(), reported.Number("median"), tolerance: 1e-12);
        Assert.Equal(
            100 * errors.Chunk(6).Select(Statistics.Median).Median(),
            loop.Statistic("median_bias_percent"),
            tolerance: 1e-9
        );
        Assert.InRange(last.StandardDeviation(), 0.02, 0.25);
        Assert.Equal(0, last.Average(), tolerance: 3 * last.StandardDeviation() / Math.Sqrt(last.Length));
        Assert.Contains("Bias of the assessment", File.ReadAllText(loop["report.html"]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task NaturalMortalityAssumedTooHighLeadsToOverfishing(bool ofSablefish)
    {
        const string Procedures = """
            [procedures.refit]
            assessment.kind = "age_structured"
            rule = { kind = "constant_F", spr = 0.4 }

            [procedures.wrong]
            from = "refit"
            assessment.from = "highM"
            """;
        RefitLoop stock = ofSablefish ? sablefish : shortLived;

        Simulated loop = await stock.Simulate(
            Exact + (ofSablefish ? "simulation.sigma_R = 0\n" : MedianRecruits) + Procedures
        );

        double[][] rates = [.. (await loop.Series("harvest_rate")).Chunk(8)];
        double[] biomass = await loop.Series("spawning_biomass_t");
        Assert.All(rates[0].Zip(rates[1]), year => Assert.True(year.Second > 1.2 * year.First, $"{year}"));
        Assert.InRange(biomass[15] / biomass[7], 0, 0.92);
    }

    [Fact]
    public async Task KeysOfTheModelInTheProcedureDoWhatACaseDoes()
    {
        const string Procedures = """

            [procedures.asCase]
            from = "refit"
            assessment.from = "highM"

            [procedures.inline]
            from = "refit"
            assessment.model.priors.M = { kind = "fixed", value = 0.325 }
            """;

        double[][] limits =
        [
            .. (await (await shortLived.Simulate(Refit + Procedures, years: 3)).Series("limit_t")).Chunk(3),
        ];

        Assert.All(limits[1].Zip(limits[2]), year =>
            Assert.Equal(year.First, year.Second, tolerance: 1e-3 * year.First)
        );
        Assert.True(limits[1][0] > 1.05 * limits[0][0]);
    }

    [Fact]
    public async Task TheLimitStandsBetweenAssessments()
    {
        Simulated loop = await shortLived.Simulate(Refit + "\nassessment.every = 3");

        double[] limits = await loop.Series("limit_t");
        Assert.Equal([3, 3, 2], limits.CountBy(limit => limit).Select(each => each.Value));
        Assert.Equal(3, loop.Statistic("fits"));
        Assert.Equal(["2021", "2024", "2027"], loop.Rows("bias.csv").Select(row => row["year"]).Distinct());
    }

    [Fact]
    public async Task ALagWithholdsAllButTheLandings()
    {
        Watcher watched = await Watch(Refit + "\nassessment.lag = 1\nassessment.sample_lag = 2", years: 5);

        Dictionary<string, int> latest = watched
            .Refit.Latest.Value.Model.Parts.Observations.Where(data => data.Years.Count > 0)
            .GroupBy(data => data.Source)
            .ToDictionary(source => source.Key, source => source.Max(data => data.Years[^1]));
        Assert.Equal(
            new()
            {
                ["catch"] = 2024,
                ["index"] = 2023,
                ["age"] = 2022,
            },
            latest
        );
    }

    [Fact]
    public async Task NamedLastYearsMoveWithTheData()
    {
        const string Keys = """

            assessment.model.last_rec_year = 2018
            assessment.model.fleets.trawl.beta.deviations = { sd = 0.1, first_year = 2018, last_year = 2020 }
            assessment.model.priors.M.deviations = { sd = 0.1, first_year = 2001, last_year = 2002 }
            """;

        IReadOnlyList<string> names = (await Watch(Refit + Keys, years: 4))
            .Refit
            .Latest
            .Value
            .Model
            .ParameterNames;

        string Last(string vector) => names.Last(name => name.StartsWith(vector, StringComparison.Ordinal));
        Assert.Equal(
            ["rec_dev_2021", "beta_trawl_dev_2023", "M_dev_2002"],
            [Last("rec_dev"), Last("beta_trawl_dev"), Last("M_dev")]
        );
    }

    [Fact]
    public async Task WarmStartsReachTheModeOfAFreshSearchInFewSteps()
    {
        Watcher watched = await Watch(Refit, years: 10);

        (Models.AgeStructuredModel model, double[] mode) = watched.Refit.Latest.Value;
        Mode fresh = ModeFinder.Find(model.Target(""), 1, default);
        Assert.Equal(-fresh.LogDensity, model.CreateObjectiveParts()(mode).Objective, tolerance: 1e-6);
        Assert.All(watched.Fits, fit => Assert.Equal(FitStatus.Converged, fit.Status));
        Assert.InRange(watched.Fits.Average(fit => fit.Iterations), 1, 30);
    }

    [Fact]
    public async Task APStarGetsTheStandardErrorOfAFreshSearch()
    {
        const string Buffered =
            "[procedures.refit]\nassessment.kind = 'age_structured'\nrule = { kind = 'forty_ten', p_star = 0.4 }";
        Watcher watched = await Watch(Buffered, years: 10);

        Models.AgeStructuredModel model = watched.Refit.Latest.Value.Model;
        SamplingTarget target = model.Target("");
        Storage.Runs.Estimate fresh = Status
            .ModeEstimates.Of(target, model.Quantities, ModeFinder.Find(target, 1, default))
            .Single(estimate => estimate.Quantity == "B2030");
        Assert.Equal(
            fresh.Sd.Value / fresh.Value,
            watched.Estimate.Error / watched.Estimate.Biomass,
            tolerance: 1e-4
        );
    }

    [Fact]
    public async Task AFitThatFailsIsCountedAndTheLimitStands()
    {
        // The assessment lets F be no more than was ever seen, and so cannot take the catches that its rule then allows.
        const string Greedy = """
            [procedures.refit]
            assessment = { kind = "age_structured", model.F_max = 0.8, model.priors.R0 = { kind = "fixed", value = 30 } }
            rule = { kind = "constant", max_rate = 0.7 }
            """;

        Simulated loop = await shortLived.Simulate(Greedy, years: 4);

        double[] limits = await loop.Series("limit_t");
        int[] failed =
        [
            .. (await loop.Series("fit_status"))
                .Index()
                .Where(year => year.Item == 2)
                .Select(year => year.Index),
        ];
        Assert.NotEmpty(failed);
        Assert.Equal(failed.Length, loop.Statistic("failed_fits"));
        Assert.All(failed, year => Assert.Equal(limits[year - 1], limits[year]));
    }

    [Fact]
    public async Task ResultsDependOnNeitherThreadsNorShardsNorInterruptions()
    {
        const string Keys = "simulation.mortality_error.sd = 0.1\n" + Refit;
        Simulated whole = await shortLived.Simulate(Keys, years: 2, replicates: 41, "--threads", "1");
        string[] command = shortLived.Command(Keys, years: 2, replicates: 41);

        (await Shell.Sablefish([.. command, "--shard", "3/3"])).Exits(0);
        using CancellationTokenSource interruption = new();
        SimulationListener interrupter = new(
            _ => { },
            (_, done, _) => interruption.CancelAfter(done > 1 ? 0 : Timeout.Infinite)
        );
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() =>
            SimulationJob.RunAsync(
                new(shortLived.Run) { Config = command[3], Folder = command[^1] },
                new(1, interruption.Token),
                interrupter
            )
        );
        Assert.NotEmpty(Directory.GetFiles(Path.Combine(command[^1], "blocks"), "*.bin"));
        (await Shell.Sablefish([.. command, "--threads", "3"])).Exits(0);

        Assert.All(["trajectories.parquet", "bias.csv"], file =>
            Assert.Equal(File.ReadAllBytes(whole[file]), File.ReadAllBytes(Path.Combine(command[^1], file)))
        );
    }

    [Theory]
    [InlineData("", "assessment.from = 'hihgM'", "there is no model 'hihgM' to fit")]
    [InlineData("", "assessment.model = 'highM'", "Name a member or case with `from`")]
    [InlineData("", "assessment.model.sigma = 1", "unknown key 'model.sigma'")]
    [InlineData("", "assessment.model.last_year = 2018", "end in 2018")]
    [InlineData(
        "simulation.samples = [{ fleet = 'trol' }]",
        "",
        "samples names 'trol', but the fleets are: trawl, survey"
    )]
    [InlineData("simulation.samples = [{ fleet = 'trawl' }, { fleet = 'trawl' }]", "", "are listed twice")]
    [InlineData(
        "simulation.samples = [{ fleet = 'trawl', kind = 'release' }]",
        "",
        "fits no release data of 'trawl'"
    )]
    public async Task WhatCannotBeDoneIsRefusedByName(string future, string assessment, string expected)
    {
        Outcome outcome = await Shell.Sablefish(shortLived.Command($"{future}\n{Refit}\n{assessment}", 3, 1));

        Assert.Contains(expected, outcome.Exits(2).Error);
    }

    [Theory]
    [InlineData("{ kind = 'ramp', max_rate = 0.1 }")]
    [InlineData("{ kind = 'forty_ten' }")]
    public async Task AdviceIsTheFirstLimitOfTheLoop(string rule)
    {
        string procedure = $"\n[procedures.refit]\nassessment.kind = 'age_structured'\nrule = {rule}\n";
        string config = Path.ChangeExtension(shortLived.Config, "advice.toml");
        File.WriteAllText(config, File.ReadAllText(shortLived.Config) + procedure);

        Outcome advice = await Shell.Sablefish("advise", config, "--procedure", "refit", "--format", "json");

        double first = (await (await shortLived.Simulate(procedure, years: 2)).Series("limit_t"))[0];
        Assert.True(first > 0);
        Assert.Equal(first, (double)advice.Exits(0).Json["tac_t"], tolerance: 1e-9 * first);
    }

    private async Task<Watcher> Watch(string keys, int years)
    {
        SimulationPlan plan = await SimulationPlan.MakeAsync(
            new(shortLived.Run) { Config = shortLived.Command(keys, years, 1)[3] },
            new Workers(1, default),
            _ => { }
        );
        Watcher watcher = null;
        plan.Models[0]
            .Project(0, [new("watched", data => watcher = new(new(plan.Candidates[0].Settings, data)))]);
        return watcher;
    }

    private sealed class Watcher(ComposedProcedure procedure) : IProcedure
    {
        public RefitAssessment Refit => (RefitAssessment)procedure.Assessment;

        public List<FitOutcome> Fits { get; } = [];

        public StockEstimate Estimate => procedure.Decisions[0].Estimate;

        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            procedure.SetLimits(data, limits);
            Fits.Add(procedure.Fit);
        }
    }
}
