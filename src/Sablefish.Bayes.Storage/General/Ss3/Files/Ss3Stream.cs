using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>One of Stock Synthesis's numbered options, and where it was chosen.</summary>
internal readonly record struct Ss3Option(int Code, Origin Place);

/// <summary>A row of a list, and where it starts.</summary>
internal sealed record Ss3Row(Origin Place, string List, double[] Values)
{
    public double this[int column] => Values[column];

    public int Integer(int column, string what, int min, int max) =>
        double.IsInteger(Values[column]) && Values[column] >= min && Values[column] <= max
            ? (int)Values[column]
            : throw OutOfPlace(column, what, $"a whole number from {min} to {max}");

    public double NonNegative(int column, string what) =>
        Values[column] >= 0 ? Values[column] : throw OutOfPlace(column, what, "0 or more");

    public double Positive(int column, string what) =>
        Values[column] > 0 ? Values[column] : throw OutOfPlace(column, what, "above 0");

    public InputException OutOfPlace(int column, string what, string allowed) =>
        Place.Error(
            $"in {List}, {what} must be {allowed}, not {Spelling.Number(Values[column])}. A number may be missing or extra before it."
        );
}

/// <summary>An input file of Stock Synthesis, in which only the order of the numbers has a meaning.</summary>
internal sealed class Ss3Stream(InputFile file, Refusals refusals)
{
    /// <summary>No year, code or count of these files is larger, or less than its negative.</summary>
    public const int Largest = 99_999;

    private const double EndOfList = -9999;

    public AdmbNumbers Numbers { get; } = new(file);

    public Origin Here => Numbers.Here;

    public double Number(string what) => Numbers.Number(what);

    public int Integer(string what, int min = -Largest, int max = Largest) => Numbers.Integer(what, min, max);

    public bool Flag(string what) => Numbers.Flag(what);

    public void Skip(string what, int count = 1) => Numbers.Skip(what, count);

    public Ss3Option Option(string what, int min, int max) => new(Integer(what, min, max), Here);

    /// <summary>Refuses the feature that the number last read has chosen.</summary>
    public void RefuseIf(bool isUsed, string feature) => RefuseIf(isUsed, Here, feature);

    public void RefuseIf(bool isUsed, Origin place, string feature)
    {
        if (isUsed)
            refusals.Add(place, feature);
    }

    public Ss3Row Row(string what, int width)
    {
        double first = Number(what);
        return new(Here, what, [first, .. Numbers.Numbers(what, width - 1)]);
    }

    /// <summary>Each row is handed over as it is read, so that the first one out of place is the one reported.</summary>
    /// <param name="what">The list's name.</param>
    /// <param name="width">Of every row, and of the one that ends the list.</param>
    /// <param name="ends">Whether a row's first number ends the list. By default that is -9999.</param>
    public IEnumerable<Ss3Row> List(string what, int width, Func<double, bool>? ends = null)
    {
        for (int count = 0; count <= Limits.Rows; count++)
        {
            Ss3Row row = Row(what, width);
            if (ends?.Invoke(row[0]) ?? row[0] == EndOfList)
                yield break;
            yield return row;
        }
        throw Numbers.Error($"{what} has more than the limit of {Limits.Rows} rows.");
    }

    /// <summary>Numbers that each exceed the one before, such as the edges of bins.</summary>
    public double[] Rising(string what, int count)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i++)
        {
            values[i] = Numbers.Number(what, 0, Largest);
            if (i > 0 && values[i] <= values[i - 1])
                throw Numbers.Error($"{what} must rise. A number may be missing or extra before this one.");
        }
        return values;
    }

    /// <summary>Stock Synthesis reads nothing after this marker, and some of its own files go on.</summary>
    public void End() => Integer("the end marker", 999, 999);
}
