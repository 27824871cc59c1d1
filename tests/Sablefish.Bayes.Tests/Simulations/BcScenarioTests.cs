using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;
using Path = System.Collections.Generic.Dictionary<string, double[]>;

namespace Sablefish.Bayes.Tests;

/// <summary>Each key that changes the future, from its TOML to a closed form, at the point where the search for the mode starts.</summary>
public sealed class BcScenarioTests : IDisposable
{
    private const string NoNoise = "sigma_R = 0\nsurvey_sd = 0\n";
    private const int Ages = 35;

    private static readonly Assessment Bc = AssessmentLoader.Load(new(PrintedText.Config));
    private static readonly BcModel Model = (BcModel)Bc.Models[0].Model;
    private static readonly VonBertalanffyBiology Biology = Model.Layout.Biology;
    private static readonly double[] Point = Model.Parameters.Vector.Start;
    private static readonly FittedStock Stock = Model.CreateStockReader().Read(Point);

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private sealed class Fixed(Func<ProcedureData, double> tonnes) : IProcedure
    {
        public void SetLimits(ProcedureData data, Span<double> limits) => limits[0] = tonnes(data);
    }

    private SimulationConfig Config(string keys)
    {
        File.WriteAllText(scratch["panel.toml"], $"[scenarios.test.simulation]\n{keys}\n");
        return Bc.Simulation.Override(scratch["panel.toml"], Bc, _ => { });
    }

    private IOperatingModel Truth(string keys, int years) =>
        Config(keys).Choose(["test"])[0].Family.OperatingModel(Bc.Models[0], years);

    private Path Project(string keys, int years, double tonnes) =>
        Project(keys, years, new Candidate("fixed", _ => new Fixed(_ => tonnes)));

    // The constants come as series of one value.
    private Path Project(string keys, int years, Candidate candidate)
    {
        IOperatingModel model = Truth(keys, years);
        Trajectory path = new ClosedLoop(model, years, seed: 1).Run(Point, 0, [candidate])[0];
        return ClosedLoop
            .LayoutOf(model, years)
            .Series.Select((name, i) => (name, path[i].ToArray()))
            .Concat(model.ConstantNames.Select((name, i) => (name, new[] { path.Constants[i] })))
            .ToDictionary();
    }

    private static void AssertClose(double expected, double actual, double relative = 1e-9) =>
        Assert.Equal(expected, actual, relative * Math.Abs(expected));

    /// <summary>Unfished spawning biomass in tonnes, of the fish alive at the start of 2022, some years later.</summary>
    private static double Survivors(int years, Func<int, double> ofAge, Func<int, double> extraMortality) =>
        1000
        * Enumerable
            .Range(1, Ages)
            .Sum(age =>
                ofAge(age)
                * Stock.FinalNumbers[Ages + age - 1]
                * Biology.Fecundity[Ages + Math.Min(age + years, Ages) - 1]
                * Math.Exp(
                    -Enumerable
                        .Range(age, years)
                        .Sum(each => Stock.Rates.M[Ages] + extraMortality(Math.Min(each, Ages)))
                )
            );

    [Fact]
    public void KeysAtTheirNeutralValuesChangeNoBit()
    {
        Candidate procedure = Candidate.Of(Config("").Procedure("currMP"));

        Assert.Equal(
            Project("", 20, procedure),
            Project(
                """
                recruitment = { times = 1, years = 5 }
                cohorts = [{ born = 2016, times = 1 }]
                extra_mortality = [{ rate = 0 }]
                landings = { times = 1, reported = false }
                size_limit = 55
                fleets.trawl = { d = 1.6, allocation = 0.1 }
                reference_points = "projected"
                """,
                20,
                procedure
            )
        );
    }

    [Fact]
    public void RecruitmentIsTheMultipleOfTheCurveInItsYearsAlone()
    {
        var (usual, path) = (
            Project("", 10, 2000),
            Project("recruitment = { times = 0.25, first_year = 2024, years = 3 }", 10, 2000)
        );

        double Curve(double b) =>
            1 / (1000 * Stock.Rates.B0 * (1 - Stock.Rates.Steepness) / b + 5 * Stock.Rates.Steepness - 1);
        double Strength(Path of, int t) =>
            of["recruits_millions"][t] / Curve(of["spawning_biomass_t"][t - 1]);
        Assert.All(Enumerable.Range(1, 9), t =>
            AssertClose(t is >= 2 and < 5 ? 0.25 : 1, Strength(path, t) / Strength(usual, t))
        );
    }

    [Fact]
    public void WithNoRecruitsAndExtraMortalityTheStockDecaysAtTheSumOfTheRates()
    {
        var path = Project(
            """
            recruitment.times = 0
            extra_mortality = [{ first_age = 2, last_age = 8, rate = 0.05 }, { first_age = 7, rate = 0.02 }]
            """,
            12,
            0
        );

        static double Extra(int age) => (age is >= 2 and <= 8 ? 0.05 : 0) + (age >= 7 ? 0.02 : 0);
        Assert.All(path["spawning_biomass_t"], (biomass, t) =>
            AssertClose(Survivors(t, age => age > 1 ? 1 : 0, Extra), biomass)
        );
        AssertClose(1000 * Stock.Msy.SpawningBiomass, path["Bmsy_t"][0]);
    }

    [Fact]
    public void ASmallerCohortIsMissingAtItsAgeInEveryLaterYearAndInTheExportedState()
    {
        const string Halved = "recruitment.times = 0\ncohorts = [{ born = 2016, times = 0.5 }]";
        var path = Project(Halved, 12, 0);

        // Born in 2016, it recruits at age 1 in 2017, and is 6 in 2022.
        Assert.All(path["spawning_biomass_t"], (biomass, t) => AssertClose(
                Survivors(
                    t,
                    age =>
                        age == 1 ? 0
                        : age == 6 ? 0.5
                        : 1,
                    _ => 0
                ),
                biomass
            ));
        var exported = (double[])
            Truth(Halved, 1).States([Point]).Single(column => column.Name == "numbers_millions").Values;
        Assert.All(exported, (n, cell) =>
            AssertClose(Stock.FinalNumbers[cell] * (cell % Ages == 5 ? 0.5 : 1), n)
        );
    }

    [Fact]
    public void DriftCompoundsOnTheIndexAndLeavesTheStock()
    {
        var (usual, path) = (Project("", 10, 2000), Project("catchability_drift = 0.02", 10, 2000));

        Assert.All(path["index_strs"], (index, t) =>
            AssertClose(usual["index_strs"][t] * Math.Pow(1.02, t + 1), index)
        );
        Assert.Equal(usual["spawning_biomass_t"], path["spawning_biomass_t"]);
    }

    [Fact]
    public void SkippedSurveysAreMissingAndTheOthersKeepTheirErrors()
    {
        const string Skipping = "survey_every = 2\nskipped_surveys = [2025]";
        var (usual, path) = (Project("", 8, 2000), Project(Skipping, 8, 2000));

        Assert.Equal(
            usual["index_strs"].Select((index, t) => 2022 + t is 2023 or 2027 or 2029 ? index : double.NaN),
            path["index_strs"]
        );
        Assert.All(
            Project(Skipping, 20, Candidate.Of(Config("").Procedure("currMP")))["fit_status"],
            status => Assert.Equal(0, status)
        );
    }

    [Theory]
    [InlineData("true", 2200)]
    [InlineData("false", 2000)]
    public void CatchOverTheLimitIsThatOfALargerLimitAndIsSeenOnlyIfReported(string reported, double seen)
    {
        List<double> records = [];
        var path = Project(
            $"landings = {{ times = 1.1, reported = {reported} }}",
            6,
            new Candidate("fixed", _ => new Fixed(data =>
            {
                records.Add(data.Landings(0)[^1]);
                return 2000;
            }))
        );

        Assert.All(Project("", 6, 2200)["spawning_biomass_t"], (biomass, t) =>
            AssertClose(biomass, path["spawning_biomass_t"][t])
        );
        Assert.All(path["landings_t"], landed => AssertClose(2200, landed));
        Assert.All(records.Skip(1), landed => AssertClose(seen, landed));
    }

    [Theory]
    [InlineData(0, 1.6)]
    [InlineData(60, 0.3)]
    public void OneFleetUnderAnotherSizeLimitAndReleaseMortalityFollowsBaranov(double limit, double d)
    {
        var path = Project(
            FormattableString.Invariant(
                $"{NoNoise}size_limit = {limit}\nfleets = {{ trap.allocation = 0, hook.allocation = 0, trawl.d = {d} }}"
            ),
            1,
            200
        );

        double f = path["F_trawl"][0],
            landed = 0,
            released = 0;
        for (int cell = 0; cell < 2 * Ages; cell++)
        {
            double kept = Biology.LengthKey[cell].Where((_, bin) => Biology.Midpoints[bin] > limit).Sum();
            double rate = f * Stock.Rates.Selectivity(2)[cell];
            double z = Stock.Rates.M[cell] + rate * (kept + d * (1 - kept));
            double caught =
                1000 * Stock.FinalNumbers[cell] * Biology.Weight[cell] * rate / z * (1 - Math.Exp(-z));
            (landed, released) = (landed + kept * caught, released + (1 - kept) * caught);
        }
        AssertClose(200, landed);
        Assert.Equal(released, path["releases_trawl_t"][0], 1e-7);
        Assert.Equal(limit == 0, released < 1e-7);
    }

    [Fact]
    public void SharesAreScaledToSumToOne()
    {
        var path = Project("fleets.trawl.allocation = 0.3", 3, 1200);

        foreach ((string fleet, double tonnes) in new[] { ("trap", 420.0), ("hook", 480), ("trawl", 300) })
            Assert.All(path[$"landings_{fleet}_t"], landed => AssertClose(tonnes, landed));
    }

    [Fact]
    public void ProjectedReferencePointsAreTheEquilibriumOfTheChangedStock()
    {
        const string Changed =
            $"{NoNoise}size_limit = 60\nfleets.trawl = {{ d = 0.5, allocation = 0.05 }}\nextra_mortality = [{{ last_age = 5, rate = 0.02 }}]\n";
        File.WriteAllText(
            scratch["perfect.toml"],
            "[procedures.perfect]\nassessment.kind = \"perfect\"\nrule.kind = \"constant\""
        );
        var perfect = Candidate.Of(
            Bc.Simulation.Override(scratch["perfect.toml"], Bc, _ => { }).Procedure("perfect")
        );

        var path = Project($"{Changed}reference_points = \"projected\"", 1500, perfect);

        AssertClose(path["Bmsy_t"][0], path["spawning_biomass_t"][^1], 1e-6);
        AssertClose(path["MSY_t"][0], path["landings_t"][^1], 1e-6);
        Assert.NotEqual(1000 * Stock.Msy.Yield, path["MSY_t"][0], 10.0);
        AssertClose(1000 * Stock.Msy.Yield, Project(Changed, 1, 0)["MSY_t"][0]);
    }

    [Theory]
    [InlineData("size_limit = 56", "lies within a length bin")]
    [InlineData("size_limit = 500", "No fish grows past")]
    [InlineData("fleets.strs.d = 0", "'strs' is not a fishery")]
    [InlineData(
        "fleets = { trap.allocation = 0, hook.allocation = 0, trawl.allocation = 0 }",
        "has an allocation"
    )]
    [InlineData("cohorts = [{ born = 2021, times = 0.5 }]", "born from 1987 to 2020")]
    [InlineData("skipped_surveys = [2021]", "outside the projection, 2022-2031")]
    [InlineData("recruitment.first_year = 2032", "outside the projection, 2022-2031")]
    [InlineData("extra_mortality = [{ first_age = 36, rate = 0.1 }]", "above the plus group")]
    [InlineData("landings.times = 0", "must be above 0")]
    [InlineData("years = 5", "belongs in [simulation]")]
    [InlineData("catchabilty_drift = 0.02", "catchability_drift")]
    public void AScenarioThatCannotApplyIsRefusedAtItsLine(string keys, string cause)
    {
        var error = Assert.Throws<InputException>(() => Truth(keys, 10));

        Assert.Contains(cause, error.Message);
        Assert.Matches(@"panel\.toml\D+[12]\b", error.Message);
    }

    [Fact]
    public void EveryKindOfDepartureCanBeProjectedAtOnce()
    {
        const string Keys = """
            recruitment = { times = 0.25, years = 10 }
            cohorts = [{ born = 2016, times = 0.5 }]
            catchability_drift = 0.02
            survey_every = 3
            skipped_surveys = [2023]
            landings = { times = 1.1, reported = false }
            extra_mortality = [{ first_age = 2, last_age = 8, rate = 0.05 }]
            size_limit = 60
            fleets.trawl.d = 0.8
            fleets.trawl.allocation = 0.05
            reference_points = "projected"
            """;
        File.WriteAllText(
            scratch["request.toml"],
            """
            scenarios.leanYears = { from = "loProd", simulation.survey_every = 2 }
            simulation.decision_table.catches_t = [0, 2000, 3000, 4000]
            """
        );

        SimulationConfig config = Bc.Simulation.Override(scratch["request.toml"], Bc, _ => { });

        Assert.Equal(
            ("loProd", 4),
            (config.Choose(["leanYears"])[0].From, config.DecisionTable!.Catches.Count)
        );
        Assert.All(Project(Keys, 5, 2000)["landings_t"], landed => AssertClose(2200, landed));
    }

    [Fact]
    public void EveryReadyScenarioChangesTheOutcome()
    {
        SimulationConfig config = Bc.Simulation;
        double Final(ISimulationFamily family) =>
            new ClosedLoop(family.OperatingModel(Bc.Models[0], 10), 10, seed: 1).Run(
                Point,
                0,
                [Candidate.Of(config.Procedure("currMP"))]
            )[0][0][^1];

        double[] finals =
        [
            Final(config.Family),
            .. config.Choose(["all"]).Select(scenario => Final(scenario.Family)),
        ];

        Assert.Equal(config.Scenarios.Count + 1, finals.Where(double.IsFinite).Distinct().Count());
    }
}
