using Sablefish.Bayes.Benchmarks.Bridge;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Judges the authors' reading, and each change that the bridge suggests, on the paper's Table 7 and Tables D.</summary>
internal sealed class HeldOutFigures(Files2018 files, Assessment ready)
{
    private const double MostInBiomass = 15;
    private const double MostInYield = 5;

    private static readonly string[] OfPeels = ["B0", "R0", "MSY", "BT"];
    private static readonly string[] OfCases = ["B0", "MSY"];

    private readonly ILookup<string, Csv> peels = Csv.Read(
            Bench.Reference("published/table7_retrospective.csv")
        )
        .ToLookup(row => row["last_year"]);
    private readonly ILookup<string, Csv> cases = ModesCheck.PrintedCases();

    public static BcModel Peel(Assessment ready, int year)
    {
        ConfiguredModel whole = ready.Model("baseOM");
        (ConfigTable ruled, ConfigTable ending) = Study.PeelKeys(ready, whole, year);
        return (BcModel)ready.Derive(whole, "peel", ruled.Merge(ending)).Model;
    }

    public Table Tabulate(Bench bench)
    {
        Table table = new(
            "Root-mean-square errors, %",
            [
                "Reading",
                .. OfPeels.Select(name => $"Table 7: `{name}`"),
                .. OfCases.Select(name => $"Tables D: `{name}`"),
            ]
        );
        Dictionary<string, double> Add(string reading, Func<BcModel, IStockModel> change)
        {
            List<Dictionary<string, double>> inPeels =
            [
                .. peels.Select(printed =>
                    LogRatios(change(Peel(ready, (int)printed.First().Number("last_year"))), printed)
                ),
            ];
            List<Dictionary<string, double>> inCases =
            [
                .. cases.Select(printed =>
                    LogRatios(change((BcModel)ready.Model(printed.Key).Model), printed)
                ),
            ];
            table.Add([
                reading,
                .. OfPeels.Select(name => Cell(inPeels, name)),
                .. OfCases.Select(name => Cell(inCases, name)),
            ]);
            return OfPeels.ToDictionary(name => name, name => Error(inPeels, name));
        }

        Dictionary<string, double> errors = Add("The authors' reading", model => model);
        Add("No ages in the last year", model => new BcModel(
            model.Layout.Settings with
            {
                SourceLastYears = new(Ages: model.LastYear - 1),
            },
            model.Data
        ));
        Add("The 2018 walks in `q`", model => With(model, Traits.Catchability));
        Add("Those, and each index counted twice", model =>
            With(model, Traits.Catchability | Traits.IndexLikelihood)
        );
        Add("The printed reporting curve", WithReporting);
        Add("That, and the 2018 ranges of ages", model => With(WithReporting(model), Traits.AgeRanges));
        Add("That curve, and the 2018 walks in `q`", model =>
            With(WithReporting(model), Traits.Catchability)
        );
        table.Notes.Add(
            $"Over {peels.Count} peels and {cases.Count} cases. That reading's `BT` is within {MostInBiomass}%: "
                + $"{bench.Expect(errors["BT"] <= MostInBiomass, "the last biomass of the peels is near Table 7's")}. "
                + $"Its `MSY` is within {MostInYield}%: {bench.Expect(errors["MSY"] <= MostInYield, "the MSY of the peels is near Table 7's")}."
        );
        return table;
    }

    private static BcModel WithReporting(BcModel model)
    {
        BcSettings settings = model.Layout.Settings;
        FleetSettings[] fleets =
        [
            .. settings.Fleets.Zip(FleetSettings.Sablefish, (fleet, printed) =>
                fleet with
                {
                    Reporting = printed.Reporting,
                }
            ),
        ];
        return new(settings with { Fleets = fleets }, model.Data);
    }

    private static Dictionary<string, double> LogRatios(IStockModel model, IEnumerable<Csv> printed)
    {
        Dictionary<string, double> ours = Modes.Of(model);
        ours["BT"] = ours[$"spawning_biomass_{model.LastYear}"];
        return printed
            .Where(row => OfPeels.Contains(row["quantity"]))
            .ToDictionary(
                row => row["quantity"],
                row => 100 * Math.Log(ours[row["quantity"]] / row.Number("value"))
            );
    }

    private static double Error(List<Dictionary<string, double>> fits, string name) =>
        Math.Sqrt(fits.Average(fit => fit[name] * fit[name]));

    private static string Cell(List<Dictionary<string, double>> fits, string name) =>
        $"{Error(fits, name):F1} ({fits.Average(fit => fit[name]):+0;-0;0})";

    private AgeStructuredModel With(BcModel model, Traits traits) =>
        new(new Parts2018(files, model, traits).Choose());
}
