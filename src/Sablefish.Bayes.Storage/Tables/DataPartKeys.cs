using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>The keys that name a part of the data, in the lists <c>unused</c> and <c>confirmed</c>.</summary>
internal static class DataPartKeys
{
    private static readonly TextKey File = TextKey.Optional("file", "a file of the data folder");
    private static readonly TextKey Sheet = TextKey.Optional("sheet", "a sheet of a workbook");
    private static readonly TextKey Table = new("table", null, "a table of the data, such as catch");
    private static readonly TextKey Column = TextKey.Optional(
        "column",
        "only this column: its header, or its letter if it has none"
    );
    private static readonly TextKey Fleet = TextKey.Optional("fleet", "only the rows of this fleet");
    private static readonly IntegersKey Years = new("years", null, 0, 9999, "only the rows of these years")
    {
        IsOptional = true,
    };

    public static readonly TableListKey Unused = new(
        "unused",
        [File, Sheet, Table with { DefaultNote = "required, without file or sheet" }, Column, Fleet, Years],
        "files, sheets, columns, rows or cells of the data that are left out"
    );
    public static readonly TableListKey Confirmed = new(
        "confirmed",
        [Table, Column, Fleet, Years],
        "parts of the data that are right, although they look like slips"
    );

    public static DataPart[] Read(ConfigReader root, TableListKey list, IModelFamily family) =>
        [.. root.Read(list).Select(entry => Part(entry, mayBeFile: list == Unused, family))];

    private static DataPart Part(ConfigReader entry, bool mayBeFile, IModelFamily family)
    {
        DataPart part = new()
        {
            Origin = entry.OriginOf(null),
            File = mayBeFile ? entry.ReadOptional(File) : null,
            Sheet = mayBeFile ? entry.ReadOptional(Sheet) : null,
        };
        if (part is { File: null, Sheet: null })
        {
            part = part with
            {
                Table = entry.Read(Table, among: family.TableNames),
                Column = entry.ReadOptional(Column),
                Fleet = entry.ReadOptional(Fleet),
                Years = entry.Has(Years) ? ReadYears(entry) : [],
            };
        }
        else if (part is { File: not null, Sheet: not null })
        {
            throw entry.Error(null, "name a file or a sheet, not both.");
        }
        entry.RejectUnknownKeys();
        return part;
    }

    private static int[] ReadYears(ConfigReader entry) =>
        entry.Read(Years) is [_, ..] years
            ? [.. years]
            : throw entry.ErrorAt(Years, "list one year or more, as whole numbers.");
}
