using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>A config file on disk, or a ready one that is embedded in this assembly.</summary>
internal sealed record ConfigSource(InputFile File, bool IsReady)
{
    /// <summary>The name of the config in a run folder, and in a folder made by <c>init</c> or <c>import</c>.</summary>
    public const string FileName = "config.toml";

    private const string Prefix = "configs/";

    /// <summary>See <see cref="LoadRequest.AsFitted"/>.</summary>
    public bool AsFitted { get; init; }

    /// <summary>What the config says of every data folder that it names.</summary>
    public DataChoices? Choices { get; init; }

    public static IReadOnlyList<string> ReadyNames =>
        [
            .. Embedded("", name => name.EndsWith(".toml", StringComparison.Ordinal))
                .Select(file => Path.GetFileNameWithoutExtension(file.Name)),
        ];

    /// <summary>Finds a file, or else a ready config, or else the config in a folder.</summary>
    public static ConfigSource Find(string config)
    {
        config = UnicodeNames.OnDisk(config);
        if (Confinement.Allows(config) && System.IO.File.Exists(config))
            return new(InputFile.Read(config, Limits.ConfigBytes), IsReady: false);
        if (Ready(config) is { } ready)
            return ready;
        if (Directory.Exists(config))
            return new(InputFile.Read(Path.Combine(config, FileName), Limits.ConfigBytes), IsReady: false);
        throw new InputException(
            config,
            null,
            $"there is no such file, nor a ready config of that name ({string.Join(", ", ReadyNames)})."
        );
    }

    public static ConfigSource? Ready(string name) =>
        Embedded("", file => file == $"{name}.toml")
            .Select(file => new ConfigSource(file, IsReady: true))
            .FirstOrDefault();

    /// <summary>A ready config and all in its data folder, named as a copy of them would be.</summary>
    public IReadOnlyList<InputFile> WithData()
    {
        var data = new ConfigReader(TomlParsing.Parse(File.Name, File.Text())).Read(RootKeys.Data);
        return [File with { Name = FileName }, .. Embedded(data, _ => true)];
    }

    // The files directly within a folder of the ready configs.
    private static IEnumerable<InputFile> Embedded(string folder, Func<string, bool> wanted)
    {
        var assembly = typeof(ConfigSource).Assembly;
        foreach (var resource in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            var path = resource.Replace('\\', '/');
            var name = Path.GetFileName(path);
            if (path != (folder.Length == 0 ? Prefix + name : $"{Prefix}{folder}/{name}") || !wanted(name))
                continue;
            using var stream = assembly.GetManifestResourceStream(resource)!;
            var bytes = new byte[stream.Length];
            stream.ReadExactly(bytes);
            yield return new(path[Prefix.Length..], bytes);
        }
    }

    /// <summary>Opens the data that a key of this config names, relative to the config.</summary>
    public DataFolder OpenData(ConfigReader table, string written, IReadOnlyList<string> tableNames)
    {
        if (IsReady)
            return new(
                written,
                [.. Embedded(written, name => name.EndsWith(".csv", StringComparison.Ordinal))],
                tableNames
            )
            {
                Choices = Choices,
            };
        var path = Confinement.Resolve(table, "data", File.Name, written);
        // A browser's file picker drops folders, and leaves the config's own data beside it.
        if (
            Confinement.IsInForce
            && table.Name.Length == 0
            && !Path.Exists(path)
            && Path.GetDirectoryName(File.Name) is { } beside
            && Directory.GetDirectories(beside).Length == 0
        )
            path = beside;
        return Path.Exists(path)
            ? DataFolder.Open(path, tableNames, AsFitted, Choices)
            : throw table.Error(
                "data",
                $"there is no folder {Spelling.Quote(written)}. The path is taken from the config's own folder."
            );
    }
}
