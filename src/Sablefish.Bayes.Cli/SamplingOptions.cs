using System.CommandLine;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli;

/// <summary>The options of every command that fits models.</summary>
internal sealed class SamplingOptions
{
    private readonly Option<string?> folder = Options.Out(
        "Where the results go. By default, a folder under posteriors/ named after the config and options."
    );
    private readonly Option<long?> seed = Options.Seed();
    private readonly Option<int?> threads = Options.Threads();
    private readonly Option<int?> chains = Options.Integer(
        "--chains",
        1,
        Limits.Chains,
        "The number of chains for each model."
    );
    private readonly Option<int?> draws = Options.Integer(
        "--draws",
        4,
        Limits.Draws,
        "A fixed number of draws for each chain, in place of sampling until converged."
    );
    private readonly Option<bool> modeOnly = new("--mode-only")
    {
        Description = "Find each model's mode, and do not sample.",
    };

    public SamplingOptions(Command command)
    {
        foreach (Option option in new Option[] { folder, seed, threads, chains, draws, modeOnly })
            command.Add(option);
    }

    /// <summary>For a command that always samples, and refuses the option with its own reason.</summary>
    public void HideModeOnly() => modeOnly.Hidden = true;

    public RunRequest Request(ParseResult parsed, LoadRequest config, string suffix = "")
    {
        var request = new RunRequest(config.Config, "")
        {
            DataFolder = config.DataFolder,
            Models = config.Models,
            LastYear = config.LastYear,
            Seed = parsed.GetValue(seed),
            Chains = parsed.GetValue(chains),
            Draws = parsed.GetValue(draws),
            ModeOnly = parsed.GetValue(modeOnly),
            Threads = parsed.GetValue(threads),
        };
        return request with { Folder = parsed.GetValue(folder) ?? DefaultFolder(request) + suffix };
    }

    /// <summary>The same command always names the same folder, and so resumes it. Other options name another.</summary>
    internal static string DefaultFolder(RunRequest request)
    {
        static string? Labelled(string label, long? value) =>
            value is null ? null : FormattableString.Invariant($"{label}{value}");
        // A folder may be written as "cod/" or ".", which have no file name.
        static string NameOf(string path) =>
            Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path)));
        string config = request.Config.Length > 0 ? NameOf(request.Config) : "";
        // Every stock's folder may hold a config.toml, so that name tells none apart.
        if (config == "config.toml")
            config = NameOf(Path.Combine(request.Config, ".."));
        string?[] parts =
        [
            Path.GetFileNameWithoutExtension(config),
            request.DataFolder is null ? null : NameOf(request.DataFolder),
            .. request.Models ?? [],
            Labelled("to", request.LastYear),
            Labelled("seed", request.Seed),
            Labelled("chains", request.Chains),
            Labelled("draws", request.Draws),
            request.ModeOnly ? "mode" : null,
        ];
        return Path.Combine("posteriors", Names.Folder(string.Join('_', parts.OfType<string>())));
    }
}
