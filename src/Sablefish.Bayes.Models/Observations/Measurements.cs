using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>Single values that each have an sd of their own. A year may have several.</summary>
/// <param name="source">Their likelihood component.</param>
/// <param name="fleet">Whose they are.</param>
/// <param name="records">In order of year.</param>
/// <param name="unit">For the report.</param>
/// <param name="errors">Of them all.</param>
internal abstract class Measurements(
    string source,
    string fleet,
    IReadOnlyList<MeasuredRecord> records,
    string unit,
    ErrorDistribution errors
) : Observed(source, fleet)
{
    public IReadOnlyList<MeasuredRecord> Records => records;

    public override IReadOnlyList<int> Years { get; } = [.. records.Select(record => record.Year).Distinct()];

    public override IEnumerable<Parameter> Parameters => [];

    public override IEnumerable<Observation> Listed =>
        records.Select(record => new Observation(
            Source,
            Fleet,
            record.Year,
            record.Value,
            unit,
            errors.Scatter
        )
        {
            Label = Label,
            Sex = record.Sex,
            Sample = record.Label,
        });

    /// <summary>Those that the data state.</summary>
    protected double[] StatedSds => [.. records.Select(record => record.Sd!.Value)];

    public override IRecordedFit Record(Recording recording, History history)
    {
        (Var expected, Var sds) = Expect(recording, history);
        double[] values = [.. records.Select(record => record.Value)];
        return errors.OfLogarithms
            ? new FittedMeasurements(errors, Log(values), Log(expected), sds)
            : new FittedMeasurements(errors, values, expected, sds);
    }

    /// <summary>Two vectors, with an element for each record.</summary>
    protected abstract (Var Expected, Var Sds) Expect(Recording recording, History history);

    protected override void MakeProper(ICollection<string> differences) { }

    protected override void Replace(IReadOnlyList<double> values) =>
        records = [.. records.Zip(values, (record, value) => record with { Value = value })];
}

/// <summary>What the model expects of some values. Each array is on the scale of the residuals.</summary>
internal sealed class FittedMeasurements(ErrorDistribution errors, Var observed, Var centres, Var sds)
    : IRecordedFit
{
    private readonly Var residuals = observed - centres;

    public Var Value { get; } = errors.Score(observed - centres, Square(sds)).Value;

    public IEnumerable<Var> Described => [centres, residuals, sds];

    public void Describe(FittedWriter writer) => errors.Describe(writer, centres, residuals, sds);

    public IEnumerable<double> Simulate(TapePlayer player, RandomStream random) =>
        errors.Simulate(player, centres, sds, random);
}
