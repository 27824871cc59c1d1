using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>The main model's fits to ages and lengths in summary: over all years, and as each year's mean.</summary>
internal static class MeanFitsSection
{
    private const double Z = 1.96;

    public static Markup? Build(RunView view)
    {
        FitView main = view.Main;
        Table means = new("Mean ages and lengths", "source", "samples", "year", "observed", "expected", "sd");
        List<Markup> sources = [];
        foreach (
            var sets in main.Sets().Where(set => set.First.IsComposition).GroupBy(set => set.First.Source)
        )
        {
            ClassAxis axis = new(
                sets.Key,
                [.. sets.SelectMany(set => set.Places).Select(i => main.Observations[i])]
            );
            string source = Words.Heading(sets.Key).ToLowerInvariant();
            Chart averaged = new(
                $"averaged_{sets.Key}",
                $"The {source} samples and the fit of {main.Name}, each averaged over the years.",
                [.. sets.Select(set => Averaged(main, axis, set.First, set.Places))]
            )
            {
                Columns = 3,
            };
            Chart yearly = new(
                $"mean_{sets.Key}",
                $"The mean of each year's {source} samples, with the 95% interval that the likelihood gives it, and the fit of {main.Name}."
                    + (axis.HasPool ? " The pooled classes are left out of both." : ""),
                [.. sets.Select(set => Yearly(main, axis, set.First, set.Places, means))]
            );
            sources.Add(
                Markup.Of($"<h3>{Words.Heading(sets.Key)}</h3>{view.Draw(averaged)}{view.Draw(yearly)}")
            );
        }
        return sources.Count == 0
            ? null
            : Markup.Of(
                $"{sources.AsEnumerable()}{view.OfferOfMain("The yearly means", "mean_ages", means)}"
            );
    }

    /// <summary>Null if no fleet's ages are misread.</summary>
    public static Markup? AgeingError(RunView view)
    {
        if (view.Main.CreateDetails()?.AgeReading(view.Main.ModePoint) is not [_, ..] fleets)
            return null;

        Table table = new("Ages before and after correction", "fleet", "ages", "age", "proportion");
        Panel Of(CorrectedAges fleet)
        {
            foreach ((double age, double share) in fleet.ReadAges.Zip(fleet.Read))
                table.Add(fleet.Fleet, "read", age, share);
            foreach ((double age, double share) in fleet.TrueAges.Zip(fleet.Corrected))
                table.Add(fleet.Fleet, "corrected", age, share);
            return new Panel(new("Age (years)") { Whole = true }, Scale.FromZero("Proportion"), fleet.Fleet)
                .Bars("As read", Ink.Grey, fleet.ReadAges, fleet.Read)
                .Line("Corrected", 0, fleet.TrueAges, fleet.Corrected);
        }
        string caption =
            $"Each fleet's mean sample as read, and corrected for ageing error at the mode of {view.Main.Name}. The fish of a bin are shared "
            + "among the ages that the model expects to be read into it. The fit itself applies the error to the expected ages.";
        Chart chart = new("ageing_error", caption, [.. fleets.Select(Of)]) { Columns = 3 };
        return Markup.Of($"{view.Draw(chart)}{view.OfferOfMain("The proportions", "ageing_error", table)}");
    }

    private static Panel Averaged(FitView fit, ClassAxis axis, Observation first, int[] places)
    {
        int samples = SampleBins.Of(fit.Observations, places).Count();
        IGrouping<double, int>[] classes =
        [
            .. places.GroupBy(i => axis.Place(fit.Observations[i])).OrderBy(bins => bins.Key),
        ];
        double Mean(IEnumerable<int> bins, Func<int, double> value) => bins.Sum(value) / samples;

        Panel panel = new Panel(axis.Scale, Scale.FromZero("Proportion"), Words.FleetAndSex(first)).Bars(
            FitsSection.Observed,
            Ink.Grey,
            classes.Select(bins => bins.Key),
            classes.Select(bins => Mean(bins, i => fit.Observations[i].Observed)),
            0.8 * axis.Step
        );
        foreach (
            IGrouping<bool, IGrouping<double, int>> side in classes.GroupBy(bins => bins.Key > axis.Divide)
        )
            panel.Line(
                "Expected",
                0,
                side.Select(bins => bins.Key),
                side.Select(bins => Mean(bins, i => fit.AtMode.Expected[i]))
            );
        return axis.HasPool ? panel.Vertical(axis.Divide, ClassAxis.Pool) : panel;
    }

    private static Panel Yearly(FitView fit, ClassAxis axis, Observation first, int[] places, Table table)
    {
        (int Year, MeanClass Mean)[] means = [.. fit.MeansByYear(places)];
        foreach ((int year, MeanClass mean) in means)
            table.Add(first.Source, Words.FleetAndSex(first), year, mean.Observed, mean.Expected, mean.Sd);

        double[] years = [.. means.Select(each => (double)each.Year)];
        return new Panel(Scale.Years, $"Mean {axis.Scale.Title.ToLowerInvariant()}", Words.FleetAndSex(first))
            .Line("Expected", 0, years, means.Select(each => each.Mean.Expected))
            .Points(
                FitsSection.Observed,
                Ink.Black,
                years,
                means.Select(each => each.Mean.Observed),
                means.Select(each => each.Mean.Observed - Z * each.Mean.Sd),
                means.Select(each => each.Mean.Observed + Z * each.Mean.Sd)
            );
    }
}
