using System.Globalization;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>An ADMB input file: numbers read by position, between white space and comments that run from # to the line's end.</summary>
internal sealed class AdmbNumbers(InputFile input)
{
    private readonly string text = input.Text();

    // Where the search for the next word starts.
    private int place;
    private int line = 1;

    private string lastWord = "";
    private int? lastLine;

    /// <summary>The file and line of the word last read.</summary>
    public Origin Here => new(input.Name, lastLine);

    public bool AtEnd
    {
        get
        {
            SkipToWord();
            return place == text.Length;
        }
    }

    /// <summary>The next word, such as a name.</summary>
    public string Word(string what)
    {
        if (AtEnd)
            throw Error($"the file ends before {what}. It may have been cut short.");
        int start = place;
        while (place < text.Length && text[place] != '#' && !char.IsWhiteSpace(text[place]))
            place++;
        lastLine = line;
        return lastWord = text[start..place];
    }

    public double Number(string what) =>
        double.TryParse(Word(what), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) <= Limits.Value
            ? value
            : throw Error($"{Spelling.Quote(lastWord)} is not a number ({what}).");

    /// <summary>A number from one value to another, both included.</summary>
    public double Number(string what, double min, double max)
    {
        double value = Number(what);
        return value >= min && value <= max
            ? value
            : throw OutOfPlace(what, $"from {Spelling.Number(min)} to {Spelling.Number(max)}");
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
        double value = Number(what);
        return double.IsInteger(value) && value >= min && value <= max
            ? (int)value
            : throw OutOfPlace(what, min == max ? $"{min}" : $"a whole number from {min} to {max}");
    }

    public bool Flag(string what) => Integer(what, 0, 1) == 1;

    public double[] Numbers(string what, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => Number(what))];

    public int[] Integers(string what, int count, int min, int max) =>
        [.. Enumerable.Range(0, count).Select(_ => Integer(what, min, max))];

    public void Skip(string what, int count) => Numbers(what, count);

    /// <summary>The value of one parameter in a file of estimates, where a comment names each.</summary>
    public double Estimate(string name)
    {
        string[] lines = text.Split('\n');
        int label = Array.FindIndex(lines, each => each.Trim() == $"# {name}:");
        if (label < 0)
            throw new InputException(input.Name, null, $"there is no estimate of {name}.");
        place = lines[..label].Sum(each => each.Length + 1);
        line = label + 1;
        return Number(name);
    }

    /// <summary>Checks that all was read. Otherwise every number after the slip would have been taken for another.</summary>
    public void End(int? marker = null)
    {
        if (marker is { } expected)
            Integer("the end marker", expected, expected);
        if (AtEnd)
            return;
        int first = line;
        int spare = 0;
        for (; !AtEnd; spare++)
            Word("");
        throw new InputException(
            input.Name,
            first,
            $"there are {spare} more numbers than the dimensions call for."
        );
    }

    /// <summary>An error at the word last read.</summary>
    public InputException Error(string cause) => Here.Error(cause);

    private InputException OutOfPlace(string what, string allowed) =>
        Error($"{what} must be {allowed}, not {lastWord}. A number may be missing or extra before it.");

    private void SkipToWord()
    {
        for (bool inComment = false; place < text.Length; place++)
        {
            if (text[place] == '\n')
            {
                line++;
                inComment = false;
            }
            else if (text[place] == '#')
                inComment = true;
            else if (!inComment && !char.IsWhiteSpace(text[place]))
                return;
        }
    }
}
