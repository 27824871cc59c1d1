using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>The rows of the data tables that some simulated years add.</summary>
internal sealed record SimulatedRows(FisheryData Yearly, IReadOnlyList<MeasuredRecord> Measured);

/// <summary>
/// One replicate's simulated years, as rows of the data tables. A year's samples are drawn only when a procedure asks for them. Each has
/// a random stream of its own, so it does not depend on who asks, or on what else is sampled.
/// </summary>
internal sealed class CollectedData(
    AgeStructuredOperatingModel model,
    FittedStock stock,
    ProjectionTools tools,
    ReplicateNoise noise
)
{
    // By year, all that the samples follow from.
    private readonly TrueYear?[] truths = new TrueYear?[model.Years];
    private readonly List<SimulatedRows> observed = [];
    private int years;

    private Departures Departures => model.Future.Departures;

    private int FirstYear => model.History.LastYear + 1;

    public void Rewind()
    {
        years = 0;
        observed.Clear();
    }

    public void AddYear(
        RateValues rates,
        ReadOnlySpan<double> numbers,
        ReadOnlySpan<double> f,
        ReadOnlySpan<double> indices
    )
    {
        TrueYear truth = truths[years] ??= new(
            new double[numbers.Length],
            new double[f.Length],
            new double[indices.Length]
        );
        truth.Rates = rates;
        numbers.CopyTo(truth.Numbers);
        f.CopyTo(truth.F);
        indices.CopyTo(truth.Indices);
        years++;
    }

    /// <summary>The landings of every year so far, and the other data of all but the latest few.</summary>
    /// <param name="lag">The years whose indices and releases are not yet in.</param>
    /// <param name="sampleLag">Those whose ages and lengths are not.</param>
    public SimulatedRows Known(int lag, int sampleLag)
    {
        while (observed.Count < years)
            observed.Add(Observe(observed.Count));

        FisheryData[] each = [.. observed.Select(year => year.Yearly)];
        FisheryData yearly = new(
            [
                .. each.SelectMany(
                    (year, t) =>
                        year.Catches.Select(row => t < years - lag ? row : row with { ReleasedTonnes = null })
                ),
            ],
            [.. each.SkipLast(lag).SelectMany(year => year.Indices)],
            [.. each.SkipLast(sampleLag).SelectMany(year => year.Ages)],
            [.. each.SkipLast(sampleLag).SelectMany(year => year.Lengths)],
            AgeingError: []
        );
        return new(yearly, [.. observed.SkipLast(lag).SelectMany(year => year.Measured)]);
    }

    private SimulatedRows Observe(int t)
    {
        SampleTapes tapes = model.SampleTapes;
        Players players = tools.Of(_ => new Players(tapes.Year.CreatePlayer(), tapes.Sds.CreatePlayer()));
        if (t == 0)
        {
            players.Sds.Set(tapes.FittedPoint, stock.Point);
            players.Sds.Forward();
        }

        TrueYear truth = truths[t]!;
        truth.Rates!.CopyTo(players.Year, tapes.RateInputs);
        players.Year.Set(tapes.Point, stock.Point);
        players.Year.Set(tapes.Fished.Numbers, truth.Numbers);
        players.Year.Set(tapes.Fished.F, truth.F);
        players.Year.Forward();

        CatchRecord[] catches =
        [
            .. model.Parts.Fisheries.Select((fishery, g) => Catch(t, fishery.Name, g, players)),
        ];
        CompositionSample[] Samples(bool ofLengths) =>
            [
                .. model
                    .Programme.Samples.Select(
                        (series, place) =>
                            (series.Schedule.Kind == SampleKind.Length) == ofLengths
                            && IsDue(series.Schedule, t, catches)
                                ? Sample(t, place, players)
                                : null
                    )
                    .OfType<CompositionSample>(),
            ];
        IndexRecord[] indices =
        [
            .. model
                .Surveys.Zip(truth.Indices, (survey, value) => Index(t, survey, value))
                .Where(row => row.Value > 0),
        ];
        MeasuredRecord[] measured =
        [
            .. from each in model.Programme.Measured.Index()
            where
                IsDue(each.Item.Schedule, t, catches)
                && players.Year.Read(tapes.Measured[each.Index].Expected)[0] > 0
            select Measure(t, each.Index, players),
        ];
        return new(
            new(catches, indices, Samples(ofLengths: false), Samples(ofLengths: true), AgeingError: []),
            measured
        );
    }

    /// <summary>A fishery is sampled only if it landed fish, and a survey only in the years that it is made.</summary>
    private bool IsDue(SamplingSchedule schedule, int t, CatchRecord[] catches) =>
        (t + 1) % schedule.Every == 0
        && (
            catches.FirstOrDefault(row => row.Fleet == schedule.Fleet) is { } fished
                ? fished.LandedTonnes > 0
                : !double.IsNaN(Departures.CatchabilityFactor(FirstYear + t, FirstYear))
        );

    /// <summary>It states the precision that the fleet's last real row does.</summary>
    private CatchRecord Catch(int t, string fleet, int fishery, Players players)
    {
        FishedYear fished = model.SampleTapes.Fished;
        double tonnes = model.Parts.Units.Tonnes;
        double reported = Departures.OverageReported ? 1 : 1 / Departures.LandingsOverLimit;
        CatchRecord? real = model.Stock.Data.Catches.LastOrDefault(row =>
            row.Fleet == fleet && row.Year < FirstYear
        );
        CatchRecord row = (real ?? new(0, fleet, null, null)) with
        {
            Year = FirstYear + t,
            LandedTonnes = reported * tonnes * players.Year.Read(fished.Landings)[fishery],
            ReleasedTonnes = null,
        };

        ReleaseSeries? releases = model.Programme.Releases.FirstOrDefault(series =>
            series.Schedule.Fleet == fleet
        );
        if (releases is null || !IsDue(releases.Schedule, t, [row]))
            return row;

        double sd = model.Future.Sampling.IsExact ? 0 : players.Sds.Read(releases.Sd)[0];
        double error = Math.Exp(sd * StreamOf(releases.Schedule, SampleDesign.Usual, t).Normal());
        return row with { ReleasedTonnes = error * tonnes * players.Year.Read(fished.Releases)[fishery] };
    }

    /// <summary>It states the sd that the last real value does.</summary>
    private MeasuredRecord Measure(int t, int place, Players players)
    {
        MeasuredSeries series = model.Programme.Measured[place];
        (Var expected, IRecordedFit fit) = model.SampleTapes.Measured[place];
        double value = model.Future.Sampling.IsExact
            ? players.Year.Read(expected)[0]
            : fit.Simulate(players.Year, StreamOf(series.Schedule, SampleDesign.Usual, t)).Single();
        return series.Observed.Records[^1] with { Year = FirstYear + t, Value = value };
    }

    /// <summary>It states the CV of the simulation's own sd if that is set, and otherwise the root mean square of the real ones.</summary>
    private IndexRecord Index(int t, Survey survey, double value)
    {
        IndexRecord[] real =
        [
            .. model.Stock.Data.Indices.Where(row =>
                row.Fleet == survey.Name && survey.Index.Years.Contains(row.Year)
            ),
        ];
        bool isSet = model.Future.SurveySd > 0;
        double sd = isSet ? model.SurveySd(stock, survey) : stock.Indices[survey.Name].Sd;
        double? meanSquare = isSet ? null : real.Average(row => row.Cv * row.Cv);
        return real[^1] with
        {
            Year = FirstYear + t,
            Value = value,
            Cv = Math.Sqrt(meanSquare ?? double.ExpM1(sd * sd)),
        };
    }

    /// <summary>Null if there are no fish to sample.</summary>
    private CompositionSample? Sample(int t, int place, Players players)
    {
        SampledSeries series = model.Programme.Samples[place];
        double[] seen = players.Year.Read(model.SampleTapes.Expected[place]);
        if (!(seen.Sum() > 0))
            return null;

        if (!model.Future.Sampling.IsExact)
        {
            RandomStream random = StreamOf(series.Schedule, series.Design, t);
            double sd = series.Sd is Var fitted ? players.Sds.Read(fitted)[0] : 0;
            seen = model.SampleTapes.Counts[place] is { } counts
                ? [.. counts.Simulate(players.Year, random)]
                : [.. seen.Select(number => number * Math.Exp(sd * random.Normal()))];
        }

        double total = seen.Sum();
        return new(
            FirstYear + t,
            series.Schedule.Fleet,
            series.Design.Sex,
            FirstClass: 0,
            [.. seen.Select(number => number / total)]
        )
        {
            SampleSize = series.StatedFish,
            Origin = series.Design.Origin,
            IsJoint = series.Design.IsJoint,
        };
    }

    private RandomStream StreamOf(SamplingSchedule schedule, SampleDesign design, int t) =>
        noise.Stream(
            Invariant(
                $"{schedule.Source} {design.Sex} {design.IsJoint} {design.Origin.Label} {t} {schedule.Fleet}"
            )
        );

    private sealed record Players(TapePlayer Year, TapePlayer Sds);

    private sealed record TrueYear(double[] Numbers, double[] F, double[] Indices)
    {
        public RateValues? Rates { get; set; }
    }
}
