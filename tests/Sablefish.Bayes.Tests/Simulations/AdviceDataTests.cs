namespace Sablefish.Bayes.Tests;

public sealed class AdviceDataTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public AdviceDataTests() =>
        SmallStock.Copy(Places.Repository("tests/reported/survey-after-catch"), scratch.Root);

    private string Config => scratch["config.toml"];

    public void Dispose() => scratch.Dispose();

    private Task<Outcome> Advise(params string[] more) =>
        Shell.Sablefish(["advise", Config, "--procedure", "follow", "--format", "json", .. more]);

    private void AddTheExpectedCatch() => File.AppendAllText(scratch["data/catch.csv"], "2025,net,3000\n");

    [Theory]
    [InlineData("")]
    [InlineData("last_year = 2024")]
    public async Task AdviceNeverPassesOverASurveyThatIsLaterThanTheCatch(string line)
    {
        File.WriteAllText(Config, File.ReadAllText(Config).Replace("[model]\n", $"[model]\n{line}\n"));

        Assert.Contains("2025", (await Advise()).Exits(2).Error);
    }

    [Fact]
    public async Task WithTheExpectedCatchThatSurveyClosesTheFishery()
    {
        AddTheExpectedCatch();

        var advice = (await Advise()).Exits(0).Json;

        Assert.Equal((2026, 0), ((int)advice["year"], (double)advice["tac_t"]));
    }

    [Fact]
    public async Task ModelsWhoseDataGiveDifferentLimitsNeedAChoice()
    {
        AddTheExpectedCatch();
        File.AppendAllText(
            Config,
            "\n[ensemble.doubting]\nweight = 0.2\nmodel.drop = [{ source = 'index', fleet = 'survey', year = 2025 }]\n"
                + "[ensemble.trusting]\nweight = 0.8\n"
        );

        Assert.Contains(
            "'doubting' and 'trusting' give the procedure different data",
            (await Advise()).Exits(2).Error
        );
        Assert.Equal(0, (double)(await Advise("--models", "trusting")).Exits(0).Json["tac_t"]);
    }
}
