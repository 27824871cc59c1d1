using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Models;

/// <summary>
/// What the chains and the search for the mode need to know of year classes that deviate from a mean, with an sd that is estimated.
/// Ageing error blurs neighbouring ones, so the data fix sums of them: a curved ridge in the deviations, and a local mode for each
/// class that could be the large one.
/// </summary>
internal sealed class CentredYearClasses
{
    // A year class is hard to tell from this many on each side.
    private const int Neighbours = 2;

    // One that is first aged later than this after it recruits is known only roughly.
    private const int YearsToFirstSample = 10;

    private readonly AgeStructuredModel model;
    private readonly double ageSelected;
    private readonly YearClass[] classes;
    private readonly int firstAged;

    /// <param name="model">Its initial state has a mean and deviations of its own.</param>
    /// <param name="ageSelected">Roughly the age from which the samples see a year class well.</param>
    public CentredYearClasses(AgeStructuredModel model, double ageSelected)
    {
        this.model = model;
        this.ageSelected = ageSelected;
        List<string> names = [.. model.ParameterNames];
        YearClass Of(string column, int year) => new(column, names.IndexOf(column), year);
        IEnumerable<YearClass> initial = Initial.Indices!.Select(age =>
            Of(Initial.ColumnOf(age), model.FirstYear - (age - Parts.Frame.Cohorts.FirstAge))
        );
        IEnumerable<YearClass> later = Later.Indices!.Select(year => Of(Later.ColumnOf(year), year));
        classes = [.. initial.Concat(later).Where(each => each.Place >= 0).OrderBy(each => each.Year)];
        firstAged = Parts
            .Observations.Where(data => data.Source == "age")
            .SelectMany(data => data.Years)
            .Append(model.LastYear)
            .Min();
    }

    private ModelParts Parts => model.Parts;

    private Parameter Initial => Parts.InitialState.Deviations!.Deviations;

    private Parameter Later => Parts.Recruitment.Deviations.Deviations;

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
        string[] pool = [.. classes.Where(IsNearLargest).Select(each => each.Column)];

        (Var, Var) ToParameters(Var coordinates)
        {
            Var levels = coordinates - SumOverMean(coordinates, pool) + MeanOverMedian(coordinates);
            return (levels - Means(levels), 0);
        }

        Var FromParameters(Var point)
        {
            Var levels = point + Means(point);
            return levels + SumOverMean(levels, pool) - MeanOverMedian(levels);
        }

        Var LogDensity(Var point) => -new RecordedModel(Parts, model.Parameters, point).Value;
        double typical = Replay.Value(
            model.Objective,
            Read(model.Objective.Point, Parts.Recruitment.Size.Column),
            mode
        );
        IEnumerable<YearClass> bent = classes.ExceptBy(pool, each => each.Column);
        return SamplingCoordinates.Record(mode.Length, ToParameters, FromParameters, LogDensity) with
        {
            Bends = [.. bent.Select(each => new Softplus(each.Place, typical + Knee(each), Rate: 1))],
        };
    }

    /// <summary>Starts that exchange each of the two largest year classes with one beside it.</summary>
    public IEnumerable<double[]> WithLargeOnesMoved(double[] mode)
    {
        foreach (YearClass large in classes.OrderByDescending(each => mode[each.Place]).Take(2))
        {
            foreach (YearClass other in classes.Where(each => Math.Abs(each.Year - large.Year) == 1))
            {
                double[] start = [.. mode];
                start[large.Place] = mode[other.Place];
                start[other.Place] = mode[large.Place];
                yield return start;
            }
        }
    }

    private Var Read(Var point, params string[] columns) => model.Parameters.Vector.Read(point, columns);

    /// <summary>1 at these columns of the vector, and 0 elsewhere.</summary>
    private Var Only(params IEnumerable<string> columns) =>
        model.ParameterNames.Select(name => columns.Contains(name) ? 1.0 : 0).ToArray();

    private Var Means(Var point) =>
        Only(Later.Columns) * Read(point, Parts.Recruitment.Size.Column)
        + Only(Initial.Columns) * Read(point, Parts.InitialState.Recruits!.Column);

    private Var MeanOverMedian(Var point)
    {
        Var sigma = new Recording(Parts.Frame, model.Parameters, point).Value(
            Parts.Recruitment.Deviations.Sd
        );
        return Only(Parts.Recruitment.Size.Column, Parts.InitialState.Recruits!.Column)
            * (0.5 * Square(sigma));
    }

    // Moving the whole pool together leaves this as it is, so subtracting it undoes adding it.
    private Var SumOverMean(Var point, string[] pool)
    {
        if (pool.Length == 0)
            return 0;
        Var logSizes = Read(point, pool);
        return Only(pool) * (Log(Sum(Exp(logSizes))) - Sum(logSizes) / pool.Length);
    }

    private bool IsEarly(YearClass yearClass) => yearClass.Year < firstAged - YearsToFirstSample;

    // The log size, against a typical class, above which the data take over from the prior. A class that the samples barely
    // select yet must be far larger to be seen.
    private double Knee(YearClass yearClass)
    {
        const double WellSampled = -1.5;
        int lastAge = Parts.Frame.Cohorts.FirstAge + model.LastYear - yearClass.Year;
        return IsEarly(yearClass) ? 0 : WellSampled + Math.Max(0, ageSelected - lastAge);
    }

    /// <summary>An estimated deviation, its place among the parameters, and the year in which its fish recruit.</summary>
    private sealed record YearClass(string Column, int Place, int Year);
}
