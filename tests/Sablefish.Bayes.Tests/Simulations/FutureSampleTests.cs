using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Monitoring;

namespace Sablefish.Bayes.Tests;

/// <summary>The samples, the mortality and the year of rebuilding of a projection.</summary>
public sealed class FutureSampleTests(ShortLivedLoop stock, SablefishLoop sablefish)
    : IClassFixture<ShortLivedLoop>,
        IClassFixture<SablefishLoop>
{
    private const string Perfect =
        "\n[procedures.perfect]\nassessment.kind = 'perfect'\nrule = { kind = 'constant', times_umsy = 0.5 }\n";

    [Fact]
    public async Task AnExactSampleIsTheCatchAtAge()
    {
        const string Keys = "simulation.exact_samples = true\nsimulation.sigma_R = 0" + Perfect;
        Simulated loop = await stock.Simulate(Keys, years: 2);
        Task<double[]> State(string name) => SimulateTests.Column(loop["states.parquet"], name);
        (double[] numbers, double[] m, double[] selected) = (
            await State("numbers_millions"),
            await State("M"),
            await State("selectivity_trawl")
        );
        numbers[0] = (await loop.Series("recruits_millions"))[0];
        double f = (await loop.Series("F_trawl"))[0];
        double Caught(double n, int age) =>
            n
            * f
            * selected[age]
            / (m[age] + f * selected[age])
            * (1 - Math.Exp(-m[age] - f * selected[age]));
        double[] caught = [.. numbers.Select(Caught)];

        FleetData data = await Collect(stock, Keys, years: 2, limit: (await loop.Series("limit_t"))[0]);

        LabelledSample sample = data.Ages.Single(each => each.Sample is { Year: 2021, Fleet: "trawl" });
        Assert.Equal(Enumerable.Range(1, 10).Select(age => (double)age), sample.Classes);
        Assert.All(caught.Zip(sample.Sample.Proportions), age =>
            Assert.Equal(age.First / caught.Sum(), age.Second, tolerance: 1e-9)
        );
    }

    [Theory]
    [InlineData("", 150)]
    [InlineData("simulation.sampling_effort = 4", 600)]
    [InlineData("simulation.samples = [{ fleet = 'trawl', fish = 40 }, { fleet = 'survey', fish = 40 }]", 40)]
    public async Task CountsScatterAsSoManyFishWould(string keys, double fish)
    {
        CompositionSample[] expected = Simulated(
            (await Collect(stock, "simulation.exact_samples = true" + Perfect, years: 60)).Ages,
            2020
        );
        CompositionSample[] drawn = Simulated((await Collect(stock, keys + Perfect, years: 60)).Ages, 2020);

        // Pearson's statistic of ten classes has a mean of 9, and a variance near 18.
        double[] pearson =
        [
            .. drawn.Zip(expected, (sample, exact) =>
                sample.Proportions.Zip(exact.Proportions, (p, e) => fish * (p - e) * (p - e) / e).Sum()
            ),
        ];
        Assert.Equal(2 * 59, pearson.Length);
        Assert.Equal(
            9,
            pearson.Average(),
            tolerance: 3 * pearson.StandardDeviation() / Math.Sqrt(pearson.Length)
        );
        Assert.All(drawn, sample => Assert.Equal(fish, sample.SampleSize));
    }

    [Fact]
    public async Task FourTimesTheEffortHalvesTheScatterOfALogisticNormal()
    {
        async Task<double[]> LogRatios(string keys) =>
            [
                .. Simulated(
                        (
                            await Collect(
                                sablefish,
                                $"simulation.samples = [{{ fleet = 'trap' }}]\n{keys}{Perfect}",
                                years: 5
                            )
                        ).Ages,
                        2021
                    )
                    .Select(sample => Math.Log(sample.Proportions[5] / sample.Proportions[6])),
            ];

        double[] exact = await LogRatios("simulation.exact_samples = true");
        double[] usual = await LogRatios("");
        double[] more = await LogRatios("simulation.sampling_effort = 4");

        Assert.All(exact.Index(), each =>
            Assert.Equal((usual[each.Index] - each.Item) / 2, more[each.Index] - each.Item, tolerance: 1e-9)
        );
        Assert.NotEqual(exact, usual);
    }

    [Fact]
    public async Task SamplesFollowTheirScheduleTheSurveysAndTheFishery()
    {
        const string Keys =
            "simulation.survey_every = 2\nsimulation.samples = [{ fleet = 'trawl', every = 3 }, { fleet = 'survey' }]"
            + Perfect;
        static int[] Years(FleetData data, string fleet) =>
            [
                .. Simulated(data.Ages, 2020)
                    .Where(sample => sample.Fleet == fleet)
                    .Select(sample => sample.Year),
            ];

        FleetData fished = await Collect(stock, Keys, years: 8);
        FleetData closed = await Collect(stock, Keys, years: 8, limit: 0);

        Assert.Equal([2023, 2026], Years(fished, "trawl"));
        Assert.Equal([2022, 2024, 2026], Years(fished, "survey"));
        Assert.Empty(Years(closed, "trawl"));
    }

    [ProgramFact("sh")]
    public async Task OnlyProtocolTwoIsSentTheSamples()
    {
        using ScratchFolder scratch = new();
        File.WriteAllText(
            scratch["rule.sh"],
            """
            while read -r question; do
              printf '%s\n' "$question" > "$1"; year=${question#*'"year":'}
              printf '{"year":%s,"limits_t":{"all":1000}}\n' "${year%%,*}"
            done
            """
        );
        string Program(int protocol) =>
            $"[procedures.v{protocol}]\nprogram = ['sh', '{scratch["rule.sh"]}', '{scratch[$"{protocol}.json"]}']\nprotocol = {protocol}\n";

        await stock.Simulate(Program(1) + Program(2), years: 3, replicates: 1, "--allow-programs");

        JsonObject first = JsonNode.Parse(File.ReadAllText(scratch["1.json"])).AsObject();
        JsonObject second = JsonNode.Parse(File.ReadAllText(scratch["2.json"])).AsObject();
        Assert.Equal(
            ["catches", "ages", "lengths"],
            second.Select(key => key.Key).Except(first.Select(key => key.Key))
        );
        Assert.Equal([1, 2], [(int)first["protocol"], (int)second["protocol"]]);
        Assert.Equal(2 * (25 + 2), second["ages"].AsArray().Count);
        Assert.Equal(2022, (int)second["ages"].AsArray()[^1]["year"]);
        Assert.Equal(1000, (double)second["catches"].AsArray()[^1]["landed_t"], tolerance: 1e-6);
    }

    [RArrowFact]
    public async Task AProcedureInRReadsTheSamplesAsDataFrames()
    {
        using ScratchFolder scratch = new();
        File.WriteAllText(
            scratch["rule.R"],
            $$"""
            source(r"({{Places.Repository("clients/r/R/procedure.R")}})")
            sablefish_procedure(function(data) {
              stopifnot(nrow(data$lengths) == 0, max(data$catches$year) == data$year - 1)
              with(subset(data$ages, year == data$year - 1 & fleet == "survey"), 100 * sum(age * proportion))
            })
            """
        );
        string keys =
            $"[procedures.inR]\nprogram = ['{RArrowFactAttribute.Rscript}', '{scratch["rule.R"]}']\nprotocol = 2\n";

        double[] limits = await (
            await stock.Simulate(keys, years: 2, replicates: 1, "--allow-programs")
        ).Series("limit_t");

        LabelledSample sample = (await Collect(stock, Perfect, years: 2, limits[0])).Ages.Last(each =>
            each.Sample.Fleet == "survey"
        );
        Assert.Equal(
            100 * sample.Classes.Zip(sample.Sample.Proportions, (age, share) => age * share).Sum(),
            limits[1],
            tolerance: 1e-9
        );
    }

    [Fact]
    public void FactorsOfMortalityHaveTheirMeanSdAndAutocorrelation()
    {
        double[] normals = new double[40_000];
        new RandomStream(1, "", "").FillNormal(normals);

        double[] factors = new MortalityError(Sd: 0.4, Autocorrelation: 0.6).Factors(normals);

        double[] logs = [.. factors.Select(factor => Math.Log(factor))];
        Assert.Equal(1, factors.Average(), tolerance: 0.015);
        Assert.Equal(0.4, logs.StandardDeviation(), tolerance: 0.01);
        Assert.Equal(0.6, Correlation.Pearson(logs[1..], logs[..^1]), tolerance: 0.015);
    }

    [Fact]
    public async Task ProcessErrorInMortalityScalesTheSurvivalOfAnUnfishedYear()
    {
        const string Unfished =
            "simulation.sigma_R = 0\n[procedures.none]\nassessment.kind = 'perfect'\nrule = { kind = 'constant', times_umsy = 0 }";
        Simulated usual = await stock.Simulate("simulation.survey_sd = 0\n" + Unfished, years: 2);
        Simulated varied = await stock.Simulate(
            "simulation.survey_sd = 0\nsimulation.mortality_error.sd = 0.5\n" + Unfished,
            years: 2,
            replicates: 400
        );

        // The survey is at mid-year, so its first value shows that year's M.
        double m = (await SimulateTests.Column(usual["states.parquet"], "M"))[0];
        double index = (await usual.Series("index_survey"))[0];
        double[] logFactors =
        [
            .. (await varied.Series("index_survey"))
                .Chunk(2)
                .Select(years => Math.Log(1 - 2 * Math.Log(years[0] / index) / m)),
        ];
        Assert.Equal(-0.125, logFactors.Average(), tolerance: 3 * 0.5 / 20);
        Assert.Equal(0.5, logFactors.StandardDeviation(), tolerance: 3 * 0.5 / 28);
    }

    [Fact]
    public async Task TheYearOfRebuildingIsTheFirstWithThatShareOfReplicatesAtTheTarget()
    {
        const string Keys = """
            objectives.rebuilding = { target = 2, probability = 0.7 }
            procedures.closed = { assessment.kind = "perfect", rule = { kind = "constant", times_umsy = 0 } }
            procedures.hard = { assessment.kind = "perfect", rule = { kind = "constant", times_umsy = 2 } }
            """;

        Simulated loop = await stock.Simulate(Keys, years: 20, replicates: 30);

        double bmsy = (await SimulateTests.Column(loop["replicates.parquet"], "Bmsy_t"))[0];
        double[][] closed =
        [
            .. (await loop.Series("spawning_biomass_t")).Chunk(20).Where((_, i) => i % 2 == 0),
        ];
        int first = Enumerable.Range(0, 20).First(t => closed.Count(path => path[t] >= 2 * bmsy) >= 21);
        Assert.InRange(first, 1, 19);
        Assert.Equal(2021 + first, loop.Statistic("rebuilding_year", "closed"));
        Assert.Equal(double.NaN, loop.Statistic("rebuilding_year", "hard"));
    }

    private static CompositionSample[] Simulated(IEnumerable<LabelledSample> samples, int lastRealYear) =>
        [.. samples.Select(each => each.Sample).Where(sample => sample.Year > lastRealYear)];

    /// <summary>What a procedure that keeps one limit sees in the last year of the first replicate.</summary>
    private static async Task<FleetData> Collect(RefitLoop loop, string keys, int years, double limit = 1000)
    {
        SimulationPlan plan = await SimulationPlan.MakeAsync(
            new(loop.Run) { Config = loop.Command(keys, years, 1)[3] },
            new Workers(1, default),
            _ => { }
        );
        Collector collector = new(limit);
        plan.Models[0].Project(0, [new("collector", _ => collector)]);
        return collector.Seen;
    }

    private sealed class Collector(double limit) : IProcedure
    {
        public FleetData Seen { get; private set; }

        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            Seen = FleetData.Of(data);
            limits[0] = limit;
        }
    }
}
