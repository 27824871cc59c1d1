using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Inputs;

/// <summary>The values that one model's data add to another's, revise or drop. Years after a model's last are not its data.</summary>
internal static class DataChanges
{
    private const string New = "new",
        Revised = "revised",
        Dropped = "dropped";

    // A difference under this share is one of spelling or rounding.
    private const double Tolerance = 1e-9;

    /// <summary>A row for each value, or for each whole composition.</summary>
    public static Table Between(ConfiguredModel before, ConfiguredModel now)
    {
        var table = new Table(
            "New and revised values",
            "change",
            "source",
            "fleet",
            "year",
            "detail",
            "before",
            "now",
            "change_percent"
        );
        (Dictionary<Place, Values> old, Dictionary<Place, Values> current) = (Read(before), Read(now));
        List<(string Change, object?[] Cells)> rows = [];
        foreach (Place place in current.Keys.Union(old.Keys))
        {
            (Values? was, Values? @is) = (old.GetValueOrDefault(place), current.GetValueOrDefault(place));
            if (was is not null && @is is not null && was.Matches(@is))
                continue;
            string? detail =
                was is { Single: null } && @is is not null
                    ? Invariant($"{place.Detail}; proportions differ by up to {was.Distance(@is):G3}")
                    : place.Detail;
            double? percent = was?.Single is 0 ? null : 100 * (@is?.Single / was?.Single - 1);
            rows.Add(
                (
                    was is null ? New
                    : @is is null ? Dropped
                    : Revised,
                    [place.Source, place.Fleet, place.Year, detail, was?.Single, @is?.Single, percent]
                )
            );
        }
        foreach (string change in (string[])[New, Revised, Dropped])
        foreach ((_, object?[] cells) in rows.Where(row => row.Change == change))
            table.Add([change, .. cells]);

        foreach (var (was, @is) in before.Bound.ListData().Schedules.Zip(now.Bound.ListData().Schedules))
            if (was.Text != @is.Text)
                table.Add(Revised, @is.Source, null, null, null, null, null, null);
        if (table.Rows.Count == 0)
            table.Notes.Add(
                before.DataHash == now.DataHash
                    ? "The data are the same."
                    : "Only data that the model does not use differ."
            );
        return table;
    }

    private static Dictionary<Place, Values> Read(ConfiguredModel model)
    {
        (FisheryData data, int last) = model.Bound.ListData();
        return Of(data)
            .Where(each => each.Value is not null && !(each.Place.Year > last))
            .GroupBy(each => each.Place)
            .ToDictionary(
                same => same.Key,
                same => new Values(same.ToDictionary(each => each.Class, each => each.Value!.Value))
            );
    }

    private static IEnumerable<(Place Place, double Class, double? Value)> Of(FisheryData data)
    {
        static (Place, double, double?) One(
            string source,
            string fleet,
            int year,
            double? value,
            string? detail = null
        ) => (new(source, fleet, year, detail), Values.Alone, value);
        static IEnumerable<(Place, double, double?)> Samples(
            string source,
            IEnumerable<CompositionSample> samples
        ) =>
            samples.SelectMany(s =>
                s.Proportions.Select(
                        (share, i) =>
                            (
                                new Place(
                                    source,
                                    s.Fleet,
                                    s.Year,
                                    SampleOrigin.Join(Word(s.Sex), s.Origin.Label)
                                ),
                                (double)(s.FirstClass + i),
                                (double?)share
                            )
                    )
                    .Append(One(source, s.Fleet, s.Year, s.SampleSize, $"{Word(s.Sex)}; sample size"))
            );

        return
        [
            .. data.Catches.Select(c => One("landings", c.Fleet, c.Year, c.LandedTonnes)),
            .. data.Catches.Select(c => One("landings", c.Fleet, c.Year, c.Cv, "cv")),
            .. data.Catches.Select(c => One("releases", c.Fleet, c.Year, c.ReleasedTonnes)),
            .. data.Indices.Select(i => One("indices", i.Fleet, i.Year, i.Value)),
            .. data.Indices.Select(i => One("indices", i.Fleet, i.Year, i.Cv, "cv")),
            .. Samples("ages", data.Ages),
            .. Samples("lengths", data.Lengths),
            .. data.AgeingError.Select(cell =>
                (
                    new Place(
                        "ageing error",
                        cell.Fleet,
                        cell.FromYear,
                        Invariant($"true age {cell.TrueAge}")
                    ),
                    (double)cell.ReadAge,
                    (double?)cell.Probability
                )
            ),
        ];
    }

    private static string Word(Sex sex) => sex == Sex.Both ? "both sexes" : sex.ToString().ToLowerInvariant();

    private sealed record Place(string Source, string? Fleet, int? Year, string? Detail);

    /// <summary>One number, or a composition's proportions by class.</summary>
    private sealed record Values(Dictionary<double, double> ByClass)
    {
        public const double Alone = double.NegativeInfinity;

        public double? Single => ByClass.TryGetValue(Alone, out double value) ? value : null;

        public double Distance(Values other) =>
            ByClass
                .Keys.Union(other.ByClass.Keys)
                .Max(key => Math.Abs(ByClass.GetValueOrDefault(key) - other.ByClass.GetValueOrDefault(key)));

        public bool Matches(Values other) => Distance(other) <= Tolerance * Math.Abs(Single ?? 1);
    }
}
