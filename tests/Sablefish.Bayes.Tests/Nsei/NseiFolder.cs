using System.Text.RegularExpressions;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>A copy of the simulated example, to edit. Its runs find no cases' modes unless a test asks.</summary>
internal sealed class NseiFolder : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public NseiFolder(string toml = "")
    {
        Directory.CreateDirectory(this["data"]);
        foreach (var file in Directory.GetFiles(Places.Repository("configs/data/nsei"), "*.csv"))
            File.Copy(file, this[$"data/{Path.GetFileName(file)}"]);
        Configure(toml);
    }

    public string Config => this["config.toml"];

    public string this[string name] => scratch[name];

    public void Configure(string toml) =>
        File.WriteAllText(Config, $"format = 1\nfamily = \"nsei\"\ndata = \"data\"\n{toml}\n");

    public void Edit(string file, string pattern, string replacement) =>
        Edit(this[file], pattern, replacement, RegexOptions.Multiline);

    public static void Edit(string path, string pattern, string replacement, RegexOptions options)
    {
        var text = File.ReadAllText(path).ReplaceLineEndings("\n");
        Assert.Matches(new Regex(pattern, options), text);
        File.WriteAllText(path, Regex.Replace(text, pattern, replacement, options));
    }

    public Assessment Load() => AssessmentLoader.Load(new(Config));

    public NseiModel Model() => (NseiModel)Load().Models[0].Model;

    public void Dispose() => scratch.Dispose();
}

internal static class Near
{
    public static void Relative(double expected, double actual, double tolerance, string what = "") =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * Math.Abs(expected),
            $"{what} is {actual}, not {expected}"
        );

    public static List<Dictionary<string, string>> Reference(string path) =>
        Csv.Rows(File.ReadAllText(Places.Reference(path)));
}
