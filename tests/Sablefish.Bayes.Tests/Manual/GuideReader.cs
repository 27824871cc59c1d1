using System.Globalization;
using System.Text.RegularExpressions;
using Markdig.Syntax;

namespace Sablefish.Bayes.Tests.Manual;

/// <summary>Does what a guide says, in order, in a scratch folder.</summary>
/// <remarks>
/// Each command must succeed. A block of TOML or CSV belongs in the last such file that the paragraph before it names, and is added
/// there unless it is a quotation from it. A block of text is part of what the last command printed.
/// </remarks>
internal sealed class GuideReader : IDisposable
{
    // Draws differ between kinds of processor.
    private const double Tolerance = 0.03;

    private Outcome? last;

    public ScratchFolder Scratch { get; } = new();

    /// <summary>What the last use of each command printed.</summary>
    public Dictionary<string, Outcome> Printed { get; } = [];

    public static void Replace(string file, string old, string text)
    {
        Assert.Contains(old, File.ReadAllText(file));
        File.WriteAllText(file, File.ReadAllText(file).Replace(old, text));
    }

    /// <param name="path">Of the guide.</param>
    /// <param name="quicken">Called before each command. It gives options that make its work small, in place of any of the same names.</param>
    public async Task FollowAsync(string path, Func<string[], string[]> quicken)
    {
        ManualPage page = new(path);
        string paragraph = "";
        foreach (Block block in page.Blocks)
        {
            switch (block)
            {
                case ParagraphBlock:
                    paragraph = page.Text.Substring(block.Span.Start, block.Span.Length);
                    MakeChanges(paragraph);
                    break;
                case FencedCodeBlock { Info: "toml" or "csv" } code:
                    Add(FileNamed(paragraph, code.Info), $"{code.Lines}\n");
                    break;
                case FencedCodeBlock { Info: "text" } shown:
                    Assert.All(shown.Lines.ToString().Split('\n'), AssertPrinted);
                    break;
                case CodeBlock commands:
                    foreach (string[] words in ManualPage.CommandsIn(commands))
                        await RunAsync(words, quicken(words));
                    break;
            }
        }
    }

    public void Dispose() => Scratch.Dispose();

    private static void Add(string file, string text)
    {
        if (!File.Exists(file) || !File.ReadAllText(file).ReplaceLineEndings("\n").Contains(text))
            File.AppendAllText(file, text);
    }

    /// <summary>The number that follows a row's label.</summary>
    private static double Value(string table, string label)
    {
        Match row = Regex.Match(table, $@"(?:^|  ){Regex.Escape(label)} +([\d.]+)", RegexOptions.Multiline);
        Assert.True(row.Success, $"There is no row '{label}' in:\n{table}");
        return double.Parse(row.Groups[1].Value, CultureInfo.InvariantCulture);
    }

    private void AssertPrinted(string row)
    {
        string label = row.Split("  ")[0];
        Assert.InRange(Value(last!.Output, label) / Value(row, label), 1 - Tolerance, 1 + Tolerance);
    }

    private string FileNamed(string paragraph, string extension)
    {
        Match name = Regex.Match(paragraph, $@"`([\w/-]+\.{extension})`", RegexOptions.RightToLeft);
        Assert.True(name.Success, $"No {extension} file is named in: {paragraph}");
        return Scratch[name.Groups[1].Value];
    }

    private void MakeChanges(string paragraph)
    {
        foreach (Match change in Regex.Matches(paragraph, @"In `(.+?)`,\schange `(.+?)` to `(.+?)`"))
            Replace(Scratch[change.Groups[1].Value], change.Groups[2].Value, change.Groups[3].Value);
    }

    private async Task RunAsync(string[] words, string[] options)
    {
        // Tests share one current folder, so each path is made to start from the scratch folder.
        bool IsPath(int i) =>
            i > 0 && (words[i - 1] is "init" or "--out" || Path.Exists(Scratch[words[i].Split('/')[0]]));
        List<string> arguments = [.. words.Select((word, i) => IsPath(i) ? Scratch[word] : word)];
        for (int i = 0; i < options.Length; i++)
        {
            bool hasValue = i + 1 < options.Length && !options[i + 1].StartsWith('-');
            if (options[i].StartsWith('-') && arguments.IndexOf(options[i]) is >= 0 and int given)
                arguments.RemoveRange(given, hasValue ? 2 : 1);
        }

        last = Printed[words[0]] = await Shell.Sablefish([.. arguments, .. options]);
        Assert.True(
            last.Code == 0,
            $"sablefish {string.Join(' ', words)}\nexits with {last.Code}:\n{last.Error}"
        );
    }
}
