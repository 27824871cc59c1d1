using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Service.Jobs;

internal enum FileUse
{
    Config,
    Data,

    /// <summary>It holds data, and is plainly not meant for this run.</summary>
    Unused,
    NotData,
}

/// <summary>What becomes of one file of an upload.</summary>
/// <param name="Path">Within the upload.</param>
/// <param name="Use">Whether it is the config, data that are fitted, data that are not, or no data at all.</param>
/// <param name="Reason">Why data are unused.</param>
internal sealed record UploadedFile(string Path, FileUse Use, string? Reason = null);

/// <summary>Accounts for every file of an upload, since whoever adds a file of data expects it to be fitted.</summary>
internal sealed class UploadAccount(string upload, string? config, Assessment assessment)
{
    private static readonly string[] RecordsOfResults =
    [
        "run.json",
        "simulation.json",
        "calibration.json",
        "compare.csv",
    ];

    private readonly IReadOnlyList<string> names = UploadedFiles.In(upload);
    private readonly DataFolder[] fitted =
    [
        .. assessment.Models.Select(model => model.Definition.Folder).Distinct(),
    ];

    /// <summary>Throws if a file that may hold data would not be read, and nothing says that it should not be.</summary>
    public IReadOnlyList<UploadedFile> Settle()
    {
        UploadedFile?[] account = [.. names.Select(UseOf)];
        string[] strays = [.. names.Where((_, i) => account[i] is null)];
        if (strays.Length == 0)
            return account!;
        string others = strays.Length > 1 ? $", nor would {string.Join(", ", strays.Skip(1))}" : "";
        string place = NameOf(fitted[0].Location) is not "." and var inner ? inner : "the top of the upload";
        throw new InputException(
            Path.Combine(upload, strays[0]),
            null,
            $"it would not be read{others}. The data are read from {place}. "
                + "Put it there under its table's name, in place of any older file, or remove it."
        );
    }

    private static bool IsWithin(string name, string folder) =>
        folder == "." || name.StartsWith($"{folder}/", StringComparison.Ordinal);

    private static string FolderOf(string name) =>
        name.LastIndexOf('/') is > 0 and int end ? name[..end] : ".";

    /// <summary>The folders that hold a file, from the innermost to the top of the upload.</summary>
    private static IEnumerable<string> FoldersOf(string name)
    {
        while (name != ".")
            yield return name = FolderOf(name);
    }

    private UploadedFile? UseOf(string name)
    {
        string path = Path.Combine(upload, name);
        if (name == config)
            return new(name, FileUse.Config);
        if (fitted.Any(folder => Reads(folder, name)))
            return new(name, FileUse.Data);
        if (assessment.DataFolders.Any(folder => Reads(folder, name)))
            return new(name, FileUse.Unused, "data of a case that is not fitted");
        if (
            UploadedFiles.IsHidden(name)
            || !(StrayFiles.MayHoldData(path, assessment.TableNames) || IsNamedAsData(name))
        )
            return new(name, FileUse.NotData);
        return WhyUnused(name) is { } reason ? new(name, FileUse.Unused, reason) : null;
    }

    private string? WhyUnused(string name)
    {
        string path = Path.Combine(upload, name);
        if (
            assessment.DataFolders.Any(folder =>
                folder.Choices?.LeavesOut(Checksums.NameOf(folder.Location, path)) == true
            )
        )
            return "the config leaves it out";

        // A folder that leads to the config or its data has another job, whatever its name.
        string data = NameOf(fitted[0].Location);
        string home = config is null ? data : FolderOf(config);
        string[] aside = [.. FoldersOf(name).Except(FoldersOf($"{data}/")).Except(FoldersOf($"{home}/"))];
        if (aside.Any(folder => RecordsOfResults.Any(record => names.Contains($"{folder}/{record}"))))
            return "it is among earlier results";
        if (IsWithin(name, home) && aside.Any(StrayFiles.IsForOldCopies))
            return "it is in a folder of old copies";
        return names.FirstOrDefault(other => IsConfigOf(other, name)) is { } owner
            ? $"data of {owner}"
            : null;
    }

    private bool IsNamedAsData(string name) =>
        assessment.DataFiles.Any(file => Spelling.Same(Path.GetFileName(file.Name), Path.GetFileName(name)));

    private bool IsConfigOf(string other, string name)
    {
        if (other == config || !other.EndsWith(".toml", StringComparison.OrdinalIgnoreCase))
            return false;
        try
        {
            string path = Path.Combine(upload, other);
            ConfigTable keys = TomlParsing.Parse(path, InputFile.Read(path, Limits.ConfigBytes).Text());
            string written = new ConfigReader(keys).Read(RootKeys.Data).Replace('\\', '/');
            string data = NameOf(Path.Combine(Path.GetDirectoryName(path)!, written));
            return data == name || data == FolderOf(name);
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            // It is no config of a stock, as one of procedures is not.
            return false;
        }
    }

    private bool Reads(DataFolder folder, string name) =>
        NameOf(folder.Location) == name
        || folder.CopiesIn(folder.Location).Any(file => NameOf(file.Name) == name);

    private string NameOf(string path) => Checksums.NameOf(upload, Path.TrimEndingDirectorySeparator(path));
}
