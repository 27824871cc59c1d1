using System.CommandLine.Parsing;
using System.Net;
using System.Text.RegularExpressions;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Syntax;

namespace Sablefish.Bayes.Tests.Manual;

/// <summary>A Markdown file of the repository, read as GitHub shows it.</summary>
/// <param name="path">From the root of the repository.</param>
internal sealed class ManualPage(string path)
{
    private static readonly MarkdownPipeline AsOnGitHub = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    // Builds and tools put other people's pages in these.
    private static readonly string[] NotOurs = [".git", "artifacts", "bin", "obj"];

    public string Text { get; } = File.ReadAllText(Places.Repository(path)).ReplaceLineEndings("\n");

    public MarkdownDocument Blocks => Markdown.Parse(Text, AsOnGitHub);

    /// <summary>The targets of its links and images.</summary>
    public IEnumerable<string> Links => Attributes("href|src");

    public IEnumerable<string> Anchors => Attributes("id|name");

    /// <summary>The paths of the pages under a folder.</summary>
    public static IEnumerable<string> Under(string folder)
    {
        DirectoryInfo place = new(Places.Repository(folder));
        IEnumerable<string> own = place.GetFiles("*.md").Select(file => FromRoot(file.FullName));
        IEnumerable<string> deeper = place
            .GetDirectories()
            .Where(inner => !NotOurs.Contains(inner.Name))
            .SelectMany(inner => Under(inner.FullName));
        return own.Concat(deeper).Order(StringComparer.Ordinal);
    }

    public static string FromRoot(string file) =>
        Path.GetRelativePath(Places.Repository("."), file).Replace('\\', '/');

    /// <summary>The arguments of each <c>sablefish</c> command in a block, up to any comment, pipe or redirection.</summary>
    public static IEnumerable<string[]> CommandsIn(CodeBlock block)
    {
        // As a shell would read it if every variable were 1.
        string script = block.Lines.ToString().Replace("\\\n", " ");
        script = Regex.Replace(script, @"\$\{\w+:\+(.*?)\}", "$1");
        script = Regex.Replace(script, @"\$\w+", "1");
        return Regex
            .Matches(script, @"^sablefish ([^#|>&\n]*)", RegexOptions.Multiline)
            .Select(line => CommandLineParser.SplitCommandLine(line.Groups[1].Value).ToArray());
    }

    private IEnumerable<string> Attributes(string names) =>
        Regex
            .Matches(Markdown.ToHtml(Text, AsOnGitHub), $"<[^<>]*? (?:{names})=\"([^\"]*)\"")
            .Select(attribute => Uri.UnescapeDataString(WebUtility.HtmlDecode(attribute.Groups[1].Value)));
}
