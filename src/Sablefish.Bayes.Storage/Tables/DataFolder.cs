namespace Sablefish.Bayes.Storage.Tables;

/// <summary>The tables of a stock: text files or workbooks named for them, or one workbook with a sheet for each.</summary>
internal sealed class DataFolder
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".txt", ".xlsx"];
    private readonly IReadOnlyList<InputFile> files;
    private readonly IReadOnlyList<string> tableNames;
    private readonly List<string> warnings = [];
    private readonly Dictionary<string, object> results = [];
    private IReadOnlyList<Sheet>? sheets;

    public DataFolder(string location, IReadOnlyList<InputFile> files, IReadOnlyList<string> tableNames) =>
        (Location, this.files, this.tableNames) = (location, files, tableNames);

    public string Location { get; }

    /// <summary>These are a finished run's own data, which must load as they did even if they would be refused today.</summary>
    public bool AsFitted { get; init; }

    /// <summary>Files and sheets that look like data but are not read.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    /// <summary>Reads the files of a folder, or one workbook. The first of the table names is the one that must exist.</summary>
    public static DataFolder Open(string path, IReadOnlyList<string> tableNames, bool asFitted = false)
    {
        if (File.Exists(path))
        {
            return IsWorkbook(path)
                ? new(path, [InputFile.Read(path)], tableNames) { AsFitted = asFitted }
                : throw new InputException(
                    path,
                    null,
                    "data must be a folder, or an .xlsx workbook with a sheet for each table."
                );
        }

        // A name that starts with ~$ is the lock file of an open workbook.
        static bool IsHidden(string file) => Path.GetFileName(file) is ['.', ..] or ['~', '$', ..];
        var candidates = List(path).Where(file => !IsHidden(file)).Order(StringComparer.Ordinal).ToList();
        var named = candidates.Where(file => TableOf(file, tableNames) is not null).ToList();
        if (!named.Exists(file => TableOf(file, tableNames) == tableNames[0]))
            named.AddRange(candidates.Except(named).Where(IsWorkbook).ToList());

        var folder = new DataFolder(path, [.. named.Select(file => InputFile.Read(file))], tableNames)
        {
            AsFitted = asFitted,
        };
        foreach (var file in candidates.Except(named))
        {
            var stem = Path.GetFileName(file).Split('.')[0];
            if (
                Path.GetExtension(file).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls" or ".ods"
                || Spelling.Nearest(stem, tableNames) is not null
            )
                folder.warnings.Add(
                    $"{file}: not read. The tables are {string.Join(", ", tableNames)}, each as .csv, .tsv, .txt or .xlsx."
                );
        }
        return folder;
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
        return inWorkbooks is [var only] ? TableReader.Read(only, schema)
            : own is [var file] ? TableReader.Read(file, schema, name)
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
            sheets = [.. workbooks.SelectMany(file => Workbook.Read(file))];
            foreach (
                var sheet in sheets.Where(sheet =>
                    TableNamed(sheet.Name, tableNames) is null && sheet.Rows.Count > 0
                )
            )
                warnings.Add(
                    $"{sheet.Source}: not read. The sheets of data are {string.Join(", ", tableNames)}."
                );
        }
        return sheets;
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
