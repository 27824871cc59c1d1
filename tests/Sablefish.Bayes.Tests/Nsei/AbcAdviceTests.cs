using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Nsei;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The ABC rests on the values of its own stock and year, and on searches that succeeded.</summary>
public sealed class AbcAdviceTests : IDisposable
{
    private const string OwnValues = """
        model.M = 0.2
        model.discard_mortality = 0.5
        model.timing = { spawning = 0.3, survey = 0.5, fishery = 0.5 }
        model.priors = { log_q_fishery.mean = -15, log_q_survey.mean = -15, log_R_mean.mean = 12, log_N_init.mean = 12 }

        """;

    private readonly NseiFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("", "the ABC of 2019, and the config gives none")]
    [InlineData("abc = { previous_abc_lb = 1e6, previous_year = 2018 }", "gives that of 2018")]
    [InlineData("abc.procedure = \"slow_up_fast_down\"", "the ABC of 2019")]
    [InlineData("abc = { previous_abc_lb = 480, previous_year = 2019 }", "must be in pounds")]
    [InlineData("abc.procedure = \"none\"\nmodel.age50_shift = 30", "has no F50")]
    public async Task ARunThatCouldGiveNoAdviceIsRefusedBeforeItIsFitted(string toml, string cause)
    {
        folder.Configure(toml);

        Assert.Contains(cause, (await Run()).Exits(2).Error);
        Assert.False(Directory.Exists(folder["run"]));
    }

    [Fact]
    public async Task AnotherStockIsAskedForAllItsValuesAtOnce()
    {
        folder.Edit("data/catch.csv", "^(199[0-9],fishery),[0-9.]+", "$1,500");
        folder.Configure("model.priors.log_q_survey.sd = 2");

        string message = Assert.Throws<InputException>(folder.Load).Message;
        string[] keys =
        [
            "M:",
            "discard_mortality",
            "timing.spawning",
            "log_q_survey.mean",
            "log_R_mean.mean",
        ];
        Assert.All(keys, key => Assert.Contains(key, message));

        folder.Configure("model.stock = \"nsei-sablefish\"");
        Assert.Equal(0.1, folder.Model().Layout.Settings.M);

        folder.Configure(OwnValues + "abc = { previous_abc_lb = 1058037, previous_year = 2019 }");
        Assert.Equal(0.2, folder.Model().Layout.Settings.M);
        Assert.Contains("is NSEI Sablefish's", (await Run()).Exits(2).Error);
    }

    [Theory]
    [InlineData("model.M = 0.2\ncases.free.model.estimate_M = true", 0.2)]
    [InlineData("cases.free.model = { M = 0.15, estimate_M = true }", 0.15)]
    [InlineData("model.priors.log_M.mean = 0\ncases.free.model.estimate_M = true", 1)]
    public void AnEstimatedMIsCentredOnTheOneGiven(string toml, double centre)
    {
        folder.Configure(toml);

        var settings = NseiFamily.Of(folder.Load().Model("free")).Settings;

        Assert.Equal(centre, Math.Exp(settings.Priors.LogM.Mean), tolerance: 1e-12);
    }

    [Fact]
    public async Task TheReportGivesTheSizeOfCountingRetentionTwice()
    {
        // With 60% kept at every age, the paper's equation has the factor 0.6 + 0.16 x 0.4 too many.
        KeepAtEveryAge(0.6);
        const string Config = "abc.procedure = \"none\"\nmodel.sigma_R = 0.6\n";
        folder.Configure(Config);
        (await Run()).Exits(0);
        folder.Configure(Config + "model.catch_equation = \"balanced\"");
        (await Run("balanced")).Exits(0);

        Match said = Regex.Match(
            File.ReadAllText(folder["run/report.html"]),
            "counts retention twice.*? differs by .*?([0-9.]+)%.*? its mode is ([0-9,]+) lb"
        );
        double Number(int group) => double.Parse(said.Groups[group].Value, CultureInfo.InvariantCulture);
        AbcRecord balanced = AbcRecord.Of(new(folder["balanced"]))!;
        Assert.Equal(100 * (1 / 0.664 - 1), Number(1), tolerance: 0.05);
        Near.Relative(balanced.Advice[0].Estimates[0].Value, Number(2), 1e-3);
        Assert.Empty(balanced.Notes);
    }

    [Fact]
    public void IndicesOfRetainedFishAreSmallerByTheShareKept()
    {
        KeepAtEveryAge(0.6);
        double Index(string exploitable)
        {
            folder.Configure($"model.exploitable = \"{exploitable}\"");
            NseiModel model = folder.Model();
            Autodiff.Var index = Autodiff.Functions.Exp(
                (
                    (Models.FittedSeries)
                        model.Objective.Fits[
                            model.Parts.Indices.Single(each => each.Fleet == NseiFleets.MarkRecapture)
                        ]
                ).LogExpected
            );
            var player = Autodiff.Tape.ForValues([model.Objective.Point], [index]).CreatePlayer();
            player.Set(model.Objective.Point, [.. model.Target("").Start]);
            player.Forward();
            return player.Read(index)[^1];
        }

        Near.Relative(0.6 * Index("selected"), Index("retained"), 1e-12);
    }

    [Fact]
    public async Task ASearchThatFoundNoModeGivesNoAbc()
    {
        folder.Configure("abc.procedure = \"none\"\nmodel.sigma_R = 0.6\ncases.same.label = \"The same\"");
        (await Run()).Exits(0);
        var run = Storage.Runs.FinishedRun.Open(folder["run"]);
        var stalled = run.Fits[0] with { Record = run.Fits[0].Record with { ModeFound = false } };

        run = run with { Fits = [stalled] };
        await Bayes.Nsei.AbcJob.SaveAsync(run, new Sampling.Workers(1, default));

        AbcRecord record = AbcRecord.Of(run.Folder)!;
        Assert.Empty(record.ToTable().Rows);
        Assert.Equal(["base: there is no ABC, since no mode was found."], record.Notes);
        Assert.NotNull(Reports.Nsei.AbcSection.Build(run));
    }

    private void KeepAtEveryAge(double share) =>
        folder.Edit("data/biology.csv", ",[0-9.]+$", FormattableString.Invariant($",{share}"));

    private Task<Outcome> Run(string name = "run") =>
        Shell.Sablefish("run", folder.Config, "--mode-only", "--out", folder[name]);
}
