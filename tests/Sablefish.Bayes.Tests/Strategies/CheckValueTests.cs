using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Regional.DelayDifference;
using Sablefish.Bayes.Storage.Config;
using static Sablefish.Bayes.Tests.Strategies.Transboundary;

namespace Sablefish.Bayes.Tests.Strategies;

/// <summary>The strategies on the real data to 2019, against a separate implementation of the same equations.</summary>
public sealed class CheckValueTests
{
    [ReferenceTheory]
    [InlineData("printed")]
    [InlineData("public")]
    public void EveryStrategyGivesTheCheckValues(string dataSet)
    {
        Assessment assessment = AssessmentLoader.Load(
            new("transboundary") { DataFolder = Places.Reference($"data/transboundary/{dataSet}") }
        );
        ProcedureData data = Config.Family.History(assessment.Models[0]);
        var rows = Csv.Rows(File.ReadAllText(Places.Reference("data/transboundary/check_values.csv")))
            .Where(row => row["data_set"] == dataSet);
        void Check(string quantity, IEnumerable<double> ours, double tolerance) =>
            AssertClose(
                rows.Where(row => row["quantity"] == quantity)
                    .OrderBy(row => row["unit"], StringComparer.Ordinal)
                    .Select(row => row.Number("value")),
                ours,
                tolerance
            );

        for (int number = 1; number <= 5; number++)
        {
            (ComposedProcedure procedure, double[] limits) = Apply(Strategy(number), data);
            var fit = (DelayDifferenceAssessment)procedure.Assessment;
            Check($"em{number}_log_density_at_mode", [fit.Model.LogDensity(fit.Objective)], 1e-6);
            Check(
                $"em{number}_b0",
                procedure.Decisions.Select(decision => decision.Estimate.Points.B0),
                1e-3
            );
            Check(
                $"em{number}_biomass_2020",
                procedure.Decisions.Select(decision => decision.Estimate.Biomass),
                1e-3
            );
            Check($"em{number}_tac_2020", limits, 1e-3);

            double[] start = new double[fit.Model.Dimension];
            DelayDifferenceAssessment.FillStart(fit.Model.Layout, start);
            Check(
                $"em{number}_log_density_at_start",
                [fit.Model.LogDensity(fit.Model.Evaluate(start))],
                1e-8
            );
        }
        Check("empirical_tac_2020", Apply(Strategy(6), data).Limits, 1e-8);
        Check("mean_catch_tac", Apply(Strategy(7), data).Limits, 1e-8);
    }
}
