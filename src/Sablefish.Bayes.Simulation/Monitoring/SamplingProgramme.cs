using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.AgeStructured;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>The ages, lengths and releases that go on being collected from one operating model.</summary>
internal sealed class SamplingProgramme
{
    // A series with data in so many of the last years is taken to be still running.
    private const int RecentYears = 5;

    private readonly List<SampledSeries> samples = [];
    private readonly List<ReleaseSeries> releases = [];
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
        foreach (SamplingSchedule schedule in plan.Schedules ?? [])
            AddListed(schedule);

        foreach (
            Observed data in Parts.Observations.Where(data => plan.Schedules is null && GoesOn(data, surveys))
        )
        {
            try
            {
                Add(data, new(data.Fleet, KindOf(data) ?? throw SampledSeries.CannotBeSimulated(data)));
            }
            catch (InvalidModelException error)
            {
                Gap ??= error.Message;
            }
        }
    }

    public IReadOnlyList<SampledSeries> Samples => samples;

    public IReadOnlyList<ReleaseSeries> Releases => releases;

    /// <summary>Says which of the data that are still collected it lacks, if any. That matters only to a model that fits them.</summary>
    public string? Gap { get; }

    private ModelParts Parts => stock.Model.Parts;

    private static SampleKind? KindOf(Observed data) =>
        data switch
        {
            Compositions { Source: "age" } => SampleKind.Age,
            Compositions { Source: "length" } => SampleKind.Length,
            ObservedCatch { IsOfReleases: true } => SampleKind.Release,
            _ => null,
        };

    private bool GoesOn(Observed data, IReadOnlyCollection<string> surveys)
    {
        if (data is AbundanceIndex or ObservedCatch { IsOfReleases: false })
            return false;

        bool isRecent = data.Years is [.., int last] && last > Parts.Frame.LastYear - RecentYears;
        bool hasEnded =
            !Parts.Fleets[Parts.PlaceOf(data.Fleet)].IsFishery
            && Parts.Indices.Any(index => index.Fleet == data.Fleet)
            && !surveys.Contains(data.Fleet);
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
                $"the model fits no {schedule.Source}s of '{schedule.Fleet}', and cannot simulate any."
            );

        foreach (Observed data in real.Length > 0 ? real : all)
            Add(data, schedule);
    }

    private void Add(Observed data, SamplingSchedule schedule)
    {
        RecordedModel fitted = stock.Model.Objective;
        if (data is not Compositions sampled)
        {
            FittedSeries fit =
                fitted.Fits[data] as FittedSeries ?? throw SampledSeries.CannotBeSimulated(data);
            releases.Add(new(schedule, fit.Fit.Sd));
            return;
        }

        IEnumerable<Sex> sexes = sampled
            .Samples.Where(sample => sample.Year == sampled.Years[^1])
            .Select(sample => sample.Sex)
            .Distinct()
            .DefaultIfEmpty(Sex.Both);
        foreach (Sex sex in sexes)
            samples.Add(new SampledSeries(schedule, sampled, sex).Like(stock.Data, fitted, plan.Effort));
    }
}
