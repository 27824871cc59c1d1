using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>What a config says of its data: which parts are unused, and which are right although they look like slips.</summary>
internal sealed class DataChoices(IReadOnlyList<DataPart> unused, IReadOnlyList<DataPart> confirmed)
{
    private readonly HashSet<DataPart> found = [];

    public IReadOnlyList<DataPart> Unused => unused;

    /// <summary>The settings of every member and case. A column that one of them uses is not dropped.</summary>
    public IReadOnlyList<IModelSettings> Models { get; set; } = [];

    public static DataChoices Read(ConfigReader root, IModelFamily family) =>
        new(
            [
                .. family.UnusedFiles.Select(file => new DataPart { File = file }),
                .. Parts(
                    root,
                    "unused",
                    family,
                    "files, sheets, columns, rows or cells of the data that are left out"
                ),
            ],
            Parts(
                root,
                "confirmed",
                family,
                "parts of the data that are right, although they look like slips"
            )
        );

    public bool LeavesOut(Sheet sheet) =>
        unused.Any(part => part.Sheet is { } name && Spelling.Same(name, sheet.Name));

    /// <param name="file">Relative to the data folder.</param>
    public bool LeavesOut(string file) =>
        unused.Any(part => part.File is { } name && Spelling.Same(name.Replace('\\', '/'), file));

    public bool Confirms(string table, string column, string? fleet, int? year) =>
        confirmed.Any(part =>
            part.Table == table
            && (part.Column is null || Spelling.Same(part.Column, column))
            && part.HasRow(fleet, year)
        );

    /// <summary>Notes that the data have this unused part.</summary>
    public void Found(DataPart part)
    {
        lock (found)
            found.Add(part);
    }

    /// <summary>A misspelt entry would leave in the fit what it was meant to take out.</summary>
    public void RejectUnfound()
    {
        // Files and sheets are exempt, since a run keeps no copy of an unused one.
        if (
            unused.FirstOrDefault(part => part.Table is not null && !found.Contains(part)) is
            { Origin: { } origin } lost
        )
            throw origin.Error(
                $"unused names {lost}, but the data have no such part. Correct it, or remove it."
            );
    }

    public string HowToLeaveOut(params IEnumerable<DataPart> parts) =>
        $"To leave out what is not meant to be fitted, write at the top of the config:\n{Line("unused", unused, parts)}";

    public string HowToConfirm(IEnumerable<DataPart> parts) =>
        $"If the data are right as they stand, write at the top of the config:\n{Line("confirmed", confirmed, parts)}";

    private static string Line(string key, IEnumerable<DataPart> listed, IEnumerable<DataPart> more)
    {
        IEnumerable<DataPart> all = listed.Where(part => part.Origin is not null).Concat(more);
        return $"{key} = [{string.Join(", ", all.Select(part => part.ToString()).Distinct())}]";
    }

    private static DataPart[] Parts(ConfigReader root, string key, IModelFamily family, string description)
    {
        DataPart[] parts = [.. root.TableList(key, description).Select(entry => Part(entry, family))];
        root.OmitIf(parts.Length == 0, key);
        return parts;
    }

    private static DataPart Part(ConfigReader entry, IModelFamily family)
    {
        bool mayBeFile = entry.Name == "unused";
        DataPart part = new()
        {
            Origin = entry.OriginOf(null),
            File = mayBeFile ? entry.OptionalText("file", "a file of the data folder") : null,
            Sheet = mayBeFile ? entry.OptionalText("sheet", "a sheet of a workbook") : null,
        };
        if (part is { File: null, Sheet: null })
        {
            part = part with
            {
                Table = entry.NameAmong(
                    "table",
                    null,
                    family.TableNames,
                    "a table of the data, such as catch"
                ),
                Column = entry.OptionalText(
                    "column",
                    "only this column: its header, or its letter if it has none"
                ),
                Fleet = entry.OptionalText("fleet", "only the rows of this fleet"),
                Years = entry.Has("years") ? Years(entry) : [],
            };
        }
        else if (part is { File: not null, Sheet: not null })
        {
            throw entry.Error(null, "name a file or a sheet, not both.");
        }
        entry.RejectUnknownKeys();
        return part;
    }

    private static int[] Years(ConfigReader entry)
    {
        IReadOnlyList<double> years = entry.Numbers(
            "years",
            null,
            new(0, 9999),
            "only the rows of these years"
        );
        return years.Count > 0 && years.All(double.IsInteger)
            ? [.. years.Select(year => (int)year)]
            : throw entry.Error("years", "list one year or more, as whole numbers.");
    }
}
