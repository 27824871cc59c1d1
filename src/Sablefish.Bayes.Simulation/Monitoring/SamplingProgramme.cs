using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.AgeStructured;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>The ages, lengths and releases that go on being collected from one operating model.</summary>
internal sealed class SamplingProgramme
{
    // A series with data in so many of the last years is taken to be still running.
    private const int RecentYears = 5;

    private readonly List<SampledSeries> samples = [];
    private readonly List<ReleaseSeries> releases = [];
    private readonly List<MeasuredSeries> measured = [];
    private readonly LoopStock stock;
    private readonly SamplingPlan plan;

    /// <param name="stock">As it was fitted.</param>
    /// <param name="plan">The config's.</param>
    /// <param name="surveys">The fleets whose indices go on.</param>
    /// <exception cref="InvalidModelException">The plan lists what cannot be simulated.</exception>
    public SamplingProgramme(LoopStock stock, SamplingPlan plan, IReadOnlyCollection<string> surveys)
    {
        this.stock = stock;
        this.plan = plan;
        if (plan.Schedules is null)
            Gap = AddUsual(surveys);
        foreach (SamplingSchedule schedule in plan.Schedules ?? [])
            AddListed(schedule);
    }

    public IReadOnlyList<SampledSeries> Samples => samples;

    public IReadOnlyList<ReleaseSeries> Releases => releases;

    public IReadOnlyList<MeasuredSeries> Measured => measured;

    /// <summary>Says which of the data that are still collected it lacks, if any. That matters only to a model that fits them.</summary>
    public string? Gap { get; }

    private ModelParts Parts => stock.Model.Parts;

    private static SampleKind? KindOf(Observed data) =>
        data switch
        {
            Compositions { Source: "age" } => SampleKind.Age,
            Compositions { Source: "age_at_length" } => SampleKind.AgeAtLength,
            Compositions { Source: "length" } => SampleKind.Length,
            ObservedCatch { IsOfReleases: true } or MeasuredReleases => SampleKind.Release,
            _ => null,
        };

    private static string CannotBeSimulated(IEnumerable<Observed> lacking) =>
        $"{string.Join(" and ", lacking.Select(data => $"the {data.Source} data of '{data.Label}'").Distinct())} cannot be simulated.";

    /// <summary>Those of the latest year in which each part of the catch was sampled, unless that is long before the others'.</summary>
    private static IEnumerable<SampleDesign> DesignsOf(Compositions sampled) =>
        sampled
            .Samples.Where(sample => sample.Year > sampled.Years[^1] - RecentYears)
            .GroupBy(sample => sample.Origin.Part)
            .SelectMany(part => part.Where(sample => sample.Year == part.Max(each => each.Year)))
            .Select(SampleDesign.Of)
            .Distinct()
            .DefaultIfEmpty(SampleDesign.Usual);

    /// <summary>Returns the <see cref="Gap"/>.</summary>
    private string? AddUsual(IReadOnlyCollection<string> surveys)
    {
        List<Observed> lacking = [];
        List<SamplingSchedule> added = [];
        foreach (Observed data in Parts.Observations.Where(data => GoesOn(data, surveys)))
        {
            SamplingSchedule? schedule = KindOf(data) is SampleKind kind ? new(data.Fleet, kind) : null;
            if (schedule is not null && TryAdd(data, schedule))
                added.Add(schedule);
            else
                lacking.Add(data);
        }

        IEnumerable<string> listed = added
            .Distinct()
            .Select(each => $"{{ fleet = \"{each.Fleet}\", kind = \"{each.Source}\" }}");
        return lacking.Count == 0
            ? null
            : $"{CannotBeSimulated(lacking)} To go on without them, write in [simulation]: samples = [{string.Join(", ", listed)}]";
    }

    private bool GoesOn(Observed data, IReadOnlyCollection<string> surveys)
    {
        // The population itself gives the landings and the surveys.
        if (data.Source == "catch" || data is AbundanceIndex { IsProjected: true })
            return false;

        bool isRecent = data.Years is [.., int last] && last > Parts.Frame.LastYear - RecentYears;
        Fleet fleet = Parts.Fleets[Parts.PlaceOf(data.Fleet)];
        bool hasEnded = fleet.IsFishery
            ? fleet.Landings![Math.Max(0, Parts.Frame.Years - RecentYears)..].Sum() == 0
            : Parts.Indices.Any(index => index.Fleet == data.Fleet) && !surveys.Contains(data.Fleet);
        return isRecent && !hasEnded;
    }

    private void AddListed(SamplingSchedule schedule)
    {
        if (Parts.Fleets.All(fleet => fleet.Name != schedule.Fleet))
            throw new InvalidModelException(
                $"samples names '{schedule.Fleet}', but the fleets are: {string.Join(", ", Parts.Fleets.Select(fleet => fleet.Name))}."
            );

        Observed[] all =
        [
            .. Parts.Observations.Where(data =>
                data.Fleet == schedule.Fleet && KindOf(data) == schedule.Kind
            ),
        ];
        Observed[] real = [.. all.Where(data => data.Years.Count > 0)];

        // A new series of samples is of both sexes, so the model must have one way to see them. Releases need a fitted sd.
        if (real.Length == 0 && all is not [Compositions])
            throw new InvalidModelException(
                $"the model fits no {schedule.Source} data of '{schedule.Fleet}', and cannot simulate any."
            );

        foreach (Observed data in real.Length > 0 ? real : all)
        {
            if (!TryAdd(data, schedule))
                throw new InvalidModelException(CannotBeSimulated([data]));
        }
    }

    private bool TryAdd(Observed data, SamplingSchedule schedule)
    {
        RecordedModel fitted = stock.Model.Objective;
        switch (data)
        {
            case Compositions sampled:
                SampledSeries?[] designs =
                [
                    .. DesignsOf(sampled)
                        .Select(design =>
                            new SampledSeries(schedule, sampled, design).Like(stock.Data, fitted, plan.Effort)
                        ),
                ];
                samples.AddRange(designs.OfType<SampledSeries>());
                return !designs.Contains(null);
            case MeasuredReleases released:
                measured.Add(new(schedule, released));
                return true;
            default:
                releases.Add(new(schedule, ((FittedSeries)fitted.Fits[data]).Fit.Sd));
                return true;
        }
    }
}
