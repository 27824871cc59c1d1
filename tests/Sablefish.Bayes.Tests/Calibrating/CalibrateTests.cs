using Sablefish.Bayes.Calibrating;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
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
        async Task<Calibration> Calibrate(Func<BcSettings, BcSettings> change) =>
            new(
                await Task.WhenAll(
                    Enumerable
                        .Range(0, 24)
                        .Select(i =>
                        {
                            Trial trial = variant.Simulate(new(1, "", "simulate", i));
                            var right = (BcModel)trial.Model;
                            return TrialFit.OfAsync(
                                trial with
                                {
                                    Model = new BcModel(change(right.Layout.Settings), right.Data),
                                },
                                $"fit{i}",
                                new(),
                                workers
                            );
                        })
                )
            );

        var sound = await Calibrate(settings => settings);
        var wrong = await Calibrate(settings =>
            settings with
            {
                Fleets = [.. settings.Fleets.Select(fleet => fleet with { CatchSd = fleet.CatchSd / 2 })],
            }
        );

        Assert.True(sound.Passed, string.Join(' ', sound.Verdict));
        Assert.False(wrong.Passed);
        Assert.Contains(wrong.Uneven, quantity => quantity.Name == "log_likelihood");
        Assert.Contains(wrong.Verdict, line => line.Contains("too narrow"));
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
