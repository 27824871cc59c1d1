using System.Diagnostics;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>The time and memory of the whole experiment, and the time of one yearly fit against the same model in TMB.</summary>
internal static class ClosedLoopSpeedCheck
{
    private const int Replicates = 10,
        RequiredRatio = 100,
        AllowedMegabytes = 1000,
        NoTmb = 4;
    private const string Survey = "strs";

    public static async Task RunAsync(Bench bench)
    {
        string run = await bench.ReferenceSetAsync(Bench.Data);
        Table table = new(
            "The whole experiment",
            "Replicates",
            "Yearly fits",
            "Failed",
            "Seconds",
            "Peak memory (MB)"
        );
        foreach (int replicates in (int[])[100, 1000])
        {
            string folder = bench.EmptyFolder("closed-loop");
            Outcome outcome = await Bench.SablefishAsync(
                "simulate",
                run,
                "--replicates",
                $"{replicates}",
                "--out",
                folder
            );
            FinishedSimulation simulation = FinishedSimulation.TryOpen(new(folder))!;
            bench.Expect(
                outcome.PeakMegabytes < AllowedMegabytes,
                $"{replicates} replicates in under {AllowedMegabytes} MB"
            );
            table.Add(
                replicates,
                $"{simulation.Total(Counts.Fits):N0}",
                (int)simulation.Total(Counts.FailedFits),
                outcome.Seconds,
                outcome.PeakMegabytes
            );
            Directory.Delete(folder, recursive: true);
        }
        table.Notes.Add($"On {Bench.DataName}, with {Environment.ProcessorCount} cores.");
        Page.Performance.Publish("closed-loop", table);
        Page.Performance.Publish("production-fit", await AgainstTmbAsync(bench, run));
    }

    private static async Task<Table> AgainstTmbAsync(Bench bench, string run)
    {
        SimulationPlan plan = await SimulationPlan.MakeAsync(
            new(run) { Procedures = ["targHR6.4"] },
            new(1, default),
            Console.WriteLine
        );
        var settings = (ProductionSettings)plan.Candidates[0].Settings!.Assessment;
        Trajectory[] paths =
        [
            .. Enumerable.Range(0, Replicates).Select(i => plan.Models[0].Project(i, plan.Candidates)[0]),
        ];
        ProcedureData data = plan.Models[0].Model.History.WithRoomFor(plan.Layout.Years);

        // The first passes let the runtime compile; the median of the rest is taken.
        List<(double Objective, double Forecast)> ours = [];
        double[] passes =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(_ =>
                {
                    ours.Clear();
                    long start = Stopwatch.GetTimestamp();
                    foreach (Trajectory path in paths)
                        Refit(settings, data, plan.Layout, path, ours);
                    return Stopwatch.GetElapsedTime(start).TotalMicroseconds / ours.Count;
                }),
        ];
        double microseconds = passes.Skip(200).Order().ElementAt(50);

        Table series = new("", ["replicate", "year", "landings", .. data.IndexNames]);
        foreach ((int i, Trajectory path) in paths.Index())
        {
            Refit(settings, data, plan.Layout, path, []);
            for (int t = 0; t < data.Years; t++)
                series.Add([
                    i,
                    data.FirstYear + t,
                    data.Landings(0)[t],
                    .. data.IndexNames.Select(name => (object)data.Index(name)[t]),
                ]);
        }
        IReadOnlyList<Csv> theirs = await FitInTmbAsync(bench, series, plan.Layout.FirstYear - 1, settings);

        Table table = new(
            "One yearly fit",
            "Fitted by",
            "µs a fit",
            "Times ours",
            "The search alone, times ours",
            "Largest gap in objective",
            "In forecast"
        );
        table.Add("Sablefish.Bayes", microseconds, null, null, null, null);
        (string, string)[] ways =
        [
            ("FALSE", "TMB and nlminb, with the gradient"),
            ("TRUE", "TMB and nlminb, with the Hessian too"),
        ];
        foreach ((string hessian, string name) in ways)
        {
            Csv[] fits = [.. theirs.Where(fit => fit["hessian"] == hessian)];
            double search = 1e6 * fits.Average(fit => fit.Number("search_seconds"));
            double whole = search + 1e6 * fits.Average(fit => fit.Number("taping_seconds"));
            double objective = fits.Zip(ours)
                .Max(pair => Math.Abs(pair.First.Number("objective") - pair.Second.Objective));
            double forecast = fits.Zip(ours)
                .Max(pair => Math.Abs(pair.First.Number("forecast") / pair.Second.Forecast - 1));
            bench.Expect(
                fits.Length == ours.Count && objective < 1e-4 && forecast < 1e-3,
                $"{name} reaches our optimum"
            );
            bench.Expect(
                whole / microseconds >= RequiredRatio,
                $"a fit is {RequiredRatio} times as fast as {name}"
            );
            table.Add(
                name,
                whole,
                whole / microseconds,
                search / microseconds,
                $"{objective:0.0e0}",
                $"{forecast:0.0e0}"
            );
        }
        table.Notes.Add($"The mean of the same {ours.Count} fits, on one core.");
        return table;
    }

    // The fits of one replicate, without the stock that gave their data.
    private static void Refit(
        ProductionSettings settings,
        ProcedureData data,
        TrajectoryLayout layout,
        Trajectory path,
        List<(double, double)> fits
    )
    {
        data.Rewind();
        (int landings, int index) = (
            layout.SeriesAt(ClosedLoop.Landings),
            layout.SeriesAt($"index_{Survey}")
        );
        ProductionAssessment assessment = new(settings, data);
        Span<StockEstimate> estimate = new StockEstimate[1];
        for (int year = 0; year < layout.Years; year++)
        {
            if (year > 0)
            {
                data.AddYear([path[landings][year - 1]]);
                data.RecordLandings(0, path[landings][year - 1]);
                data.RecordIndex(data.PlaceOfIndex(Survey), path[index][year - 1]);
            }
            assessment.Assess(data, estimate);
            fits.Add((assessment.Objective, estimate[0].Biomass));
        }
    }

    private static async Task<IReadOnlyList<Csv>> FitInTmbAsync(
        Bench bench,
        Table series,
        int firstLastYear,
        ProductionSettings settings
    )
    {
        (string input, string output) = (
            bench.Folder("production-data.csv"),
            bench.Folder("production-fits.csv")
        );
        CsvFile.Save(series, input);
        double[] numbers =
        [
            firstLastYear,
            settings.Umsy.Mean,
            settings.Umsy.Sd,
            settings.Msy.Mean,
            settings.Msy.Sd,
            settings.ObservationShare,
        ];
        string script = Places.Repository("benchmarks/peers/tmb/production.R");
        Outcome outcome = await Outcome.OfAsync(
            "Rscript",
            [script, input, .. numbers.Select(number => Table.Exact(number)), output],
            NoTmb
        );
        return outcome.ExitCode == NoTmb ? throw new MissingException("R has no TMB.") : Csv.Read(output);
    }
}
