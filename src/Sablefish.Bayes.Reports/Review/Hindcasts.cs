using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>How well each peel forecasts the index values that it did not see, beside a forecast of no change.</summary>
/// <param name="forecasts">Each with whether its peel converged, and is credible.</param>
internal sealed class Hindcasts(
    IReadOnlyList<(IndexForecast Forecast, bool Converged, bool Credible)> forecasts
)
{
    private const int YearsAhead = 3,
        Draws = 200;

    private const int FewestToJudge = 3;

    public bool IsEmpty => forecasts.Count == 0;

    /// <summary>Of the forecasts one year ahead.</summary>
    public Finding Finding
    {
        get
        {
            const string Check = "Hindcasts";
            (string Index, int Count, double Mase)[] scores =
            [
                .. forecasts
                    .Select(each => each.Forecast)
                    .Where(each => each.Year == each.LastYear + 1)
                    .GroupBy(each => each.Fleet)
                    .Select(index =>
                        (
                            index.Key,
                            index.Count(),
                            Error(index, each => each.Predicted) / Error(index, each => each.Naive)
                        )
                    ),
            ];
            if (scores.Length == 0)
                return new(Check, null, "Not checked: no peel forecasts an index one year ahead.");
            string[] listed =
            [
                .. scores.Select(each =>
                    FormattableString.Invariant($"{each.Mase:F2} for {each.Index} (n = {each.Count})")
                ),
            ];
            bool[] beatsNaive =
            [
                .. scores.Where(each => each.Count >= FewestToJudge).Select(each => each.Mase < 1),
            ];
            return new(
                Check,
                beatsNaive.Length == 0 ? null : !beatsNaive.Contains(false),
                $"A year ahead, the model's error as a multiple of that of a forecast of no change (MASE) is {Words.Some(listed)}."
            );
        }
    }

    public static Hindcasts Of(IEnumerable<ReviewedFit> peels, ReviewedFit full) =>
        new([
            .. from peel in peels
            where peel.Fit.Record.Succeeded
            from forecast in peel.Rules.Hindcast(
                full.Rules,
                () => peel.HasDraws ? peel.Thin(Draws).Points : [peel.ReadMode()],
                YearsAhead
            )
            select (forecast, peel.Fit.Record.Succeeded, Credibility.Doubt(peel, full) is null),
        ]);

    public Table Forecasts()
    {
        Table table = new(
            "Hindcasts",
            "index",
            "last_year",
            "year",
            "observed",
            "predicted",
            "naive",
            "converged",
            "credible"
        );
        foreach ((IndexForecast each, bool converged, bool credible) in forecasts)
            table.Add(
                each.Fleet,
                each.LastYear,
                each.Year,
                each.Observed,
                each.Predicted,
                each.Naive,
                converged,
                credible
            );
        return table;
    }

    /// <summary>Errors are of logarithms. The scaled error is the model's mean absolute error over the naive forecast's.</summary>
    public Table Skill()
    {
        Table table = new(
            "Hindcast skill",
            "index",
            "years_ahead",
            "forecasts",
            "bias",
            "error",
            "naive_error",
            "mase",
            "skill",
            "converged",
            "credible"
        );
        foreach (
            var same in forecasts
                .GroupBy(each => (each.Forecast.Fleet, Ahead: each.Forecast.Year - each.Forecast.LastYear))
                .OrderBy(same => same.Key.Fleet, StringComparer.Ordinal)
                .ThenBy(same => same.Key.Ahead)
        )
        {
            double[] errors =
            [
                .. same.Select(each => Math.Log(each.Forecast.Predicted / each.Forecast.Observed)),
            ];
            double error = Error(same.Select(each => each.Forecast), each => each.Predicted);
            double naive = Error(same.Select(each => each.Forecast), each => each.Naive);
            table.Add(
                same.Key.Fleet,
                same.Key.Ahead,
                errors.Length,
                errors.Average(),
                error,
                naive,
                error / naive,
                1 - error / naive,
                same.All(each => each.Converged),
                same.All(each => each.Credible)
            );
        }
        return table;
    }

    public Part Part(IReadOnlyList<ReviewedFit> fits) =>
        new(
            "hindcasts",
            "Hindcasts of the indices",
            Markup.Of(
                $"""
                <p>Each peel is projected with the real landings and with recruits on the curve, and forecasts the index values that it did not see.
                The naive forecast is the last value that it did see. Errors are of logarithms, and MASE is the model's mean absolute error over
                the naive forecast's. Skill is 1 less MASE: above 0, the model forecasts better. A few forecasts give only a rough score.</p>
                {Blocks.Tabulate("hindcast-skill", Skill())}
                {Overlays.Draw(
                    "hindcasts",
                    "Each peel's forecasts, joined by a line, and the values observed.",
                    1,
                    Panels(),
                    fits
                )}
                {Blocks.Folded("The forecasts", Blocks.Tabulate("hindcasts", Forecasts()))}
                """
            )
        );

    private static double Error(IEnumerable<IndexForecast> all, Func<IndexForecast, double> forecast) =>
        all.Average(each => Math.Abs(Math.Log(forecast(each) / each.Observed)));

    private IEnumerable<Panel> Panels() =>
        forecasts
            .Select(each => each.Forecast)
            .GroupBy(each => each.Fleet)
            .Select(index =>
            {
                var panel = new Panel(Scale.Years, Scale.FromZero("Index"), index.Key);
                foreach (IGrouping<int, IndexForecast> peel in index.GroupBy(each => each.LastYear))
                    panel.Line(
                        null,
                        ((Ink)0).Thin,
                        peel.Select(each => (double)each.Year),
                        peel.Select(each => each.Predicted)
                    );
                IndexForecast[] next = [.. index.Where(each => each.Year == each.LastYear + 1)],
                    years = [.. index.DistinctBy(each => each.Year)];
                return panel
                    .Points(
                        "forecast one year ahead",
                        0,
                        next.Select(each => (double)each.Year),
                        next.Select(each => each.Predicted)
                    )
                    .Points(
                        "observed",
                        Ink.Black,
                        years.Select(each => (double)each.Year),
                        years.Select(each => each.Observed)
                    );
            });
}
