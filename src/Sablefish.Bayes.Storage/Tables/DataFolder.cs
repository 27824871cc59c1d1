namespace Sablefish.Bayes.Storage.Tables;

/// <summary>The tables of a stock: text files or workbooks named for them, or one workbook with a sheet for each.</summary>
internal sealed class DataFolder
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".xlsx"];
    private readonly IReadOnlyList<InputFile> files;
    private readonly IReadOnlyList<string> tableNames;
    private readonly List<string> warnings = [];
    private readonly List<Objection> objections = [];
    private readonly Dictionary<string, object> results = [];
    private IReadOnlyList<Sheet>? sheets;

    public DataFolder(string location, IReadOnlyList<InputFile> files, IReadOnlyList<string> tableNames) =>
        (Location, this.files, this.tableNames) = (location, files, tableNames);

    public string Location { get; }

    /// <summary>These are a finished run's own data, which must load as they did even if they would be refused today.</summary>
    public bool AsFitted { get; init; }

    /// <summary>Null for a command that has no config.</summary>
    public DataChoices? Choices { get; init; }

    /// <summary>Reads the files of a folder, or one workbook. The first of the table names is the one that must exist.</summary>
    public static DataFolder Open(
        string path,
        IReadOnlyList<string> tableNames,
        bool asFitted = false,
        DataChoices? choices = null
    )
    {
        path = UnicodeNames.OnDisk(path);
        DataFolder Of(IEnumerable<string> paths) =>
            new(path, [.. paths.Select(file => InputFile.Read(file))], tableNames)
            {
                AsFitted = asFitted,
                Choices = choices,
            };
        if (File.Exists(path))
        {
            return IsWorkbook(path)
                ? Of([path])
                : throw new InputException(
                    path,
                    null,
                    "data must be a folder, or an .xlsx workbook with a sheet for each table."
                );
        }

        string Relative(string file) => Path.GetRelativePath(path, file).Replace('\\', '/');
        bool IsUnused(string file) => choices?.LeavesOut(Relative(file)) == true;
        List<string> all =
        [
            .. List(path).Where(file => !StrayFiles.IsHidden(file)).Order(StringComparer.Ordinal),
        ];
        List<string> candidates = all.FindAll(file => !IsUnused(file));
        List<string> named = candidates.FindAll(file => TableOf(file, tableNames) is not null);
        if (!named.Exists(file => TableOf(file, tableNames) == tableNames[0]))
            named.AddRange(candidates.Except(named).Where(IsWorkbook).ToList());

        DataFolder folder = Of(named);
        foreach (string file in all.Where(file => IsUnused(file) && TableOf(file, tableNames) is not null))
            folder.warnings.Add($"{file}: left out, as the config says.");
        if (asFitted)
            return folder;

        void Refuse(string file, string cause) =>
            folder.objections.Add(new(file, null, cause) { Unused = new() { File = Relative(file) } });
        foreach (
            string file in candidates.Except(named).Where(file => StrayFiles.MayHoldData(file, tableNames))
        )
            Refuse(
                file,
                $"it would not be read. The tables are {string.Join(", ", tableNames)}, each as .csv, .tsv, .txt or .xlsx."
            );
        foreach (string file in folder.MislaidTables().Where(file => !IsUnused(file)))
            Refuse(file, "it would not be read, since it is in a folder of its own. Move it up.");
        return folder;
    }

    /// <summary>Refuses all objections to the folder and these tables at once, or else returns their warnings.</summary>
    public List<string> Settle(IReadOnlyList<InputTable> tables)
    {
        List<Objection> all = [.. objections, .. tables.SelectMany(table => table.Findings.Objections)];
        return all.Count > 0 && !AsFitted
            ? throw Objection.Refusal(all, Choices)
            :
            [
                .. warnings,
                .. tables.SelectMany(table => table.Warnings),
                .. all.Select(objection => objection.Message),
            ];
    }

    /// <summary>The files as they were read, named for a copy in another folder.</summary>
    public IEnumerable<InputFile> CopiesIn(string folder) =>
        files.Select(file => file with { Name = $"{folder}/{Path.GetFileName(file.Name)}" });

    /// <summary>One table, or null if the folder lacks it.</summary>
    public InputTable? Read(string name, TableSchema schema)
    {
        var own = files.Where(file => TableOf(file.Name, tableNames) == name).ToList();
        var inWorkbooks = Sheets().Where(sheet => TableNamed(sheet.Name, tableNames) == name).ToList();
        if (own.Count + inWorkbooks.Count > 1)
        {
            var places = own.Select(file => file.Name).Concat(inWorkbooks.Select(sheet => sheet.Source));
            throw new InputException(
                Location,
                null,
                $"the {name} table is given twice: in {string.Join(" and in ", places)}. Keep one."
            );
        }
        if (
            Choices?.Unused.FirstOrDefault(part =>
                part.Table == name && part is { Column: null, HasEveryRow: true }
            )
                is { } whole
            && own.Count + inWorkbooks.Count > 0
            && name != tableNames[0]
        )
        {
            Choices.Found(whole);
            warnings.Add($"{Location}: the {name} table is left out, as the config says.");
            return null;
        }
        return inWorkbooks is [var only] ? TableReader.Read(only, schema, name, Choices)
            : own is [var file] ? TableReader.Read(file, schema, name, Choices, AsFitted)
            : name != tableNames[0] ? null
            : throw Missing(name);
    }

    /// <summary>A table that the folder must have.</summary>
    public InputTable Require(string name, TableSchema schema) => Read(name, schema) ?? throw Missing(name);

    /// <summary>Computes something from the tables once for each key, since most models of a config read them alike.</summary>
    public T Once<T>(string key, Func<T> read)
        where T : notnull
    {
        lock (results)
            return (T)(results.TryGetValue(key, out var known) ? known : results[key] = read());
    }

    private InputException Missing(string name) =>
        new(Location, null, $"there is no {name}.csv, nor a workbook with a sheet named {name}.");

    private IReadOnlyList<Sheet> Sheets()
    {
        if (sheets is null)
        {
            var workbooks = files.Where(file =>
                IsWorkbook(file.Name) && TableOf(file.Name, tableNames) is null
            );
            ILookup<bool, Sheet> isUnused = workbooks
                .SelectMany(file => Workbook.Read(file, AsFitted))
                .ToLookup(sheet => Choices?.LeavesOut(sheet) == true);
            sheets = [.. isUnused[false]];
            foreach (
                Sheet sheet in isUnused[true].Where(sheet => TableNamed(sheet.Name, tableNames) is not null)
            )
                warnings.Add($"{sheet.Source}: left out, as the config says.");
            foreach (
                Sheet sheet in sheets.Where(sheet =>
                    TableNamed(sheet.Name, tableNames) is null && StrayFiles.MayHoldData(sheet)
                )
            )
                objections.Add(
                    new(
                        sheet.Source,
                        null,
                        $"it would not be read. The sheets of data are {string.Join(", ", tableNames)}."
                    )
                    {
                        Unused = new() { Sheet = sheet.Name },
                    }
                );
        }
        return sheets;
    }

    // A folder within that has the first table is another set of data. Any other may hold a table that this one lacks.
    private IEnumerable<string> MislaidTables()
    {
        EnumerationOptions readable = new();
        string?[] present =
        [
            .. files.Select(file => TableOf(file.Name, tableNames)),
            .. Sheets().Select(sheet => TableNamed(sheet.Name, tableNames)),
            null,
        ];
        return Directory
            .GetDirectories(Location, "*", readable)
            .Where(inner => !StrayFiles.IsForOldCopies(inner))
            .Select(inner => Directory.GetFiles(inner, "*", readable))
            .Where(inside => !inside.Any(file => TableOf(file, tableNames) == tableNames[0]))
            .SelectMany(inside => inside.Where(file => !present.Contains(TableOf(file, tableNames))))
            .Order(StringComparer.Ordinal);
    }

    private static string[] List(string path)
    {
        try
        {
            return Directory.GetFiles(path);
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path)
                ? $"the folder cannot be read. {error.Message}"
                : "there is no such folder.";
            throw new InputException(path, null, cause);
        }
    }

    private static bool IsWorkbook(string path) => path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase);

    private static string? TableOf(string path, IReadOnlyList<string> tableNames) =>
        Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
            ? TableNamed(Path.GetFileNameWithoutExtension(path), tableNames)
            : null;

    // Windows hides extensions, so a file may be saved as catch.csv.csv, and a sheet is named after the file it came from.
    private static string? TableNamed(string name, IReadOnlyList<string> tableNames)
    {
        var plain = TableSchema.Plain(name);
        return tableNames.FirstOrDefault(table =>
            plain == TableSchema.Plain(table) || plain == TableSchema.Plain(table) + "csv"
        );
    }
}
