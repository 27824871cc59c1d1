using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.Nsei;

namespace Sablefish.Bayes.Tests.Spatial;

/// <summary>The operating model against a separate implementation of the same equations.</summary>
public class SpatialCheckValueTests
{
    [ReferenceTheory]
    [InlineData("printed")]
    [InlineData("public")]
    public void EveryCheckValueOfTheOperatingModelIsMet(string set)
    {
        Assessment assessment = AssessmentLoader.Load(
            new("transboundary") { DataFolder = Places.Reference($"data/transboundary/{set}") }
        );
        var model = (SpatialModel)assessment.Models[0].Model;
        (SpatialLayout layout, double[] point) = (model.Layout, TransboundaryFolder.CheckPoint(model));
        (SpatialDraw draw, ObjectiveParts parts) = (
            model.CreateDrawReader()(point),
            model.CreateObjectiveParts()(point)
        );
        double[] gradient = new double[point.Length],
            derived = new double[model.Quantities.Count];
        double density = model.Target("").CreateDensity().Evaluate(point, gradient);
        model.Target("").CreateDerivation()(point, derived);
        var slopes = model.ParameterNames.Zip(gradient).ToDictionary();
        var named = model.Quantities.Select(quantity => quantity.Name).Zip(derived).ToDictionary();
        SpatialEquilibria equilibria = model.CreateEquilibria();
        SpatialEquilibrium recent = equilibria.At(
            new SpatialReferencePoints(layout, equilibria, draw).RecentF
        )[0];

        // One more step from the last year's numbers gives the biomass of indices that had ended by then.
        SpatialStep step = model.CreateStep(4, projecting: false);
        step.Use(draw);
        var earlier = new SpatialModel(layout.Settings with { LastYear = 2018 }, layout.Data);
        step.Run(
            TransboundaryFolder.AtCheckPoint(earlier).NextNumbers,
            [.. draw.Deviations[^1].Select(e => e - 0.98)],
            layout.Data.Catches[59]
        );

        static int Of(Scope[] scopes, string name) => Array.FindIndex(scopes, scope => scope.Name == name);
        double BcYieldAt(double f)
        {
            Scope bc = layout.Regions[Of(layout.Regions, "BC")];
            return bc.Sum(
                equilibria.At(new SpatialReferencePoints(layout, equilibria, draw).Rates(bc)(f))[0].Yield
            );
        }

        double LogLikelihood(string component) =>
            -parts.Likelihood.Where(term => term.Component == component).Sum(term => term.Value);
        (double Value, double Tolerance) Ours(string quantity, string unit) =>
            quantity switch
            {
                "parameter_count" => (point.Length, 0),
                "weight_female_age10_1960" => (
                    layout.Biology.Sizes(1960).Weight[
                        layout.Biology.Cell(layout.Stocks[Of(layout.Stocks, unit)].Areas[0], Sex.Female, 10)
                    ],
                    1e-8
                ),
                "phi" => (layout.Biology.SpawningPerRecruit(Of(layout.Stocks, unit), 0.1), 1e-8),
                "r0" => (draw.UnfishedRecruits[Of(layout.Stocks, unit)], 1e-8),
                "s0" => (named[$"S0_area_{unit}"], 1e-8),
                "s_2019" => (named[$"spawning_biomass_area_{unit}_2019"], 1e-8),
                "dynamic_b0_2019" => (draw.DynamicUnfishedBiomass[^1][Of(layout.Areas, unit)], 1e-8),
                "f_2019" => (named[$"fishing_mortality_{unit}_2019"], 1e-8),
                "index_biomass_2019" => (
                    step.IndexBiomass[layout.Data.Fleets.ToList().FindIndex(fleet => fleet.Name == unit)],
                    1e-8
                ),
                "loglik_catch" => (LogLikelihood("catch"), 1e-8),
                "loglik_index" => (LogLikelihood("index"), 1e-8),
                "loglik_ages" => (LogLikelihood("age"), 1e-8),
                "log_prior" => (-parts.Prior.Sum(term => term.Value), 1e-8),
                "gradient_ln_r0" => (slopes[$"log_R0_{unit}"], 1e-6),
                "gradient_z_1990" => (slopes[$"rec_dev_{unit}_1990"], 1e-6),
                "gradient_ln_q" or "gradient_ln_theta" or "gradient_ln_p1" => (
                    slopes[$"log_{quantity["gradient_ln_".Length..]}_{unit}"],
                    1e-6
                ),
                "equilibrium_yield_at_mean_f" => (
                    layout.Regions[Of(layout.Regions, unit)].Sum(recent.Yield),
                    1e-6
                ),
                // The check values stop at an F of 1.5, where BC's yield is still rising.
                "msy" when unit == "BC" => (BcYieldAt(1.5), 1e-5),
                "f_msy" when unit == "BC" => (Math.Min(named["Fmsy_region_BC"], 1.5), 0),
                "msy" => (named[$"MSY_region_{unit}"], 1e-5),
                "f_msy" => (named[$"Fmsy_region_{unit}"], 1e-3),
                _ => throw new InvalidOperationException($"No value for {quantity}."),
            };

        var rows = Near.Reference("data/transboundary/check_values.csv")
            .FindAll(row =>
                row["data_set"] == set
                && !row["quantity"].StartsWith("em", StringComparison.Ordinal)
                && row["quantity"] != "mean_catch_tac"
            );
        Assert.InRange(rows.Count, 70, 90);
        foreach (var row in rows)
        {
            (double value, double tolerance) = Ours(row["quantity"], row["unit"]);
            Near.Relative(row.Number("value"), value, tolerance, $"{row["quantity"]} of {row["unit"]}");
        }

        Near.Relative(-parts.Likelihood.Concat(parts.Prior).Sum(term => term.Value), density, 1e-12);
        Assert.Equal(
            [0, 0, 0],
            layout.Regions.Select(region => named[$"P(Fmsy_region_{region.Name} at bound)"])
        );
    }

    [ReferenceFact]
    public void TheShippedDataAreThePrintedSet() =>
        Assert.Equal(
            AssessmentLoader
                .Load(new("transboundary") { DataFolder = Places.Reference("data/transboundary/printed") })
                .DataHash,
            AssessmentLoader.Load(new("transboundary")).DataHash
        );
}
