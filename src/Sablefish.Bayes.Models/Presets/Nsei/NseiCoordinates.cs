using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Adaptation;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>
/// What the sampler and the search for the mode need to know of year classes. Ageing error blurs neighbouring ones, so the data
/// fix sums of them: a curved ridge in the deviations, and a local mode for each class that could be the large one.
/// </summary>
internal sealed class NseiCoordinates
{
    // A year class is hard to tell from this many on each side.
    private const int Neighbours = 2;

    // One that is first aged later than this after it recruits is known only roughly.
    private const int YearsToFirstSample = 10;

    private readonly NseiLayout layout;
    private readonly List<string> names;
    private readonly YearClass[] classes;
    private readonly int firstAged;

    public NseiCoordinates(NseiLayout layout)
    {
        (this.layout, names) = (layout, [.. layout.Parameters.Names]);
        // From the oldest class of the first year to the youngest of the last.
        classes =
        [
            .. layout
                .InitialDeviations.Reverse()
                .Concat(layout.RecruitmentDeviations)
                .Select(
                    (name, i) =>
                        new YearClass(
                            name,
                            names.IndexOf(name),
                            layout.FirstYear - layout.InitialDeviations.Length + i
                        )
                )
                .Where(each => each.Place >= 0),
        ];
        firstAged = NseiFleets
            .Sampled.SelectMany(fleet => layout.Samples(fleet, Sex.Both))
            .Min(sample => (int?)sample.Year)
            ?? layout.LastYear;
    }

    /// <summary>
    /// The chains move in the logarithms of the year classes themselves and of their medians, so that sigma and the means can
    /// change while the fit stands still. About the largest early class, the mean of the coordinates is the logarithm of the
    /// classes' sum, which leaves their shares free. Each step is a shear, so the Jacobian is 1.
    /// </summary>
    public SamplingCoordinates Around(double[] mode)
    {
        YearClass? largest = classes.Where(IsEarly).MaxBy(each => mode[each.Place]);
        bool IsNearLargest(YearClass each) =>
            largest is not null && Math.Abs(each.Year - largest.Year) <= Neighbours;
        string[] pool = [.. classes.Where(IsNearLargest).Select(each => each.Name)];
        Var Read(Var point, params string[] wanted) => layout.Parameters.Read(point, wanted);
        Var Only(params string[] chosen) => names.Select(name => chosen.Contains(name) ? 1.0 : 0).ToArray();

        Var Means(Var point) =>
            Only(layout.RecruitmentDeviations) * Read(point, NseiLayout.LogRMean)
            + Only(layout.InitialDeviations) * Read(point, NseiLayout.LogNInit);
        Var MeanOverMedian(Var point) =>
            Only(NseiLayout.LogRMean, NseiLayout.LogNInit)
            * (0.5 * Square(NseiObjective.SigmaAt(layout, point)));
        // Moving the whole pool together leaves this as it is, so subtracting it undoes adding it.
        Var SumOverMean(Var point) =>
            pool.Length == 0
                ? 0
                : Only(pool) * (Log(Sum(Exp(Read(point, pool)))) - Sum(Read(point, pool)) / pool.Length);

        (Var, Var) ToParameters(Var coordinates)
        {
            Var levels = coordinates - SumOverMean(coordinates) + MeanOverMedian(coordinates);
            return (levels - Means(levels), 0);
        }

        Var FromParameters(Var point)
        {
            Var levels = point + Means(point);
            return levels + SumOverMean(levels) - MeanOverMedian(levels);
        }

        double typical = names.IndexOf(NseiLayout.LogRMean) is >= 0 and int place
            ? mode[place]
            : layout.Settings.Fixed[NseiLayout.LogRMean];
        return SamplingCoordinates.Record(names.Count, ToParameters, FromParameters, point =>
            -new NseiObjective(layout, point).Value
        ) with
        {
            Bends =
            [
                .. classes
                    .ExceptBy(pool, each => each.Name)
                    .Select(each => new Bend(each.Place, typical + Knee(each), Rate: 1)),
            ],
        };
    }

    /// <summary>Starts that exchange each of the two largest year classes with one beside it.</summary>
    public IEnumerable<double[]> WithLargeYearClassesMoved(double[] mode)
    {
        foreach (YearClass large in classes.OrderByDescending(each => mode[each.Place]).Take(2))
        {
            foreach (YearClass other in classes.Where(each => Math.Abs(each.Year - large.Year) == 1))
            {
                double[] start = [.. mode];
                (start[large.Place], start[other.Place]) = (mode[other.Place], mode[large.Place]);
                yield return start;
            }
        }
    }

    private bool IsEarly(YearClass yearClass) => yearClass.Year < firstAged - YearsToFirstSample;

    // The log size, against a typical class, above which the data take over from the prior. A class that the survey barely
    // selects yet must be far larger to be seen.
    private double Knee(YearClass yearClass)
    {
        const double WellSampled = -1.5;
        int lastAge = layout.Biology.FirstAge + layout.LastYear - yearClass.Year;
        double selectedAt =
            layout.Block(NseiFleets.Survey, Sex.Female, layout.Years).Age50 + layout.Settings.Age50Shift + 1;
        return IsEarly(yearClass) ? 0 : WellSampled + Math.Max(0, selectedAt - lastAge);
    }

    /// <summary>An estimated deviation, its place among the parameters, and the year in which its fish recruit.</summary>
    private sealed record YearClass(string Name, int Place, int Year);
}
