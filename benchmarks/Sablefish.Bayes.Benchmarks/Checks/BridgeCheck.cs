namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>From the authors' 2018 input files to the 2021 data, beside the paper's Tables C.1 and C.2.</summary>
internal static class BridgeCheck
{
    private const string Updates = """

        [cases.to2018]
        from = "baseOM"
        model = { last_year = 2018, last_rec_year = 2016 }

        [cases.catch]
        from = "baseOM"
        model.last_years = { indices = 2018, ages = 2018, lengths = 2018 }

        [cases.catchAndIndex]
        from = "baseOM"
        model.last_years = { ages = 2018, lengths = 2018 }

        """;

    public static async Task RunAsync(Bench bench)
    {
        string data = Bench.Reference("data/bc-assessment"),
            imported = bench.EmptyFolder("admb"),
            own = bench.EmptyFolder("updates");
        await Bench.SablefishAsync("import", "admb", Bench.Reference("data/bc-admb-2018"), "--out", imported);
        await Bench.SablefishAsync("init", own);
        string config = Directory.GetFiles(own, "*.toml").Single();
        await File.AppendAllTextAsync(config, Updates);

        string[] runs =
        [
            bench.Folder("imported-2018"),
            bench.Folder("printed-2018"),
            await bench.ReferenceSetAsync(data),
        ];
        Outcome first = await Bench.SablefishAsync("run", imported, "--out", runs[0]);
        await Bench.SablefishAsync("run", config, "--data", data, "--models", "to2018", "--out", runs[1]);
        string bridge = bench.EmptyFolder("bridge");
        await Bench.SablefishAsync(["compare", .. runs, "--out", bridge]);
        Table means = BesideTableC1(
            Csv.Read(Path.Combine(bridge, "compare.csv")),
            [.. runs.Select(run => Path.GetFileName(run))]
        );
        means.Notes.Add(
            $"The run on the imported files converges: {bench.Expect(first.ExitCode == 0, "the run on the imported 2018 files converges")}."
        );
        Page.Validation.Publish("tableC1", means);

        string steps = bench.Folder("update-modes");
        await Bench.SablefishAsync(
            "sensitivity",
            config,
            "--data",
            data,
            "--models",
            "to2018,catch,catchAndIndex",
            "--mode-only",
            "--out",
            steps
        );
        Page.Validation.Publish("tableC2", BesideTableC2(Csv.Read(Path.Combine(steps, "sensitivity.csv"))));
    }

    private static Table BesideTableC1(IReadOnlyList<Csv> ours, string[] runs)
    {
        IReadOnlyList<Csv> paper = Csv.Read(Bench.Reference("published/tableC1_bridging.csv"));
        Table table = new(
            "Table C.1",
            "Mean (sd)",
            "ADMB 2018",
            "TMB 2018'",
            "TMB 2018",
            "Ours: imported files",
            "Ours: to 2018",
            "TMB 2021",
            "Ours: to 2021"
        );
        foreach (
            string quantity in paper
                .Select(row => row["quantity"])
                .Intersect(ours.Select(row => row["quantity"]))
        )
        {
            string? Cell(IReadOnlyList<Csv> rows, string model, string column) =>
                rows.FirstOrDefault(row => row["quantity"] == quantity && row["model"] == model) is { } found
                    ? $"{Table.Rounded(found.Number(column), 3)} ({Table.Rounded(found.Number("sd"), 2)})"
                    : null;
            string? Theirs(string model) => Cell(paper, model, "value");
            table.Add(
                $"`{quantity}`",
                Theirs("ADMB 2018"),
                Theirs("TMB 2018'"),
                Theirs("TMB 2018"),
                Cell(ours, runs[0], "mean"),
                Cell(ours, runs[1], "mean"),
                Theirs("TMB 2021"),
                Cell(ours, runs[2], "mean")
            );
        }
        return table;
    }

    private static Table BesideTableC2(IReadOnlyList<Csv> ours)
    {
        ILookup<string, Csv> paper = Csv.Read(Bench.Reference("published/tableC2_data_updates.csv"))
            .ToLookup(row => row["data"]);
        string[] shown = ["B0", "h", "M_m", "M_f", "Bmsy", "Umsy", "MSY"];
        Table table = new("Table C.2: ours / published", ["Data", .. shown]);
        foreach (
            (string name, string printed) in new[]
            {
                ("to2018", "All data up to 2018"),
                ("catch", "Catch"),
                ("catchAndIndex", "Catch & StRS Index"),
                ("baseOM", "All data up to 2021"),
            }
        )
        {
            double Ours(string quantity) =>
                ours.Single(row => row["case"] == name && row["quantity"] == quantity).Number("value");
            table.Add([
                printed,
                .. shown.Select(quantity => Published.Beside(Ours(quantity), paper[printed], quantity)),
            ]);
        }
        return table;
    }
}
