namespace Sablefish.Bayes.Testing;

/// <summary>Where tests find the checkout, the reference folder and other programs.</summary>
internal static class Places
{
    private static readonly string Root = FindRoot();

    public static string? ReferenceFolder { get; } =
        Environment.GetEnvironmentVariable("SABLEFISH_REFERENCE") is { Length: > 0 } path
            ? Path.GetFullPath(path, Root)
            : null;

    public static string Repository(string path) => Path.GetFullPath(path, Root);

    public static string Reference(string path) => Path.GetFullPath(path, ReferenceFolder!);

    public static string? Program(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Sablefish.Bayes.sln")))
            folder = folder.Parent
                ?? throw new InvalidOperationException("Tests must run inside the checkout.");
        return folder.FullName;
    }
}
