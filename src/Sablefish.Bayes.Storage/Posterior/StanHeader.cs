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

    /// <summary>Counts any saved warm-up, and respells <c>sel.2.3</c> as <c>sel[2,3]</c>.</summary>
    public DrawTable Interpret(DrawTable table)
    {
        // Generated quantities have a row for each draw of a chain.
        string method = settings.GetValueOrDefault("method", "sample");
        if (method is not ("sample" or "sampling" or "generate_quantities"))
            throw table.Error(
                $"its header says that the method is {Spelling.Quote(method)}, so its rows are not Markov chains. "
                    + "R-hat says nothing of them: diagnose the output of Stan's sample method."
            );

        int Thinned(int iterations) =>
            (int)Math.Ceiling(iterations / (double)Math.Max(Count("thin") ?? 1, 1));
        bool warmupSaved =
            settings.GetValueOrDefault("save_warmup") is "1" or "true"
            && settings.GetValueOrDefault("algorithm") != "fixed_param";
        int warmup = warmupSaved ? Thinned(Count("num_warmup") ?? Count("warmup") ?? 0) : 0;
        int planned = Thinned(Count("num_samples") ?? 0);
        int held = table.Rows - warmup;

        // Stan writes one chain to a file, but users join such files under the first one's header.
        long rowsOfChain = (long)warmup + planned;
        bool isJoined = planned > 0 && held > planned && table.Rows % rowsOfChain == 0;
        return table with
        {
            Columns = [.. table.Columns.Select(column => column with { Name = Bracketed(column.Name) })],
            IsStan = true,
            Warmup = warmup,
            Chains = isJoined ? (int)(table.Rows / rowsOfChain) : null,
            MaxTreeDepth = Count("max_depth") ?? Count("max_treedepth") ?? table.MaxTreeDepth,
            Warnings =
                held < planned ? [$"{table.Path}: the file holds only {held} of its {planned} draws."] : [],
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

    // A tuple's slot or a complex number's part may follow them, as in pairs.1:2 and z.1.real.
    [GeneratedRegex(@"(\.\d+)+(?=$|[:.])")]
    private static partial Regex Indices();
}
