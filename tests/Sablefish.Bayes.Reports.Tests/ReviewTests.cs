using System.Net;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using Sablefish.Bayes.Tests.General;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Tests;

[Collection(nameof(Reviews))]
public sealed class ReviewTests(Reviews reviews) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    private static string Words(string page, string section)
    {
        string html = Regex
            .Match(page, $"<section id=\"{section}\">(.*?)</section>", RegexOptions.Singleline)
            .Groups[1]
            .Value;
        return Regex.Replace(WebUtility.HtmlDecode(Regex.Replace(html, "<[^>]*>", " ")), @"\s+", " ");
    }

    private Dictionary<int, double> Series(string review, string name) =>
        reviews
            .Rows(review, "series")
            .Where(row => row["series"] == name)
            .ToDictionary(row => (int)row.Number("year"), row => row.Number("value"));

    [Theory]
    [InlineData("bc")]
    [InlineData("bc/run")]
    public async Task TheFirstPageHasTheNameTheStatusAndTheLimitThatAdviseGives(string report)
    {
        string page = reviews.Page(report);
        string summary = Words(page, "summary");
        double limit = (double)
            (
                await Shell.Sablefish(
                    "advise",
                    reviews.Scratch["bc.toml"],
                    "--procedure",
                    "rate5",
                    "--format",
                    "json"
                )
            )
                .Exits(0)
                .Json["tac_t"];
        double ratio = reviews
            .Rows(report, "status")
            .First(row => row["quantity"] == "B2022/Bmsy")
            .Number("value");

        Assert.Matches("<h1>[^<]*: Test &lt;fish&gt;</h1>", page);
        Assert.Equal("summary", Regex.Match(page, "<section id=\"(\\w+)").Groups[1].Value);
        Assert.Contains("Spawning biomass in 2022 (B2022) is", summary);
        Assert.Contains($"It is {Storage.Output.Table.Rounded(ratio, 3)} (", summary);
        Assert.Contains(
            Invariant($"rate5, the first of 5, sets the catch limit for 2022 at {limit:N0} t"),
            summary
        );
        Assert.Contains("Do not rely on these results", summary);
        Assert.Equal(
            ["apical_F", "harvest_rate", "landings", "recruitment", "spawning_biomass"],
            reviews.Rows(report, "recent").Select(row => row["quantity"]).Distinct().Order()
        );
    }

    [Fact]
    public void OnlyACaseBeyondTheIntervalIsNamedBesideIt()
    {
        Assert.Equal(
            ["'=twice the size"],
            reviews.Rows("bc", "model_choice").Select(row => row["case"]).Distinct()
        );
        Assert.Contains("in 1 of 2 cases: =twice the size", reviews.OfBc.Output);
    }

    [Fact]
    public void LegalBiomassIsThatOfTheDrawsAndYieldPeaksAtMsy()
    {
        Dictionary<int, double> legal = Series("bc", "legal_biomass");
        var split = reviews.Rows("bc", "legal_and_sublegal").ToLookup(row => row["biomass"]);

        // With under 200 draws, the report runs them all through the model.
        Assert.Equal(legal.Count, split["legal"].Count());
        Assert.All(split["legal"], row =>
            Assert.Equal(legal[(int)row.Number("year")], row.Number("value_t") / 1000, 1e-8)
        );
        Assert.Equal(
            reviews.Rows("bc", "yield_curves").Max(row => row.Number("yield")),
            reviews.Rows("bc", "legal_yield").Max(row => row.Number("landed_t")) / 1000,
            1e-8
        );
    }

    [Fact]
    public void NumbersTimesFecundityAreTheSpawningBiomass()
    {
        Dictionary<double, double> kg = reviews
            .Rows("other", "biology")
            .Where(row => row["quantity"].StartsWith("Spawning", StringComparison.Ordinal))
            .ToDictionary(row => row.Number("age"), row => row.Number("value"));
        double kt = reviews
            .Rows("other", "numbers_at_age")
            .Where(row => row.Number("year") == SimulatedStock.LastYear)
            .Sum(row => row.Number("millions") * kg[row.Number("age")]);

        Assert.Equal(Series("other", "spawning_biomass")[SimulatedStock.LastYear], kt, 1e-8);
    }

    [Fact]
    public void AReplicatesControlPointsAndRatesFollowItsRule()
    {
        var years = reviews.Rows("bc", "replicate");

        Assert.Equal(36, years.Count);
        Assert.All(years, row =>
        {
            double lower = row.Number("lower_control_point_t");
            double along =
                (row.Number("estimated_biomass_t") - lower) / (row.Number("upper_control_point_t") - lower);
            Assert.Equal(0.05 * Math.Clamp(along, 0, 1), row.Number("target_rate"), 1e-10);
        });
    }

    [Fact]
    public void ThePerformanceTableIsExplainedAndTwoReplicatesSettleNothing()
    {
        string section = Words(reviews.Page("bc"), "simulation");
        string[] headings = File.ReadLines(reviews.Scratch["bc/tables/simulation_performance_Composite.csv"])
            .First()
            .Split(',');

        Assert.All(headings[1..^1], heading =>
            Assert.Contains($"<dt>{WebUtility.HtmlEncode(heading)}</dt>", reviews.Page("bc"))
        );
        Assert.Matches(@"(met|FAILED)\? \d", section);
        Assert.DoesNotMatch(@"(met|FAILED) \d", section);
        Assert.Contains("Of the 5 procedures, these are drawn in detail", section);
        Assert.All(["rate5", "rate5.5", "rate6", "rate6.5", "rate7"], name =>
            Assert.Contains(
                $">{name}<",
                File.ReadAllText(reviews.Scratch["bc/figures/simulation_landings_t.svg"])
            )
        );
    }

    [Fact]
    public async Task ASimulationsOwnPageHasItsOwnTitleAndSeed()
    {
        await Shell.Sablefish(
            "simulate",
            reviews.Scratch["bc/run"],
            "--out",
            scratch["own"],
            "--procedures",
            "rate5",
            "--replicates",
            "2",
            "--seed",
            "5",
            "--allow-unconverged"
        );
        string page = File.ReadAllText(scratch["own/report.html"]);

        Assert.Matches(
            "<title>Harvest procedures in closed loop: bc, simulation \\w{8} of run \\w{8}</title>",
            page
        );
        Assert.Equal(
            ["5"],
            Regex.Matches(page, @"[Ss]eed (\d+)").Select(match => match.Groups[1].Value).Distinct()
        );
    }

    [Theory]
    [InlineData("bc")]
    [InlineData("other")]
    public void EveryTableIsAFileAndASheetWithTheSameCells(string review)
    {
        using XLWorkbook workbook = new(reviews.Scratch[$"{review}/tables.xlsx"]);
        Dictionary<string, string> sheets = workbook
            .Worksheet("contents")
            .RowsUsed()
            .Skip(1)
            .ToDictionary(
                row => Path.GetFileNameWithoutExtension(row.Cell(3).GetText()),
                row => row.Cell(1).GetText()
            );

        Assert.Equal(
            Directory
                .GetFiles(reviews.Scratch[$"{review}/tables"])
                .Select(Path.GetFileNameWithoutExtension)
                .Order(),
            sheets.Keys.Order()
        );
        Assert.Equal(
            Regex.Count(reviews.Page(review), "<figure>"),
            Directory.GetFiles(reviews.Scratch[$"{review}/figures"]).Length
        );
        Assert.DoesNotContain(workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell =>
            cell.HasFormula
        );
        Assert.All(
            reviews.Rows(review, "series").Zip(workbook.Worksheet(sheets["series"]).RowsUsed().Skip(1)),
            pair => Assert.Equal(pair.First.Number("value"), pair.Second.Cell(4).GetDouble(), 1e-10)
        );
    }

    [Fact]
    public void WhatMakesNoSenseForAModelIsLeftOutWithTheReason()
    {
        string absent = Words(reviews.Page("other"), "absent");

        Assert.Contains("Sensitivity cases: there are no cases", absent);
        Assert.Contains("Legal and sublegal fish: no fishery of this model releases fish", absent);
        Assert.Contains("Priors and posteriors: it needs posterior draws", absent);
        Assert.DoesNotContain(reviews.Scratch.Root, reviews.Page("other"));
        Assert.Contains("Selectivity over time", Words(reviews.Page("other"), "changing-selectivity"));
    }

    [Fact]
    public async Task AnEarlierReviewsFitsAreReusedAndGiveTheSamePage()
    {
        string[] command =
        [
            "review",
            reviews.OtherConfig,
            "--out",
            scratch["again"],
            "--mode-only",
            "--peels",
            "3",
            "--replicates",
            "2",
        ];

        Outcome first = (await Shell.Sablefish([.. command, "--reuse", reviews.Scratch["other"]])).Exits(0);
        File.Delete(scratch["again/report.html"]);
        Outcome second = (await Shell.Sablefish(command)).Exits(0);

        Assert.Equal(1 + 4, Regex.Count(first.Error, "reusing the fit"));
        Assert.Equal(1 + 4, Regex.Count(second.Error, "already fitted"));
        Assert.Equal(reviews.Page("other"), File.ReadAllText(scratch["again/report.html"]));
    }

    [Theory]
    [InlineData("--procedures", "rte5", "no procedure 'rte5'")]
    [InlineData("--skip", "retros", "retro")]
    [InlineData("--peels", "99", "shortest peel")]
    [InlineData("--reuse", "nowhere", "no such folder")]
    public async Task ABadRequestIsRefusedBeforeAnythingIsWritten(string option, string value, string message)
    {
        Outcome outcome = await Shell.Sablefish(
            "review",
            reviews.Scratch["bc.toml"],
            "--out",
            scratch["none"],
            option,
            value
        );

        Assert.Contains(message, outcome.Exits(2).Error);
        Assert.False(Directory.Exists(scratch["none"]));
    }

    [Fact]
    public async Task AFolderThatHoldsARunIsNotWrittenOver() =>
        Assert.Contains(
            "give it with --reuse",
            (await Shell.Sablefish("review", reviews.Scratch["bc.toml"], "--out", reviews.Scratch["bc/run"]))
                .Exits(2)
                .Error
        );

    [Theory]
    [InlineData("median = 50, sd = 0.1", "inside")]
    [InlineData("median = 200, sd = 0.02", "above")]
    public async Task ANewFitThatMovesLastYearsBiomassIsExceptional(string prior, string verdict)
    {
        Directory.CreateDirectory(scratch["data"]);
        foreach (string file in Directory.GetFiles(reviews.Scratch["data"]))
            File.Copy(file, scratch[$"data/{Path.GetFileName(file)}"]);
        File.AppendAllText(
            scratch["data/catch.csv"],
            "2022,trap,1500,300\n2022,hook,1000,200\n2022,trawl,250,320\n"
        );
        File.WriteAllText(
            scratch["bc.toml"],
            File.ReadAllText(reviews.Scratch["bc.toml"]).Replace("median = 50, sd = 0.1", prior)
        );
        (
            await Shell.Sablefish(
                "run",
                scratch["bc.toml"],
                "--out",
                scratch["new"],
                "--chains",
                "2",
                "--draws",
                "40"
            )
        ).Exits(3);

        Outcome advice = await Shell.Sablefish(
            "advise",
            scratch["bc.toml"],
            "--procedure",
            "rate5",
            "--against",
            reviews.Scratch["bc/run"],
            "--run",
            scratch["new"],
            "--format",
            "json"
        );

        var row = advice
            .Json["envelope"]
            .AsArray()
            .Single(each => (string)each["series"] == "spawning_biomass_kt");
        var earlier = reviews.Rows("bc", "status").First(each => each["quantity"] == "B2022");
        Assert.Equal((2022, verdict), ((int)row["year"], (string)row["verdict"]));
        Assert.Equal(earlier.Number("value"), (double)row["median"], 0.05 * earlier.Number("value"));
        Assert.Equal(
            verdict != "inside",
            advice.Error.Contains(
                "spawning biomass of 2022 above its earlier interval",
                StringComparison.Ordinal
            )
        );
    }
}
