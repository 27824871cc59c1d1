using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Benchmarks.Stocks;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Fits invented stocks with the default settings, and holds the last spawning biomass against its truth.</summary>
internal static class OwnStocksCheck
{
    private const int Stocks = 100;
    private const int StocksForEachSize = 20;

    // A fit that needs more of the processor than this is stopped, and counts as not converged.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(90);

    /// <summary>Over life histories, depletions, sample sizes, gaps and fleets.</summary>
    public static async Task RunAsync(Bench bench)
    {
        List<Recovery> all = [];
        foreach (int seed in Enumerable.Range(1, Stocks))
            all.Add(
                await FitAsync(bench.Folder($"own-stock-{seed}"), seed, stock => stock, "", modeOnly: false)
            );

        Table table = new(
            "Invented stocks",
            "Stocks",
            "Number",
            "Refused, not converged or stopped",
            "Truth in the 95% interval",
            "Median error"
        );
        void Add(string label, Func<Recovery, bool> among)
        {
            Recovery[] those = [.. all.Where(among)];
            Recovery[] fitted = [.. those.Where(each => each.Estimate is not null)];
            table.Add(
                label,
                those.Length,
                those.Count(each => !each.Converged),
                Invariant($"{fitted.Count(each => each.IsCovered)} of {fitted.Length}"),
                MedianError(fitted)
            );
        }

        Add("all", _ => true);
        Add("M under 0.2", each => each.Stock.M < 0.2);
        Add("under 30% of B0 at the end", each => each.Truth < 0.3 * each.Stock.B0);
        Add("under 100 fish a sample", each => each.Stock.FishInSample < 100);
        Add("proportions without sample sizes", each => each.Stock.Form == SampleForm.Proportions);
        Add("lengths and no ages", each => each.Stock.MeasuresLengths);
        Add("two sexes", each => each.Stock.Sexes.Length == 2);
        Add("several fisheries", each => each.Stock.Fleets.Count(fleet => fleet.Effort is not null) > 1);
        bench.Expect(
            all.Count(each => each.IsCovered) >= 0.88 * all.Count(each => each.Estimate is not null),
            "88% of the intervals hold the truth"
        );
        bench.Expect(
            all.Count(each => !each.Converged) <= 5,
            "at most 5 stocks are refused or do not converge"
        );
        Page.Validation.Publish("own-stocks", table);
    }

    /// <summary>The same stocks with samples of several sizes, at the mode of each likelihood.</summary>
    public static async Task CompareLikelihoodsAsync(Bench bench)
    {
        (SampleForm Form, string Keys)[] ways =
        [
            (SampleForm.Counts, ""),
            (SampleForm.Proportions, ""),
            (SampleForm.Counts, "age_likelihood = \"logistic_normal\""),
        ];
        Table table = new(
            "Small samples",
            "Fish a sample",
            "Default, from counts",
            "Default, from proportions",
            "Logistic-normal"
        );
        foreach (int fish in (int[])[20, 40, 100, 400])
        {
            List<object?> row = [fish];
            foreach ((int way, (SampleForm form, string keys)) in ways.Index())
            {
                InventedStock Aged(InventedStock stock) =>
                    stock with
                    {
                        FishInSample = fish,
                        Form = form,
                        MeasuresLengths = false,
                        EffectiveShare = 1,
                    };
                List<Recovery> fits = [];
                foreach (int seed in Enumerable.Range(1, StocksForEachSize))
                    fits.Add(
                        await FitAsync(
                            bench.Folder($"samples-{fish}-{way}-{seed}"),
                            seed,
                            Aged,
                            keys,
                            modeOnly: true
                        )
                    );
                Recovery[] fitted = [.. fits.Where(each => each.Estimate is not null)];
                row.Add(
                    Invariant(
                        $"{MedianError(fitted)}; {fitted.Count(each => each.IsCovered)} of {fitted.Length}"
                    )
                );
            }
            table.Add([.. row]);
        }
        Page.Validation.Publish("small-samples", table);
    }

    private static string MedianError(Recovery[] fits) =>
        Invariant($"{fits.Select(each => each.Estimate!.Value / each.Truth - 1).Median():+0%;-0%;0%}");

    private static async Task<Recovery> FitAsync(
        string folder,
        int seed,
        Func<InventedStock, InventedStock> change,
        string fleetKeys,
        bool modeOnly
    )
    {
        var random = new MersenneTwister(seed);
        InventedStock stock = change(InventedStock.Draw(random));
        var truth = new TrueHistory(stock, random);
        string config = new StockFiles(stock, truth, random).Write(folder, fleetKeys);
        var refused = new Recovery(stock, truth.LastBiomass, null, Converged: false);
        using CancellationTokenSource stop = new();
        TimeSpan start = Environment.CpuUsage.TotalTime;
        void StopIfLate(object? _)
        {
            if (Environment.CpuUsage.TotalTime - start > Patience)
                stop.Cancel();
        }

        await using Timer watch = new(StopIfLate, null, 1000, 1000);
        try
        {
            AssessmentRun run = await AssessmentRun.RunAsync(
                new(config, Path.Combine(folder, "run")) { ModeOnly = modeOnly },
                cancellation: stop.Token
            );
            string biomass = Invariant($"B{InventedStock.FirstYear + stock.Years}");
            StatusRow? row = run.Status.FirstOrDefault(row => row.Quantity == biomass && row.Sd > 0);
            Console.Error.WriteLine(
                Invariant(
                    $"{Path.GetFileName(folder)}: {row?.Value:G3} ({row?.Sd:G2}) for {truth.LastBiomass:G3}{(run.Converged || modeOnly ? "" : ", not converged")}"
                )
            );
            return refused with { Estimate = row, Converged = run.Converged };
        }
        catch (Exception error)
            when (error is InputException or FitFailedException or OperationCanceledException)
        {
            Console.Error.WriteLine($"{Path.GetFileName(folder)}: {error.Message}");
            return refused;
        }
    }

    private sealed record Recovery(InventedStock Stock, double Truth, StatusRow? Estimate, bool Converged)
    {
        /// <summary>A mode has no quantiles, so its interval is log-normal.</summary>
        public bool IsCovered =>
            Estimate switch
            {
                { Q025: double lower, Q975: double upper } => Truth >= lower && Truth <= upper,
                { Value: double mode, Sd: double sd } => Math.Abs(Math.Log(Truth / mode)) <= 1.96 * sd / mode,
                _ => false,
            };
    }
}
