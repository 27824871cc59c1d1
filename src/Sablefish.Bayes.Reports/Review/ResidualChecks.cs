using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>The main model's one-step-ahead residuals at its mode, and a runs test of each source.</summary>
internal sealed class ResidualChecks
{
    private const string Check = "Residuals";
    private const double Level = 0.05;

    // With fewer years, no order of signs is rare enough to fail.
    private const int FewestYears = 6;

    // More points would lie on top of one another in a quantile plot.
    private const int MostQuantiles = 300;

    private readonly RunView view;
    private readonly double[] residuals;
    private readonly Source[] sources;

    public ResidualChecks(RunView view)
    {
        this.view = view;
        FitView fit = view.Main;
        residuals = OneStepAhead.Of(
            fit.Observations,
            fit.AtMode,
            new RandomStream(view.Run.Manifest.Seed, fit.Name, "residuals")
        );
        ReviewRules rules = ReviewRules.Of(fit.Model);

        IEnumerable<double> ByYear(Observation first, int[] places) =>
            first.IsComposition
                ? fit.MeansByYear(places).Select(each => each.Mean.Standardised)
                : places
                    .GroupBy(i => fit.Observations[i].Year)
                    .OrderBy(year => year.Key)
                    .Select(year => year.Average(i => residuals[i]));
        sources =
        [
            .. from set in fit.Sets()
            where !rules.IsMatched(set.First.Source)
            let finite = Array.FindAll(set.Places, i => double.IsFinite(residuals[i]))
            where finite.Length > 0
            let byYear = ByYear(set.First, set.Places).ToArray()
            select new Source(
                set.First,
                finite,
                [.. finite.Select(i => residuals[i])],
                byYear.Length,
                RunsTest.Of(byYear)
            ),
        ];
    }

    /// <summary>Among many tests one will fail by chance, so a concern takes a p below the level divided by their number.</summary>
    public Finding Finding
    {
        get
        {
            if (sources.Length == 0)
                return new(Check, null, "The model is fitted to landings alone, so it has none to test.");
            Source[] tested = Array.FindAll(sources, each => each.Years >= FewestYears);
            Source[] trending = Array.FindAll(tested, each => each.Runs.P < Level);
            Source[] wide = Array.FindAll(sources, each => each.IsWide);
            static string Names(Source[] some) => Words.Some([.. some.Select(each => each.Name)]);
            string runs =
                tested.Length == 0 ? "No source has enough years for a runs test."
                : trending.Length == 0 ? Invariant($"None of {tested.Length} sources fails the runs test.")
                : Invariant(
                    $"The runs test fails for {trending.Length} of {tested.Length} sources: {Names(trending)}."
                );
            string spread =
                wide.Length == 0 ? "" : $" The model misses these by more than it assumes: {Names(wide)}.";
            return new(
                Check,
                wide.Length == 0 && trending.All(each => each.Runs.P >= Level / tested.Length),
                runs + spread
            );
        }
    }

    public Markup? Build()
    {
        if (sources.Length == 0)
            return null;
        Table shown = new(
            "One-step-ahead residuals",
            "source",
            "runs test",
            "p",
            "runs",
            "years",
            "residuals",
            "mean",
            "RMS"
        );
        Table saved = new(
            shown.Title,
            "source",
            "fleet",
            "sex",
            "sample",
            "n",
            "mean",
            "rms",
            "years",
            "runs",
            "p"
        );
        foreach (Source each in sources)
        {
            (int runs, double p) = each.Runs;
            double mean = each.Values.Average();
            string verdict =
                each.Years < FewestYears ? "too few years"
                : p < Level ? "FAILED"
                : "passed";
            string chance = p < 0.001 ? "<0.001" : Invariant($"{p:F3}");
            shown.Add(
                each.Name,
                verdict,
                chance,
                runs,
                each.Years,
                each.Values.Length,
                Invariant($"{mean:0.00;-0.00;0.00}"),
                Invariant($"{each.Rms:F2}")
            );
            Observation of = each.First;
            saved.Add(
                of.Source,
                of.Fleet,
                Words.Of(of.Sex),
                of.Sample,
                each.Values.Length,
                mean,
                each.Rms,
                each.Years,
                runs,
                p
            );
        }

        Chart quantiles = new(
            "osa_quantiles",
            "The residuals of each source, in order, against those of a standard normal. Under the model they follow the line.",
            [.. sources.Select(Quantiles)]
        )
        {
            Columns = 3,
        };
        return Markup.Of(
            $"""
            <p>Each bin of a sample is judged given the bins before it, so that under the model the residuals are independent and standard
            normal: their mean is 0 and their root mean square (RMS) 1. They are taken at the mode of {view.Main.Name}, with no data
            weights, and a flexible model makes them smaller. The runs test asks whether the residuals of a series, or of the mean age or
            length, keep one sign for too long. It fails at p under 0.05.</p>
            {view.Tabulate("runs_tests", shown, saved)}
            {view.Draw(quantiles)}
            {Bubbles()}
            {view.OfferOfMain("Every residual", "osa_residuals", Every())}
            """
        );
    }

    private static Panel Quantiles(Source source)
    {
        double[] sorted = [.. source.Values.Order()];
        int step = Math.Max(1, sorted.Length / MostQuantiles);
        int[] ranks =
        [
            .. Enumerable
                .Range(0, sorted.Length)
                .Where(i => i % step == 0 || Math.Min(i, sorted.Length - i) < 20),
        ];
        double[] normal = [.. ranks.Select(i => Normal.InvCDF(0, 1, (i + 0.5) / sorted.Length))];
        double[] ends = [Math.Min(normal[0], -2), Math.Max(normal[^1], 2)];
        return new Panel("Standard normal quantile", "Residual", source.Name)
            .Line("Standard normal", Ink.Dashed, ends, ends)
            .Add(new(Mark.Points, null, 0, normal, [.. ranks.Select(i => sorted[i])]) { Radius = 1.8 });
    }

    private IEnumerable<Markup> Bubbles()
    {
        FitView fit = view.Main;
        foreach (
            var same in sources
                .Where(each => each.First.IsComposition && !fit.IsMixed(each.Places))
                .GroupBy(each => each.First.Source)
        )
        {
            ClassAxis axis = new(
                same.Key,
                [.. same.SelectMany(each => each.Places).Select(i => fit.Observations[i])]
            );
            string caption =
                $"One-step-ahead residuals of the {same.Key} samples. Filled circles are more fish than expected, and open ones fewer. "
                + "The last bin of a sample follows from the others, and has none.";
            Panel[] panels =
            [
                .. same.Select(each =>
                    CompositionSection.Bubbles(fit, axis, each.First, each.Places, "Residual:", i =>
                        residuals[i]
                    )
                ),
            ];
            yield return view.Draw(new($"osa_{same.Key}", caption, panels) { PanelHeight = 330 });
        }
    }

    private Table Every()
    {
        Table table = new(
            "One-step-ahead residuals",
            "source",
            "fleet",
            "year",
            "sex",
            "sample",
            "class",
            "residual"
        );
        foreach (int i in sources.SelectMany(each => each.Places))
        {
            Observation of = view.Main.Observations[i];
            table.Add(of.Source, of.Fleet, of.Year, Words.Of(of.Sex), of.Sample, of.Class, residuals[i]);
        }
        return table;
    }

    private sealed record Source(Observation First, int[] Places, double[] Values, int Years, RunsTest Runs)
    {
        public string Name =>
            $"{Words.FleetAndSex(First).Replace(",", "", StringComparison.Ordinal)} {First.Source.Replace('_', ' ')}";

        /// <summary>A few residuals must be further out than many, to show a misfit.</summary>
        public bool IsWide => Rms > Math.Max(1.5, 4 / Math.Sqrt(Values.Length));

        public double Rms => Math.Sqrt(Values.Average(value => value * value));
    }
}
