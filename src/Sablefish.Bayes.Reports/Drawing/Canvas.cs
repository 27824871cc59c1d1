using OxyPlot;

namespace Sablefish.Bayes.Reports.Drawing;

/// <summary>What charts are drawn on. Text is measured with no font at hand, so the layout is the same everywhere and in every format.</summary>
internal abstract class Canvas : ClippingRenderContext
{
    /// <summary>A little wider than Arial.</summary>
    public static double WidthOf(string text, double size)
    {
        double ems = 0;
        foreach (char c in text)
        {
            ems += c switch
            {
                ' ' or 'i' or 'j' or 'l' or 't' or 'f' or 'r' or '.' or ',' or '(' or ')' or '/' => 0.32,
                'm' or 'w' or 'M' or 'W' or '%' => 0.9,
                >= 'A' and <= 'Z' => 0.72,
                > '\u2e7f' => 1,
                _ => 0.57,
            };
        }
        return ems * size;
    }

    /// <summary>The text, cut short if it is wider than the room.</summary>
    public static string Fit(string text, double size, double room)
    {
        if (WidthOf(text, size) <= room)
            return text;
        while (text.Length > 0 && (WidthOf(text, size) + size > room || char.IsHighSurrogate(text[^1])))
            text = text[..^1];
        return text + "…";
    }

    public sealed override OxySize MeasureText(
        string text,
        string fontFamily,
        double fontSize,
        double fontWeight
    ) => string.IsNullOrEmpty(text) ? OxySize.Empty : new(WidthOf(text, fontSize), 1.15 * fontSize);

    public void Write(
        double x,
        double y,
        string text,
        OxyColor colour,
        double size,
        HorizontalAlignment side = HorizontalAlignment.Left,
        bool bold = false
    ) =>
        DrawText(
            new(x, y),
            text,
            colour,
            null,
            size,
            bold ? FontWeights.Bold : FontWeights.Normal,
            0,
            side,
            VerticalAlignment.Middle,
            null
        );

    /// <summary>How far the baseline lies below the text's anchor.</summary>
    protected static double Drop(VerticalAlignment alignment, double size) =>
        size
        * alignment switch
        {
            VerticalAlignment.Top => 0.9,
            VerticalAlignment.Middle => 0.35,
            _ => -0.22,
        };
}
