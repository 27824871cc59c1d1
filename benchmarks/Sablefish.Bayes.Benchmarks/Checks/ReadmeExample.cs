namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Puts the table and the figure of the README's first command into it, as they come out.</summary>
internal static class ReadmeExample
{
    private const string Figure = "spawning_biomass.svg";

    public static async Task RunAsync(Bench bench)
    {
        string folder = bench.EmptyFolder("readme");
        Outcome run = await Bench.SablefishAsync(
            "run",
            Places.Repository("configs/bc.toml"),
            "--out",
            folder
        );
        bench.Expect(run.ExitCode == 0, "the README's first command converges");

        // The table ends with its last probability. The notes after it name the folder.
        string[] lines = run.Output.ReplaceLineEndings("\n").Split('\n');
        int last = Array.FindLastIndex(lines, line =>
            line.TrimStart().StartsWith("P(", StringComparison.Ordinal)
        );
        string table = string.Join('\n', lines[..(last + 1)].Select(line => line.TrimEnd()));
        Page.TryReplace("README.md", "status", $"```text\n{table}\n```\n");
        File.Copy(
            Path.Combine(folder, "figures", Figure),
            Places.Repository($"docs/{Figure}"),
            overwrite: true
        );
        Console.WriteLine($"{table}\n");
    }
}
