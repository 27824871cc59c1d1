using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Calibrating;

/// <summary>The verdict of simulation-based calibration (Talts et al. 2018) on some fits, with its tables and its page.</summary>
internal sealed class Calibration
{
    /// <summary>The chance that a correct sampler fails, shared among the quantities.</summary>
    public const double Level = 0.01;

    // More than this share of fits without sound draws could hide a fault in the very cases that are hard.
    private const double MostUnsound = 0.05;
    private const int Bins = 10,
        Plotted = 12,
        FewFits = 100;

    private readonly IReadOnlyList<TrialFit> fits;

    public Calibration(IReadOnlyList<TrialFit> fits)
    {
        this.fits = fits;
        Quantities =
        [
            .. fits.SelectMany(fit => fit.Ranks)
                .GroupBy(rank => rank.Key, rank => rank.Value)
                .Select(ranks => new Ranked(ranks.Key, [.. ranks], RankTest.Of([.. ranks], TrialFit.Draws))),
        ];
    }

    public IReadOnlyList<Ranked> Quantities { get; }

    public IEnumerable<Ranked> Uneven => LeastEvenFirst.Where(IsUneven);

    public bool Passed => !Uneven.Any() && Failed + Unconverged <= MostUnsound * fits.Count;

    public IReadOnlyList<string> Verdict =>
        [
            Passed ? "Calibration passed." : "CALIBRATION FAILED.",
            Invariant(
                $"Of {fits.Count} fits, {Failed} failed, and {Unconverged} more did not converge but are ranked. "
            ) + Invariant($"At most {MostUnsound:P0} may do either."),
            Invariant(
                $"Each of {Quantities.Count} quantities must have a p-value above {Level} / {Quantities.Count}."
            ),
            .. Passed && fits.Count < FewFits
                ? [$"With fewer than {FewFits} fits, a pass says little. Raise --fits."]
                : Array.Empty<string>(),
            .. Uneven
                .Take(5)
                .Select(quantity => $"The posterior of {quantity.Name} is {quantity.Test.Shape}."),
            .. fits.Select(fit => fit.Failure).OfType<string>().Distinct().Take(5),
        ];

    private int Failed => fits.Count(fit => fit.Failure is not null);

    private int Unconverged => fits.Count(fit => fit is { Converged: false, Failure: null });

    private IEnumerable<Ranked> LeastEvenFirst => Quantities.OrderBy(quantity => quantity.Test.PValue);

    /// <summary>The quantities with the least even ranks come first.</summary>
    public Table Summary(int most = int.MaxValue)
    {
        Table table = new("Uniformity of ranks", "quantity", "fits", "p_value", "slope", "bowl", "uniform");
        foreach (Ranked quantity in LeastEvenFirst.Take(most))
            table.Add(
                quantity.Name,
                quantity.Ranks.Length,
                quantity.Test.PValue,
                quantity.Test.Slope,
                quantity.Test.Bowl,
                !IsUneven(quantity)
            );
        return table;
    }

    public Table Ranks()
    {
        Table table = new("Ranks", "fit", "quantity", "rank", "converged");
        foreach ((int i, TrialFit fit) in fits.Index())
        {
            foreach ((string quantity, int rank) in fit.Ranks)
                table.Add(i + 1, quantity, rank, fit.Converged);
        }

        return table;
    }

    public Page Page(string model, IReadOnlyList<string> differences)
    {
        // A fit ranks the status quantities first, and the log likelihood last.
        IEnumerable<Ranked> headline = Quantities.Take(Plotted - 1).Concat(Quantities.TakeLast(1));
        Part[] parts =
        [
            new("verdict", "Verdict", Passed ? Blocks.List(Verdict) : Blocks.Alerts(Verdict)),
            new("variant", "The model that was calibrated", Blocks.List(differences)),
            new(
                "ranks",
                "Ranks",
                Markup.Of(
                    $"""
                    {Plot("ranks-status", "the status quantities and the log likelihood", headline)}
                    {Plot(
                        "ranks-least-even",
                        "the quantities whose ranks are least even",
                        LeastEvenFirst.Take(Plotted)
                    )}
                    {Blocks.Folded("Every quantity", Blocks.Tabulate(Summary()))}
                    """
                )
            ),
        ];
        return new($"Calibration of {model}", Quantities.Count > 0 ? parts : parts[..2]);
    }

    private static Markup Plot(string name, string subject, IEnumerable<Ranked> quantities)
    {
        static Panel Histogram(Ranked quantity)
        {
            const double Width = (TrialFit.Draws + 1.0) / Bins;
            // A bar's height is binomial, and 2.58 of its sds hold 99%.
            double expected = (double)quantity.Ranks.Length / Bins,
                margin = 2.58 * Math.Sqrt(expected * (1 - 1.0 / Bins));
            IEnumerable<int> bins = Enumerable.Range(0, Bins);
            IEnumerable<double> heights = bins.Select(bin =>
                (double)quantity.Ranks.Count(rank => (int)(rank / Width) == bin)
            );
            string title = Invariant($"{quantity.Name} (p = {quantity.Test.PValue:G2})");
            return new Panel(new Scale("Rank") { Min = 0, Max = Bins * Width }, Scale.FromZero("Fits"), title)
                .Bars(null, 0, bins.Select(bin => (bin + 0.5) * Width), heights, 0.9 * Width)
                .Horizontal(expected + margin)
                .Horizontal(Math.Max(0, expected - margin));
        }

        string caption =
            $"Ranks of the true value among {TrialFit.Draws} draws, for {subject}. "
            + "By chance, about 99% of the bars end between the dashed lines.";
        Panel[] panels = [.. quantities.Select(Histogram)];
        return panels.Length == 0
            ? Markup.Empty
            : Blocks.Draw(new Chart(name, caption, panels) { Columns = 3 });
    }

    private bool IsUneven(Ranked quantity) => quantity.Test.PValue < Level / Quantities.Count;

    internal sealed record Ranked(string Name, int[] Ranks, RankTest Test);
}
