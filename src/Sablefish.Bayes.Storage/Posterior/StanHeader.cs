using System.Globalization;
using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>The settings that CmdStan and RStan write as comments above their draws.</summary>
internal sealed partial class StanHeader(Dictionary<string, string> settings)
{
    public static StanHeader? Find(IEnumerable<string> opening)
    {
        Dictionary<string, string> settings = [];
        foreach (Match match in opening.Select(line => Setting().Match(line)).Where(match => match.Success))
            settings.TryAdd(match.Groups[1].Value, match.Groups[2].Value);
        return settings.ContainsKey("stan_version_major") ? new StanHeader(settings) : null;
    }

    /// <summary>Drops any saved warm-up, and respells <c>sel.2.3</c> as <c>sel[2,3]</c>.</summary>
    public StoredDraws Interpret(string path, IReadOnlyList<(string Name, double[] Values)> columns)
    {
        int Thinned(int iterations) =>
            (int)Math.Ceiling(iterations / (double)Math.Max(Count("thin") ?? 1, 1));
        bool warmupSaved =
            settings.GetValueOrDefault("save_warmup") is "1" or "true"
            && settings.GetValueOrDefault("algorithm") != "fixed_param";
        int warmup = warmupSaved ? Thinned(Count("num_warmup") ?? Count("warmup") ?? 0) : 0;

        (string, double[])[] kept =
        [
            .. columns.Select(column => (Bracketed(column.Name), column.Values.Skip(warmup).ToArray())),
        ];
        var stored = new StoredDraws(ChainLayout.Arrange(path, kept));
        int planned = Thinned(Count("num_samples") ?? 0),
            held = stored.Draws.Iterations;
        return stored with
        {
            MaxTreeDepth = Count("max_depth") ?? Count("max_treedepth") ?? stored.MaxTreeDepth,
            Warnings = held < planned ? [$"{path}: the file holds only {held} of its {planned} draws."] : [],
        };
    }

    private int? Count(string key) =>
        int.TryParse(
            settings.GetValueOrDefault(key),
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out int value
        )
            ? value
            : null;

    private static string Bracketed(string name) =>
        Indices().Replace(name, match => $"[{match.Value[1..].Replace('.', ',')}]");

    [GeneratedRegex(@"^#\s*(\w+)\s*=\s*(\S+)")]
    private static partial Regex Setting();

    [GeneratedRegex(@"(\.\d+)+$")]
    private static partial Regex Indices();
}
