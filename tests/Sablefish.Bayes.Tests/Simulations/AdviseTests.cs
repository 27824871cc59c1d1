using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public sealed class AdviseTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static async Task<double> Tac(params string[] arguments) =>
        (double)
            (await Shell.Sablefish(["advise", "bc", "--format", "json", .. arguments])).Exits(0).Json[
                "tac_t"
            ];

    [ReferenceFact]
    public async Task TheAdviceOnTheRealDataMatchesTheCheckValues()
    {
        foreach (
            var row in Csv.Rows(File.ReadAllText(Places.Reference("golden/closed-loop/production_fits.csv")))
                .Where(row => row.Number("last_year") % 4 == 1)
        )
        {
            (string procedure, double rate) =
                row["priors"] == "current" ? ("currMP", 0.055) : ("targHR6.4", 0.064);

            double tac = await Tac(
                "--procedure",
                procedure,
                "--data",
                Places.Reference("data/bc-assessment"),
                "--last-year",
                row["last_year"],
                "--previous-tac",
                "0"
            );

            Assert.Equal(row.Number("limit_t") * rate / row.Number("Umax"), tac, 1e-6 * tac);
        }
    }

    [Fact]
    public async Task TheStepsLeadToTheLimitAndASmallRiseIsNotTaken()
    {
        Outcome outcome = (
            await Shell.Sablefish("advise", "bc", "--procedure", "currMP", "--format", "csv")
        ).Exits(0);
        var steps = outcome.Rows.ToDictionary(row => row["quantity"], row => row.Number("value"));
        int tac = (int)steps["tac_t"];

        double ramp =
            (steps["biomass_t"] - steps["lower_control_point_t"])
            / (steps["upper_control_point_t"] - steps["lower_control_point_t"]);
        Assert.Equal(0.055 * Math.Clamp(ramp, 0, 1) * steps["biomass_t"], steps["tac_t"], 1e-9);
        Assert.Equal(tac - 150, await Tac("--procedure", "currMP", "--previous-tac", $"{tac - 150}"));
        Assert.Equal(steps["tac_t"], await Tac("--procedure", "currMP", "--previous-tac", $"{tac - 250}"));
        Assert.Contains("They are not advice", outcome.Error);
        Assert.Contains("The newest index value is from 2019", outcome.Error);
    }

    [Fact]
    public async Task AHigherPriorOnUmsyMeansASmallerStock()
    {
        var priors = (await Shell.Sablefish("advise", "bc", "--procedure", "currMP", "--format", "json"))
            .Exits(0)
            .Json["priors"]
            .AsArray();

        double Biomass(string change) =>
            (double)priors.Single(row => (string)row["change"] == change)["biomass_t"];
        Assert.InRange(
            Biomass("none"),
            Biomass("Umsy mean + 2 sd") * 1.05,
            Biomass("Umsy mean - 2 sd") / 1.05
        );
    }

    [Theory]
    [InlineData("there is no procedure 'curMP'. Did you mean 'currMP'?", "--procedure", "curMP")]
    [InlineData("--previous-tac must be tonnes", "--procedure", "currMP", "--previous-tac", "2,887")]
    [InlineData("needs an index with at least 3 years", "--procedure", "currMP", "--last-year", "1980")]
    public async Task ABadRequestIsExplained(string message, params string[] arguments) =>
        Assert.Contains(message, (await Shell.Sablefish(["advise", "bc", .. arguments])).Exits(2).Error);

    [Fact]
    public void TheReadyConfigHasThePapersSeventeenProceduresAndSoHasItsResolvedCopy()
    {
        Assessment ready = AssessmentLoader.Load(new("bc"));
        Assessment copy = AssessmentLoader.Load(new(SmallStock.Write(scratch.Root, ready.ResolvedToml)));

        var procedures = copy.Simulation.Procedures;
        Assert.Equal(
            [
                "currMP",
                .. Enumerable.Range(60, 16).Select(i => $"targHR{i / 10}{(i % 10 > 0 ? $".{i % 10}" : "")}"),
            ],
            procedures.Select(each => each.Name)
        );
        Assert.Equal(new ProductionSettings { Umsy = new(0.064, 0.005) }, procedures[^1].Assessment);
        Assert.Equal(new RampRule(0.075), Assert.Single(procedures[^1].Rules));
        Assert.Equal(new MinRise(200), Assert.Single(procedures[^1].Limits));
        Assert.Equal(ready.Simulation.Toml, copy.Simulation.Toml);
    }

    [Theory]
    [InlineData("rule.max_rate = 5.5", "procedures.p.rule.max_rate must be at least 0 and at most 1")]
    [InlineData("rule.kind = \"ramp\"", "procedures.p.rule.max_rate is required")]
    [InlineData("rule = { max_rate = 0.05, lower = 0.7 }", "procedures.p.rule.upper must be above 0.7")]
    [InlineData("rule = { max_rate = 0.05, uper = 0.7 }", "Did you mean 'upper'?")]
    [InlineData("max_rates = [0.05, 0.05]", "already a procedure named 'p5'")]
    [InlineData("max_rates = [0.05]\n[procedures.P5]\nprogram = ['rule']", "already a procedure named 'P5'")]
    [InlineData("from = \"p\"", "written before this one")]
    [InlineData("max_rates = [0.05]\nlimits = [{ kind = \"minrise\" }]", "Did you mean 'min_rise'?")]
    public async Task AFaultInAProcedureIsFoundWhenTheConfigIsRead(string lines, string message)
    {
        Outcome outcome = (
            await Shell.Sablefish(
                "check",
                SmallStock.Write(scratch.Root, $"{SmallStock.Settings}[procedures.p]\n{lines}\n")
            )
        ).Exits(2);

        Assert.Contains(message, outcome.Error);
        Assert.Contains("small.toml, line ", outcome.Error);
    }
}
