using Sablefish.Bayes.Benchmarks.Bridge;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>From the authors' 2018 model to their reading of 2025 and the 2021 data, one change at a time, beside the paper's Tables C.1 and C.2.</summary>
internal static class BridgeCheck
{
    private static readonly (string Change, Traits Removed)[] Steps =
    [
        ("The 2018 model, of our parts", Traits.None),
        ("Residuals of small age classes set to 0", Traits.StaleResiduals),
        ("Classes under 2% dropped", Traits.AgeLikelihood),
        ("Ages 2 to 35+ in every sample; `std` from 1990", Traits.AgeRanges),
        ("No trawl ages", Traits.TrawlAges),
        ("All trap fish reported", Traits.Reporting),
        (
            "Scaling and priors of selectivity; retention by bins",
            Traits.ScaledCurves | Traits.SelectivityPriors | Traits.Retention
        ),
        ("Each index counted once", Traits.IndexLikelihood),
        ("`q` walks in every year, with sd 0.1", Traits.Catchability),
        ("Trawl landings and releases with sd 0.1", Traits.TrawlCatch),
        ("The 2025 priors on `h` and `M`", Traits.StockPriors),
    ];

    public static Task RunAsync(Bench bench)
    {
        Files2018 files = new(Bench.Reference("data/bc-admb-2018"), bench.EmptyFolder("admb"));
        Assessment ready = AssessmentLoader.Load(
            new("bc") { DataFolder = Bench.Reference("data/bc-assessment") }
        );
        Page.Validation.Publish("tableC1", BesideTableC1(files, ready));
        Page.Validation.Publish("tableC2", BesideTableC2(ready));
        Page.Validation.Publish("held-out", new HeldOutFigures(files, ready).Tabulate(bench));
        return Task.CompletedTask;
    }

    private static Table BesideTableC1(Files2018 files, Assessment ready)
    {
        string[] shown = ["B0", "h", "M_m", "M_f", "B2018"];
        string[] formats = ["F1", "F3", "F3", "F3", "F1"];
        Table table = new("The bridge", ["Step", .. shown.Select(name => $"`{name}`")]);
        void Add(string change, IStockModel model)
        {
            Dictionary<string, double> mode = Modes.Of(model);
            mode["B2018"] = mode["spawning_biomass_2018"];
            table.Add([
                $"{table.Rows.Count + 1}. {change}",
                .. shown.Zip(formats, (name, format) => mode[name].ToString(format, null)),
            ]);
        }

        BcModel reading = new(Files2018.AuthorsReading, files.Data);
        Traits left = Traits.All;
        foreach ((string change, Traits removed) in Steps)
        {
            left &= ~removed;
            Add(change, new AgeStructuredModel(new Parts2018(files, reading, left).Choose()));
        }

        ConfiguredModel baseModel = ready.Model("baseOM");
        Add("The revised catches of 2025", new BcModel(Files2018.AuthorsReading, baseModel.Data));
        Add("The survey's ages of 2018: the peel of 2018", HeldOutFigures.Peel(ready, 2018));
        Add("Catches and indices to 2021: `baseOM`", baseModel.Model);

        IReadOnlyList<Csv> paper = Csv.Read(Bench.Reference("published/tableC1_bridging.csv"));
        foreach (IGrouping<string, Csv> model in paper.GroupBy(row => row["model"]))
        {
            string Printed(string name, string format) =>
                model.Single(row => row["quantity"] == name).Number("value").ToString(format, null);
            table.Add([$"*Table C.1: {model.Key}*", .. shown.Zip(formats, Printed)]);
        }
        return table;
    }

    private static Table BesideTableC2(Assessment ready)
    {
        ILookup<string, Csv> paper = Csv.Read(Bench.Reference("published/tableC2_data_updates.csv"))
            .ToLookup(row => row["data"]);
        (string Printed, string Keys)[] updates =
        [
            ("All data up to 2018", "last_year = 2018\nlast_rec_year = 2016\nlast_years.ages = 2017"),
            ("Catch", "last_years = { indices = 2018, ages = 2017 }"),
            ("Catch & StRS Index", "last_years.ages = 2017"),
            ("All data up to 2021", ""),
        ];
        string[] shown = ["B0", "h", "M_m", "M_f", "Bmsy", "Umsy", "MSY"];
        Table table = new("Table C.2: ours / published", ["Data", .. shown]);
        foreach ((string printed, string keys) in updates)
        {
            Dictionary<string, double> ours = Modes.Of(
                ready.Derive(ready.Model("baseOM"), "update", keys).Model
            );
            table.Add([
                printed,
                .. shown.Select(quantity => Published.Beside(ours[quantity], paper[printed], quantity)),
            ]);
        }
        return table;
    }
}
