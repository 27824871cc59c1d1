using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Tests;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Simulation.Tests;

/// <summary>What must hold of the closed loop, whatever parts the model is made of.</summary>
public class AnyModelLoopTests
{
    private static readonly Future NoNoise = new()
    {
        SigmaR = 0,
        SurveySd = 0,
        ProxySpr = 0.7,
        Surveys = ["hook", "survey"],
    };

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 16)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void FishingAtTheBenchmarksRateLeadsToItsBiomassAndYield(int seed)
    {
        Projection path = new(PartsOf(seed), NoNoise, years: 400, data =>
            data.Truth.Biomass * data.Truth.RateUnit
        );

        Close(path.Constant("Bproxy_t"), path["spawning_biomass_t"][^1]);
        Close(path.Constant("proxy_yield_t"), path["landings_t"][^1]);
        Close(0.7 * path["landings_t"][^1], path["landings_trawl_t"][^1]);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void AnUnfishedStockReturnsToWhatItsRecruitsAndMortalityGive(int seed)
    {
        Projection path = new(PartsOf(seed), NoNoise, years: 400, _ => 0);
        double[] m = path.State("M");
        int ages = path.Parts.Frame.Cohorts.Ages;

        // In millions, by the cohort equation.
        double Numbers(int cell) =>
            path["recruits_millions"][^1]
            / path.Parts.Frame.Cohorts.Sexes
            * Math.Exp(-m[(cell - cell % ages)..cell].Sum())
            / (cell % ages == ages - 1 ? 1 - Math.Exp(-m[cell]) : 1);
        double[] kilograms = path.State("weight_kg");
        Close(
            1000 * kilograms.Select((kg, cell) => kg * Numbers(cell)).Sum(),
            path["exploitable_biomass_t"][^1]
        );

        // The survey keeps all that it catches, and its fish have the stock's weights.
        AbundanceIndex index = path.Parts.Indices.Single(each => each.Fleet == "survey");
        double Present(int cell) =>
            index.Sampling.Timing is double timing ? Math.Exp(-timing * m[cell])
            : path.Parts.Removal is Pulse ? 1
            : (1 - Math.Exp(-m[cell])) / m[cell];
        double seen = path.State("selectivity_survey")
            .Select(
                (selected, cell) =>
                    selected * Numbers(cell) * Present(cell) * (index.InNumbers ? 1 : 1000 * kilograms[cell])
            )
            .Sum();
        double power = index.Power is null ? 1 : path.Constant("power_survey");
        Close(path.Constant("q_survey") * Math.Pow(seen, power), path["index_survey"][^1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AModelInOtherUnitsIsAStockOfAnotherSize(int seed)
    {
        Future noisy = NoNoise with { SigmaR = null, SurveySd = null };
        Projection large = new(PartsOf(seed), noisy, years: 10, _ => 500);
        Projection small = new(
            PartsOf(seed) with
            {
                Units = new("t", Tonnes: 1, Fish: 1000),
            },
            noisy,
            years: 10,
            _ => 0.5
        );

        foreach (string series in (string[])["spawning_biomass_t", "landings_t", "recruits_millions"])
            Close(large[series][^1], 1000 * small[series][^1]);
        Close(large["index_survey"][^1], small["index_survey"][^1]);
        Close(large.State("weight_kg")[1], small.State("weight_kg")[1]);
    }

    [Fact]
    public void AModelWithNoCurveIsRefusedWithoutAProxyOfMsy()
    {
        ModelParts parts = Enumerable
            .Range(1, 100)
            .Select(PartsOf)
            .First(each => each.Recruitment.Steepness is null);

        InvalidModelException error = Assert.Throws<InvalidModelException>(() =>
            new Projection(parts, new(), years: 1, _ => 0)
        );

        Assert.Contains("proxy_spr", error.Message);
    }

    [Fact]
    public void YearClassesCarryOnTheLastDeviationAndSettleAtTheirMean()
    {
        const int Replicates = 20_000;
        const double Rho = 0.6,
            Sd = 0.4,
            Variance = Sd * Sd / (1 - Rho * Rho);
        YearClassOutlook outlook = new(Sd, Rho, Carried: 0.8, Variance, Mean: 2);
        double[][] futures =
        [
            .. Enumerable
                .Range(0, Replicates)
                .Select(i => outlook.Strengths(new ReplicateNoise(1, i).Normals("r", 30))),
        ];
        double[] Logs(int t) => [.. futures.Select(future => Math.Log(future[t] / 2))];

        // An AR(1) series, less half its stationary variance.
        Assert.Equal(Rho * 0.8 - Variance / 2, Logs(0).Mean(), 4 * Sd / Math.Sqrt(Replicates));
        Assert.Equal(Variance, Logs(29).Variance(), 4 * Variance * Math.Sqrt(2.0 / Replicates));
        Assert.Equal(Rho, Correlation.Pearson(Logs(28), Logs(29)), 4 / Math.Sqrt(Replicates));
        foreach (int t in (int[])[0, 29])
        {
            double[] strengths = [.. futures.Select(future => future[t])];
            Assert.Equal(
                outlook.Expected(30)[t],
                strengths.Mean(),
                4 * strengths.StandardDeviation() / Math.Sqrt(Replicates)
            );
        }
        Close(2, outlook.Expected(30)[29]);
    }

    private static ModelParts PartsOf(int seed) =>
        new RandomModel(new RandomStream(seed, "loop", "model", 0)).Parts();

    private static void Close(double expected, double actual)
    {
        Assert.True(expected > 0);
        Assert.Equal(expected, actual, 1e-6 * expected);
    }

    /// <summary>One replicate, from the point at which the search for the mode starts.</summary>
    private sealed class Projection : IProcedure
    {
        private readonly Func<ProcedureData, double> tonnes;
        private readonly TrajectoryLayout layout;
        private readonly Trajectory path;
        private readonly Dictionary<string, Array> states;

        public Projection(ModelParts parts, Future future, int years, Func<ProcedureData, double> tonnes)
        {
            Parts = parts;
            this.tonnes = tonnes;
            AgeStructuredModel model = new(parts);
            AgeStructuredOperatingModel truth = new(new(model, new([], [], [], [], [])), future, years);
            layout = ClosedLoop.LayoutOf(truth, years);
            path = new ClosedLoop(truth, years, seed: 1).Run(
                model.Parameters.Vector.Start,
                0,
                [new("test", _ => this)]
            )[0];
            states = truth.States([model.Parameters.Vector.Start]).ToDictionary();
        }

        public ModelParts Parts { get; }

        public double[] this[string series] => path[layout.SeriesAt(series)].ToArray();

        public double Constant(string name) => path.Constants[layout.ConstantAt(name)];

        public double[] State(string column) => (double[])states[column];

        public void SetLimits(ProcedureData data, Span<double> limits) => limits[0] = tonnes(data);
    }
}
