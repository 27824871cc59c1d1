using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Sablefish.Bayes.Tests.Reporting;

[Collection(nameof(SmallStock))]
public sealed class ReportTests(SmallStock stock) : IDisposable
{
    private const string OneModel = """
        format = 1
        family = "bc"
        data = "data"

        [model]
        priors.B0 = { kind = "lognormal", median = 50, sd = 0.2 }

        """;

    private readonly ScratchFolder scratch = new();

    private string Run => scratch["run"];

    public void Dispose() => scratch.Dispose();

    private static List<Dictionary<string, string>> Rows(string run, string file) =>
        Csv.Rows(File.ReadAllText(Path.Combine(run, file)));

    private static string[] Files(string run) =>
        [
            .. ((string[])["figures", "tables"])
                .SelectMany(part =>
                    Directory
                        .GetFiles(Path.Combine(run, part))
                        .Select(file => $"{part}/{Path.GetFileName(file)}")
                )
                .Order(),
        ];

    private static IEnumerable<string> Words(string svg) =>
        XElement.Load(svg).Descendants().Where(e => e.Name.LocalName == "text").Select(e => e.Value);

    [Fact]
    public void ThePageFetchesNothingAndEachFigureIsAFile()
    {
        string page = File.ReadAllText(Path.Combine(stock.Run, "report.html"));

        Assert.DoesNotMatch("<script|<link|<img|<image|src=|url\\([^#]|@import|href=\"[^#]", page);
        Assert.Equal(
            Files(stock.Run),
            Regex.Matches(page, "class=\"file\">([^<]+)<").Select(match => match.Groups[1].Value).Order()
        );
        string[] figures = Directory.GetFiles(Path.Combine(stock.Run, "figures"));
        Assert.Equal(Regex.Count(page, "<figure>"), figures.Length);
        Assert.Subset(
            Regex
                .Matches(page, "<text[^>]*>([^<]*)")
                .Select(match => WebUtility.HtmlDecode(match.Groups[1].Value))
                .ToHashSet(),
            figures.SelectMany(Words).ToHashSet()
        );
        Assert.Distinct(Regex.Matches(page, " id=\"([^\"]+)").Select(match => match.Groups[1].Value));
        Assert.Equal(
            ["summary", "status"],
            Regex.Matches(page, "<section id=\"(\\w+)").Take(2).Select(match => match.Groups[1].Value)
        );
        Assert.Subset(
            figures.Select(Path.GetFileNameWithoutExtension).ToHashSet(),
            new HashSet<string>
            {
                "status_densities",
                "data_coverage",
                "fit_index",
                "fit_catch",
                "residuals_age",
                "spawning_biomass",
                "recruitment",
                "harvest_rate",
                "selectivity_age",
                "stock_recruitment",
                "yield_curves",
                "kobe",
                "priors_posteriors",
                "mixing",
                "chains_low",
            }
        );
    }

    [Fact]
    public async Task ReportRebuildsTheSameBytesFromAMovedFolder()
    {
        SmallStock.Copy(stock.Run, Run);
        File.Delete(scratch["run/report.html"]);
        foreach (string part in (string[])["run/figures", "run/tables"])
            Directory.Delete(scratch[part], recursive: true);

        (await Shell.Sablefish("report", Run, "--threads", "1")).Exits(0);

        Assert.Equal(Files(stock.Run), Files(Run));
        Assert.All([.. Files(Run), "report.html"], file =>
            Assert.Equal(
                File.ReadAllText(Path.Combine(stock.Run, file)),
                File.ReadAllText(Path.Combine(Run, file))
            )
        );
    }

    [Fact]
    public async Task AnotherModelCanBeShownInDetail()
    {
        SmallStock.Copy(stock.Run, Run);
        Assert.Contains(
            "low, high",
            (await Shell.Sablefish("report", Run, "--model", "hihg")).Exits(2).Error
        );

        (await Shell.Sablefish("report", Run, "--model", "high")).Exits(0);

        Assert.Equal(
            ["figures/chains_high.svg"],
            Files(Run).Where(file => file.Contains("chains", StringComparison.Ordinal))
        );
        Assert.All(Rows(Run, "tables/fitted.csv"), row =>
            Assert.Equal(row["model"] == "high", row.Number("q025") < row.Number("q975"))
        );
    }

    [Theory]
    [InlineData("low/mode.json", "\"log_B0\": ", "\"log_B0\": 1", "mode.json")]
    [InlineData("config.toml", "sigma_F = 0.3", "sigma_F = 0.4", "have changed")]
    public async Task ReportRefusesAFolderThatWasEdited(
        string file,
        string before,
        string after,
        string message
    )
    {
        string path = Path.Combine(SmallStock.Copy(stock.Run, Run), file);
        File.WriteAllText(path, File.ReadAllText(path).Replace(before, after, StringComparison.Ordinal));

        Assert.Contains(message, (await Shell.Sablefish("report", Run)).Exits(2).Error);
        Assert.Equal(
            File.ReadAllText(Path.Combine(stock.Run, "report.html")),
            File.ReadAllText(scratch["run/report.html"])
        );
    }

    [Fact]
    public async Task ReportRefusesWhatIsNoRun()
    {
        Assert.Contains("no such folder", (await Shell.Sablefish("report", Run)).Exits(2).Error);
        Assert.False(Directory.Exists(Run));
    }

    [Fact]
    public void TheTablesAgreeWithTheStatusAndTheConfig()
    {
        var status = Rows(stock.Run, "status.csv").ToDictionary(row => (row["quantity"], row["model"]));
        var summary = Rows(stock.Run, "tables/summary.csv").ToDictionary(row => row["quantity"]);
        var steepness = Rows(stock.Run, "tables/parameters.csv")
            .Single(row => row["model"] == "high" && row["parameter"] == "h");
        var mode = System.Text.Json.Nodes.JsonNode.Parse(
            File.ReadAllText(Path.Combine(stock.Run, "low/mode.json"))
        );

        Assert.Equal(status[("B1985", "Composite")]["value"], summary["B1985"]["value"]);
        Assert.Equal(status[("B1985", "Mixture")]["q025"], summary["B1985"]["q025"]);
        Assert.Equal(
            0.4 * status[("Bmsy", "Composite")].Number("value"),
            summary["limit reference point, 0.4 Bmsy"].Number("value"),
            1e-12
        );
        Assert.StartsWith("beta(400, 100)", steepness["prior"]);
        Assert.Equal(status[("h", "high")].Number("value"), steepness.Number("value"), 1e-6);
        Assert.Equal(
            mode["parameters"].AsObject().Count,
            Rows(stock.Run, "tables/parameters.csv")
                .Where(row => row["model"] == "low")
                .Sum(row => row.Number("estimated"))
        );
        Assert.Equal(
            "0.3",
            Rows(stock.Run, "tables/settings.csv").First(row => row["key"] == "sigma_F")["value"]
        );
        Assert.Equal(
            (double)mode["quantities"]["MSY"]["value"],
            Rows(stock.Run, "tables/yield_curves.csv")
                .Where(row => row["model"] == "low")
                .Max(row => row.Number("yield")),
            1e-8
        );
    }

    [Fact]
    public async Task ResidualsReproduceTheLikelihoodComponents()
    {
        string config = SmallStock.Write(scratch.Root, OneModel + "last_year = 2010");
        File.WriteAllText(
            scratch["data/lengths.csv"],
            "year,fleet,sex,length_cm,proportion\n"
                + string.Concat(
                    from year in (int[])[2000, 2001]
                    from bin in (int[])[0, 1, 2, 3]
                    select FormattableString.Invariant(
                        $"{year},trawl,both,{42.5 + 5 * bin},{10 + bin * (year - 1999)}\n"
                    )
                )
        );
        (await Shell.Sablefish("run", config, "--out", Run, "--mode-only")).Exits(0);
        var fitted = Rows(Run, "tables/fitted.csv");
        var components = Rows(Run, "tables/likelihood.csv")
            .Where(row => row["part"] == "likelihood")
            .ToList();

        static double Component(IGrouping<string, Dictionary<string, string>> series)
        {
            (string source, string fleet, double sd) = (
                series.First()["source"],
                series.First()["fleet"],
                series.First().Number("sd")
            );
            (int n, double squares) = (
                series.Count(),
                series.Sum(row => Math.Pow(row.Number("residual"), 2))
            );
            return source switch
            {
                "catch" => 0.5 * squares / (sd * sd),
                "release" when fleet == "trawl" => n * Math.Log(sd) + 0.5 * squares / (sd * sd),
                "index" or "release" => 0.5 * n * (Math.Log(squares / n + 0.05 * 0.05) + 1),
                _ => 0.5 * n * Math.Log(squares / n),
            };
        }

        Assert.Equal(
            ["index", "catch", "release", "age", "length"],
            fitted.Select(row => row["source"]).Distinct()
        );
        Assert.All(components, component =>
            Assert.Equal(
                component.Number("nll"),
                fitted
                    .Where(row =>
                        row["source"] == component["component"] && row["fleet"] == component["fleet"]
                    )
                    .GroupBy(row => row["sex"])
                    .Sum(Component),
                1e-7
            )
        );
        Assert.All(fitted.GroupBy(row => (row["source"], row["fleet"], row["sex"], row["year"])), sample =>
        {
            static double LogRatio(Dictionary<string, string> row) =>
                Math.Log(row.Number("observed") / row.Number("expected"));
            double centre = sample.Count() > 1 ? sample.Average(LogRatio) : 0;
            Assert.All(sample, row => Assert.Equal(LogRatio(row) - centre, row.Number("residual"), 1e-10));
            if (sample.Count() > 1)
                Assert.Equal(1, sample.Sum(row => row.Number("expected")), 1e-10);
        });
        Assert.All(Directory.GetFiles(scratch["run/figures"]), figure =>
            Assert.Contains("MODE ONLY", Words(figure))
        );
    }

    [Fact]
    public async Task TheWeightOfAJeffreysPriorIsShownApartFromItsTerm()
    {
        string config = SmallStock.Write(scratch.Root, OneModel + "last_year = 1992");
        File.WriteAllText(
            config,
            Regex.Replace(
                File.ReadAllText(config),
                "priors.B0 = .*",
                "priors.B0 = { kind = \"jeffreys\", weight = 7 }"
            )
        );
        (await Shell.Sablefish("run", config, "--out", Run, "--mode-only")).Exits(0);

        var term = Rows(Run, "tables/likelihood.csv").Single(row => row["component"] == "B0");
        double b0 = Rows(Run, "status.csv").First(row => row["quantity"] == "B0").Number("value");

        Assert.Equal(7, term.Number("weight"));
        Assert.Equal(Math.Log(b0), term.Number("nll"), 1e-9);
    }

    [Fact]
    public async Task AnOutstandingYearKeepsItsLabelInEveryFile()
    {
        string config = SmallStock.Write(scratch.Root, OneModel + "last_year = 1992");
        File.WriteAllText(
            scratch["data/indices.csv"],
            File.ReadAllText(scratch["data/indices.csv"])
                .Replace("1983,trap,16.819", "1983,trap,168.19", StringComparison.Ordinal)
        );
        (await Shell.Sablefish("run", config, "--out", Run, "--mode-only")).Exits(0);
        Assert.DoesNotContain(Files(Run), file => file.EndsWith(".png", StringComparison.Ordinal));

        (await Shell.Sablefish("report", Run, "--png")).Exits(0);

        static bool IsIndex(Dictionary<string, string> row) =>
            row["source"] == "index" && row["fleet"] == "trap";
        var largest = Rows(Run, "tables/fitted.csv").Where(IsIndex).MaxBy(row => row.Number("residual"));
        Assert.Equal(("1983", "168.19"), (largest["year"], largest["observed"]));
        Assert.Equal("1983", Rows(Run, "tables/residuals.csv").Single(IsIndex)["largest_year"]);
        Assert.Contains("1983", Words(scratch["run/figures/fit_index.svg"]));
        var ofTrap = Rows(Run, "figures/fit_index.csv")
            .FindAll(row => row["panel"].StartsWith("trap", StringComparison.Ordinal));
        foreach (string mark in (string[])["points", "bars"])
            Assert.Equal("1983", ofTrap.Where(row => row["mark"] == mark).MaxBy(row => row.Number("y"))["x"]);
        Assert.All(Directory.GetFiles(scratch["run/figures"], "*.svg"), figure =>
            Assert.True(new FileInfo(Path.ChangeExtension(figure, ".png")).Length > 1000)
        );
    }

    [Fact]
    public async Task AnUnconvergedRunOfOneSexAndCatchAloneSaysSoEverywhereAndKeepsNamesAsText()
    {
        const string Fleet = "=1+<b>/x";
        Directory.CreateDirectory(scratch["data"]);
        File.WriteAllText(
            scratch["data/catch.csv"],
            "year,fleet,landed_t,released_t\n"
                + string.Concat(Enumerable.Range(2000, 8).Select(year => $"{year},{Fleet},500,\n"))
        );
        File.WriteAllText(
            scratch["c.toml"],
            OneModel
                + $$"""
                ages = 35
                a50 = 5
                a95 = 12
                sigma_R = 0.5
                sexes.both = { Linf = 70, K = 0.25, L1 = 30, cv = 0.1, c1 = 1e-5, c2 = 3 }
                priors.h = { kind = "beta", a = 12, b = 4 }
                priors.M = { kind = "lognormal", median = 0.1, sd = 0.1 }

                [model.fleets."{{Fleet}}"]
                kind = "fishery"
                selectivity = "logistic"
                alpha = { kind = "normal", mean = 50, sd = 1 }
                beta = { kind = "fixed", value = 8 }

                [ensemble."@m<b>"]
                weight = 1
                """
        );

        (await Shell.Sablefish("run", scratch["c.toml"], "--out", Run, "--draws", "20")).Exits(3);
        (await Shell.Sablefish("report", Run)).Exits(3);

        string page = File.ReadAllText(scratch["run/report.html"]);
        Assert.DoesNotContain("<b>", page);
        Assert.All(page.Split("<table").SkipLast(1), before =>
            Assert.Contains("NOT CONVERGED", before[^Math.Min(400, before.Length)..])
        );
        Assert.All(Directory.GetFiles(scratch["run/figures"]), figure =>
            Assert.Contains("NOT CONVERGED", Words(figure))
        );
        Assert.All(
            Directory.GetFiles(scratch["run/tables"]).SelectMany(table => Csv.Rows(File.ReadAllText(table))),
            row =>
                Assert.True(
                    row.GetValueOrDefault("converged") == "false"
                        || row["warning"].Contains("NOT CONVERGED", StringComparison.Ordinal)
                )
        );
        Assert.Contains(Fleet, Words(scratch["run/figures/fit_catch.svg"]));
        Assert.All(Rows(Run, "tables/fitted.csv"), row =>
            Assert.Equal(("'@m<b>", "'" + Fleet, "catch"), (row["model"], row["fleet"], row["source"]))
        );
    }
}
