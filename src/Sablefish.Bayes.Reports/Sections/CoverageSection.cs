using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>Which data were fitted, in which years.</summary>
internal static class CoverageSection
{
    public static Markup? Build(RunView view)
    {
        static IEnumerable<(Observation First, int[] Years)> Sets(FitView fit) =>
            fit.Sets()
                .Select(set =>
                    (set.First, set.Places.Select(i => fit.Observations[i].Year).Distinct().ToArray())
                );

        (Observation First, int[] Years)[] sets = [.. Sets(view.Main).Reverse()];
        if (sets.Length == 0)
            return null;
        string[] sources = [.. view.Main.Observations.Select(each => each.Source).Distinct()];
        string[] labels =
        [
            .. sets.Select(set => $"{Words.Heading(set.First.Source)}: {Words.FleetAndSex(set.First)}"),
        ];
        var panel = new Panel(Scale.Years, Scale.Of(labels));
        foreach ((int row, (Observation first, int[] years)) in sets.Index())
            panel.Points(
                null,
                Array.IndexOf(sources, first.Source),
                years.Select(year => (double)year),
                years.Select(_ => (double)row)
            );

        Table table = view.Tidy(["source", "fleet", "sex", "years", "first_year", "last_year"], fit =>
            Sets(fit)
                .Select(set =>
                    (object?[])
                        [
                            set.First.Source,
                            set.First.Fleet,
                            Words.Of(set.First.Sex),
                            set.Years.Length,
                            set.Years.Min(),
                            set.Years.Max(),
                        ]
                )
        );
        string caption = $"The years of each source of data that {view.Main.Name} is fitted to.";
        return Markup.Of(
            $"""
            {view.Draw(new("data_coverage", caption, panel) { PanelHeight = 70 + 19 * sets.Length })}
            {RunView.Offer("For every model", "data_coverage", table)}
            """
        );
    }
}
