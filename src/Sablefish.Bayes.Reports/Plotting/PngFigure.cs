using OxyPlot;
using Sablefish.Bayes.Reports.Figures;
using SkiaSharp;

namespace Sablefish.Bayes.Reports.Plotting;

/// <summary>
/// A chart as PNG for print. OxyPlot's own exporter takes its fonts from the system, and a server may have none, so this one brings
/// its own. It is the only user of Skia, whose native library loads on the first call.
/// </summary>
internal sealed class PngFigure(SKCanvas canvas, TextSizes sizes) : ClippingRenderContext
{
    // At 300 dots an inch, a figure is then 6.9 inches wide, and its text 7 points.
    private const float PixelsPerUnit = 2.4f;
    private const int HeaderLength = 33;

    // Skia writes no resolution. This is the pHYs chunk for 11,811 dots a metre each way, with its checksum.
    private static readonly byte[] Resolution = Convert.FromHexString(
        "000000097048597300002E2300002E230178A53F76"
    );
    private static readonly Lazy<SKTypeface> Typeface = new(() =>
        SKTypeface.FromStream(typeof(PngFigure).Assembly.GetManifestResourceStream("font.ttf"))
    );

    public static byte[] Draw(Chart chart)
    {
        Plots plots = new(chart);
        IReadOnlyList<Plot> whole = plots.Whole();
        int width = (int)Math.Round(Chart.Width * PixelsPerUnit);
        int height = (int)Math.Ceiling(whole[^1].Place.Bottom * PixelsPerUnit);
        using var bitmap = new SKBitmap(width, height, isOpaque: true);
        using (var canvas = new SKCanvas(bitmap))
        {
            canvas.Clear(SKColors.White);
            canvas.Scale(PixelsPerUnit);
            foreach (Plot plot in whole)
                plot.Render(new PngFigure(canvas, plots.Sizes), plot.Place);
        }
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, zLibLevel: 4))
            ?? throw new IOException($"The figure {chart.Name} is too large for a PNG.");
        return [.. png.AsSpan()[..HeaderLength], .. Resolution, .. png.AsSpan()[HeaderLength..]];
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path(points, OxyColors.Undefined, stroke, thickness, dashArray, close: false);

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    ) => Path(points, fill, stroke, thickness, dashArray, close: true);

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) => Paint(fill, stroke, thickness, null, paint => canvas.DrawOval(Rectangle(rect), paint));

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        if (string.IsNullOrEmpty(text))
            return;
        using var font = new SKFont(Typeface.Value, (float)fontSize)
        {
            Embolden = fontWeight >= FontWeights.Bold,
            Subpixel = true,
            Hinting = SKFontHinting.None,
        };
        SKTextAlign side = horizontalAlignment switch
        {
            HorizontalAlignment.Center => SKTextAlign.Center,
            HorizontalAlignment.Right => SKTextAlign.Right,
            _ => SKTextAlign.Left,
        };
        canvas.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotation);
        string[] lines = text.Split('\n');
        double spacing = TextSizes.LineSpacing * fontSize;
        double top = verticalAlignment switch
        {
            VerticalAlignment.Top => 0,
            VerticalAlignment.Middle => -spacing * lines.Length / 2,
            _ => -spacing * lines.Length,
        };
        foreach ((int i, string line) in lines.Index())
        {
            float baseline = (float)(top + spacing * (i + TextSizes.Ascent));
            Paint(fill, OxyColors.Undefined, 0, null, paint =>
                canvas.DrawText(line, 0, baseline, side, font, paint)
            );
        }
        canvas.Restore();
    }

    public override OxySize MeasureText(
        string text,
        string? fontFamily,
        double fontSize,
        double fontWeight
    ) => sizes.MeasureText(text, fontFamily, fontSize, fontWeight);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        canvas.Save();
        canvas.ClipRect(Rectangle(clippingRectangle));
    }

    protected override void ResetClip() => canvas.Restore();

    private static SKRect Rectangle(OxyRect r) =>
        new((float)r.Left, (float)r.Top, (float)r.Right, (float)r.Bottom);

    private static void Paint(
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        double[]? dashes,
        Action<SKPaint> draw
    )
    {
        using var paint = new SKPaint
        {
            IsAntialias = true,
            Color = fill.ToUint(),
            StrokeWidth = (float)thickness,
            StrokeJoin = SKStrokeJoin.Round,
        };
        if (fill.IsVisible())
            draw(paint);
        if (stroke.IsInvisible() || thickness <= 0)
            return;
        using SKPathEffect? pattern = dashes is null
            ? null
            : SKPathEffect.CreateDash(Array.ConvertAll(dashes, dash => (float)(dash * thickness)), 0);
        (paint.Color, paint.IsStroke, paint.PathEffect) = (stroke.ToUint(), true, pattern);
        draw(paint);
    }

    private void Path(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        double[]? dashes,
        bool close
    )
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], close);
        using SKPath path = builder.Detach();
        Paint(fill, stroke, thickness, dashes, paint => canvas.DrawPath(path, paint));
    }
}
