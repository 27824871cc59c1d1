using System.Text;
using System.Text.Json.Nodes;
using CsCheck;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.General.Asap;

namespace Sablefish.Bayes.Tests.Asap;

public sealed class AsapImportTests : IDisposable
{
    private static readonly string Clean = new MadeUpAsap(1).Input();

    private readonly ScratchFolder scratch = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(1, 24)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task AtAnyPointTheObjectiveAndTheStockAreThoseOfAsapsEquations(int seed)
    {
        MadeUpAsap asap = new(seed);
        (string path, double objective) = asap.Write(scratch["asap"]);

        Outcome import = (await Shell.Sablefish("import", "asap", path, "--out", scratch["out"])).Exits(0);
        JsonNode ours = (
            await Shell.Sablefish(
                "eval",
                scratch["out/config.toml"],
                "--model",
                "as_optimised",
                "--at",
                scratch["out/start.json"]
            )
        )
            .Exits(0)
            .Json;

        // ASAP adds ten grams to each catch, and the model does not.
        Assert.Equal(objective, (double)ours["objective"]! + (double)ours["log_jacobian"]!, 1e-5);
        Assert.All(asap.SpawningBiomass, year =>
            Assert.Equal(1, 1000 * (double)ours["spawning_biomass"]![$"{year.Key}"]! / year.Value, 1e-10)
        );
        Assert.DoesNotContain("do not rely", import.Error + import.Output);
    }

    [Fact]
    public async Task ResultsOfOtherInputsAreWarnedOf()
    {
        (string path, _) = new MadeUpAsap(1).Write(scratch["asap"]);

        // The month of a survey changes its fit, and not the stock.
        await File.WriteAllTextAsync(path, With("months", "7 7 7"));
        Outcome import = (await Shell.Sablefish("import", "asap", path, "--out", scratch["out"])).Exits(0);

        Assert.Contains("does not give the results of ASAP", import.Error);
    }

    [Fact]
    public void AllThatCannotBeImportedIsNamedInOneMessageWithItsLine()
    {
        string text = Clean;
        (string Label, string Row, string Feature)[] changes =
        [
            ("released", "0.5 0 0 0 0 0", "proportions released"),
            ("phases", "1 -3 3 2 1 -1 1 -1", "the same in every year"),
            ("constants", "1", "likelihood constants"),
            ("numbers and recruits", "1 0.5 1", "to an equilibrium"),
            ("ignore guesses", "1", "ignoring the guesses"),
            ("end ages", "4 6", "beyond its end age"),
            ("units of ages", "1 1 1", "in biomass"),
        ];
        foreach ((string label, string row, _) in changes)
            text = With(label, row, text);

        string[] lines = Refusal(With("numbers flag", "1", With("fit ages", "1 1 1", text)))
            .Message.Split('\n');

        Assert.All(changes, change =>
            Assert.Contains(
                $"stock.dat, line {LineOf(change.Label)}:",
                lines.Single(line => line.Contains(change.Feature, StringComparison.Ordinal))
            )
        );
    }

    [Theory]
    [InlineData("dimensions", "10 2001 600 2 4 3", "the number of ages")]
    [InlineData("pointers", "1 1 1 1 1 1 4 3", "the weight matrix of the spawners")]
    [InlineData("months", "0.292 4 4", "from 1 to 13")]
    [InlineData("stock", "1 25000 0,7 5", "is not a number")]
    [InlineData("test value", "0", "must be -23456")]
    public void AWrongValueIsNamedAtItsLine(string label, string row, string cause)
    {
        string message = Refusal(With(label, row)).Message;

        Assert.Contains($"line {LineOf(label)}:", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AFileThatIsCutShortOrLacksARowIsRefusedWithALine()
    {
        string[] lines = Clean.Split('\n');
        foreach (
            int line in Enumerable.Range(3, LineOf("test value") - 3).Where(line => lines[line][0] != '#')
        )
        {
            Assert.Matches(@"stock.dat, line \d+:", Refusal(string.Join('\n', lines[..line])).Message);
            Assert.Matches(
                @"stock.dat, line \d+:",
                Refusal(string.Join('\n', lines.Where((_, i) => i != line))).Message
            );
        }
    }

    [Fact]
    public void AFileAsAnEditorSavesItReadsLikeTheCleanOne()
    {
        string[] Import(string text, Encoding encoding)
        {
            File.WriteAllText(scratch["stock.dat"], text, encoding);
            return [.. AsapImporter.Import(scratch["stock.dat"]).Files.Select(file => file.Text())];
        }

        string[] clean = Import(Clean, Encoding.ASCII);
        Assert.Contains("[model.fleets.otter_trawl", clean[0]);
        Assert.Equal(clean, Import(Clean.Replace("\n", " \r\n\r\n"), Encoding.UTF8));
        Assert.Equal(clean, Import(Clean.Replace(' ', '\t').Replace('\n', '\r'), Encoding.Unicode));
        Assert.Equal(clean, Import(Clean.Replace("#$", "").TrimEnd() + "\x1a", Encoding.ASCII));
    }

    [Fact]
    public void NoChangeOfItsNumbersCrashesTheImport()
    {
        string[] odd =
        [
            "0",
            "-1",
            "1",
            "2",
            "3",
            "0.5",
            "100",
            "1e14",
            "1e-300",
            "-999",
            "NaN",
            "x",
            "",
            "1 1",
        ];
        int trials = 0;
        Gen.Int.Sample(
            seed =>
            {
                Random random = new(seed);
                string folder = scratch[$"{trials++}"];
                (string path, _) = new MadeUpAsap(seed).Write(folder);
                string file = random.Next(8) == 0 ? Path.Combine(folder, "STOCK.PAR") : path;
                string[] lines = File.ReadAllLines(file);

                // Most lines are rows of data, so the first of each section is chosen as often as all the rest.
                int[] firsts = [.. Enumerable.Range(1, lines.Length - 1).Where(i => lines[i - 1][0] == '#')];
                for (int changes = random.Next(1, 4); changes > 0; changes--)
                {
                    int line =
                        random.Next(2) == 0 ? firsts[random.Next(firsts.Length)] : random.Next(lines.Length);
                    string[] words = lines[line].Split(' ');
                    words[random.Next(words.Length)] = odd[random.Next(odd.Length)];
                    lines[line] = string.Join(' ', words);
                }
                File.WriteAllLines(file, lines);

                Exception? failure = Record.Exception(() =>
                    ImportJob.Run("asap", path, Path.Combine(folder, "out"))
                );
                Assert.True(failure is null or InputException, failure?.ToString());
            },
            iter: 300,
            threads: 1
        );
    }

    /// <summary>That of the first row under a label.</summary>
    private static int LineOf(string label) => Array.IndexOf(Clean.Split('\n'), $"# {label}") + 2;

    private static string With(string label, string row, string? text = null)
    {
        string[] lines = (text ?? Clean).Split('\n');
        lines[LineOf(label) - 1] = row;
        return string.Join('\n', lines);
    }

    private InputException Refusal(string text)
    {
        File.WriteAllText(scratch["stock.dat"], text);
        return Assert.Throws<InputException>(() => AsapImporter.Import(scratch["stock.dat"]));
    }
}
