using System.Globalization;
using System.Text.RegularExpressions;

namespace Sablefish.Bayes.Storage.Posterior;

/// <summary>A column of draws written as text. One of words alone is a label. Words among numbers are an error.</summary>
internal sealed partial class TextColumn(string path, string name)
{
    private InputException? firstText;
    private bool needsNumbers = ChainLayout.MayBePosition(name);

    public string Name => name;

    public List<double> Values { get; } = [];

    public bool IsLabel => firstText is not null;

    /// <summary>The table with these columns, of which the labels are only named.</summary>
    public static DrawTable Fill(DrawTable table, IReadOnlyCollection<TextColumn> columns) =>
        table with
        {
            Columns =
            [
                .. columns
                    .Where(each => !each.IsLabel)
                    .Select(each => new DrawColumn(each.Name, [.. each.Values])),
            ],
            Labels = [.. table.Labels, .. columns.Where(each => each.IsLabel).Select(each => each.Name)],
        };

    public static double? Number(string text) =>
        text.ToUpperInvariant() switch
        {
            "" or "NA" or "N/A" or "#N/A" or "NAN" or "-NAN" => double.NaN,
            "INF" or "+INF" => double.PositiveInfinity,
            "-INF" => double.NegativeInfinity,
            "TRUE" => 1,
            "FALSE" => 0,
            _ => double.TryParse(
                text.Replace('\u2212', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value
            )
                ? value
                : null,
        };

    public void Add(double value)
    {
        Values.Add(value);
        needsNumbers |= !double.IsNaN(value);
        if (needsNumbers && firstText is not null)
            throw firstText;
    }

    public void Add(string text, bool decimalComma, int? line)
    {
        double? number = Number(decimalComma ? text.Replace(',', '.') : text);
        if (number is null)
        {
            firstText ??= new InputException(
                path,
                line,
                $"'{text[..Math.Min(text.Length, 40)]}' in column '{name}' is not a number."
            );
            // Such as 1,234.5 or tensor(0.3), which are numbers badly spelled and no labels.
            bool onlyFigures = !text.Any(char.IsLetter) && text.Any(char.IsDigit);
            needsNumbers |= (onlyFigures && !Date().IsMatch(text)) || Wrapped().IsMatch(text);
        }
        Add(number ?? double.NaN);
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d")]
    private static partial Regex Date();

    [GeneratedRegex(@"^[\w.]*[\[({].*\d\.\d")]
    private static partial Regex Wrapped();
}
