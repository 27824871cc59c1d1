using System.Diagnostics;
using Sablefish.Bayes.Benchmarks;
using Sablefish.Bayes.Benchmarks.Checks;

// This one rewrites the shipped NSEI data, so it runs only when named.
const string Example = "nsei-example";

// Each check writes its own tables into the docs. They run one after another, so that none disturbs another's timings.
(string Name, Func<Bench, Task> Run)[] checks =
[
    ("readme", ReadmeExample.RunAsync),
    ("gradient", GradientCheck.RunAsync),
    ("speed", SpeedCheck.RunAsync),
    ("best-peer", BestPeerCheck.RunAsync),
    ("release", ReleaseCheck.RunAsync),
    ("many-fisheries", ManyFisheriesCheck.RunAsync),
    ("scaling", ScalingCheck.RunAsync),
    ("length-scaling", LengthScalingCheck.RunAsync),
    ("posterior", PosteriorCheck.RunAsync),
    ("table5", PosteriorCheck.CompareAsync),
    ("calibration", CalibrationCheck.OfBcAsync),
    ("nsei-calibration", CalibrationCheck.OfNseiAsync),
    ("bc-2009-calibration", CalibrationCheck.OfBc2009Async),
    ("general-calibration", CalibrationCheck.OfGeneralAsync),
    ("varying-calibration", CalibrationCheck.OfVaryingAsync),
    ("ss3-modes", Ss3Check.ModesAsync),
    ("ss3-hake", Ss3Check.HakeAsync),
    ("ss3-sablefish", Ss3Check.SablefishAsync),
    ("own-stocks", OwnStocksCheck.RunAsync),
    ("small-samples", OwnStocksCheck.CompareLikelihoodsAsync),
    (Example, NseiExample.RunAsync),
    ("nsei-paper", NseiPaperCheck.RunAsync),
    ("nsei-posterior", NseiPosteriorCheck.RunAsync),
    ("procedures", ProceduresCheck.RunAsync),
    ("closed-loop-speed", ClosedLoopSpeedCheck.RunAsync),
    ("export", ExportCheck.RunAsync),
    ("refit", RefitCheck.AgainstTmbAsync),
    ("refit-loop", RefitCheck.WholeLoopAsync),
    ("bc-2009", Bc2009Check.RunAsync),
    ("bc-2009-procedures", Bc2009LoopCheck.RunAsync),
    ("bc-2009-speed", Bc2009LoopCheck.TimeAsync),
    ("transboundary", TransboundaryCheck.RunAsync),
    ("transboundary-gradient", TransboundaryCheck.TimeGradientAsync),
    ("transboundary-paper", TransboundaryCheck.CompareAsync),
    ("transboundary-recovery", TransboundaryCheck.RecoverAsync),
    ("transboundary-calibration", CalibrationCheck.OfTransboundaryAsync),
    ("transboundary-strategies", StrategiesCheck.RunAsync),
    ("modes", ModesCheck.RunAsync),
    ("cases", ModesCheck.CompareAsync),
    ("retro", RetroCheck.RunAsync),
    ("admb-2018", Admb2018Check.RunAsync),
    ("bridge", BridgeCheck.RunAsync),
    ("service", ServiceLoadCheck.RunAsync),
];

if (args.Except([.. checks.Select(check => check.Name), "--reuse"]).Any())
{
    Console.Error.WriteLine($"usage: [--reuse] [{string.Join("] [", checks.Select(check => check.Name))}]");
    return 2;
}

Bench bench = new(reuse: args.Contains("--reuse"));
bool all = !args.Except(["--reuse"]).Any();
foreach (
    (string name, Func<Bench, Task> run) in checks.Where(check =>
        args.Contains(check.Name) || (all && check.Name != Example)
    )
)
{
    Console.WriteLine($"# {name}");
    long start = Stopwatch.GetTimestamp();
    try
    {
        await run(bench);
    }
    catch (MissingException missing)
    {
        Console.WriteLine($"Skipped: {missing.Message}");
    }
    catch (BenchException failure)
    {
        bench.Expect(false, $"{name}: {failure.Message}");
    }

    Console.WriteLine($"({Stopwatch.GetElapsedTime(start).TotalSeconds:F0} s)\n");
}

foreach (string miss in bench.Misses)
    Console.WriteLine($"MISSED: {miss}");
return bench.Misses.Count == 0 ? 0 : 1;
