namespace Sablefish.Bayes.Storage.Importers;

/// <summary>Another program's files. They often come from Windows, so a name matches in any letter case.</summary>
/// <param name="folder">Where they are.</param>
/// <param name="landmark">A file by which a user knows the right folder.</param>
internal sealed class SourceFolder(string folder, string landmark)
{
    private readonly string root = UnicodeNames.OnDisk(folder);

    public IReadOnlyList<string> Names { get; } =
        Directory.Exists(UnicodeNames.OnDisk(folder))
            ? [.. Directory.GetFiles(UnicodeNames.OnDisk(folder)).Select(path => Path.GetFileName(path))]
            : throw new InputException(
                folder,
                null,
                $"there is no such folder. Name the one that holds {landmark}."
            );

    public bool Has(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public InputFile Read(string name) =>
        InputFile.Read(
            Path.Combine(
                root,
                Names.FirstOrDefault(each => each.Equals(name, StringComparison.OrdinalIgnoreCase), name)
            )
        );
}
