using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Forecasting;
using Sablefish.Bayes.Status;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>A model, its weight in an ensemble, and some of its draws.</summary>
internal sealed record DrawnModel(AgeStructuredModel Model, double Weight, IReadOnlyList<double[]> Points);

/// <summary>One draw in a forecast. The draws of a model share its forecaster.</summary>
internal sealed record DrawnStock(
    Forecaster Forecaster,
    double Weight,
    ForecastStock Stock,
    PolicyPoints Points
)
{
    /// <summary>The forecaster, with this stock's year open.</summary>
    public Forecaster Open(double luck = 1)
    {
        Forecaster.Open(Stock, luck);
        return Forecaster;
    }

    /// <summary>What comes of these quotas, and the draw a year later.</summary>
    public (YearCatch Taken, DrawnStock Next) Take(IReadOnlyList<Quota?> quotas, double maxF, double luck = 1)
    {
        YearCatch taken = Open(luck).Taking(quotas, maxF);
        return (taken, this with { Stock = Forecaster.Close(taken.F) });
    }
}

/// <summary>The draws of all the models of a run, at the end of their history. Values are given one for each draw, in order.</summary>
internal sealed class DrawnStocks
{
    private readonly IReadOnlyList<DrawnModel> models;

    /// <exception cref="InvalidModelException">The rule does not suit a model, or the models do not suit each other.</exception>
    public DrawnStocks(IReadOnlyList<DrawnModel> models, HarvestPolicy policy)
    {
        this.models = models;
        Parts = models[0].Model.Parts;
        if (
            models.Any(each =>
                each.Model.LastYear != Parts.Frame.LastYear
                || !Names(each.Model.Parts).SequenceEqual(Fisheries)
            )
        )
            throw new InvalidModelException(
                "the models differ in their last year or their fisheries, so they have no one forecast."
            );

        All = [.. models.SelectMany(model => DrawsOf(model, policy))];
        int lacking = All.Count(draw =>
            !(draw.Points.Anchor > 0) || double.IsNaN(draw.Points.TargetF + draw.Points.LimitF)
        );
        if (lacking > 0)
            throw new NoAdviceException(
                Invariant(
                    $"the rule's reference points do not exist in {lacking} of {All.Count} draws, so there is no advice."
                )
            );
    }

    public IReadOnlyList<DrawnStock> All { get; }

    /// <summary>Of the first model. The others have the same units, last year and fisheries.</summary>
    public ModelParts Parts { get; }

    public IReadOnlyList<string> Fisheries => Names(Parts);

    public WeightedDraws Pool(IEnumerable<double> values)
    {
        double[] all = [.. values];
        List<(double, double[])> byModel = [];
        int start = 0;
        foreach (DrawnModel model in models)
        {
            byModel.Add((model.Weight, all[start..(start + model.Points.Count)]));
            start += model.Points.Count;
        }
        return new(byModel);
    }

    public double Median(IEnumerable<double> values) => Pool(values).Quantile(0.5);

    public double Mean(IEnumerable<double> values) =>
        All.Zip(values, (draw, value) => draw.Weight * value).Sum() / All.Sum(draw => draw.Weight);

    public double Chance(IEnumerable<bool> events) => Mean(events.Select(happens => happens ? 1.0 : 0));

    /// <summary>Each fishery's share of some catches. Where there are none, it has its usual share.</summary>
    public double[] Shares(IReadOnlyList<double[]> catches)
    {
        double[] means = [.. Fisheries.Select((_, g) => Mean(catches.Select(byFishery => byFishery[g])))];
        return means.Sum() > 0
            ? FleetShares.Of(means)
            : [.. Parts.Fisheries.Select(fishery => fishery.Share)];
    }

    private static string[] Names(ModelParts parts) => [.. parts.Fisheries.Select(fishery => fishery.Name)];

    private static IEnumerable<DrawnStock> DrawsOf(DrawnModel drawn, HarvestPolicy policy)
    {
        StockReader reader = drawn.Model.CreateStockReader();
        Forecaster forecaster = new(drawn.Model.Objective);
        return from point in drawn.Points
            let stock = ForecastStock.Of(reader.Read(point), drawn.Model.LastYear)
            select new DrawnStock(
                forecaster,
                drawn.Weight / drawn.Points.Count,
                stock,
                policy.PointsOf(forecaster, stock)
            );
    }
}
