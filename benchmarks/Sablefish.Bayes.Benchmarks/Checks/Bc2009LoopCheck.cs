using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The 2009 experiment beside Tables F-1 to F-4 of Cox et al. (2009), and its cost beside that of the 2025 system.</summary>
internal static class Bc2009LoopCheck
{
    private const double AllowedGradientRatio = 1.5,
        AllowedExperimentRatio = 20;

    private static readonly (string Prefix, string Name)[] Classes =
    [
        ("data", "Data-based"),
        ("prod", "Production"),
        ("ca", "Catch-at-age"),
    ];

    // By the first year of the window, with 0 for every window. The tolerance is a share of the published value, or a difference.
    private static readonly (
        string Statistic,
        string Heading,
        int First,
        double Tolerance,
        double OfDataBased,
        bool IsShare
    )[] Tests =
    [
        ("mean_catch_t", "Mean catch", 1, 0.08, 0.08, true),
        ("mean_catch_t", "Mean catch", 6, 0.3, 0.3, true),
        ("mean_catch_t", "Mean catch", 11, 0.2, 0.5, true),
        ("mean_catch_t", "Mean catch", 21, 0.12, 0.12, true),
        ("mean_depletion", "Mean depletion", 1, 0.02, 0.02, false),
        ("mean_depletion", "Mean depletion", 6, 0.02, 0.02, false),
        ("mean_depletion", "Mean depletion", 11, 0.04, 0.04, false),
        ("mean_depletion", "Mean depletion", 21, 0.06, 0.06, false),
        ("aav_percent", "AAV (points)", 0, 5, 5, false),
        ("mean_trap_cpue", "Trap CPUE", 0, 0.18, 0.18, true),
    ];

    public static async Task RunAsync(Bench bench)
    {
        IReadOnlyList<Csv> paper = Bc2009Check.Paper("performance_blocks");
        string folder = bench.Folder("bc-2009-procedures");
        await Bench.SablefishAsync(
            "simulate",
            await Bc2009Check.PublishedRunAsync(bench),
            "--replicates",
            "200",
            "--out",
            folder
        );
        FinishedSimulation simulation = FinishedSimulation.TryOpen(new(folder))!;
        string YearsOf(Csv row) =>
            simulation
                .Summary.ByWindow!.Windows.Single(window =>
                    window.First == row.Number("first_year") && window.Last == row.Number("last_year")
                )
                .Years;
        double Ours(Csv row, string statistic) =>
            simulation[row["procedure"], row["scenario"] + "-published", statistic, YearsOf(row)].Value;

        Page.Validation.Publish("bc-2009-gaps", Gaps(bench, paper, Ours));
        Table table = new(
            "Ours / published",
            "Procedure",
            "P(B > 0.2 B0) in S1, years 21-40",
            "AAV (%), 11-20",
            "Mean catch (t), 11-20",
            "Mean catch (t), 21-40",
            "Depletion, 21-40"
        );
        foreach (IGrouping<string, Csv> procedure in paper.GroupBy(row => row["procedure"]))
        {
            string Beside(string statistic, int first, string format, string? scenario = null)
            {
                Csv[] rows =
                [
                    .. procedure.Where(row =>
                        row.Number("first_year") == first && (scenario is null || row["scenario"] == scenario)
                    ),
                ];
                return Published.Beside(
                    rows.Average(row => Ours(row, statistic)),
                    rows.Average(row => row.Number(statistic)),
                    format
                );
            }

            table.Add(
                $"`{procedure.Key}`",
                Beside("p_cons", 21, "F2", "S1"),
                Beside("aav_percent", 11, "F1"),
                Beside("mean_catch_t", 11, "F0"),
                Beside("mean_catch_t", 21, "F0"),
                Beside("mean_depletion", 21, "F2")
            );
        }
        table.Notes.Add($"{SimulationTables.Design(simulation)} {SimulationTables.Choice(simulation)}");
        Page.Validation.Publish("bc-2009-procedures", table);
    }

    public static async Task TimeAsync(Bench bench)
    {
        (string older, string newer) = (
            await Bc2009Check.PublishedRunAsync(bench),
            await bench.ReferenceSetAsync(Bench.Data)
        );
        async Task<double> SecondsAsync(string run) =>
            (
                await Bench.SablefishAsync("simulate", run, "--out", bench.EmptyFolder("bc-2009-speed"))
            ).Seconds;
        Sampling.SamplingTarget target = AssessmentLoader.Load(new("bc-2009")).Models[0].Model.Target("");
        (double ours, double peer) = TimedGradient
            .AsSampled(target, target.Start)
            .MicrosecondsBeside(TimedGradient.OfBaseOM());

        Table table = new(
            "The 2009 system against the 2025 one",
            "",
            "2009",
            "2025",
            "Ratio",
            "Target",
            "Verdict"
        );
        void Add(string what, double own, double other, double allowed) =>
            table.Add(
                what,
                own,
                other,
                own / other,
                $"at most {allowed}",
                bench.Expect(own / other <= allowed, $"2009: {what}")
            );
        Add("One gradient (µs)", ours, peer, AllowedGradientRatio);
        Add(
            "The experiment (s)",
            await SecondsAsync(older),
            await SecondsAsync(newer),
            AllowedExperimentRatio
        );
        table.Notes.Add($"With {Environment.ProcessorCount} cores, and the 2025 system on {Bench.DataName}.");
        Page.Performance.Publish("bc-2009", table);
    }

    private static Table Gaps(Bench bench, IReadOnlyList<Csv> paper, Func<Csv, string, double> ours)
    {
        Table table = new(
            "Ours less published",
            ["Statistic", "Years", .. Classes.Select(each => each.Name), "Tolerance", "Cells within it"]
        );
        foreach (
            (
                string statistic,
                string heading,
                int first,
                double tolerance,
                double ofDataBased,
                bool isShare
            ) in Tests
        )
        {
            Csv[] rows = [.. paper.Where(row => first == 0 || row.Number("first_year") == first)];
            static bool Of(Csv row, string prefix) =>
                row["procedure"].StartsWith(prefix, StringComparison.Ordinal);
            double Gap(Csv row) =>
                (ours(row, statistic) - row.Number(statistic)) / (isShare ? row.Number(statistic) : 1);
            string Signed(double gap) =>
                gap.ToString(
                    isShare ? "+0%;-0%"
                        : tolerance < 1 ? "+0.000;-0.000"
                        : "+0.0;-0.0",
                    null
                );
            string Size(double gap) => gap.ToString(isShare ? "0%" : "G", null);

            string years = first == 0 ? "all" : $"{first}-{rows[0]["last_year"]}";
            int within = rows.Count(row => Math.Abs(Gap(row)) <= (Of(row, "data") ? ofDataBased : tolerance));
            bench.Expect(within == rows.Length, $"2009: {heading}, years {years}");
            IEnumerable<string> ranges = Classes
                .Select(each => rows.Where(row => Of(row, each.Prefix)).Select(Gap).ToArray())
                .Select(gaps => $"{Signed(gaps.Min())} to {Signed(gaps.Max())}");
            string allowed =
                Size(tolerance) + (ofDataBased == tolerance ? "" : $"; data-based {Size(ofDataBased)}");
            table.Add([heading, years, .. ranges, allowed, $"{within} of {rows.Length}"]);
        }
        return table;
    }
}
