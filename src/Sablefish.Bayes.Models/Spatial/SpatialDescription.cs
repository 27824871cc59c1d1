using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The model's fitted values and curves, read from the same recorded equations as its objective.</summary>
internal sealed class SpatialDescription(SpatialLayout layout, SpatialObjective model) : IStockDescription
{
    private readonly Lazy<Replay> fits = new(() =>
        new(model, model.Fits.SelectMany(fit => fit.Described).Append(0))
    );
    private readonly Lazy<Replay> curves = new(() => new(model, model.History.Selectivity.Heights));

    public IReadOnlyList<Observation> Observations { get; } =
    [
        .. from index in layout.Indices
        select new Observation("index", layout.Data.Fleets[index.Fleet].Name, index.Year, index.Value, ""),
        .. from series in model.Ages
        from sample in series.Samples
        from bin in sample.Proportions.Index()
        select new Observation(
            "age",
            layout.Data.Fleets[sample.Fleet].Name,
            sample.Year,
            bin.Item,
            "proportion",
            Scatter.Counts
        )
        {
            Class = sample.FirstAge + bin.Index,
            SampleSize = sample.SampleSize,
        },
    ];

    public IReadOnlyList<ParameterInfo> Parameters =>
        [.. ParameterRows.Of(layout.Declared.Set).SelectMany(WithEffectiveSize)];

    public IStockDetails Details { get; } = new SpatialDetails(layout, model);

    public FittedValues Fit(double[] point)
    {
        FittedWriter writer = new(Observations.Count, fits.Value.At(point));
        foreach (IRecordedFit fit in model.Fits)
            fit.Describe(writer);
        return writer.Values;
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point)
    {
        TapePlayer player = curves.Value.At(point);
        double[] ages = [.. Enumerable.Range(0, layout.Biology.Ages).Select(age => (double)age)];
        SelectivityCurve Read(SpatialCurve curve, Var heights) =>
            curve.IsByLength
                ? new(curve.Name, Sex.Both, "Length (cm)", layout.Biology.Midpoints, player.Read(heights))
                : new(curve.Name, Sex.Both, "Age", ages, player.Read(heights));
        return [.. layout.Data.Curves.Zip(model.History.Selectivity.Heights, Read)];
    }

    /// <summary>After a fleet's theta comes the number of fish that a multinomial sample would need to say as much as its own.</summary>
    private IEnumerable<ParameterInfo> WithEffectiveSize(ParameterInfo row)
    {
        yield return row;
        foreach (
            int fleet in layout.AgeFleets.Where(fleet =>
                row.Name == $"theta_{layout.Data.Fleets[fleet].Name}"
            )
        )
        {
            double size = layout
                .Ages.Where(sample => sample.Fleet == fleet)
                .Average(sample => sample.SampleSize);
            double Effective(double theta) => (1 + theta * size) / (1 + theta);
            yield return new(
                $"effective_n_{layout.Data.Fleets[fleet].Name}",
                Invariant($"effective size of its mean sample of {size:F0} fish")
            )
            {
                Columns = row.Columns,
                Natural = value => Effective(row.Natural(value)),
                Value = row.Value is double known ? Effective(known) : null,
                Note = "follows from theta",
            };
        }
    }
}
