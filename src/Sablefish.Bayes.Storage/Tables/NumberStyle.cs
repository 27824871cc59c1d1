using System.Globalization;

namespace Sablefish.Bayes.Storage.Tables;

/// <summary>How one table writes numbers. Whether 1,234 is about one or about a thousand is settled by its other cells.</summary>
internal sealed class NumberStyle
{
    private const string Spaces = " \u00A0\u202F\u2009'’";
    private readonly char conventional;
    private readonly bool sawPoint;
    private readonly bool sawComma;

    public NumberStyle(IEnumerable<string> cells, char? delimiter)
    {
        conventional = delimiter == ';' ? ',' : '.';
        foreach (var cell in cells)
        {
            if (
                DecimalMark(cell) is not { } mark
                || CouldBeGrouped(cell, mark)
                || (mark == '.' ? sawPoint : sawComma)
                || Parse(cell, mark) is null
            )
                continue;
            sawPoint |= mark == '.';
            sawComma |= mark == ',';
        }
    }

    /// <summary>The value of a cell, or null if it is no number or could be either of two.</summary>
    /// <param name="cell">Trimmed, and not empty.</param>
    /// <param name="doubt">Why there is no value, or, beside one, what was assumed.</param>
    public double? Read(string cell, out string? doubt)
    {
        doubt = null;
        var mark = DecimalMark(cell) ?? (cell.Contains('.') ? ',' : '.');
        if (CouldBeGrouped(cell, mark))
        {
            var (same, other) = mark == '.' ? (sawPoint, sawComma) : (sawComma, sawPoint);
            if (other && !same)
            {
                var decimalMark = sawComma ? "comma" : "point";
                doubt =
                    $"is read as {cell.Replace(mark.ToString(), "")}, since other numbers here have a decimal {decimalMark}";
                mark = mark == '.' ? ',' : '.';
            }
            else if (other || (!same && mark != conventional))
            {
                doubt =
                    $"could have decimals or thousands. Write {cell.Replace(mark.ToString(), "")} or {cell}0";
                return null;
            }
        }
        var value = Parse(cell, mark);
        doubt = value is null ? "is not a number" : doubt;
        return value;
    }

    /// <summary>Whether a cell is a number or a percentage in any style.</summary>
    public static bool IsNumber(string cell)
    {
        string digits = cell.TrimEnd('%', ' ');
        return digits.Any(char.IsAsciiDigit) && (Parse(digits, '.') ?? Parse(digits, ',')) is not null;
    }

    /// <summary>Whether a cell is like 6.474, and nothing else in the table tells if its point marks decimals or thousands.</summary>
    public bool LeavesPointInDoubt(string cell) => !sawPoint && !sawComma && CouldBeGrouped(cell, '.');

    // The last point or comma, unless it is repeated.
    private static char? DecimalMark(string cell) =>
        cell.AsSpan().LastIndexOfAny('.', ',') is >= 0 and var last && cell.IndexOf(cell[last]) == last
            ? cell[last]
            : null;

    private static bool CouldBeGrouped(string cell, char mark)
    {
        var digits = cell.AsSpan().TrimStart("+-−");
        return digits is [>= '1' and <= '9', ..]
            && digits.Length is >= 5 and <= 7
            && digits[^4] == mark
            && !digits[..^4].ContainsAnyExceptInRange('0', '9')
            && !digits[^3..].ContainsAnyExceptInRange('0', '9');
    }

    private static double? Parse(string cell, char mark)
    {
        if (
            mark == '.'
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var plain)
        )
            return double.IsFinite(plain) ? plain : null;

        var parts = cell.Replace('−', '-').Split(mark);
        var groups = parts[0].Split([mark == '.' ? ',' : '.', .. Spaces]);
        var isBadlyGrouped =
            groups.Length > 1
            && (
                groups[0].TrimStart('+', '-').Length is 0 or > 3
                || groups.Skip(1).Any(group => group.Length != 3)
            );
        if (parts.Length > 2 || isBadlyGrouped)
            return null;
        var text = string.Concat(groups) + (parts.Length > 1 ? "." + parts[1] : "");
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && double.IsFinite(value)
            ? value
            : null;
    }
}
