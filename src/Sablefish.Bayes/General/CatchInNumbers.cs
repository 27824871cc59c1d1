using System.Globalization;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.General;

/// <summary>A fishery that is fitted in numbers still needs landings in tonnes, for its share and the closed loop. Only the model can weigh them.</summary>
internal static class CatchInNumbers
{
    private const string Tonnes = "data/catch.csv";
    private const string Numbers = $"data/{GeneralCatches.NumbersTable}.csv";

    /// <summary>Replaces the tonnes of those fisheries by the model's, at the other program's estimates or else at the mode.</summary>
    public static Imported Weigh(Imported imported)
    {
        if (
            imported.Files.FirstOrDefault(file => file.Name == Numbers) is not { } counts
            || Load(imported) is not { } model
        )
            return imported;
        double[] point = imported.Fit is { } fit
            ? AtTheirEstimates.PointOf(model, fit.Estimates)
            : ModeFinder.Find(model.Target(""), seed: 1, default).Point;
        double[][] landed = model.LandedTonnes(point);
        string[] fisheries = [.. model.Parts.Fisheries.Select(fishery => fishery.Name)];
        HashSet<(string Year, string Fleet)> counted =
        [
            .. CsvFile.Cells(counts.Text()).Select(row => (row[0], row[1])),
        ];

        // Both tables start with the year and the fleet, and then have the catch.
        List<string[]> rows = CsvFile.Cells(imported.Files.Single(file => file.Name == Tonnes).Text());
        Table weighed = new("", rows[0]);
        foreach (string[] row in rows.Skip(1))
        {
            if (counted.Contains((row[0], row[1])))
                row[2] = Table.Rounded(
                    landed[int.Parse(row[0], CultureInfo.InvariantCulture) - model.FirstYear][
                        fisheries.IndexOf(row[1])
                    ],
                    6
                );
            weighed.Add(row);
        }
        InputFile replacement = new(Tonnes, System.Text.Encoding.UTF8.GetBytes(CsvFile.Text(weighed)));
        return imported with
        {
            Files = [.. imported.Files.Select(file => file.Name == Tonnes ? replacement : file)],
            Notes =
            [
                .. imported.Notes,
                $"The fleets of {Numbers} are fitted in numbers. Their tonnes in {Tonnes} are the model's, and are not fitted.",
            ],
        };
    }

    /// <summary>Null if the import has a fault, which is then reported at its line in the files that the user gets.</summary>
    private static GeneralModel? Load(Imported imported)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("sablefish-");
        try
        {
            // The tonnes are still those of fish of 1 kg, so their plausibility is not judged.
            Assessment assessment = AssessmentLoader.Load(
                new(NewFolder.Write(folder.FullName, imported.Files)[0]) { AsFitted = true }
            );
            return (GeneralModel)
                (imported.Fit?.Model is { } name ? assessment.Model(name) : assessment.Models[0]).Model;
        }
        catch (InputException)
        {
            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
