using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>Mean lengths or mean weights of the fish that a fleet sees.</summary>
/// <param name="source">Their likelihood component.</param>
/// <param name="gear">The fleet's.</param>
/// <param name="timing">That of a value which has none of its own.</param>
/// <param name="records">All of lengths, or all of weights.</param>
/// <param name="errors">Of them all.</param>
internal abstract class SizeMeasurements(
    string source,
    Gear gear,
    double? timing,
    IReadOnlyList<MeasuredRecord> records,
    ErrorDistribution errors
) : Measurements(source, gear.Name, records, records[0].IsWeight ? "kg" : "cm", errors)
{
    public override IEnumerable<Parameter> Parameters => gear.Parameters;

    /// <summary>By record and age, the sum of a power of the fish's size: 0, 1 or 2.</summary>
    protected Var Moment(Recording recording, History history, int power)
    {
        Schedule size = Records[0].IsWeight
            ? gear.WeightAtLength!
            : new KnownValues(gear.Key!.Axis.Row(length => length));
        Haul[] hauls =
        [
            .. Records.Select(record => new Haul(
                record.Year,
                record.Sex,
                record.Origin.TimingOr(timing),
                record.Origin.Part
            )),
        ];
        return new FishSeen(gear, recording, history).AtAge(
            hauls,
            power == 0 ? null
                : power == 1 ? size
                : Derived.Product(size, size)
        );
    }
}

/// <summary>Over all ages.</summary>
internal sealed class MeanSizes(Gear gear, double? timing, IReadOnlyList<MeasuredRecord> records, double? df)
    : SizeMeasurements("mean_size", gear, timing, records, ErrorDistribution.Normal with { Df = df })
{
    protected override (Var Expected, Var Sds) Expect(Recording recording, History history) =>
        ((RowSums(Moment(recording, history, 1)) / RowSums(Moment(recording, history, 0)))[..], StatedSds);
}

/// <summary>Of the fish that are read as of one age. The sd is the standard error that the model's own spread of sizes gives.</summary>
internal sealed class SizesAtAge(
    Gear gear,
    double? timing,
    IReadOnlyList<MeasuredRecord> records,
    AgeingError error
) : SizeMeasurements("size_at_age", gear, timing, records, ErrorDistribution.Normal)
{
    // As in Stock Synthesis: a thousandth of a fish keeps the mean defined, and the sd is never quite 0.
    private const double LeastFish = 1e-3;
    private const double LeastSd = 1e-6;

    protected override (Var Expected, Var Sds) Expect(Recording recording, History history)
    {
        double Chance(MeasuredRecord record, int age) =>
            error.Chances(record.Year, record.Origin.AgeingKey)[
                age,
                error.Classes.Count(youngest => youngest < record.Age)
            ];
        Var isReadSo = Matrices.Of(Records.Count, history.Frame.Cohorts.Ages, (row, age) =>
            Chance(Records[row], age)
        );
        Var Summed(int power) =>
            RowSums(Moment(recording, history, power) * isReadSo)[..] + LeastFish / history.Parts.Units.Fish;

        Var fish = Summed(0);
        Var mean = Summed(1) / fish;
        Var sd = Sqrt(Summed(2) / fish - Square(mean)) + LeastSd;
        return (mean, sd / Records.Select(record => Math.Sqrt(record.SampleSize!.Value)).ToArray());
    }
}
