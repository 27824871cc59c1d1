using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>Imports the input files of the Alaska Department of Fish and Game's NSEI assessment, of any year.</summary>
internal static partial class SeakImporter
{
    public static Imported Import(string folder)
    {
        SourceFolder source = new(folder, "abd_indices_YEAR.csv");
        string[] years =
        [
            .. source
                .Names.Select(name => IndexFile().Match(name))
                .Where(match => match.Success)
                .Select(match => match.Groups[1].Value)
                .Order(StringComparer.Ordinal),
        ];
        if (years.Length == 0)
            throw new InputException(
                folder,
                null,
                "there is no abd_indices_YEAR.csv, such as abd_indices_2019.csv, in this folder."
            );

        SeakData data = new(source.Read, years[^1]);
        IReadOnlyList<InputFile> ready = ConfigSource.Ready(NseiFamily.FamilyName)!.WithData();
        string config = DataKey().Replace(Notice().Replace(ready[0].Text(), ""), "data = \"data\"");
        InputFile curves = ready.Single(file =>
            file.Name.EndsWith("/selectivity.csv", StringComparison.Ordinal)
        );
        List<string> notes =
        [
            .. data.Warnings,
            "the files hold no selectivity. data/selectivity.csv has the curves behind Sullivan et al. (2020): check them.",
            $"the files hold no previous ABC. Check that [abc] in {ConfigSource.FileName} has the one adopted for {data.LastYear}.",
            $"the cv of the mark-recapture index is {Spelling.Number(SeakData.MarkRecaptureCv)}, as in the authors' model, "
                + "whatever sigma_mr says.",
        ];
        if (years.Length > 1)
            notes.Insert(
                0,
                $"the folder has the files of {string.Join(", ", years)}. Those of {years[^1]} were imported."
            );
        return Imported.Of(
            config,
            [.. data.Tables, Selectivity(curves, data.FirstYear, data.LastYear)],
            notes
        );
    }

    // The ready config's blocks, with the first and the last stretched or cut to the years of the data.
    private static Table Selectivity(InputFile ready, int firstYear, int lastYear)
    {
        Table table = new("selectivity.csv", SelectivityTable.Schema.Required);
        InputTable.Row[] rows = [.. TableReader.Read(ready, SelectivityTable.Schema, "selectivity").Rows];
        (int earliest, int latest) = (
            rows.Min(row => row.Year("first_year")),
            rows.Max(row => row.Year("last_year"))
        );
        foreach (InputTable.Row row in rows)
        {
            (int from, int to) = (row.Year("first_year"), row.Year("last_year"));
            (from, to) = (
                from == earliest ? firstYear : Math.Max(from, firstYear),
                to == latest ? lastYear : Math.Min(to, lastYear)
            );
            if (from <= to)
                table.Add(
                    row.Text("fleet"),
                    row.Text("sex"),
                    from,
                    to,
                    row.Number("age50"),
                    row.Number("slope")
                );
        }

        return table;
    }

    [GeneratedRegex(
        @"^abd_indices_([0-9]{4})\.csv$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex IndexFile();

    [GeneratedRegex("(^#.*\n)*^notice = \"\"\"[^\"]*\"\"\"\n\n", RegexOptions.Multiline)]
    private static partial Regex Notice();

    [GeneratedRegex("^data = .*$", RegexOptions.Multiline)]
    private static partial Regex DataKey();
}
