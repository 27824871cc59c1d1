using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The age-structured model refitted in the closed loop: one fit against TMB's, and the cost of a whole experiment.</summary>
internal static class RefitCheck
{
    private const int RequiredRatio = 100;
    private const double SameOptimum = 1e-6;
    private const int AllowedMegabytes = 1000;
    private const int NoTmb = 4;

    // TMB takes seconds for each fit, so it is given those of every so many years.
    private const int YearsApart = 6;

    // The first passes let the runtime compile.
    private const int WarmingPasses = 8;
    private const int TimedPasses = 4;

    private const string Procedure = """
        [procedures.refit]
        assessment = { kind = "age_structured", from = "baseOM" }
        rule = { kind = "ramp", max_rate = 0.055 }
        """;

    public static async Task AgainstTmbAsync(Bench bench)
    {
        (string run, string config) = await PrepareAsync(bench);
        SimulationPlan plan = await SimulationPlan.MakeAsync(
            new(run) { Config = config, Procedures = ["refit"] },
            new(1, default),
            Console.WriteLine
        );

        // Every pass makes the same fits, of the first replicate.
        List<YearlyFit> fits = [];
        Candidate watched = new("watched", data => new Watched(
            new(plan.Candidates[0].Settings!, data),
            fits
        ));
        double seconds = 0;
        for (int pass = 0; pass < WarmingPasses + TimedPasses; pass++)
        {
            fits.Clear();
            plan.Models[0].Project(0, [watched]);
            seconds += pass < WarmingPasses ? 0 : fits.Average(fit => fit.Seconds) / TimedPasses;
        }

        string output = bench.Folder("refit-tmb.csv");
        string reading = fits[0].Model.Layout.Settings.SelectivityAtMeanLength ? "authors" : "baseOM";
        Outcome outcome = await Outcome.OfAsync(
            "Rscript",
            [
                Places.Repository("benchmarks/peers/tmb/refit.R"),
                reading,
                output,
                .. fits.Select(fit => Save(fit, bench)),
            ],
            NoTmb
        );
        IReadOnlyList<Csv> theirs =
            outcome.ExitCode == NoTmb ? throw new MissingException("R has no TMB.") : Csv.Read(output);

        double Gap(string column) =>
            theirs.Zip(fits).Max(pair => Math.Abs(pair.First.Number(column) - pair.Second.Objective));
        double taping = theirs.Average(fit => fit.Number("taping_seconds"));
        double whole = taping + theirs.Average(fit => fit.Number("search_seconds"));
        bench.Expect(whole / seconds >= RequiredRatio, $"a refit is {RequiredRatio} times as fast as TMB's");
        bench.Expect(Gap("optimum") <= SameOptimum, "a refit reaches TMB's optimum");

        Table table = new(
            "One yearly refit",
            "Fitted by",
            "ms a fit",
            "Of which taping",
            "Iterations",
            "Times ours",
            "Largest gap in objective"
        );
        table.Add("Sablefish.Bayes", 1000 * seconds, null, fits.Average(fit => fit.Steps), null, null);
        table.Add(
            "TMB and nlminb",
            1000 * whole,
            1000 * taping,
            theirs.Average(fit => fit.Number("iterations")),
            whole / seconds,
            $"{Gap("objective"):0.0e0}"
        );
        table.Add("The same, then Newton steps", null, null, null, null, $"{Gap("optimum"):0.0e0}");
        table.Notes.Add(
            $"Processor time: the mean of the same {fits.Count} fits of `baseOM`, each from the mode of the year before, on {Bench.DataName}. "
                + "Ours includes drawing the data, recording the model and finding its reference points."
        );
        Page.Performance.Publish("refit", table);
    }

    public static async Task WholeLoopAsync(Bench bench)
    {
        (string run, string config) = await PrepareAsync(bench);
        string folder = bench.EmptyFolder("refit-loop");
        Outcome outcome = await Bench.SablefishAsync(
            "simulate",
            run,
            "--config",
            config,
            "--procedures",
            "refit",
            "--out",
            folder
        );
        FinishedSimulation simulation = FinishedSimulation.TryOpen(new(folder))!;
        bench.Expect(simulation.Total(Counts.FailedFits) == 0, "no refit fails");
        bench.Expect(
            outcome.PeakMegabytes < AllowedMegabytes,
            $"the refits take under {AllowedMegabytes} MB"
        );

        Table table = new(
            "A whole experiment",
            "Replicates",
            "Yearly fits",
            "Restarted",
            "Failed",
            "Seconds",
            "Peak memory (MB)"
        );
        table.Add(
            simulation.Manifest.Replicates,
            (int)simulation.Total(Counts.Fits),
            (int)simulation.Total(Counts.RestartedFits),
            (int)simulation.Total(Counts.FailedFits),
            outcome.Seconds,
            outcome.PeakMegabytes
        );
        table.Notes.Add($"`baseOM` on {Bench.DataName}, with {Environment.ProcessorCount} cores.");
        Page.Performance.Publish("refit-loop", table);
    }

    private static async Task<(string Run, string Config)> PrepareAsync(Bench bench)
    {
        string run = bench.Folder("refit-run");
        await Bench.SablefishAsync("run", "bc", "--data", Bench.Data, "--models", "baseOM", "--out", run);
        File.WriteAllText(bench.Folder("refit.toml"), Procedure);
        return (run, bench.Folder("refit.toml"));
    }

    /// <summary>Writes a fit's data and start for the peer, and returns their folder.</summary>
    private static string Save(YearlyFit fit, Bench bench)
    {
        string folder = Directory.CreateDirectory(bench.EmptyFolder($"refit-{fit.Model.LastYear}")).FullName;
        void Write(string name, string[] columns, IEnumerable<object?[]> rows)
        {
            Table table = new(name, columns);
            foreach (object?[] row in rows)
                table.Add(row);
            if (table.Rows.Count > 0)
                CsvFile.Save(table, Path.Combine(folder, $"{name}.csv"));
        }

        IEnumerable<object?[]> Samples(IEnumerable<CompositionSample> samples, Func<int, double> classAt) =>
            from sample in samples
            from each in sample.Proportions.Index()
            select (object?[])
                [
                    sample.Year,
                    sample.Fleet,
                    sample.Sex.ToString().ToLowerInvariant(),
                    classAt(sample.FirstClass + each.Index),
                    each.Item,
                ];

        FisheryData data = fit.Model.Data;
        double[] lengths = fit.Model.Layout.Settings.LengthBins.Midpoints();
        Write(
            "catch",
            ["year", "fleet", "landed_t", "released_t"],
            data.Catches.Select(row => (object?[])[row.Year, row.Fleet, row.LandedTonnes, row.ReleasedTonnes])
        );
        Write(
            "indices",
            ["year", "fleet", "value"],
            data.Indices.Select(row => (object?[])[row.Year, row.Fleet, row.Value])
        );
        Write("ages", ["year", "fleet", "sex", "age", "proportion"], Samples(data.Ages, place => place + 1));
        Write(
            "lengths",
            ["year", "fleet", "sex", "length_cm", "proportion"],
            Samples(data.Lengths, place => lengths[place])
        );
        Write(
            "ageing_error",
            ["true_age", "read_age", "probability"],
            data.AgeingError.Select(row => (object?[])[row.TrueAge, row.ReadAge, row.Probability])
        );
        Write(
            "start",
            ["name", "value"],
            fit.Model.ParameterNames.Zip(fit.Model.Parameters.Vector.Start, (name, start) =>
                (object?[])[name, fit.Earlier.GetValueOrDefault(name, start)]
            )
        );
        return folder;
    }

    /// <summary>One year's fit, with the mode of the year before.</summary>
    private sealed record YearlyFit(
        BcModel Model,
        double[] Mode,
        Dictionary<string, double> Earlier,
        int Steps,
        double Seconds
    )
    {
        public double Objective => Model.CreateObjectiveParts()(Mode).Objective;
    }

    /// <summary>Times the procedure, and keeps some of its fits.</summary>
    private sealed class Watched(ComposedProcedure procedure, List<YearlyFit> fits) : IProcedure
    {
        public void SetLimits(ProcedureData data, Span<double> limits)
        {
            RefitAssessment refit = (RefitAssessment)procedure.Assessment;
            Dictionary<string, double> earlier = refit.Latest is var (before, values)
                ? before.ParameterNames.Zip(values).ToDictionary()
                : [];

            TimeSpan start = Environment.CpuUsage.TotalTime;
            procedure.SetLimits(data, limits);
            double seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;

            if (
                data.SimulatedYears % YearsApart == YearsApart / 2
                && refit.Latest is (BcModel model, var mode)
            )
                fits.Add(new(model, mode, earlier, procedure.Fit.Iterations, seconds));
        }
    }
}
