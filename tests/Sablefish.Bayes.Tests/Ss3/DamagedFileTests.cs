using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.General.Ss3;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Tests.Ss3;

/// <summary>Stock Synthesis's files as editors save them, and as accidents leave them.</summary>
public sealed partial class DamagedFileTests : IDisposable
{
    private static readonly string[] Oddities =
    [
        "0",
        "1",
        "2",
        "3",
        "4",
        "5",
        "-1",
        "-2",
        "0.5",
        "11",
        "15",
        "17",
        "20",
        "24",
        "34",
        "99",
        "999",
        "-999",
        "-1000",
        "-9999",
        "2001",
        "2012",
        "2013",
        "1e15",
        "-1e15",
        "1e-300",
        "2147483648",
        "NaN",
        "x",
        "#",
        "",
    ];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("utf-8", "\r\n", " ")]
    [InlineData("utf-16", "\r\n", "\t")]
    [InlineData("iso-8859-1", "\r", " \u00a0 ")]
    [InlineData("utf-8", "\n\n# é, an empty line and a comment\n", "   ")]
    public void FilesAsWindowsOrAnEditorSavedThemReadLikeTheCleanOnes(
        string encoding,
        string lineEnd,
        string space
    )
    {
        MadeUpModel model = MadeUpModel.WithWeights().WithEstimates();
        Imported clean = Ss3Importer.Import(model.WriteTo(scratch["clean"]));
        Directory.CreateDirectory(scratch["saved"]);
        foreach ((string name, string text) in model.Files)
            File.WriteAllText(
                Path.Combine(scratch["saved"], name.ToUpperInvariant()),
                text.Replace(" ", space).Replace("\n", lineEnd),
                Encoding.GetEncoding(encoding)
            );

        Imported saved = Ss3Importer.Import(scratch["saved"]);

        Assert.Equal(clean.Files.Select(file => file.Text()), saved.Files.Select(file => file.Text()));
        Assert.Equal(clean.Fit!.Estimates, saved.Fit!.Estimates);
    }

    [Fact]
    public void LineBreaksAndCommentsMeanNothing()
    {
        MadeUpModel model = new();
        Imported clean = Ss3Importer.Import(model.WriteTo(scratch["clean"]));
        foreach (string name in model.Files.Keys.ToArray())
            model.Files[name] = Regex.Replace(model.Files[name], "(#.*)?\n", " ");

        Assert.Equal(
            clean.Files.Select(file => file.Text()),
            Ss3Importer.Import(model.WriteTo(scratch["joined"])).Files.Select(file => file.Text())
        );
    }

    [Fact]
    public void AFileThatIsCutAfterAnyLineIsRefusedWithItsNameAndLine()
    {
        MadeUpModel model = MadeUpModel.WithWeights().WithEstimates();
        string folder = model.WriteTo(scratch["ss3"]);
        foreach ((string name, string text) in model.Files)
        {
            string[] lines = text.TrimEnd().Split('\n');
            for (int kept = 2; kept < lines.Length; kept++)
            {
                File.WriteAllLines(Path.Combine(folder, name), lines[..kept]);
                InputException error = Assert.Throws<InputException>(() => Ss3Importer.Import(folder));
                Assert.Equal(name, Path.GetFileName(error.File));
                Assert.InRange(error.Line!.Value, 1, kept);
                Assert.Contains("cut short", error.Cause);
            }
            File.WriteAllText(Path.Combine(folder, name), text);
        }
    }

    [Theory]
    [InlineData("data.ss", "1 1 0 0\n.*?(?=1 # discard_fleets)", "1 # discard_fleets.*?(?=1 30 )")]
    [InlineData("data.ss", "2 2 6 54.*?(?=8 # age_bins)", "8 # age_bins.*?(?=1 # sizes_at_age)")]
    [InlineData("control.ss", "0.2 -2001.*?(?=2 1 0 1 0 0)", "2 1 0 1 0 0.*?(?=1 2 0 0)")]
    [InlineData("control.ss", "3 # curve.*?(?=2 # dev_option)", "2 # dev_option.*?(?=0.2 -2001)")]
    [InlineData("forecast.ss", "0 0 -3 0.*?\n", "1 0.25 0.05.*?(?=3 3 0)")]
    public void SectionsThatHaveChangedPlacesAreRefusedWithFileAndLine(
        string file,
        string first,
        string second
    )
    {
        MadeUpModel model = new();
        model.Files[file] = Regex.Replace(
            model.Files[file],
            $"({first})({second})",
            "$2$1",
            RegexOptions.Singleline
        );

        InputException error = Assert.Throws<InputException>(() =>
            Ss3Importer.Import(model.WriteTo(scratch["ss3"]))
        );

        Assert.Matches($@"{file}, line \d+: .*missing or extra", error.Message);
    }

    [Fact]
    public void NoDamageCrashesTheImport()
    {
        Gen<(int File, int Place, int Kind, string Word)> damage = Gen.Select(
            Gen.Int[0, 99],
            Gen.Int[0, 99_999],
            Gen.Int[0, 9],
            Gen.Int[0, Oddities.Length - 1].Select(i => Oddities[i])
        );
        int imported = 0;
        Gen.Select(Gen.Int[0, 3], damage.Array[1, 2])
            .Sample(
                (start, damages) =>
                {
                    MadeUpModel model = start % 2 == 0 ? new() : MadeUpModel.WithWeights();
                    model = start < 2 ? model : model.WithEstimates();
                    foreach ((int file, int place, int kind, string word) in damages)
                    {
                        // Most options are in the control file.
                        string[] names = [.. model.Files.Keys.Order(), "control.ss", "control.ss"];
                        model.Files[names[file % names.Length]] = Damaged(
                            model.Files[names[file % names.Length]],
                            place,
                            kind,
                            word
                        );
                    }

                    using ScratchFolder own = new();
                    try
                    {
                        ImportJob.Run("ss3", model.WriteTo(own["ss3"]), own["out"]);
                        Interlocked.Increment(ref imported);
                    }
                    catch (InputException error)
                    {
                        Assert.StartsWith(own.Root, error.File);
                    }
                },
                iter: 300,
                threads: 1
            );

        // Some damage must get past the reading, or the mappings are not tried.
        Assert.InRange(imported, 30, int.MaxValue);
    }

    private static string Damaged(string text, int place, int kind, string word)
    {
        MatchCollection numbers = Number().Matches(text);
        Match number = numbers[place % numbers.Count];
        string replacement = kind switch
        {
            0 => $"{number.Value} {word}",
            1 => $"-{number.Value}".Replace("--", "", StringComparison.Ordinal),
            _ => word,
        };
        return text[..number.Index] + replacement + text[(number.Index + number.Length)..];
    }

    [GeneratedRegex(@"(?<!\S)-?[0-9][0-9.e-]*")]
    private static partial Regex Number();
}
