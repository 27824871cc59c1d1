using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Tests.Nsei;

namespace Sablefish.Bayes.Tests.Exports;

[Collection(nameof(SmallStock))]
public sealed class ExportTests(SmallStock stock) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task DrawsComeByTheModelsWeightsEachWithTheStateOfItsRowInTheRun()
    {
        DrawExport export = await DrawExport.WriteAsync(new(stock.Run, scratch["out"]) { Draws = 40 });

        Row[] draws = Rows(export, "draws");
        Assert.Equal(Enumerable.Range(1, 40), draws.Select(row => row.Draw));
        Assert.Equal(30, draws.Count(row => row.Text("model") == "low"));
        Assert.Equal(40, draws.DistinctBy(row => (row["model"], row["chain"], row["iteration"])).Count());
        ILookup<int, Row> years = Rows(export, "years").ToLookup(row => row.Draw);
        ILookup<int, Row> quantities = Rows(export, "quantities").ToLookup(row => row.Draw);
        Dictionary<string, Draws> stored = AssessmentRun
            .Open(stock.Run)
            .Weights.Keys.ToDictionary(name => name, name => AssessmentRun.Open(stock.Run).ReadDraws(name));
        foreach (Row draw in draws)
        {
            Draws own = stored[draw.Text("model")];
            int place = ((int)draw["chain"] - 1) * own.Iterations + (int)draw["iteration"] - 1;
            Row year = years[draw.Draw].Single(row => (int)row["year"] == 1980);
            Near.Relative(
                1000 * own["spawning_biomass_1980"][place],
                year.Number("spawning_biomass_t"),
                1e-12
            );
            Near.Relative(
                1000 * own["legal_biomass_1980"][place],
                year.Number("total_biomass_t") - year.Number("sublegal_biomass_t"),
                1e-12
            );
            Assert.Equal(
                own["Bmsy"][place],
                quantities[draw.Draw].Single(row => row.Text("quantity") == "Bmsy").Number("value")
            );
        }
    }

    [Fact]
    public async Task EveryDrawHasItsWeightAndMoreThanThereAreComeAgainWithAWarning()
    {
        DrawExport all = await DrawExport.WriteAsync(new(stock.Run, scratch["out"]) { Tables = ["shares"] });
        Row[] draws = Rows(all, "draws");
        Assert.Equal(["draws", "shares"], all.Tables);
        Assert.Equal(
            0.75,
            draws.Where(row => row.Text("model") == "low").Sum(row => row.Number("weight")),
            1e-9
        );
        Assert.Empty(all.Warnings);

        DrawExport more = await DrawExport.WriteAsync(
            new(stock.Run, scratch["out"]) { Draws = 200_001, Tables = [] }
        );
        Assert.Equal(
            Enumerable.Range(1, 200_001),
            more.Read("draws").SelectMany(rows => rows.Column<int>("draw"))
        );
        Assert.Contains("repeated", more.Warnings[0]);
        Assert.False(File.Exists(scratch["out/shares.parquet"]));
    }

    [Fact]
    public async Task TheSameRequestGivesTheSameBytesAndADamagedOrUnfinishedExportIsRefused()
    {
        foreach ((string folder, string threads) in ((string, string)[])[("a", "1"), ("b", "2")])
            (
                await Shell.Sablefish(
                    "export",
                    stock.Run,
                    "--draws",
                    "5",
                    "--threads",
                    threads,
                    "--out",
                    scratch[folder]
                )
            ).Exits(0);
        Assert.Equal(File.ReadAllText(scratch["a/export.json"]), File.ReadAllText(scratch["b/export.json"]));

        byte[] bytes = File.ReadAllBytes(scratch["a/numbers.parquet"]);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(scratch["a/numbers.parquet"], bytes);
        Assert.Contains(
            "damaged",
            Assert.Throws<InputException>(() => DrawExport.Open(scratch["a"]).Read("numbers")).Message
        );

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Exporting.ExportJob.Run(new(stock.Run, scratch["b"]), new(canceled: true))
        );
        Assert.Contains(
            "not finished",
            Assert.Throws<InputException>(() => DrawExport.Open(scratch["b"])).Message
        );

        string manifest = File.ReadAllText(scratch["a/export.json"]);
        File.WriteAllText(
            scratch["a/export.json"],
            manifest.Replace("\"format\": 1", "\"format\": 2", StringComparison.Ordinal)
        );
        Assert.Contains(
            "format 2",
            Assert.Throws<InputException>(() => DrawExport.Open(scratch["a"])).Message
        );
    }

    [Fact]
    public async Task AFolderOfOtherFilesAndAnUnknownTableAreRefused()
    {
        File.WriteAllText(scratch["draws.parquet"], "someone's own");

        Assert.Contains(
            "holds something else",
            (await Shell.Sablefish("export", stock.Run, "--out", scratch.Root)).Exits(2).Error
        );
        Assert.Equal("someone's own", File.ReadAllText(scratch["draws.parquet"]));
        Assert.Contains(
            "'numbers'",
            (await Shell.Sablefish("export", stock.Run, "--tables", "number", "--out", scratch["new"]))
                .Exits(2)
                .Error
        );
    }

    [Theory]
    [InlineData("nsei")]
    [InlineData("bc-2009")]
    [InlineData("spatial")]
    public async Task InEveryFamilyTheNumbersOfOneYearDieAsTheOtherTablesSay(string family)
    {
        using Spatial.RefugeFolder refuge = new();
        string[] config = family == "spatial" ? [refuge.Config] : [family];
        (
            await Shell.Sablefish([
                "run",
                .. config,
                "--mode-only",
                "--threads",
                "1",
                "--out",
                scratch["run"],
            ])
        ).Exits(0);
        DrawExport export = await DrawExport.WriteAsync(new(scratch["run"]));
        Row[] First(string table) => [.. Rows(export, table).Where(row => row.Draw == 1)];

        Row[] fishing = First("fishing");
        int year = (int)fishing[^2]["year"];
        Dictionary<string, Row> Holding(IEnumerable<Row> rows) =>
            rows.Where(row => (int)row["from_year"] <= year)
                .GroupBy(row => row.Cell)
                .ToDictionary(cell => cell.Key, cell => cell.Last());
        Dictionary<string, Row> biology = Holding(First("biology"));
        Row[] selectivity = First("selectivity");
        (double F, Dictionary<string, Row> Gear)[] fleets =
        [
            .. from row in fishing
            where (int)row["year"] == year
            select (row.Number("F"), Holding(selectivity.Where(each => each["fleet"].Equals(row["fleet"])))),
        ];
        double Survivors(Row fish)
        {
            string column = family == "spatial" ? "selectivity" : "deaths";
            double f = fleets.Sum(fleet =>
                fleet.F * fleet.Gear.GetValueOrDefault(fish.Cell)?.Number(column) ?? 0
            );
            return fish.Number("numbers_millions")
                * Math.Exp(-biology[fish.Cell].Number("M"))
                * (family == "bc-2009" ? 1 - f : Math.Exp(-f));
        }

        ILookup<int, Row> numbers = First("numbers").ToLookup(row => (int)row["year"]);
        int youngest = numbers[year].Min(row => (int)row["age"]);
        Near.Relative(
            numbers[year].Sum(Survivors),
            numbers[year + 1]
                .Where(row => (int)row["age"] > youngest)
                .Sum(row => row.Number("numbers_millions")),
            1e-10
        );
        Near.Relative(
            1000
                * numbers[year]
                    .Sum(row => row.Number("numbers_millions") * biology[row.Cell].Number("weight_kg")),
            First("years").Where(row => (int)row["year"] == year).Sum(row => row.Number("total_biomass_t")),
            1e-10
        );
        Assert.Contains("MODE ONLY", export.Warnings[0]);
    }

    [Fact]
    public async Task AModelFromPartsGivesItsMaturityAndTheWeightsOfEachYear()
    {
        string config = new General.SimulatedStock().Write(scratch.Root, General.SimulatedStock.Config);
        (
            await Shell.Sablefish("run", config, "--mode-only", "--threads", "1", "--out", scratch["run"])
        ).Exits(0);

        Row[] biology = Rows(await DrawExport.WriteAsync(new(scratch["run"])), "biology");

        Row[] atThree = [.. biology.Where(row => (int)row["age"] == 3)];
        Assert.Equal(Enumerable.Range(1996, 26), atThree.Select(row => (int)row["from_year"]));
        Assert.All(atThree, row => Assert.Equal(0.5, row.Number("maturity"), 1e-12));
        Assert.Equal(Forecasts.PlainStock.In(2010).Weight[2], atThree[14].Number("weight_kg"), 1e-12);
    }

    private static Row[] Rows(DrawExport export, string table)
    {
        static IEnumerable<object> Cells(ExportRows rows, string name) =>
            name is "model" or "quantity" or "unit" or "fleet" or "sex" or "area" ? rows.Column<string>(name)
            : name is "draw" or "chain" or "iteration" or "converged" or "year" or "from_year" or "age"
                ? rows.Column<int>(name).Cast<object>()
            : rows.Column<double>(name).Cast<object>();
        return
        [
            .. from rows in export.Read(table)
            let columns = rows.Names.ToDictionary(name => name, name => Cells(rows, name).ToArray())
            from row in Enumerable.Range(0, rows.Count)
            select new Row(columns, row),
        ];
    }

    private sealed class Row(Dictionary<string, object[]> columns, int row)
    {
        public int Draw => (int)this["draw"];

        public string Cell => $"{columns.GetValueOrDefault("area")?[row]} {this["sex"]} {this["age"]}";

        public object this[string name] => columns[name][row];

        public double Number(string name) => (double)this[name];

        public string Text(string name) => (string)this[name];
    }
}
