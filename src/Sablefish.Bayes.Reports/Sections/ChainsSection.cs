using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>How the chains mixed: over all variables, and then in the main model and in any that did not converge.</summary>
internal static class ChainsSection
{
    private const int TraceDraws = 200,
        RankBins = 20;

    public static Markup? Build(RunView view)
    {
        FitView[] sampled = [.. view.Fits.Where(fit => fit.Draws is not null)];
        if (sampled.Length == 0)
            return null;
        Mixing[] all = [.. sampled.SelectMany(fit => fit.Mixing)];
        Panel Spread(string title, Func<Mixing, double> value, double limit) =>
            new Panel(title, new Scale("Variables") { Min = 0, Whole = true })
                .Histogram(null, 0, all.Select(value), 30)
                .Vertical(limit, "Limit", 1);
        double least = Verdict.MinEssPerChain * sampled[0].Draws!.Chains;
        var spread = new Chart(
            "mixing",
            "R-hat and effective sample sizes (ESS) of every variable of every model. R-hat must be below its limit, and ESS above.",
            Spread("R-hat", each => each.Rhat, Verdict.MaxRhat),
            Spread("Bulk ESS", each => each.EssBulk, least),
            Spread("Tail ESS", each => each.EssTail, least)
        );
        FitView first = sampled.Contains(view.Main) ? view.Main : sampled[0];
        return Markup.Of(
            $"""
            {view.Draw(spread with { Columns = 3 })}
            {sampled.Where(fit => fit == first || !fit.Fit.Record.Converged).Select(fit =>
                view.Draw(Chains(fit))
            )}
            """
        );
    }

    /// <summary>For each chain, how many of its draws fall in each equal share of the ranks of all draws.</summary>
    public static double[][] RankCounts(double[] draws, int chains, int bins)
    {
        int[] order = [.. Enumerable.Range(0, draws.Length)];
        Array.Sort((double[])draws.Clone(), order);
        double[][] counts = [.. Enumerable.Range(0, chains).Select(_ => new double[bins])];
        for (int rank = 0; rank < order.Length; rank++)
            counts[order[rank] / (draws.Length / chains)][(long)rank * bins / order.Length]++;
        return counts;
    }

    private static Chart Chains(FitView fit)
    {
        Draws draws = fit.Draws!;
        double[] iterations = Distribution.Thin([.. Enumerable.Range(1, draws.Iterations)], TraceDraws);
        double[] ranks = Distribution.Steps(0.5 / RankBins, 1 - 0.5 / RankBins, RankBins);
        Panel[] Of(string name)
        {
            var trace = new Panel(new Scale("Draw") { Whole = true }, "Value", name);
            var rank = new Panel(
                new Scale("Rank among all draws, as a share") { Min = 0, Max = 1 },
                Scale.FromZero("Draws"),
                $"{name}: ranks"
            );
            double[][] counts = RankCounts(draws.Column(name), draws.Chains, RankBins);
            for (int chain = 0; chain < draws.Chains; chain++)
            {
                (string label, Ink ink) = (Invariant($"Chain {chain + 1}"), chain);
                rank.Line(label, ink, ranks, counts[chain]);
                double[] thinned = Distribution.Thin(
                    draws[name].Slice(chain * draws.Iterations, draws.Iterations),
                    TraceDraws
                );
                trace.Line(label, ink with { Thickness = 0.8 }, iterations, thinned);
            }
            return [trace, rank.Horizontal((double)draws.Iterations / RankBins, "Even ranks")];
        }

        string caption =
            $"Thinned traces and rank plots of {fit.Name}, including the variables with the largest R-hat and the least ESS. "
            + "lp__ is the log density. Chains that agree overlap, and their ranks are level.";
        return new($"chains_{fit.Name}", caption, [.. fit.Traced.SelectMany(Of)]) { PanelHeight = 170 };
    }
}
