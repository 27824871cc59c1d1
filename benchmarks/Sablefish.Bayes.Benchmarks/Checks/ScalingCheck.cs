using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>How the cost grows with threads, years and draws.</summary>
internal static class ScalingCheck
{
    public static async Task RunAsync(Bench bench)
    {
        Table table = new("Scaling", "Measure", "From", "To", "Ratio", "Target", "");
        void Add(string name, double from, double to, double most) =>
            table.Add(name, from, to, to / from, $"at most {most}", bench.Expect(to / from <= most, name));
        Task<Outcome> Run(string folder, params string[] options) =>
            Bench.SablefishAsync([
                "run",
                "bc",
                "--data",
                Bench.Data,
                "--out",
                bench.EmptyFolder(folder),
                .. options,
            ]);

        Outcome one = await Run("one-thread", "--threads", "1"),
            two = await Run("two-threads", "--threads", "2");
        string faster = bench.Expect(one.Seconds >= 1.85 * two.Seconds, "two threads");
        table.Add(
            "Five models, seconds: 1 thread to 2",
            one.Seconds,
            two.Seconds,
            one.Seconds / two.Seconds,
            "at least 1.85",
            faster
        );
        string small = bench.Expect(two.PeakMegabytes < 500, "peak memory");
        table.Add(
            "Five models, peak MB: 1 thread to 2",
            one.PeakMegabytes,
            two.PeakMegabytes,
            null,
            "under 500",
            small
        );
        byte[] Draws(string folder) =>
            File.ReadAllBytes(Path.Combine(bench.Folder(folder), "baseOM", "draws.parquet"));
        bench.Expect(
            Draws("one-thread").SequenceEqual(Draws("two-threads")),
            "the same draws on one thread and on two"
        );

        Outcome few = await Run("few", "--models", "baseOM", "--draws", "600");
        Outcome many = await Run("many", "--models", "baseOM", "--draws", "6000");
        Add("baseOM, seconds: 600 draws a chain to 6,000", few.Seconds, many.Seconds, 12);
        Add("baseOM, peak MB: 600 draws a chain to 6,000", few.PeakMegabytes, many.PeakMegabytes, 10);

        BcModel brief = TimedGradient.BaseOM(),
            lengthy = Repeated(brief, 10);
        (double ofBrief, double ofLengthy) = Gradient(brief).MicrosecondsBeside(Gradient(lengthy));
        Add("Gradient, µs: 57 years to 570", ofBrief, ofLengthy, 12);
        Add("Gradient, kB: 57 years to 570", Kilobytes(brief), Kilobytes(lengthy), 12);
        Page.Performance.Publish("scaling", table);
    }

    /// <summary>The same data, over and over, so that every kind of observation grows with the years.</summary>
    private static BcModel Repeated(BcModel model, int times)
    {
        int span = model.LastYear - model.FirstYear + 1;
        T[] Tile<T>(IEnumerable<T> records, Func<T, int, T> later) =>
            [
                .. Enumerable
                    .Range(0, times)
                    .SelectMany(i => records.Select(record => later(record, i * span))),
            ];
        FisheryData data = model.Data;
        return new(
            model.Layout.Settings,
            data with
            {
                Catches = Tile(data.Catches, (record, by) => record with { Year = record.Year + by }),
                Indices = Tile(data.Indices, (record, by) => record with { Year = record.Year + by }),
                Ages = Tile(data.Ages, (sample, by) => sample with { Year = sample.Year + by }),
            }
        );
    }

    private static TimedGradient Gradient(BcModel model)
    {
        SamplingTarget target = model.Target("");
        // A stock large enough to bear centuries of these catches.
        return new(target.CreateDensity(), [target.Start[0] + 2, .. target.Start[1..]]);
    }

    private static double Kilobytes(BcModel model) =>
        Tape.ForGradient(model.Objective.Point, model.Objective.Value).Schedule.Length * sizeof(double) / 1e3;
}
