using System.Globalization;
using CsvHelper;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>A finished fit, as a member of a run.</summary>
internal sealed record PublishedFit(RunMember Member, FitFolder Folder, FitRecord Record)
{
    public string Name => Member.Name;

    public double Weight => Member.Weight;

    /// <summary>Reads every column, or only those named.</summary>
    public Draws ReadDraws(IReadOnlyCollection<string>? only = null)
    {
        if (Record.ModeOnly)
            throw new InputException(
                Folder.Root,
                null,
                $"{Name} was fitted at the mode only, so it has no draws."
            );
        return ParquetDraws.Read(Intact(Folder.Draws), only).Draws;
    }

    public double[] ReadMode(IReadOnlyList<string> parameters) =>
        PointFile.Read(Intact(Folder.Mode), parameters);

    /// <summary>The R-hat and effective sample sizes of each variable. There are none at a mode.</summary>
    public IReadOnlyList<Mixing> ReadMixing()
    {
        if (Record.ModeOnly)
            return [];
        using var csv = CsvReader.FromText(
            InputFile.Read(Intact(Folder.Diagnostics)).Text(),
            new CsvReaderOptions { HasHeader = false }
        );
        csv.Read();
        string[] header = [.. Enumerable.Range(0, csv.FieldCount).Select(i => csv.GetString(i))];
        double Cell(string column) =>
            double.TryParse(
                csv.GetString(Array.IndexOf(header, column)),
                CultureInfo.InvariantCulture,
                out double value
            )
                ? value
                : double.NaN;
        List<Mixing> rows = [];
        while (csv.Read())
            rows.Add(new(Cell("rhat"), Cell("ess_bulk"), Cell("ess_tail")));
        return rows;
    }

    /// <summary>Returns the path of one of the fit's files, if the file is as it was written.</summary>
    public string Intact(string file) =>
        FitFolder.IsIntact(Record, file)
            ? file
            : throw new InputException(
                file,
                null,
                "the file is missing or has changed since it was written. Repeat the run command to restore it."
            );
}
