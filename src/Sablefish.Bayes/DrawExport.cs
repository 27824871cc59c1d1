using Sablefish.Bayes.Exporting;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Exports;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes;

/// <summary>Draws of a run with the stock's whole state in each, as tidy tables for other simulators.</summary>
public sealed class DrawExport
{
    private readonly ExportFolder folder;
    private readonly ExportManifest manifest;

    private DrawExport(ExportFolder folder)
    {
        this.folder = folder;
        manifest = folder.ReadFinished();
    }

    /// <summary>The folder that holds the files.</summary>
    public string Folder => folder.Root;

    /// <summary>How many draws it has. They are numbered from 1.</summary>
    public int Draws => manifest.Draws;

    /// <summary>Whether every draw is of a converged fit. If not, do not rely on them.</summary>
    public bool Converged => manifest.Converged;

    /// <summary>What a user of the draws must know.</summary>
    public IReadOnlyList<string> Warnings => manifest.Warnings;

    /// <summary>The names of its tables.</summary>
    public IReadOnlyList<string> Tables => [.. manifest.Tables.Keys];

    /// <summary>Does what <c>sablefish export</c> does.</summary>
    /// <exception cref="InputException">The run or the request cannot be used, or the folder holds something else.</exception>
    public static async Task<DrawExport> WriteAsync(
        ExportRequest request,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        await PartsInUse
            .With(request.OwnParts, () => Task.Run(() => ExportJob.Run(request, cancellation), cancellation))
            .ConfigureAwait(false);
        return new(ExportJob.FolderOf(request));
    }

    /// <summary>Opens an export, without reading its tables.</summary>
    /// <exception cref="InputException">The folder holds no finished export.</exception>
    public static DrawExport Open(string folder) => new(new ExportFolder(folder));

    /// <summary>Reads a table in batches of whole draws, so that it need not fit in memory.</summary>
    /// <exception cref="InputException">There is no such table, or its file is damaged.</exception>
    public IEnumerable<ExportRows> Read(string table)
    {
        if (!manifest.Tables.TryGetValue(table, out string? checksum))
            throw new InputException(
                Folder,
                null,
                $"this export has no table {Spelling.Quote(table)}. {Spelling.Suggest(table, Tables)}"
            );
        string file = folder.FileOf(table);
        return File.Exists(file) && Provenance.HashOfFile(file) == checksum
            ? ParquetGroups.Read(file).Select(columns => new ExportRows(columns))
            : throw Damage.Of(file, "Repeat the export command.");
    }
}

/// <summary>Some rows of an exported table, by column.</summary>
public sealed class ExportRows
{
    private readonly IReadOnlyList<(string Name, Array Values)> columns;

    internal ExportRows(IReadOnlyList<(string Name, Array Values)> columns) => this.columns = columns;

    /// <summary>The number of rows.</summary>
    public int Count => columns[0].Values.Length;

    /// <summary>The names of the columns.</summary>
    public IReadOnlyList<string> Names => [.. columns.Select(column => column.Name)];

    /// <summary>One column: <see cref="int"/> for draws, years and ages, <see cref="string"/> for names, and otherwise <see cref="double"/>.</summary>
    /// <exception cref="ArgumentException">There is no such column of that type.</exception>
    public IReadOnlyList<T> Column<T>(string name) =>
        columns.FirstOrDefault(column => column.Name == name).Values as T[]
        ?? throw new ArgumentException(
            $"There is no column '{name}' of {typeof(T).Name}. The columns are: {string.Join(", ", Names)}.",
            nameof(name)
        );
}
