namespace Sablefish.Bayes.Tests;

public sealed class RhoTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private Task<Outcome> Retro(string fault, string added = "")
    {
        SmallStock.Copy(Places.Repository($"tests/faults/{fault}"), scratch["stock"]);
        File.AppendAllText(scratch["stock/config.toml"], added);
        return Shell.Sablefish(
            "retro",
            scratch["stock/config.toml"],
            "--mode-only",
            "--out",
            scratch["retro"]
        );
    }

    private List<Dictionary<string, string>> Read(string file) =>
        Csv.Rows(File.ReadAllText(scratch[$"retro/{file}"]));

    private Dictionary<string, string> Rho(string quantity) =>
        Read("tables/mohns-rho.csv").Single(row => row["quantity"] == quantity);

    [Fact]
    public async Task NothingRestsOnAPeelThatHasNoMode()
    {
        // That peel's one age sample can be fitted exactly, so under the logistic-normal it has no mode.
        const string Rule =
            "\n[retro]\nrules = [{ through = 2019, model.fleets.gillnet.age_likelihood = 'logistic_normal' }]\n";

        Outcome outcome = (await Retro("retro-failed-peel", Rule)).Exits(3);

        Assert.Contains("Rho leaves out the peels that did not converge: 2019.", outcome.Output);
        Assert.Equal(("4", "2019"), (Rho("spawning_biomass")["peels"], Rho("spawning_biomass")["left_out"]));
        Assert.Equal(
            [("converged", "0"), ("credible", "0")],
            Read("retro.csv")
                .Where(row => row["last_year"] == "2019")
                .Select(row => (row["quantity"], row["value"]))
        );
        Assert.DoesNotContain(Read("tables/hindcasts.csv"), row => row["last_year"] == "2019");
    }

    [Fact]
    public async Task TheRhoOfTheHarvestRateNamesTheYearsWithNoCatch()
    {
        Outcome outcome = (await Retro("retro-closed-years")).Exits(0);

        Assert.Contains(
            "The rho of harvest_rate leaves out 2021, 2022, when nothing was caught.",
            outcome.Output
        );
        Assert.Equal(("3", "2021, 2022"), (Rho("harvest_rate")["peels"], Rho("harvest_rate")["left_out"]));
        Assert.Equal(("5", ""), (Rho("spawning_biomass")["peels"], Rho("spawning_biomass")["left_out"]));
    }

    [Fact]
    public async Task ARuleThatAPeelWouldOverrideIsRefused()
    {
        Outcome outcome = await Retro(
            "retro-closed-years",
            "\n[retro]\nrules = [{ through = 2020, model.last_rec_year = 2015 }]\n"
        );

        Assert.Contains("each peel sets its own model.last_rec_year", outcome.Exits(2).Error);
    }
}
