using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>A model's fitted values and curves, read from the same recorded equations as its objective, for one thread.</summary>
internal sealed class ModelDescription : IStockDescription
{
    private const int YieldSteps = 24;

    // A selectivity that changes more often is shown in its first and last block.
    private const int MostBlocks = 8;

    private readonly AgeStructuredModel model;
    private readonly Observed[] fitted;
    private readonly Lazy<Replay> fits;
    private readonly Lazy<Replay> curves;
    private readonly Lazy<StockReader> stocks;
    private readonly Lazy<RecruitmentReader> recruitment;

    public ModelDescription(AgeStructuredModel model)
    {
        this.model = model;
        fitted = [.. model.Parts.Observations.Where(each => each.Years.Count > 0)];
        Observations = [.. fitted.SelectMany(each => each.Listed)];
        fits = new(() => new(Objective, fitted.SelectMany(each => Objective.Fits[each].Described)));
        curves = new(() =>
            new(
                Objective,
                Parts.Fleets.SelectMany(fleet => CurvesOf(fleet).Select(curve => curve.Values.ByBlock))
            )
        );
        stocks = new(model.CreateStockReader);
        recruitment = new(() => new(Objective.Point, Objective.History.Equations.Curve(Objective.LastRates)));
    }

    public IReadOnlyList<Observation> Observations { get; }

    public IReadOnlyList<ParameterInfo> Parameters =>
        [
            .. ParameterRows
                .Of(model.Parameters)
                .Concat(model.FurtherParameters)
                .OrderBy(info => info.Columns.Count > 1),
        ];

    public StatusNames? Status => Parts.Status;

    public IStockDetails Details => field ??= new StockDetails(model, Equilibria);

    private ModelParts Parts => model.Parts;

    private RecordedModel Objective => model.Objective;

    public FittedValues Fit(double[] point)
    {
        FittedWriter writer = new(Observations.Count, fits.Value.At(point));
        foreach (Observed each in fitted)
            Objective.Fits[each].Describe(writer);
        return writer.Values;
    }

    public IReadOnlyList<SelectivityCurve> Selectivity(double[] point)
    {
        TapePlayer player = curves.Value.At(point);
        return
        [
            .. Parts.Fleets.SelectMany(fleet => CurvesOf(fleet).SelectMany(curve => Read(player, curve))),
        ];
    }

    /// <summary>Until the stock is lost.</summary>
    public YieldCurve? Yield(double[] point) =>
        Equilibria(point).Curve is [Equilibrium unfished, .. Equilibrium[] fished]
            ? YieldCurve.Through(
                unfished.SpawningBiomass,
                fished.Select(at => (at.HarvestRate, at.SpawningBiomass, at.Yield))
            )
            : null;

    /// <summary>In millions.</summary>
    public RecruitmentCurve? Recruitment(double[] point, double[] spawningBiomass) =>
        Parts.Recruitment.Steepness is null
            ? null
            : new(
                spawningBiomass,
                [
                    .. recruitment
                        .Value.Recruits(point, spawningBiomass)
                        .Select(recruits => recruits * (Parts.Units.Fish / 1e6)),
                ],
                Parts.Recruitment.Lag
            );

    public IReadOnlyList<string> Inconsistencies(double[] point) => model.Inconsistencies(point);

    /// <summary>From no fishing up to five times the effort of maximum yield. There are none without a recruitment curve.</summary>
    private (RateValues Rates, Equilibrium[] Curve) Equilibria(double[] point)
    {
        FittedStock stock = stocks.Value.Read(point);
        if (double.IsNaN(stock.Msy.Effort))
            return (stock.Reference.Rates, []);

        // A yield that rises for ever is all but level by an effort of 20. The steps are closest where the curve bends.
        double best = double.IsInfinity(stock.Msy.Effort) ? 20 : stock.Msy.Effort;
        PerRecruit perRecruit = stocks.Value.Equilibria.Under(stock.Reference with { Recruits = null });
        IEnumerable<double> efforts = Enumerable
            .Range(0, YieldSteps + 1)
            .Select(step => best * Math.Pow(step / 8.0, 1.5));
        return (stock.Reference.Rates, [.. efforts.Select(perRecruit.At)]);
    }

    private IEnumerable<Curve> CurvesOf(Fleet fleet)
    {
        const string ByLength = "Length (cm)";
        Recording recording = Objective.Recording;
        yield return new(fleet.Name, "Age", Parts.Frame.Cohorts.Axis, fleet.Selectivity.In(recording));
        if ((fleet.Selectivity as ShapedSelectivity)?.AtLength(recording) is { } atLength)
            yield return new(fleet.Name, ByLength, new(Parts.Biology.Lengths!.Midpoints, Sexes: 1), atLength);
        if (fleet.Gear is { AtLength: { } selected, Key: { } key })
            yield return new(fleet.Name, ByLength, key.Axis, selected.In(recording));
        if (fleet.Gear?.Retention is { } retention)
            yield return new(
                $"{fleet.Name} retention",
                ByLength,
                fleet.Gear.Key!.Axis,
                retention.Kept.In(recording)
            );
    }

    private IEnumerable<SelectivityCurve> Read(TapePlayer player, Curve curve)
    {
        Frame frame = Parts.Frame;
        (string name, string by, Axis axis, Yearly values) = curve;
        int[] starts = [.. values.Starts.Where(start => start < frame.Years)];
        foreach (
            int block in starts.Length > MostBlocks
                ? [0, starts.Length - 1]
                : Enumerable.Range(0, starts.Length)
        )
        {
            int last = block + 1 < starts.Length ? frame.FirstYear + starts[block + 1] - 1 : frame.LastYear;
            string label =
                starts.Length == 1 ? name
                : frame.FirstYear + starts[block] == last ? Invariant($"{name} {last}")
                : Invariant($"{name} {frame.FirstYear + starts[block]}-{last}");
            double[] row = player.Row(values.ByBlock, block).ToArray();
            foreach ((int sex, double[] own) in row.Chunk(axis.Points.Length).Index())
                yield return new(label, axis.Sexes == 1 ? Sex.Both : (Sex)sex, by, axis.Points, own);
        }
    }

    private sealed record Curve(string Name, string By, Axis Axis, Yearly Values);
}
