using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The closed loop beside the paper's Table 8, and the advice beside the real catch limits of its Table A.2.</summary>
internal static class ProceduresCheck
{
    // How far a loop on other draws, priors and random numbers may be from the paper's: a share, or else a difference.
    private static readonly (
        string Statistic,
        string Heading,
        string Format,
        double Tolerance,
        bool IsShare
    )[] Columns =
    [
        ("p_catch_above_1992t", "P(catch > 1,992 t)", "F2", 0.07, false),
        ("mean_catch_t", "Mean catch (t)", "F0", 0.25, true),
        ("aav_percent", "AAV (%)", "F2", 2, false),
        ("catch_2022_t", "2022 catch (t)", "F0", 0.03, true),
        ("mean_unviable_catch_t", "Unviable catch (t)", "F0", double.NaN, true),
        ("B2057_kt", "B2057 (kt)", "F1", 0.4, true),
    ];

    public static async Task RunAsync(Bench bench)
    {
        string data = Bench.Reference("data/bc-assessment"),
            run = await bench.ReferenceSetAsync(data);
        FinishedSimulation simulation = await SimulateAsync(bench.Folder("table8"), run);
        FinishedSimulation tuning = await SimulateAsync(bench.Folder("tuning"), run, "--tune");
        IReadOnlyList<Csv> paper = Csv.Read(Bench.Reference("published/table8_management_procedures.csv"));

        Page.Validation.Publish("table8", BesideTable8(simulation, paper));
        Page.Validation.Publish("table8-gaps", Gaps(bench, simulation, tuning.Summary.Tuning!, paper));
        Page.Validation.Publish("tableA2", BesideTableA2(data));
    }

    private static async Task<FinishedSimulation> SimulateAsync(
        string folder,
        string run,
        params string[] more
    )
    {
        await Bench.SablefishAsync(["simulate", run, "--out", folder, .. more]);
        return FinishedSimulation.TryOpen(new(folder))!;
    }

    private static double Ours(FinishedSimulation simulation, Csv row, string statistic) =>
        simulation[row["procedure"], ProcedureScores.Composite, statistic].Value;

    private static Table BesideTable8(FinishedSimulation simulation, IReadOnlyList<Csv> paper)
    {
        Table table = new(
            "Table 8: ours / published",
            ["Procedure", "Objectives 1, 2, 3", "P(target)", .. Columns.Select(column => column.Heading)]
        );
        foreach (Csv row in paper)
        {
            bool Is(string statistic) => Ours(simulation, row, statistic) == 1;
            IEnumerable<string> verdicts = Enumerable
                .Range(1, 3)
                .Select(i =>
                    (Is($"objective{i}_met") ? "met" : "failed")
                    + (Is($"objective{i}_within_error") ? "?" : "")
                );
            IEnumerable<string> beside = Columns.Select(column =>
                Published.Beside(
                    Ours(simulation, row, column.Statistic),
                    row.Number(column.Statistic),
                    column.Format
                )
            );
            table.Add([
                $"`{row["procedure"]}`",
                string.Join(", ", verdicts),
                $"{Ours(simulation, row, "p_at_target"):F2}",
                .. beside,
            ]);
        }
        table.Notes.Add(Reports.Simulations.SimulationTables.Design(simulation));
        return table;
    }

    private static Table Gaps(
        Bench bench,
        FinishedSimulation simulation,
        TunedRate tuned,
        IReadOnlyList<Csv> paper
    )
    {
        Table table = new("Ours less published", "Statistic", "Ours less published", "Tolerance", "Verdict");
        foreach ((string statistic, string heading, _, double tolerance, bool isShare) in Columns)
        {
            double Gap(Csv row) =>
                (Ours(simulation, row, statistic) - row.Number(statistic))
                / (isShare ? row.Number(statistic) : 1);
            double[] gaps = [.. paper.Select(Gap)];
            string Show(double gap, string sign) =>
                isShare ? $"{sign}{100 * Math.Abs(gap):F1}%" : $"{sign}{Math.Abs(gap):0.00#}";
            string Signed(double gap) => Show(gap, gap < 0 ? "-" : "+");
            table.Add(
                heading,
                $"{Signed(gaps.Min())} to {Signed(gaps.Max())}",
                double.IsNaN(tolerance) ? "none" : Show(tolerance, ""),
                double.IsNaN(tolerance)
                    ? null
                    : bench.Expect(gaps.All(gap => Math.Abs(gap) <= tolerance), $"Table 8: {heading}")
            );
        }
        for (int i = 1; i <= 3; i++)
        {
            Csv[] meeting = [.. paper.Where(row => Ours(simulation, row, $"objective{i}_met") == 1)];
            table.Add(
                $"Objective {i}",
                $"met by {meeting.Length} procedures, against {paper.Count}",
                i < 3 ? "met by all" : "met by `currMP`",
                bench.Expect(
                    i < 3 ? meeting.Length == paper.Count : meeting.Contains(paper[0]),
                    $"Table 8: objective {i}"
                )
            );
        }

        const double PublishedLoss = 12_000;
        Band lost = simulation.Summary.LostYield.Single(model => model.Model == "baseOM").Total;
        double ratio = lost.Median[0] / PublishedLoss;
        table.Add(
            "Yield lost to release mortality, 2006-2021",
            $"{lost.Median[0]:N0} t ({lost.Q025[0]:N0} to {lost.Q975[0]:N0}) against about {PublishedLoss:N0} t",
            "a factor of 1.6",
            bench.Expect(Math.Max(ratio, 1 / ratio) <= 1.6, "the yield lost to release mortality")
        );
        table.Notes.Add(
            $"`--tune` gives {100 * tuned.Rate:F2}% (95% Monte Carlo interval {100 * tuned.Q025:F2}% to {100 * tuned.Q975:F2}%) "
                + $"as the highest rate that meets the objectives; `{string.Join("`, `", tuned.Binding)}` binds."
        );
        return table;
    }

    private static Table BesideTableA2(string data)
    {
        Table table = new(
            "Table A.2",
            "Fishing year",
            "Maximum rate (%)",
            "Real rate (%)",
            "Real limit (t)",
            "`currMP` priors (t)",
            "`targHR` priors (t)"
        );
        foreach (Csv real in Csv.Read(Bench.Reference("published/tableA2_tacs.csv")))
        {
            Assessment assessment = AssessmentLoader.Load(
                new("bc") { DataFolder = data, LastYear = int.Parse(real["fishing_year"][..4], null) - 1 }
            );
            SimulationConfig config = assessment.Simulation;
            string Limit(string procedure)
            {
                var settings = config
                    .Procedure(procedure)
                    .WithMaxRate(real.Number("max_harvest_rate_percent") / 100);
                double tonnes = Advice
                    .Give(config, settings with { Limits = [] }, config.Family.History(assessment.Models[0]))
                    .Tonnes;
                return $"{tonnes:F0} ({100 * (tonnes / real.Number("mp_tac_t") - 1):+0.0;-0.0}%)";
            }

            table.Add(
                real["fishing_year"],
                real["max_harvest_rate_percent"],
                real["mp_harvest_rate_percent"],
                real["mp_tac_t"],
                Limit("currMP"),
                Limit("targHR6.4")
            );
        }
        return table;
    }
}
