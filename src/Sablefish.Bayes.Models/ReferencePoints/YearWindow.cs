namespace Sablefish.Bayes.Models;

/// <summary>Some years in a row. An end of 1 or less counts from the model's last year, which is 0, and so moves with it.</summary>
internal sealed record YearWindow(int First, int Last)
{
    public const int YearAfterLast = 1;

    public static YearWindow LastYear { get; } = new(0, 0);

    public static YearWindow NextYear { get; } = new(YearAfterLast, YearAfterLast);

    public static int Calendar(int end, int lastYear) => end <= YearAfterLast ? lastYear + end : end;

    /// <summary>Counted from the model's first year. A model that was cut short, such as a peel, has the nearest years that are left.</summary>
    /// <param name="frame">The model's years.</param>
    /// <param name="throughNext">Whether the year after the last may be among them.</param>
    public int[] PlacesIn(Frame frame, bool throughNext = false)
    {
        int latest = throughNext ? frame.Years : frame.Years - 1;
        int PlaceOf(int end)
        {
            int place = Calendar(end, frame.LastYear) - frame.FirstYear;
            return place > latest ? frame.Years - 1 : Math.Max(place, 0);
        }

        int last = PlaceOf(Last);
        int first = Math.Min(PlaceOf(First), last);
        return [.. Enumerable.Range(first, last - first + 1)];
    }
}
