using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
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
    public IReadOnlyList<Mixing> ReadMixing() =>
        [
            .. ReadDiagnostics()
                .Select(row => new Mixing(row.Cell("rhat"), row.Cell("ess_bulk"), row.Cell("ess_tail"))),
        ];

    /// <summary>The rows of <c>diagnostics.csv</c>, each with its numbers by column.</summary>
    public IReadOnlyList<(string Variable, Func<string, double> Cell)> ReadDiagnostics()
    {
        if (Record.ModeOnly)
            return [];
        List<string[]> rows = CsvFile.Cells(InputFile.Read(Intact(Folder.Diagnostics)).Text());
        Func<string, double> CellOf(string[] row) =>
            column => CsvFile.Number(row[Array.IndexOf(rows[0], column)]) ?? double.NaN;
        return [.. rows.Skip(1).Select(row => (row[0], CellOf(row)))];
    }

    /// <summary>Returns the path of one of the fit's files, if the file is as it was written.</summary>
    public string Intact(string file) =>
        FitFolder.IsIntact(Record, file) ? file : throw Damage.Of(file, Damage.RepeatRun);
}
