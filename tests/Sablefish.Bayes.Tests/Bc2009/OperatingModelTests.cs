using CsCheck;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Bc2009;
using static Sablefish.Bayes.Tests.Bc2009.Of2009;

namespace Sablefish.Bayes.Tests.Bc2009;

public class OperatingModelTests
{
    private static double[] FixedPoint =>
        [Math.Log(200_000), 0.6, .. Enumerable.Range(1, 41).Select(t => 0.3 * Math.Sin(t))];

    [Fact]
    public void TheSchedulesMatchTheCheckValues()
    {
        ModelParts parts = Model("S1").Parts;
        RateValues rates = Model("S1").StartingRates;
        foreach (var (age, row) in Golden("schedules.csv").Index())
        {
            AssertClose(row.Number("length_cm"), parts.Biology.Lengths.Mean[age], 1e-10);
            AssertClose(row.Number("weight_t"), rates["StockWeight"][age], 1e-10);
            AssertClose(row.Number("maturity"), parts.Biology.Maturity[age], 1e-10);
            foreach (var (g, fleet) in parts.Fleets.Index().Where(fleet => row.ContainsKey(fleet.Item.Name)))
                AssertClose(row.Number(fleet.Name), rates.Selectivity(g)[age], 1e-10);
        }
    }

    [Fact]
    public void TheObjectiveItsPartsAndItsGradientMatchTheCheckValues()
    {
        var (model, golden) = (
            Model("S1"),
            Golden("fixed_point.csv").ToDictionary(row => row["quantity"], row => row.Number("value"))
        );
        double[] gradient = new double[43];
        var parts = model.CreateObjectiveParts()(FixedPoint);

        Assert.Equal(golden["f"], -model.Target("").CreateDensity().Evaluate(FixedPoint, gradient), 1e-8);
        Assert.Equal(
            golden["recruitment"],
            parts.Prior.Single(term => term.Component == "recruitment").Value,
            1e-8
        );
        Assert.All(parts.Likelihood, term =>
            Assert.Equal(
                golden.GetValueOrDefault(
                    term.Component == "age" ? $"ages_{term.Fleet}_unweighted" : $"index_{term.Fleet}"
                ),
                term.Value,
                1e-8
            )
        );
        string[] slopes =
        [
            "df_dlogB0",
            "df_dp",
            .. Enumerable.Range(1966, 41).Select(year => $"df_domega_{year}"),
        ];
        Assert.All(slopes.Zip(gradient), each => Assert.Equal(golden[each.First], -each.Second, 1e-8));
    }

    [Fact]
    public void EachScenarioHasTheCheckedModeUnderBothConditionings() => Assert.All(Golden("fits.csv"), row =>
        {
            Bc2009Model model = Model(
                row["scenario"] + (row["conditioning"] == "published" ? "-published" : "")
            );
            double[] mode = ModeOf(model);
            FittedStock stock = model.CreateStockReader().Read(mode);
            Bc2009OperatingModel future = new(model, new([], [], new("trap", 0)), 1);
            var description = model.Describe();
            double Sd(string source, string fleet) =>
                description.Fit(mode).Sd[
                    description
                        .Observations.ToList()
                        .FindIndex(each => (each.Source, each.Fleet) == (source, fleet))
                ];

            Assert.Null(model.FaultOfMode(mode));
            Assert.Equal(row.Number("f"), model.CreateObjectiveParts()(mode).Objective, 1e-3);
            (string, double)[] estimates =
            [
                ("B0_t", stock.Rates.B0),
                ("trap_power", stock.Indices["trap"].Power),
                ("depletion_2006", stock.SpawningBiomass[^2] / stock.Rates.B0),
                ("depletion_2007", stock.SpawningBiomass[^1] / stock.Rates.B0),
                ("q_std", future.MeanCatchability(stock, "std")),
                ("q_trap", future.MeanCatchability(stock, "trap")),
                ("sd_std_index", Sd("index", "std")),
                ("sd_trap_ages", Sd("age", "trap")),
                ("sd_std_ages", Sd("age", "std")),
            ];
            Assert.All(estimates, each => AssertClose(row.Number(each.Item1), each.Item2, 1e-3));
            Assert.All(Golden("fits_omega.csv").Zip(mode[^41..]), each =>
                Assert.Equal(each.First.Number($"{row["conditioning"]}_{row["scenario"]}"), each.Second, 1e-3)
            );
        });

    [Fact]
    public void TheReferencePointsMatchTheCheckValues() => Assert.All(Golden("reference_points.csv"), row =>
        {
            Equilibrium best = MaximumYield(Model("S1"), row.Number("h"));

            AssertClose(row.Number("Umsy"), best.HarvestRate, 1e-4);
            AssertClose(row.Number("MSY_over_B0"), best.Yield, 1e-4);
            AssertClose(row.Number("Bmsy_over_B0"), best.SpawningBiomass, 1e-4);
        });

    [Theory]
    [InlineData("harvest_rate")]
    [InlineData("by_numbers")]
    public void TheLandingsAreTheWeightOfTheFishRemovedAndTheCatchUnlessTheCapBinds(string removal)
    {
        Bc2009Model model = Variant("S1", $"removal = \"{removal}\"");
        RateValues rates = model.StartingRates;
        YearTapes tapes = new(model.Objective);
        double[] weight = rates["StockWeight"];
        Gen.Select(Gen.Double[1e4, 1e6].Array[24], Gen.Double[1e4, 1e6], Gen.Double[0, 5000].Array[6])
            .Sample(
                (older, recruits, catches) =>
                {
                    YearStep year = new(tapes);
                    year.SetRates(rates);
                    year.Start([.. older, 0], [1]);
                    year.RecruitExactly(recruits);
                    double[] numbers = year.Numbers.ToArray();
                    double[] f =
                    [
                        .. catches.Zip(year.LandableBiomass.ToArray(), (tonnes, biomass) => tonnes / biomass),
                    ];
                    year.Fish(f);
                    double[] removed =
                    [
                        .. numbers.Zip(year.Survivors.ToArray(), (before, after) =>
                            before - after * Math.Exp(0.08)
                        ),
                    ];
                    double[] landings = year.Landings.ToArray();
                    bool capped = removed.Zip(numbers).Any(age => age.First > (0.95 - 1e-9) * age.Second);

                    Assert.Equal(
                        removed.Zip(weight, (fish, tonnes) => fish * tonnes).Sum(),
                        landings.Sum(),
                        1e-6
                    );
                    Assert.All(landings.Zip(catches), each =>
                        Assert.InRange(each.First, capped ? 0 : each.Second - 1e-6, each.Second + 1e-6)
                    );
                }
            );
    }

    [Fact]
    public void AutocorrelatedDeviationsArePenalisedByTheirInnovations()
    {
        double[] deviations = [0, .. FixedPoint[2..]];
        var parts = Variant("S1", "gamma = 0.5").CreateObjectiveParts()(FixedPoint);

        Assert.Equal(
            deviations.Zip(deviations[1..], (before, now) => Math.Pow(now - 0.5 * before, 2)).Sum()
                / (2 * 0.49),
            parts.Prior[0].Value,
            1e-10
        );
    }

    [Fact]
    public void TheChainsAndEvalSeeAUniformPowerAndNoStockTooSmallForItsCatch()
    {
        SamplingTarget target = Model("S1").Target("");
        SamplingCoordinates coordinates = target.Coordinates(FixedPoint);
        double[] gradient = new double[43],
            tooSmall = [Math.Log(30_000), .. FixedPoint[1..]];
        double[][] moved = coordinates.FromParameters([FixedPoint, tooSmall]);

        Assert.Equal(
            target.CreateDensity().Evaluate(FixedPoint, gradient) + Math.Log(2 * 0.3 * 0.7),
            coordinates.CreateDensity().Evaluate(moved[0], gradient),
            1e-9
        );
        Assert.Equal(double.NegativeInfinity, coordinates.CreateDensity().Evaluate(moved[1], gradient));
        Assert.Equal(double.PositiveInfinity, Model("S1").CreateObjectiveParts()(tooSmall).Objective);
        Assert.All([-0.1, 2.1], power =>
            Assert.Equal(
                double.PositiveInfinity,
                Model("S1").CreateObjectiveParts()([FixedPoint[0], power, .. FixedPoint[2..]]).Objective
            )
        );
        Assert.Contains("too small", Model("S1").FaultOfMode(tooSmall));
    }
}
