namespace Sablefish.Bayes.Testing;

/// <summary>The ready config of BC Sablefish without the authors' reading. The golden values and the peers are of this model.</summary>
internal static class PrintedText
{
    /// <summary>The path of its config, which reads the shipped data.</summary>
    public static string Config { get; } = Write();

    private static string Write()
    {
        string ready = File.ReadAllText(Places.Repository("configs/bc.toml")).ReplaceLineEndings("\n");
        int from = ready.IndexOf("# The authors' reading", StringComparison.Ordinal);
        int to = ready.IndexOf("\n\n", from, StringComparison.Ordinal);
        string folder = Directory
            .CreateDirectory(Path.Combine(AppContext.BaseDirectory, "printed-text"))
            .FullName;
        string data = Path.GetRelativePath(folder, Places.Repository("configs/data/bc")).Replace('\\', '/');
        string text = ready[..from] + ready[to..];
        string config = Path.Combine(folder, "bc.toml");
        File.WriteAllText(
            config,
            text.Replace("data/bc", data, StringComparison.Ordinal)
                .Replace("beside = true\n", "", StringComparison.Ordinal)
        );
        return config;
    }
}
