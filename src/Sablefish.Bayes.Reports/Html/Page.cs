using System.Text;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Html;

/// <summary>A titled part of a page.</summary>
internal sealed record Part(string Id, string Title, Markup Body);

/// <summary>One HTML file, with no scripts and nothing to fetch. Its figures and tables are saved beside it too.</summary>
internal sealed partial record Page(string Title, params IReadOnlyList<Part> Parts)
{
    private const int FewestForContents = 4;

    /// <summary>What every reader must know first.</summary>
    public string? Notice { get; init; }

    public string? Footer { get; init; }

    public IEnumerable<Exhibit> Exhibits => Parts.SelectMany(part => part.Body.Exhibits);

    public string Html =>
        Markup
            .Of(
                $"""
                <!DOCTYPE html>
                <html lang="en">
                <head>
                <meta charset="utf-8">
                <meta name="viewport" content="width=device-width, initial-scale=1">
                <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
                <title>{Title}</title>
                <style>{Style()}</style>
                </head>
                <body>
                <header><h1>{Title}</h1></header>
                <main>
                {(
                    string.IsNullOrWhiteSpace(Notice)
                        ? Markup.Empty
                        : Markup.Of($"<p class=\"notice\">{Notice}</p>")
                )}
                {Parts.Take(1).Select(Section)}
                {Contents()}
                {Parts.Skip(1).Select(Section)}
                </main>
                <footer>{Footer}</footer>
                </body>
                </html>

                """
            )
            .Html;

    public void Save(string path)
    {
        foreach (Exhibit exhibit in Exhibits)
            Save(exhibit, path);
        SaveHtml(path);
    }

    /// <summary>Writes one exhibit of the page at <paramref name="path"/>. Copies made from an earlier figure go when it changes.</summary>
    public static void Save(Exhibit exhibit, string path)
    {
        string file = Beside(path, exhibit.File);
        if (AtomicFile.Holds(file, Encoding.UTF8.GetBytes(exhibit.Text)))
            return;
        RemoveCopies(file);
        AtomicFile.WriteText(file, exhibit.Text);
    }

    /// <summary>Writes a figure as a PNG too, and the numbers in it as CSV.</summary>
    public static void SaveForPrint(Exhibit exhibit, string path)
    {
        if (exhibit.Chart is not { } chart)
            return;
        string file = Beside(path, exhibit.File);
        AtomicFile.WriteBytes(Path.ChangeExtension(file, ".png"), Plotting.PngFigure.Draw(chart));
        CsvFile.Save(chart.Data(), Path.ChangeExtension(file, ".csv"));
    }

    /// <summary>Writes the page alone, and removes the files that only its earlier version had.</summary>
    public void SaveHtml(string path)
    {
        RemoveExhibits(path, keep: Exhibits.Select(exhibit => exhibit.File));
        AtomicFile.WriteText(path, Html);
    }

    /// <summary>Removes the files that the page at <paramref name="path"/> names. Anything else in their folders is the user's.</summary>
    public static void RemoveExhibits(string path, IEnumerable<string> keep)
    {
        if (!File.Exists(path))
            return;
        foreach (
            string name in Mentions()
                .Matches(File.ReadAllText(path))
                .Select(match => match.Groups[1].Value)
                .Except(keep)
        )
        {
            string file = Beside(path, name);
            RemoveCopies(file);
            if (File.Exists(file))
                AtomicFile.Delete(file);
        }
    }

    public static string Beside(string page, string file) =>
        Path.Combine(Path.GetDirectoryName(Path.GetFullPath(page))!, file);

    private static void RemoveCopies(string file)
    {
        if (Path.GetExtension(file) != ".svg")
            return;
        foreach (
            string copy in ((string[])[".png", ".csv"])
                .Select(extension => Path.ChangeExtension(file, extension))
                .Where(File.Exists)
        )
            AtomicFile.Delete(copy);
    }

    private static Markup Section(Part part) =>
        Markup.Of($"<section id=\"{part.Id}\">\n<h2>{part.Title}</h2>\n{part.Body}\n</section>");

    // It follows the first part, so that the page opens with the answer.
    private Markup Contents() =>
        Parts.Count < FewestForContents
            ? Markup.Empty
            : Markup.Of(
                $"<nav aria-label=\"Contents\">{Parts.Skip(1).Select(part => Markup.Of($"<a href=\"#{part.Id}\">{part.Title}</a>"))}</nav>"
            );

    private static Markup Style()
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream("report.css")!);
        return new Markup(reader.ReadToEnd());
    }

    [GeneratedRegex("""<code class="file">((?:figures|tables)/[\w.-]+\.(?:svg|csv))</code>""")]
    private static partial Regex Mentions();
}
