using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Views;

/// <summary>What the report shows of one model, worked out once.</summary>
internal sealed class FitView
{
    /// <summary>How many evenly spaced draws are run through the model for its bands.</summary>
    private const int BandDraws = 200;

    private const int YieldDraws = 20;

    // Such as landed and released, under two ageing keys. Ages by length have many more.
    private const int MostKindsOfSample = 8;

    /// <param name="fit">The finished fit.</param>
    /// <param name="model">The model that it is a fit of.</param>
    /// <param name="mode">Its mode.</param>
    /// <param name="ink">Its look in every figure.</param>
    /// <param name="inDetail">Whether it is the model that is drawn where there is room for one only.</param>
    public FitView(PublishedFit fit, ConfiguredModel model, double[] mode, Ink ink, bool inDetail)
    {
        (Fit, Model, Ink) = (fit, model, ink with { InFront = inDetail });
        IStockDescription? description = model.Model.Describe();
        (Observations, Parameters, Status) = (
            description?.Observations ?? [],
            description?.Parameters ?? [],
            description?.Status
        );
        Objective = model.Model.CreateObjectiveParts()(mode);
        Mode = model.Model.ParameterNames.Zip(mode).ToDictionary();
        Series = YearlySeries.Of(fit.Record.Estimates);
        Mixing = fit.ReadMixing();

        double[][] points = [mode];
        if (!fit.Record.ModeOnly)
            Draws = ReadDraws(inDetail, ref points);
        Points = points;
        ModePoint = mode;
        AtMode = description?.Fit(mode) ?? new([], [], []);
        if (description is null)
            return;
        Inconsistencies = description.Inconsistencies(mode);
        (Selectivity, Yield) = (description.Selectivity(mode), description.Yield(mode));
        if (!inDetail)
            return;

        Predictive = PredictiveIntervals.Of(Observations, points.Select(description.Fit));
        IReadOnlyList<SelectivityCurve>[] curves = Array.ConvertAll(points, description.Selectivity);
        SelectivitySpread =
        [
            .. Selectivity.Select(
                (_, i) => Distribution.Envelope(Array.ConvertAll(curves, each => each[i].Y))
            ),
        ];
        if (Draws is not null)
            YieldByDraw =
            [
                .. points
                    .Chunk(BandDraws / YieldDraws)
                    .Select(some => description.Yield(some[0]))
                    .OfType<YieldCurve>(),
            ];
        double largest = Biomass?.Values.Max() ?? double.NaN;
        double[] biomass = Distribution.Steps(0, 1.1 * largest, 48);
        if (!double.IsFinite(largest) || description.Recruitment(mode, biomass) is not { } recruitment)
            return;
        double[][] recruits = Array.ConvertAll(points, point =>
            description.Recruitment(point, biomass)!.Recruits
        );
        Recruitment = (recruitment, Distribution.Envelope(recruits));
    }

    public PublishedFit Fit { get; }

    public ConfiguredModel Model { get; }

    public string Name => Fit.Name;

    public Ink Ink { get; }

    public IReadOnlyDictionary<string, double> Mode { get; }

    /// <summary>At the mode.</summary>
    public ObjectiveParts Objective { get; }

    /// <summary>Every draw of the columns that are drawn. Null for a fit at the mode only.</summary>
    public Draws? Draws { get; }

    public double[] ModePoint { get; }

    /// <summary>Evenly spaced draws of the main model's parameters. Otherwise, the mode alone.</summary>
    public IReadOnlyList<double[]> Points { get; }

    public IReadOnlyList<Mixing> Mixing { get; }

    public StatusNames? Status { get; }

    public IReadOnlyList<ParameterInfo> Parameters { get; }

    public IReadOnlyList<YearlySeries> Series { get; }

    public IReadOnlyList<Observation> Observations { get; }

    public FittedValues AtMode { get; }

    /// <summary>Of the main model only, as is all that runs draws through the model.</summary>
    public PredictiveIntervals? Predictive { get; }

    /// <summary>At the mode.</summary>
    public IReadOnlyList<SelectivityCurve> Selectivity { get; } = [];

    /// <summary>At the mode.</summary>
    public IReadOnlyList<string> Inconsistencies { get; } = [];

    public IReadOnlyList<Spread> SelectivitySpread { get; } = [];

    /// <summary>At the mode.</summary>
    public YieldCurve? Yield { get; }

    public IReadOnlyList<YieldCurve> YieldByDraw { get; } = [];

    public (RecruitmentCurve Curve, Spread Spread)? Recruitment { get; }

    /// <summary>The log density, the first parameter, the last biomass, and whatever mixed worst.</summary>
    public IReadOnlyList<string> Traced
    {
        get
        {
            if (Fit.Record.Verdict is not { } verdict)
                return [];
            string[] worst = [verdict.WorstRhat.Name, verdict.LeastBulkEss.Name, verdict.LeastTailEss.Name];
            string?[] wanted = ["lp__", Model.Model.ParameterNames[0], Status?.Biomass, .. worst];
            return
            [
                .. wanted
                    .OfType<string>()
                    .Where(name => name == "lp__" || Mode.ContainsKey(name) || this[name] is not null)
                    .Distinct(),
            ];
        }
    }

    public StockHistory History => field ??= new(Fit, Model, Status);

    public YearlySeries? Biomass => SeriesNamed(Status?.Series.Biomass ?? "spawning_biomass");

    public Estimate? this[string quantity] =>
        Fit.Record.Estimates.FirstOrDefault(estimate => estimate.Quantity == quantity);

    /// <summary>For one thread. Null if the model has none.</summary>
    public IStockDetails? CreateDetails() => Model.Model.Describe()?.Details;

    public YearlySeries? SeriesNamed(string name) => Series.FirstOrDefault(series => series.Name == name);

    /// <summary>A residual at the mode, in standard deviations.</summary>
    public double Standardised(int observation) => AtMode.Residual[observation] / AtMode.Sd[observation];

    /// <summary>The places of the observations of each source, fleet and sex, and of each of their few kinds of sample.</summary>
    public IEnumerable<(Observation First, int[] Places)> Sets() =>
        Enumerable
            .Range(0, Observations.Count)
            .GroupBy(i => (Observations[i].Source, Observations[i].Fleet, Observations[i].Sex))
            .SelectMany(set =>
                IsMixed([.. set])
                && set.GroupBy(i => Observations[i].Sample).ToArray()
                    is { Length: <= MostKindsOfSample } kinds
                    ? kinds.Select(kind => (Observations[kind.First()], kind.ToArray()))
                    : [(Observations[set.First()] with { Sample = null }, set.ToArray())]
            );

    /// <summary>The mean age or length in each year of a set of compositions, at the mode.</summary>
    public IEnumerable<(int Year, MeanClass Mean)> MeansByYear(int[] places) =>
        places
            .GroupBy(i => Observations[i].Year)
            .OrderBy(year => year.Key)
            .Select(year => (year.Key, SampleBins.Mean(Observations, AtMode, year)));

    /// <summary>Whether a year of a set has several kinds of sample, such as the ages of each length, which make no one series.</summary>
    public bool IsMixed(int[] places) =>
        places
            .GroupBy(i => Observations[i].Year, i => Observations[i].Sample)
            .Any(year => year.Distinct().Count() > 1);

    private Draws ReadDraws(bool inDetail, ref double[][] points)
    {
        IReadOnlyList<string> names = Model.Model.ParameterNames;
        IEnumerable<string> Yearly(string name) => SeriesNamed(name)?.Columns ?? [];
        HashSet<string> kept =
        [
            .. Traced,
            .. Fit
                .Record.Estimates.Where(estimate => estimate.Kind == QuantityKind.Status)
                .Select(estimate => estimate.Quantity),
            .. Parameters
                .Where(each => each.Columns.Count == 1 || (inDetail && each.Name == YearlySeries.Deviations))
                .SelectMany(each => each.Columns),
            .. inDetail && Status is not null
                ? Yearly(Status.Series.Biomass).Concat(Yearly(Status.Series.Harvest))
                : [],
        ];
        if (!inDetail)
            return Fit.ReadDraws(kept);
        Draws all = Fit.ReadDraws(kept.Union(names).ToHashSet());
        double[][] thinned = [.. names.Select(name => Distribution.Thin(all[name], BandDraws))];
        points =
        [
            .. Enumerable
                .Range(0, thinned[0].Length)
                .Select(draw => Array.ConvertAll(thinned, column => column[draw])),
        ];
        return all;
    }
}
