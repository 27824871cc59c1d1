using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>The main model's fits to samples of ages and lengths.</summary>
internal static class CompositionSection
{
    public static Markup? Build(RunView view)
    {
        FitView main = view.Main;
        Markup[] sources =
        [
            .. main.Sets()
                .Where(set => set.First.IsComposition && !main.IsMixed(set.Places))
                .GroupBy(set => set.First.Source)
                .Select(sets =>
                {
                    var axis = new ClassAxis(
                        sets.Key,
                        [.. sets.SelectMany(set => set.Places).Select(i => main.Observations[i])]
                    );
                    string pooled = axis.HasPool
                        ? " Above the dashed line is the bin that pools the small classes. They are chosen for being small, so it tends to be open."
                        : "";
                    var bubbles = new Chart(
                        $"residuals_{sets.Key}",
                        $"Residuals of the {sets.Key} samples in {main.Name}. Filled circles are more fish than expected, and open ones fewer.{pooled}",
                        [
                            .. sets.Select(set =>
                                Bubbles(
                                    main,
                                    axis,
                                    set.First,
                                    set.Places,
                                    "Residual / sd:",
                                    main.Standardised
                                )
                            ),
                        ]
                    );
                    IEnumerable<Markup> years = sets.Select(set =>
                        Blocks.Folded(
                            $"Each year's {sets.Key} sample: {Words.FleetAndSex(set.First)}",
                            view.Draw(ByYear(main, axis, set.First, set.Places))
                        )
                    );
                    return Markup.Of(
                        $"<h3>{Words.Heading(sets.Key)}</h3>{view.Draw(bubbles with { PanelHeight = 330 })}{years}"
                    );
                }),
        ];
        Markup[] undrawn =
        [
            .. main.Sets()
                .Where(set => set.First.IsComposition && main.IsMixed(set.Places))
                .Select(set =>
                    Blocks.Paragraph(
                        $"{Words.Heading(set.First.Source)} of {Words.FleetAndSex(set.First)} has too many samples a year to draw. "
                            + "A review shows their means, and fitted.csv has every bin."
                    )
                ),
        ];
        return sources.Length + undrawn.Length == 0 ? null : Markup.Of($"{sources.Concat(undrawn)}");
    }

    public static Panel Bubbles(
        FitView fit,
        ClassAxis axis,
        Observation first,
        int[] places,
        string name,
        Func<int, double> residual
    )
    {
        double[] years = Array.ConvertAll(places, i => (double)fit.Observations[i].Year);
        var panel = new Panel(
            Scale.Years with
            {
                Min = years.Min() - 1.5,
                Max = years.Max() + 1.5,
            },
            axis.Scale,
            Words.FleetAndSex(first)
        );
        if (axis.HasPool)
            panel.Horizontal(axis.Divide, ClassAxis.Pool);
        return panel.Bubbles(
            name,
            years,
            places.Select(i => axis.Place(fit.Observations[i])),
            places.Select(residual)
        );
    }

    private static Chart ByYear(FitView fit, ClassAxis axis, Observation first, int[] places)
    {
        double highest = places.Max(i => Math.Max(fit.Observations[i].Observed, fit.AtMode.Expected[i]));
        var shares = new Scale("Proportion") { Min = 0, Max = Math.Min(1, 1.05 * highest) };
        Panel Sample(IGrouping<int, int> sample)
        {
            // A place of -1 breaks the line where classes were pooled.
            List<int> bins = [];
            foreach (int i in sample)
            {
                if (
                    bins.Count > 0
                    && axis.Place(fit.Observations[i]) - axis.Place(fit.Observations[bins[^1]])
                        > 1.5 * axis.Step
                )
                    bins.Add(-1);
                bins.Add(i);
            }
            double[] Each(Func<int, double> value) => [.. bins.Select(i => i < 0 ? double.NaN : value(i))];
            double[] x = Each(i => axis.Place(fit.Observations[i]));
            var panel = new Panel(axis.Scale, shares, Table.Exact(sample.Key));
            if (axis.HasPool)
                panel.Vertical(axis.Divide, ClassAxis.Pool);
            return panel
                .Band(
                    FitsSection.Interval,
                    fit.Ink,
                    x,
                    Each(i => fit.Predictive!.Lower[i]),
                    Each(i => fit.Predictive!.Upper[i])
                )
                .Line(
                    "Expected",
                    fit.Ink with
                    {
                        Dashes = null,
                        Thickness = 1.3,
                    },
                    x,
                    Each(i => fit.AtMode.Expected[i])
                )
                .Add(
                    new(
                        Mark.Points,
                        FitsSection.Observed,
                        Ink.Black,
                        x,
                        Each(i => fit.Observations[i].Observed)
                    )
                    {
                        Radius = 1.6,
                    }
                );
        }

        string pooled = axis.HasPool
            ? " Right of the dashed line is the bin that pools the small classes."
            : "";
        string by = axis.Scale.Title.ToLowerInvariant();
        string caption =
            $"Proportions by {by} in the samples of {Words.FleetAndSex(first)}, and the fit of {fit.Name}.{pooled}";
        Panel[] panels = [.. places.GroupBy(i => fit.Observations[i].Year).Select(Sample)];
        return new(
            $"fit_{first.Source}_{first.Fleet}_{Words.Of(first.Sex)}{(first.Sample is null ? "" : $"_{first.Sample}")}",
            caption,
            panels
        )
        {
            Columns = 4,
            PanelHeight = 165,
        };
    }
}
