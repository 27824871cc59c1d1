using Sablefish.Bayes.Calibrating;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public class CalibrateTests
{
    [Fact]
    public async Task ADensityThatMisstatesAnSdFailsWhereTheRightOnePasses()
    {
        var variant = AssessmentLoader.Load(new("bc") { LastYear = 1984 }).Models[0].Model.Generative(6);
        var workers = new Workers(2, default);
        async Task<Calibration> Calibrate(Func<Observed, Observed> change) =>
            new(
                await Task.WhenAll(
                    Enumerable
                        .Range(0, 24)
                        .Select(i =>
                        {
                            Trial trial = variant.Simulate(new(1, "", "simulate", i));
                            var right = (AgeStructuredModel)trial.Model;
                            return TrialFit.OfAsync(
                                trial with
                                {
                                    Model = right.With(
                                        right.Parts with
                                        {
                                            Observations = [.. right.Parts.Observations.Select(change)],
                                        }
                                    ),
                                },
                                $"fit{i}",
                                new(),
                                workers
                            );
                        })
                )
            );

        // A weight of 4 halves the sd.
        var sound = await Calibrate(data => data);
        var wrong = await Calibrate(data =>
            data is ObservedCatch { IsOfReleases: false } landings
                ? new ObservedCatch(landings.Fleet, landings.Series, landings.Likelihood) { Weight = 4 }
                : data
        );

        Assert.True(sound.Passed, string.Join(' ', sound.Verdict));
        Assert.False(wrong.Passed);
        Assert.Contains(wrong.Uneven, quantity => quantity.Name == "log_likelihood");
        Assert.Contains(wrong.Verdict, line => line.Contains("too narrow"));
    }

    [Fact]
    public async Task AModelWithNoPosteriorIsRefusedWithTheReason()
    {
        using var scratch = new ScratchFolder();

        var outcome = (
            await Shell.Sablefish("calibrate", "nsei", "--models", "published", "--out", scratch["out"])
        ).Exits(2);

        Assert.Contains("cannot be calibrated: the published preset has no proper posterior", outcome.Error);
        Assert.False(Path.Exists(scratch["out"]));
    }

    [Fact]
    public async Task SharesCombineToTheWholeAndAFolderKeepsToItsInputs()
    {
        using var scratch = new ScratchFolder();
        string[] small =
        [
            "calibrate",
            "bc",
            "--last-year",
            "1984",
            "--years",
            "5",
            "--fits",
            "3",
            "--format",
            "csv",
        ];
        Task<Outcome> Calibrate(string folder, params string[] more) =>
            Shell.Sablefish([.. small, "--out", scratch[folder], .. more]);

        var whole = (await Calibrate("whole")).Exits(0);
        (await Calibrate("shared", "--shard", "1/2")).Exits(0);
        File.WriteAllText(Directory.GetFiles(scratch["shared/fits"])[0], "damaged");
        var combined = (await Calibrate("shared", "--threads", "1")).Exits(0);

        Assert.Equal(whole.Output, combined.Output);
        Assert.Contains("is damaged", combined.Error);
        Assert.Equal(3 * whole.Rows.Count, Csv.Rows(File.ReadAllText(scratch["whole/ranks.csv"])).Count);
        Assert.Contains("a pass says little", File.ReadAllText(scratch["whole/report.html"]));
        Assert.Contains("<svg", File.ReadAllText(scratch["whole/report.html"]));
        Assert.Equal(3, CalibrationJob.OpenUnits(new(scratch["whole"])).Count(unit => unit.IsPublished));
        Assert.Contains("other inputs", (await Calibrate("whole", "--seed", "2")).Exits(2).Error);
    }
}
