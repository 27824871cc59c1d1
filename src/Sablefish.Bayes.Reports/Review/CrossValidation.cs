using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Sampling.Importance;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>Approximate leave-one-out cross-validation of a run's models, and their stacking weights.</summary>
internal sealed class CrossValidation
{
    private readonly Scored[] models;

    private CrossValidation(Scored[] models) => this.models = models;

    /// <summary>Whether the models fit the same observations with the same weights, without which their scores cannot be compared.</summary>
    public bool Comparable =>
        models.Length > 1
        && models.All(model =>
            model.Fit.Model.DataHash == models[0].Fit.Model.DataHash
            && model.Observations.SequenceEqual(models[0].Observations)
        );

    /// <summary>Null if no model has both draws and a pointwise likelihood.</summary>
    public static CrossValidation? Of(IEnumerable<ReviewedFit> fits, int mostDraws) =>
        fits.Where(fit => fit.HasDraws).Select(fit => Score(fit, mostDraws)).OfType<Scored>().ToArray()
            is [_, ..] scored
            ? new(scored)
            : null;

    public Table Summary()
    {
        Table table = new(
            "Approximate leave-one-out cross-validation",
            "model",
            "draws",
            "observations",
            "high_k",
            "elpd_loo",
            "se",
            "p_loo",
            "elpd_diff",
            "se_diff",
            "weight",
            "stacking_weight"
        );
        double[]? stacking = Comparable ? Stacking.Weights([.. models.Select(model => model.Elpd)]) : null;
        Scored best = models.MaxBy(model => model.Elpd.Sum())!;
        foreach ((int i, Scored model) in models.Index())
        {
            (double elpd, double error) = LeaveOneOut.Total(model.Elpd);
            (double Sum, double Error)? gap = stacking is null
                ? null
                : LeaveOneOut.Total([.. model.Elpd.Zip(best.Elpd, (own, other) => own - other)]);
            table.Add(
                model.Fit.Name,
                model.Draws,
                model.Scores.Length,
                model.Scores.Count(model.IsHigh),
                elpd,
                error,
                model.Scores.Sum(score => score.Parameters),
                gap?.Sum,
                gap?.Error,
                model.Fit.Fit.Weight,
                stacking is null ? null : Math.Round(stacking[i], 4)
            );
        }

        if (models.Length > 1 && stacking is null)
            table.Notes.Add(
                "The models differ in their data or data weights, so their scores cannot be compared and there are no stacking weights."
            );
        if (models.Max(model => model.Scores.Count(model.IsHigh)) is > 0 and int high)
        {
            table.Notes.Add(
                Invariant(
                    $"Up to {high} observations of a model have a high Pareto k. Their scores are unreliable and likely too good"
                ) + (stacking is null ? "." : ", so take the stacking weights as a rough guide only.")
            );
        }
        return table;
    }

    public Table BySource()
    {
        Table table = new(
            "Leave-one-out by data source",
            "model",
            "source",
            "fleet",
            "observations",
            "high_k",
            "largest_k",
            "elpd_loo",
            "p_loo"
        );
        foreach (Scored model in models)
        {
            foreach (
                var source in model
                    .Observations.Zip(model.Scores)
                    .GroupBy(each => (each.First.Source, each.First.Fleet), each => each.Second)
            )
            {
                table.Add(
                    model.Fit.Name,
                    source.Key.Source,
                    source.Key.Fleet,
                    source.Count(),
                    source.Count(model.IsHigh),
                    source.Max(score => score.ParetoK),
                    source.Sum(score => score.Elpd),
                    source.Sum(score => score.Parameters)
                );
            }
        }
        return table;
    }

    public Table Pointwise()
    {
        Table table = new(
            "Leave-one-out by observation",
            "model",
            "source",
            "fleet",
            "sex",
            "year",
            "elpd_loo",
            "p_loo",
            "pareto_k",
            "r_eff",
            "reliable"
        );
        foreach (Scored model in models)
        {
            foreach ((Datum seen, LeaveOneOut score) in model.Observations.Zip(model.Scores))
                table.Add(
                    model.Fit.Name,
                    seen.Source,
                    seen.Fleet,
                    seen.Sex,
                    seen.Year,
                    score.Elpd,
                    score.Parameters,
                    score.ParetoK,
                    score.Efficiency,
                    !model.IsHigh(score)
                );
        }
        return table;
    }

    /// <summary>Of the model with the most weight.</summary>
    public Chart ParetoChart()
    {
        Scored model = models.MaxBy(each => each.Fit.Fit.Weight)!;
        Panel panel = new Panel(Scale.Years, "Pareto k").Horizontal(Psis.LimitOfK(model.Draws), "limit");
        foreach (
            (int i, var source) in model
                .Observations.Zip(model.Scores)
                .GroupBy(each => each.First.Source)
                .Index()
        )
            panel.Points(
                source.Key,
                i,
                source.Select(each => (double)each.First.Year),
                source.Select(each => each.Second.ParetoK)
            );
        return new(
            "pareto-k",
            $"The Pareto k of each observation of {model.Fit.Name}. One above the limit has too much influence to be scored reliably.",
            panel
        );
    }

    private static Scored? Score(ReviewedFit fit, int mostDraws)
    {
        if (PointwiseLikelihood.Of(fit) is not { Data: [_, ..] observations } likelihood)
            return null;
        ThinnedDraws sample = fit.Thin(mostDraws);
        double[][] byDraw = [.. sample.Points.Select(likelihood.At)];
        return new(
            fit,
            byDraw.Length,
            observations,
            [
                .. observations.Select(
                    (seen, i) =>
                        LeaveOneOut.Of(
                            Array.ConvertAll(byDraw, draw => draw[i]),
                            sample.Draws.Chains,
                            seen.Weight
                        )
                ),
            ]
        );
    }

    private sealed record Scored(
        ReviewedFit Fit,
        int Draws,
        IReadOnlyList<Datum> Observations,
        LeaveOneOut[] Scores
    )
    {
        public double[] Elpd { get; } = Array.ConvertAll(Scores, score => score.Elpd);

        public bool IsHigh(LeaveOneOut score) => !(score.ParetoK < Psis.LimitOfK(Draws));
    }
}
