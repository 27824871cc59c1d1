using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>What an operating model expects of one year's samples, by the equations that fitted the real ones. Threads share it.</summary>
internal sealed class SampleTapes
{
    private const double Trace = 1e-100;

    /// <param name="fitted">Whose sds the samples have.</param>
    /// <param name="projected">The same model, under the projection's regulations.</param>
    /// <param name="programme">What is sampled.</param>
    public SampleTapes(AgeStructuredModel fitted, AgeStructuredModel projected, SamplingProgramme programme)
    {
        // A recording of its own, since other threads may be reading the model's.
        ModelParts parts = projected.Parts;
        RecordedModel model = new(parts, projected.Parameters, Var.Input(1, projected.ParameterNames.Count));
        YearRates rates = model.LastRates.AsInputs();
        Point = model.Point;
        RateInputs = [.. rates.Named];
        Fished = new YearEquations(parts).Fish(
            rates,
            Var.Input(1, parts.Frame.Cohorts.Cells),
            Var.Input(1, parts.Fisheries.Count)
        );

        FleetView ViewOf(string name)
        {
            int fleet = parts.PlaceOf(name);
            FleetView last = model.History.ViewOf(name, [parts.Frame.LastYear]);

            // A sample may read the last year's gear for itself, so the projection's selectivity comes in through the fish present.
            Var change = (rates.Selectivity.Row(fleet) + Trace) / (last.Selectivity + Trace);
            return last with
            {
                Numbers = change * Fished.Numbers,
                Z = Fished.Removed.Z,
                Exposed = change * Fished.Removed.Exposed,
                Kept = rates.Kept.Row(fleet),
            };
        }

        Var Expect(SampledSeries series)
        {
            (Compositions observed, SampleDesign design) = (series.Observed, series.Design);
            FleetView view = ViewOf(observed.Fleet);
            return observed is GearSamples ofGear
                ? ofGear.Expect(view, design.Sexes, design.Origin)
                : observed.Expect(observed.Sampling.Seen(view), view, parts.Frame.Cohorts, design.Sexes);
        }

        // The likelihood of one sample that lists every class, whose fit then draws the fish.
        IRecordedFit? Counted(SampledSeries series, Var expected)
        {
            Bin[] bins =
            [
                .. Enumerable
                    .Range(0, expected.Length)
                    .Select(place => new Bin([place], 1.0 / expected.Length)),
            ];
            BinnedSample blank = new(parts.Frame.LastYear, series.Design.Sex, bins)
            {
                Size = series.DrawnFish,
            };
            return series.Counts?.Fit(model.Recording, [blank], expected, _ => 0);
        }

        Expected = [.. programme.Samples.Select(Expect)];
        Counts = [.. programme.Samples.Zip(Expected, Counted)];
        Measured =
        [
            .. programme.Measured.Select(series =>
                series.Observed.InYear(parts, Fished, ViewOf(series.Observed.Fleet))
            ),
        ];
        Year = Tape.ForValues(
            [Point, Fished.Numbers, Fished.F, .. RateInputs.Select(input => input.Array)],
            [
                Fished.Landings,
                Fished.Releases,
                .. Expected,
                .. Counts.SelectMany(fit => fit?.Described ?? []),
                .. Measured.SelectMany(each => each.Fit.Described.Append(each.Expected)),
            ]
        );

        FittedPoint = fitted.Objective.Point;
        Sds = Tape.ForValues(
            [FittedPoint],
            [
                FittedPoint,
                .. programme.Samples.Select(series => series.Sd).OfType<Var>(),
                .. programme.Releases.Select(series => series.Sd),
            ]
        );
    }

    /// <summary>From the draw, the year's rates, its numbers and its F, to the catch and the samples.</summary>
    public Tape Year { get; }

    public Var Point { get; }

    public IReadOnlyList<(string Name, Var Array)> RateInputs { get; }

    public FishedYear Fished { get; }

    /// <summary>For each of the programme's samples, on any scale; so too the next.</summary>
    public IReadOnlyList<Var> Expected { get; }

    /// <summary>Null where fish are not counted.</summary>
    public IReadOnlyList<IRecordedFit?> Counts { get; }

    /// <summary>For each of its measured releases.</summary>
    public IReadOnlyList<(Var Expected, IRecordedFit Fit)> Measured { get; }

    /// <summary>From the draw to the sds that the programme names.</summary>
    public Tape Sds { get; }

    public Var FittedPoint { get; }
}
