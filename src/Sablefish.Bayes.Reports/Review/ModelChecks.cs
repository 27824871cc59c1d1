using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>The parts of a run's report that reweight its draws. They thin them, so that a run stays fast.</summary>
internal static class ModelChecks
{
    private const int PowerDraws = 1000,
        LooDraws = 400;

    public static Markup? Priors(RunView view) =>
        view.Main.Fit.Record.ModeOnly
            ? null
            : Markup.Of(
                $"""
                {PowerScaling(new(view.Main.Fit, view.Main.Model), PowerDraws, view.Run.Caveats)}
                <p><code>sablefish powerscale</code> does the same with all the draws of every model.</p>
                """
            );

    public static Finding PriorFinding(RunView view)
    {
        const string Check = "Priors";
        if (view.Main.Fit.Record.ModeOnly)
            return new(Check, null, "Not checked: their influence is measured on posterior draws.");
        PowerSensitivity power = new(new(view.Main.Fit, view.Main.Model), PowerDraws);
        return
            power.PriorsDriving(StatusInWords.Headlines(view).Select(each => each.Quantity)).ToArray()
                is [_, ..] driving
            ? new(
                Check,
                false,
                $"The status of {view.Main.Name} is sensitive to the prior on {Words.Some(driving)}."
            )
            : new(Check, true, $"No prior on a parameter drives the status of {view.Main.Name}.");
    }

    public static Markup? Predictions(RunView view) =>
        CrossValidation.Of(view.Fits.Select(fit => new ReviewedFit(fit.Fit, fit.Model)), LooDraws)
            is { } scores
            ? LeaveOneOut(scores, view)
            : null;

    public static Markup PowerScaling(ReviewedFit fit, int mostDraws, IEnumerable<string> caveats)
    {
        PowerSensitivity power = new(fit, mostDraws);
        (Table shown, Table saved) = (power.Wide(), PowerSensitivity.Long([power]));
        shown.Notes.AddRange(caveats);
        return Markup.Of(
            $"""
            {Blocks.List(power.Findings)}
            <p>Each row raises one term of the posterior of {fit.Name} to a power near 1, and shows how far each quantity's distribution
            moves. A process is the density of yearly deviations, and is not counted among all priors. {power.Key}</p>
            {Blocks.Tabulate("power-scaling", shown, saved)}
            """
        );
    }

    private static Markup LeaveOneOut(CrossValidation scores, RunView view)
    {
        Table summary = scores.Summary();
        return Markup.Of(
            $"""
            <p>How well each model predicts an observation that it was not given: a higher elpd is better. An observation is one value
            of a series or one whole composition, with landings left aside. Its density takes catchability and sd at each draw's conditional
            estimates, so the scores are approximate, and they measure interpolation, not forecasting. Stacking weights are those
            that would predict best. They never replace the agreed weights. <code>sablefish loo</code> uses all the draws.</p>
            {view.Tabulate("loo", summary, summary)}
            {view.Draw(scores.ParetoChart())}
            {Blocks.Folded(
                "By data source",
                view.Tabulate("loo-observations", scores.BySource(), scores.Pointwise())
            )}
            """
        );
    }
}
