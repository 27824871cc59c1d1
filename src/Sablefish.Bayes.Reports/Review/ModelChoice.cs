using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>
/// The sensitivity cases that move the stock's status further than its interval reaches. A case at the mode cannot be set against a
/// posterior, so it is taken as a multiple of the study's own reference, and the run's estimate is multiplied by that.
/// </summary>
internal sealed class ModelChoice
{
    public const string Check = "Choice of model";

    private readonly RunView view;
    private readonly IReadOnlyList<ReviewedFit> fits;
    private readonly Estimate[] judged;
    private readonly Shift[] shifts;

    /// <param name="view">The run.</param>
    /// <param name="fits">Those of a sensitivity study, with the reference first.</param>
    public ModelChoice(RunView view, IReadOnlyList<ReviewedFit> fits)
    {
        this.view = view;
        this.fits = fits;
        ReviewedFit reference = fits[0];
        FitView? inRun = view.Fits.FirstOrDefault(fit => fit.Name == reference.Name);
        judged =
        [
            .. from headline in StatusInWords.Headlines(view)
            let own = inRun?[headline.Quantity] ?? reference.Find(headline.Quantity)
            where own is not null && reference.Find(own.Quantity)?.Value > 0
            where double.IsFinite(YearlySeries.Interval(own).Upper)
            select own,
        ];
        shifts =
        [
            .. from fit in fits.Skip(1)
            where fit.Fit.Record.Succeeded
            from own in judged
            let factor = fit.Find(own.Quantity)?.Value / reference.Find(own.Quantity)!.Value
            where factor is not null
            select new Shift(fit, own, factor.Value),
        ];
    }

    public Finding Finding
    {
        get
        {
            int compared = shifts.DistinctBy(shift => shift.Case).Count();
            int others = fits.Count - 1 - compared;
            string rest =
                others == 0 ? "" : Invariant($" {others} more did not converge, or end in another year.");
            if (compared == 0)
                return new(Check, null, $"No case could be compared with {fits[0].Name}.{rest}");

            // The first page names each case once, by the quantity that it moves most.
            string[] named =
            [
                .. Outweighing
                    .DistinctBy(shift => shift.Case)
                    .Select(shift =>
                        $"{shift.Case.Name} ({shift.Own.Quantity} {shift.Change}{(IsCredible(shift) ? "" : ", not credible")})"
                    ),
            ];
            return named.Length == 0
                ? new(
                    Check,
                    true,
                    Invariant(
                        $"The status stays within its 95% interval in {compared} of {compared} cases.{rest}"
                    )
                )
                : new(
                    Check,
                    false,
                    Invariant(
                        $"The status moves beyond its 95% interval in {named.Length} of {compared} cases: {Words.Some(named)}.{rest}"
                    )
                );
        }
    }

    private Shift[] Outweighing =>
        [
            .. shifts
                .Where(shift => shift.Outweighs)
                .OrderByDescending(IsCredible)
                .ThenByDescending(shift => Math.Abs(Math.Log(shift.Factor))),
        ];

    /// <summary>Null where no case outweighs an interval.</summary>
    public Markup? Build()
    {
        Shift[] outweighing = Outweighing;
        if (outweighing.Length == 0)
            return null;

        string name = fits[0].Name;
        Table shown = new(
            "Cases that outweigh the interval",
            "case",
            "quantity",
            "in the case",
            $"95% interval of {name}",
            "change",
            "what it assumes"
        );
        Table saved = new(shown.Title, "case", "quantity", "value", "q025", "q975", "factor", "credible");
        foreach (Shift shift in outweighing)
        {
            (double lower, double upper) = YearlySeries.Interval(shift.Own);
            bool credible = IsCredible(shift);
            string label = shift.Case.Model.Label + (credible ? "" : " (NOT CREDIBLE)");
            shown.Add(
                shift.Case.Name,
                shift.Own.Quantity,
                Words.Number(shift.Value),
                $"{Words.Number(lower)} to {Words.Number(upper)}",
                shift.Change,
                label
            );
            saved.Add(shift.Case.Name, shift.Own.Quantity, shift.Value, lower, upper, shift.Factor, credible);
        }

        ReviewedFit[] upward = [.. outweighing.Select(shift => shift.Case).Distinct().Reverse()];
        Panel Of(Estimate own)
        {
            (double lower, double upper) = YearlySeries.Interval(own);
            Scale cases = Scale.Of([.. upward.Select(fit => fit.Name)]);
            double[] rows = [cases.Min!.Value, cases.Max!.Value];
            Shift[] ofQuantity = Array.FindAll(shifts, shift =>
                shift.Own == own && upward.Contains(shift.Case)
            );
            return new Panel(Words.WithUnit(own.Quantity, own.Unit), cases)
                .Band(
                    $"95% interval of {name}",
                    Ink.Grey,
                    [lower, upper],
                    [rows[0], rows[0]],
                    [rows[1], rows[1]]
                )
                .Vertical(own.Value, name)
                .Points(
                    "Case",
                    1,
                    ofQuantity.Select(shift => shift.Value),
                    ofQuantity.Select(shift => (double)Array.IndexOf(upward, shift.Case))
                );
        }
        Chart chart = new(
            "model_choice",
            "The cases that move the status beyond an interval.",
            [.. judged.Select(Of)]
        )
        {
            PanelHeight = 90 + 18 * upward.Length,
        };
        return Markup.Of(
            $"""
            <p>An interval takes its model's assumptions as true. Each of these cases changes some, and moves the status further than the
            interval of {name} reaches. Its value is that of {name}, changed in the same proportion as between their two fits in the
            sensitivity study.</p>
            {view.Draw(chart)}
            {view.Tabulate("model_choice", shown, saved)}
            """
        );
    }

    private bool IsCredible(Shift shift) => Credibility.Doubt(shift.Case, fits[0]) is null;

    private sealed record Shift(ReviewedFit Case, Estimate Own, double Factor)
    {
        public double Value => Own.Value * Factor;

        public string Change => Invariant($"{Factor - 1:+0%;-0%;0%}");

        public bool Outweighs =>
            YearlySeries.Interval(Own) is (double lower, double upper) && (Value < lower || Value > upper);
    }
}
