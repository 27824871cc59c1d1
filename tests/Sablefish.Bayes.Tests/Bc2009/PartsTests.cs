using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Bc2009;
using static Sablefish.Bayes.Tests.Bc2009.Of2009;

namespace Sablefish.Bayes.Tests.Bc2009;

/// <summary>What the preset takes from the shared parts, beyond the paper's choices.</summary>
public class PartsTests
{
    private const string TrapByName = """
        [fleets.trap]
        selectivity = "logistic_dome"
        b1 = { kind = "fixed", value = 57.94 }
        b2 = { kind = "fixed", value = 0.21 }
        b3 = { kind = "fixed", value = 14.10 }
        b4 = { kind = "fixed", value = 0.19 }

        """;

    private const string Block = """blocks = [{ from = 1990, b1 = { kind = "fixed", value = 64 } }]""";

    private static readonly double[] Mode = ModeOf(Model("S2"));

    [Fact]
    public void TheDomeNamedAsAShapeIsThePapersModel() =>
        Assert.Equal(Objective(Model("S2"), Mode), Objective(Variant("S2", TrapByName), Mode), 1e-10);

    [Fact]
    public void EachBlockOfSelectivityIsScaledToItsOwnPeak()
    {
        SelectivityCurve[] blocks =
        [
            .. Variant("S2", TrapByName + Block).Describe().Selectivity(Mode).Take(2),
        ];

        Assert.Equal(["trap 1965-1989", "trap 1990-2006"], blocks.Select(block => block.Fleet));
        Assert.Equal(Model("S2").StartingRates.Selectivity(0).ToArray(), blocks[0].Y);
        Assert.Equal(1, blocks[1].Y.Max());
        Assert.True(blocks[1].Y[3] < blocks[0].Y[3]);
    }

    [Theory]
    [InlineData("M", "log_M", 0.08)]
    [InlineData("b1_trap", "log_b1_trap", 57.94)]
    [InlineData("sigma_R", "log_sigma_R", 0.7)]
    [InlineData("power_std", "power_std", 1)]
    public void AKnownValueThatIsGivenAPriorKeepsItsLikelihoodAtThatValue(
        string name,
        string column,
        double value
    )
    {
        Bc2009Model model = Variant(
            "S2",
            FormattableString.Invariant(
                $"priors.{name} = {{ kind = \"lognormal\", median = {value}, sd = 0.1 }}"
            )
        );
        Dictionary<string, double> values = Model("S2").ParameterNames.Zip(Mode).ToDictionary();
        values.Add(column, column == name ? value : Math.Log(value));

        ObjectiveParts parts = model.CreateObjectiveParts()([
            .. model.ParameterNames.Select(each => values[each]),
        ]);

        Assert.Equal(values.Count, model.ParameterNames.Count);
        Assert.All(Model("S2").CreateObjectiveParts()(Mode).Likelihood.Zip(parts.Likelihood), term =>
            Assert.Equal(term.First.Value, term.Second.Value, 1e-9)
        );
        Assert.Null(model.FaultOfMode(ModeOf(model)));
    }

    [Theory]
    [InlineData("priors.M = { kind = \"lognormal\", median = 0.08, sd = 0.1 }", "this model estimates M")]
    [InlineData(TrapByName + Block, "change over the years")]
    public void TheCatchAtAgeProcedureIsRefusedRatesThatItCouldNotKnow(string keys, string reason) =>
        Assert.Contains(
            reason,
            Config
                .Procedure("ca-0.06")
                .Assessment.FaultWith(Bc2009OperatingModel.HistoryOf(Variant("S2", keys)))
        );

    [Fact]
    public void FishTooYoungToBeFittedLeaveASampleOfCounts()
    {
        static BinnedSample FirstSample(int firstAge) =>
            Variant("S2", $"first_sampled_age = {firstAge}\nfleets.trap.age_likelihood = \"multinomial\"")
                .Parts.Observations.OfType<AgeSamples>()
                .First()
                .Samples[0];
        BinnedSample all = FirstSample(3);
        BinnedSample older = FirstSample(6);

        Assert.Equal(1, older.Bins.Sum(bin => bin.Observed), 1e-12);
        Assert.All(all.Bins.Skip(3).Zip(older.Bins), bin =>
            Assert.Equal(all.Size.Value * bin.First.Observed, older.Size.Value * bin.Second.Observed, 1e-9)
        );
    }

    [Fact]
    public void AHindcastTakesTheRealCatchesAsTheFullModelDoes()
    {
        // The trap sees no fish under 3 years old, so two years ahead the year classes that the peel must guess do not count.
        const string Hyperstable = "fleets.trap.power = 0.5\n";
        Bc2009Model full = Variant("S2", Hyperstable);
        Bc2009Model peel = Variant("S2", Hyperstable + "last_year = 2004");
        double q = peel.CreateStockReader().Read(Mode.AsSpan(..^2)).Indices["trap"].Catchability;
        double[] vulnerable = full.CreateStockReader().Read(Mode).ExploitableBiomass[^2..];

        double[] forecasts = new Hindcast(peel, full.Parts).Indices(Mode[..^2], 2)["trap"];

        AssertClose(q * Math.Sqrt(vulnerable[0]), forecasts[0], 1e-9);
        // The survey, which has no size limit, took a little of its catch from those classes.
        AssertClose(q * Math.Sqrt(vulnerable[1]), forecasts[1], 1e-5);
    }

    private static double Objective(Bc2009Model model, double[] point) =>
        model.CreateObjectiveParts()(point).Objective;
}
