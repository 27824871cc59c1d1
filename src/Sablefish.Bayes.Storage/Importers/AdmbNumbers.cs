using System.Globalization;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>An ADMB input file: numbers read by position, between white space and comments that run from # to the line's end.</summary>
internal sealed class AdmbNumbers
{
    private readonly string file;
    private readonly List<(string Text, int Line)> tokens = [];
    private readonly string[] lines;
    private int next;

    public AdmbNumbers(InputFile input)
    {
        file = input.Name;
        lines = input.Text().Split('\n');
        foreach (var (place, line) in lines.Index())
        {
            var words = line.Split('#', 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            tokens.AddRange(words.Select(word => (word, place + 1)));
        }
    }

    public double Number(string what)
    {
        if (next == tokens.Count)
            throw Error($"the file ends before {what}. It may have been cut short.");
        var text = tokens[next++].Text;
        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            && Math.Abs(value) <= Limits.Value
            ? value
            : throw Error($"{Spelling.Quote(text)} is not a number ({what}).");
    }

    /// <summary>A value of data, where -1 is missing.</summary>
    public double? Observation(string what) =>
        Number(what) switch
        {
            -1 => null,
            < 0 => throw Error($"{what} is negative, and not the -1 that marks a missing value."),
            var value => value,
        };

    public int Integer(string what, int min, int max)
    {
        var value = Number(what);
        if (double.IsInteger(value) && value >= min && value <= max)
            return (int)value;
        var allowed = min == max ? $"{min}" : $"a whole number from {min} to {max}";
        throw Error(
            $"{what} must be {allowed}, not {tokens[next - 1].Text}. A number may be missing or extra before it."
        );
    }

    public double[] Numbers(string what, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Number(what))];

    public int[] Integers(string what, int count, int min, int max) =>
        [.. Enumerable.Range(0, count).Select(_ => Integer(what, min, max))];

    public void Skip(string what, int count) => Numbers(what, count);

    /// <summary>The value of one parameter in a file of estimates, where a comment names each.</summary>
    public double Estimate(string name)
    {
        int label = Array.FindIndex(lines, line => line.Trim() == $"# {name}:");
        if (label < 0)
            throw new InputException(file, null, $"there is no estimate of {name}.");
        next = tokens.Count(token => token.Line <= label);
        return Number(name);
    }

    /// <summary>Checks that all was read. Otherwise every number after the slip would have been taken for another.</summary>
    public void End(int? marker = null)
    {
        if (marker is { } expected)
            Integer("the end marker", expected, expected);
        if (next < tokens.Count)
            throw new InputException(
                file,
                tokens[next].Line,
                $"there are {tokens.Count - next} more numbers than the dimensions call for."
            );
    }

    /// <summary>An error at the number last read.</summary>
    public InputException Error(string cause) => new(file, next == 0 ? null : tokens[next - 1].Line, cause);
}
