using OxyPlot;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>
/// Measures text by OxyPlot's own table of Helvetica, whose widths Arial and Liberation Sans share. No font need be at hand, so a
/// figure has one layout on every machine and in every format. An instance serves one thread.
/// </summary>
internal sealed class TextSizes() : PdfRenderContext(1, 1, OxyColors.Undefined)
{
    public const double FontSize = 12.5;
    public const double LineSpacing = 1.2;

    /// <summary>The share of a line that lies above its baseline.</summary>
    public const double Ascent = 0.78;

    // The table gives points. A little is added for the browser's rounding.
    private const double PixelsPerPoint = 1.03 * 96 / 72;

    public override OxySize MeasureText(string text, string? fontFamily, double fontSize, double fontWeight)
    {
        if (string.IsNullOrEmpty(text))
            return OxySize.Empty;

        // The table has Latin letters only. Any other counts as one of the widest.
        string[] lines = string.Concat(text.Select(c => c > '\u00ff' ? 'W' : c)).Split('\n');
        double width = 0;
        foreach (string line in lines)
            width = Math.Max(width, base.MeasureText(line, "Arial", fontSize, fontWeight).Width);
        return new(PixelsPerPoint * width, LineSpacing * fontSize * lines.Length);
    }

    public double WidthOf(string text, double weight = FontWeights.Normal) =>
        MeasureText(text, null, FontSize, weight).Width;

    /// <summary>The text as one line that OxyPlot prints as it is, cut short if it is wider than the room.</summary>
    public string Fit(string text, double room, double weight = FontWeights.Normal)
    {
        text = Plain(text);
        if (WidthOf(text, weight) <= room)
            return text;
        text = text[..Math.Min(text.Length, (int)Math.Max(room, 0))];
        while (text.Length > 0 && (WidthOf(text + "…", weight) > room || char.IsHighSurrogate(text[^1])))
            text = text[..^1];
        return text + "…";
    }

    /// <summary>The same on two lines, where one is too short.</summary>
    public string Wrap(string text, double room, double weight = FontWeights.Normal)
    {
        text = Plain(text);
        if (WidthOf(text, weight) <= room)
            return text;
        string[] words = text.Split(' ');
        int kept = 1;
        while (kept < words.Length && WidthOf(string.Join(' ', words[..(kept + 1)]), weight) <= room)
            kept++;
        string first = Fit(string.Join(' ', words[..kept]), room, weight);
        return kept == words.Length
            ? first
            : $"{first}\n{Fit(string.Join(' ', words[kept..]), room, weight)}";
    }

    // XML cannot hold control characters, and OxyPlot would set what follows _{ or ^{ as a subscript or a power.
    private static string Plain(string text) =>
        string.Concat(text.Select(c => char.IsControl(c) || c >= '\ufffe' ? ' ' : c))
            .Replace("_{", "_ {", StringComparison.Ordinal)
            .Replace("^{", "^ {", StringComparison.Ordinal);
}
