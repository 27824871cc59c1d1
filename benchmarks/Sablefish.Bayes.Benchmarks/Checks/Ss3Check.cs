using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Imported Stock Synthesis models: their modes against its optima, and their posteriors.</summary>
internal static class Ss3Check
{
    private const int Seeds = 3;
    private const double LeastEss = 1000;
    private const double AllowedRise = 0.01;
    private const double AllowedSds = 0.15;
    private const double AllowedSdRatio = 0.15;
    private const double AllowedMedianRatio = 0.06;
    private const double AllowedTimeRatio = 3;
    private const double AllowedMegabytes = 2000;

    private static readonly string[] Models =
    [
        "hake_2020",
        "hake_2018",
        "simple",
        "simple_with_discard",
        "big_skate_2019",
        "sablefish_2023",
    ];

    /// <summary>Each search starts from the control file's values, with no deviations.</summary>
    public static async Task ModesAsync(Bench bench)
    {
        Table table = new(
            "Modes of imported models",
            "Model",
            "Parameters",
            "Stock Synthesis",
            "Ours less that",
            "A proper mode",
            $"At most {AllowedRise}"
        );
        foreach (string name in Models)
        {
            string config = (await ImportAsync(bench, name)).Config;
            IStockModel model = AssessmentLoader
                .Load(new(config) { Models = ["as_optimised"] })
                .Models[0]
                .Model;
            Mode mode = ModeFinder.Find(model.Target("as_optimised"), seed: 1, CancellationToken.None);
            ObjectiveParts ours = model.CreateObjectiveParts()(mode.Point);
            double theirs = Csv.Read(Bench.Reference($"data/ss3/{name}/expected.csv"))
                .Single(row => row["name"] == "objective")
                .Number("value");
            double rise = ours.Objective + ours.LogJacobian - theirs;
            table.Add(
                $"`{name}`",
                mode.Point.Length,
                $"{theirs:F4}",
                $"{rise:0.0000;-0.0000;0.0000}",
                mode.Converged,
                bench.Expect(rise <= AllowedRise, $"the mode of {name}")
            );
        }
        Page.Validation.Publish("ss3-modes", table);
    }

    public static async Task HakeAsync(Bench bench)
    {
        Table agreement = new(
            "Hake against Stock Synthesis's draws",
            "Seed",
            "Converged",
            "Least ESS",
            "Largest gap of a mean, in sds",
            "Largest gap of an sd",
            "Gap of median B2020",
            "Targets"
        );
        Table cost = new(
            "Hake from import to report",
            "Seed",
            "Gradients",
            "Draws a chain",
            "Divergences",
            "Seconds",
            "Over `run bc`",
            $"At most {AllowedTimeRatio}"
        );
        double ofBc = (
            await Bench.SablefishAsync(
                "run",
                "bc",
                "--data",
                Bench.Reference("data/bc-assessment"),
                "--out",
                bench.EmptyFolder("hake-yardstick")
            )
        ).Seconds;
        for (int seed = 1; seed <= Seeds; seed++)
        {
            (string config, double importing) = await ImportAsync(bench, "hake_2020");
            string folder = bench.EmptyFolder($"hake-seed{seed}");
            string[] run = ["run", config, "--seed", $"{seed}", "--out", folder];
            double seconds = importing + (await Bench.SablefishAsync(run)).Seconds;
            FitRecord fit = FinishedRun.Open(folder).Fits[0].Record;
            cost.Add(
                seed,
                $"{(long)fit.Statistics!["gradients"]!:N0}",
                fit.Verdict!.Iterations,
                fit.Verdict.Divergences,
                seconds,
                seconds / ofBc,
                bench.Expect(
                    fit.Converged && seconds <= AllowedTimeRatio * ofBc,
                    $"hake, seed {seed}, converges in time"
                )
            );

            // A default run stops at fewer effective draws than the comparison asks for, so it is extended.
            Gap[] gaps = Gaps(config, folder);
            for (
                int draws = fit.Verdict.Iterations;
                gaps.Min(gap => gap.Ours.EssBulk) < LeastEss && draws < 10_000;
                gaps = Gaps(config, folder)
            )
            {
                draws =
                    100 * (int)Math.Ceiling(1.1 * draws * LeastEss / gaps.Min(gap => gap.Ours.EssBulk) / 100);
                await Bench.SablefishAsync([.. run, "--min-draws", $"{draws}"]);
            }

            Gap ofMean = gaps.MaxBy(gap => gap.InMean)!;
            Gap ofSd = gaps.MaxBy(gap => gap.InSd)!;
            double ofMedian = gaps.Single(gap => gap.Name == "SSB_2020").InMedian;
            agreement.Add(
                seed,
                fit.Converged,
                gaps.Min(gap => gap.Ours.EssBulk),
                $"{ofMean.InMean:F2} (`{ofMean.Name}`)",
                $"{100 * ofSd.InSd:F0}% (`{ofSd.Name}`)",
                $"{100 * ofMedian:F1}%",
                bench.Expect(
                    ofMean.InMean <= AllowedSds
                        && ofSd.InSd <= AllowedSdRatio
                        && ofMedian <= AllowedMedianRatio,
                    $"hake, seed {seed}, has the reference posterior"
                )
            );
            if (seed == 1)
                agreement.Notes.Add(
                    $"The largest of {gaps.Length} parameters, biomasses and depletions. The targets are {AllowedSds} sds, {100 * AllowedSdRatio}% and {100 * AllowedMedianRatio}%."
                );
        }

        cost.Notes.Add($"The five-model `run bc` took {ofBc:F1} s.");
        cost.Notes.Add(
            "On their own machines, the assessment's authors report 43 h 57 min for 2,000 draws by random walk, and about 2 h for 7,850 by NUTS "
                + "([January 2020](https://github.com/pacific-hake/hake-assessment/issues/588))."
        );
        Page.Validation.Publish("ss3-hake", agreement);
        Page.Performance.Publish("ss3-hake-time", cost);
    }

    public static async Task SablefishAsync(Bench bench)
    {
        string config = (await ImportAsync(bench, "sablefish_2023")).Config;
        string folder = bench.EmptyFolder("west-coast-sablefish");
        Outcome outcome = await Bench.SablefishAsync("run", config, "--out", folder);
        FitRecord fit = FinishedRun.Open(folder).Fits[0].Record;

        Table table = new(
            "West Coast sablefish",
            "Converged",
            "Gradients",
            "Draws a chain",
            "Worst R-hat",
            "Divergences",
            "Minutes",
            "Peak MB",
            "Targets"
        );
        table.Add(
            fit.Converged,
            $"{(long)fit.Statistics!["gradients"]!:N0}",
            fit.Verdict!.Iterations,
            $"{fit.Verdict.WorstRhat.Value:F3} (`{fit.Verdict.WorstRhat.Name}`)",
            fit.Verdict.Divergences,
            outcome.Seconds / 60,
            outcome.PeakMegabytes,
            bench.Expect(
                fit.Converged && outcome.PeakMegabytes < AllowedMegabytes,
                "West Coast sablefish converges in under 2 GB"
            )
        );
        Page.Performance.Publish("ss3-sablefish", table);
    }

    private static async Task<(string Config, double Seconds)> ImportAsync(Bench bench, string name)
    {
        string folder = bench.EmptyFolder($"imported-{name}");
        Outcome outcome = await Bench.SablefishAsync(
            "import",
            "ss3",
            Bench.Reference($"data/ss3/{name}"),
            "--out",
            folder
        );
        return (Path.Combine(folder, "config.toml"), outcome.Seconds);
    }

    /// <summary>For each quantity of the reference but the terms of the objective. Ours are in kt and millions, and theirs in tonnes and thousands.</summary>
    private static Gap[] Gaps(string config, string folder)
    {
        Draws draws = FinishedRun.Open(folder).Fits[0].ReadDraws();
        ParameterSet parameters = (
            (AgeStructuredModel)AssessmentLoader.Load(new(config)).Models[0].Model
        ).Parameters;
        IEnumerable<double> Of(string column) => draws[column].ToArray();
        IEnumerable<double> Natural(string name)
        {
            Parameter parameter = parameters.All.Single(each => each.Name == name);
            return Of(parameter.Column).Select(parameter.Range.ToNatural);
        }

        IEnumerable<double>? Ours(string name) =>
            name.Split('_') switch
            {
                ["NatM"] => Of("M"),
                ["SR", "LN(R0)"] => Of("R0").Select(millions => Math.Log(1000 * millions)),
                ["SR", ..] => Of("h"),
                ["Q", ..] => Natural("extra_sd_Acoustic_Survey"),
                ["ln", .., "fishery"] => Natural("age_theta_Fishery").Select(theta => Math.Log(theta)),
                ["ln", .., "survey"] => Natural("age_theta_Acoustic_Survey").Select(theta => Math.Log(theta)),
                ["SSB", "Virgin"] => Of("B0").Select(kt => 1000 * kt),
                ["SSB", string year] => Of($"spawning_biomass_{year}").Select(kt => 1000 * kt),
                ["Bratio", string year] => Of($"depletion_{year}"),
                _ => null,
            };
        return
        [
            .. from row in Csv.Read(Bench.Reference("data/ss3/hake_2020/expected_posterior.csv"))
            let values = Ours(row["name"])?.ToArray()
            where values is not null
            select new Gap(row["name"], Convergence.Summarise(values, draws.Chains), row),
        ];
    }

    private sealed record Gap(string Name, VariableSummary Ours, Csv Theirs)
    {
        public double InMean => Math.Abs(Ours.Mean - Theirs.Number("mean")) / Theirs.Number("sd");

        public double InSd => Math.Abs(Ours.Sd / Theirs.Number("sd") - 1);

        public double InMedian => Math.Abs(Ours.Q50 / Theirs.Number("median") - 1);
    }
}
