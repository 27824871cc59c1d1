using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Spatial;

/// <summary>What a spatial model takes as given: the inputs that are assumed, and how its areas fit together.</summary>
internal static class AreasSection
{
    // Smaller flows would only clutter the diagram. The table has them.
    private const double LeastDrawn = 0.02;

    /// <summary>Null for a model of another family.</summary>
    public static SpatialLayout? LayoutOf(RunView view) => (view.Main.Model.Model as SpatialModel)?.Layout;

    public static Markup? Assumptions(RunView view)
    {
        if (LayoutOf(view) is not { } layout)
            return null;
        Table table = new("Assumed inputs", "input", "what is assumed");
        foreach (Assumption each in layout.Data.Assumptions)
            table.Add(each.Input, each.Assumed);
        return Markup.Of(
            $"""
            <p>This model is after Kapur et al. (2020, 2024), and does not reproduce their fit. They used maximum likelihood, so every prior
            is this program's. So are the length bins, the size at age 0, the form of a dome and the definition of MSY with movement.</p>
            {(table.Rows.Count == 0
                ? Blocks.Paragraph("The data folder marks no input as assumed. An assumptions table there would be shown here.")
                : Markup.Of($"<div class=\"words\">{view.Tabulate("assumptions", table, table)}</div>"))}
            """
        );
    }

    public static Markup? Structure(RunView view)
    {
        if (LayoutOf(view) is not { } layout)
            return null;
        (SpatialData data, int[] order) = (layout.Data, Chain(layout.Biology.Movement));
        Table table = new(
            "Areas and movement",
            ["area", "stock", "region", "recruit share", .. order.Select(to => $"to {data.Areas[to].Name}")]
        );
        foreach (int from in order)
        {
            Area area = data.Areas[from];
            table.Add([
                area.Name,
                data.Stocks[area.Stock].Name,
                data.Regions[area.Region],
                area.RecruitShare,
                .. order.Select(to => (object)layout.Biology.Movement[from, to]),
            ]);
        }

        string caption =
            Invariant(
                $"The areas of {view.Main.Name}, and the share of fish aged {layout.Settings.FirstMovingAge} and over that "
            )
            + Invariant(
                $"move each year. Flows under {LeastDrawn:0%} are not drawn. The bars show each area's stock, which sets its biology, "
            )
            + "and its region, which sets its catch limit.";
        return Markup.Of(
            $"{view.Draw(new("areas", caption, Diagram(layout, order)) { PanelHeight = 400 })}{view.Tabulate("movement", table, table)}"
        );
    }

    /// <summary>The areas in a line, each beside those that it exchanges most fish with.</summary>
    private static int[] Chain(double[,] movement)
    {
        (List<int> chain, List<int> left) = ([0], [.. Enumerable.Range(1, movement.GetLength(0) - 1)]);
        double Exchange(int a, int b) => movement[a, b] + movement[b, a];
        while (left.Count > 0)
        {
            int next = left.MaxBy(area => Math.Max(Exchange(area, chain[0]), Exchange(area, chain[^1])));
            chain.Insert(Exchange(next, chain[0]) > Exchange(next, chain[^1]) ? 0 : chain.Count, next);
            left.Remove(next);
        }

        return [.. chain];
    }

    private static Panel Diagram(SpatialLayout layout, int[] order)
    {
        int[] places = [.. Enumerable.Range(0, order.Length)];
        Panel panel = new(
            Scale.Of([.. order.Select(area => layout.Areas[area].Name)]),
            new("")
            {
                Bare = true,
                Min = -2,
                Max = 1.2,
            }
        );
        foreach (
            (int from, int to) in places
                .SelectMany(from => places.Select(to => (from, to)))
                .Where(pair => pair.from != pair.to)
        )
        {
            if (layout.Biology.Movement[order[from], order[to]] is >= LeastDrawn and double share)
                AddFlow(panel, from, to, share);
        }

        panel.Add(new(Mark.Points, null, Ink.Black, [.. places], new double[places.Length]) { Radius = 9 });
        foreach (
            (Scope[] scopes, double y) in ((Scope[], double)[])
                [(layout.Stocks, -1.45), (layout.Regions, -1.85)]
        )
        {
            foreach ((int i, Scope scope) in scopes.Index())
            {
                // Neighbours in the line share one bar.
                foreach (
                    int[] run in places
                        .Where(place => scope.Areas.Contains(order[place]))
                        .Index()
                        .GroupBy(
                            each => each.Item - each.Index,
                            (_, all) => all.Select(each => each.Item).ToArray()
                        )
                )
                {
                    panel
                        .Band(
                            null,
                            i,
                            [run[0] - 0.46, run[^1] + 0.46],
                            [y - 0.15, y - 0.15],
                            [y + 0.15, y + 0.15]
                        )
                        .Text($"{Words.Heading(scope.Kind)} {scope.Name}", run[0] - 0.46, y - 0.08);
                }
            }
        }

        return panel;
    }

    // An arc above the line for a move to the right, and below it for one to the left, with a head where it lands.
    private static void AddFlow(Panel panel, int from, int to, double share)
    {
        (int side, int reach) = (Math.Sign(to - from), Math.Abs(to - from));
        (double start, double end, double height) = (
            from + 0.07 * side,
            to - 0.07 * side,
            side * (1.1 - 0.7 / reach)
        );
        Ink ink = (Ink)(side > 0 ? 0 : 1) with { Dashes = null, Thickness = 1 + 10 * share };
        (double X, double Y) At(double t) =>
            (start + t * (end - start), 0.06 * side + 4 * t * (1 - t) * height);
        (double X, double Y)[] arc = [.. Distribution.Steps(0, 1, 40).Select(At)];
        (double x, double y) = arc[^1];
        panel
            .Line(
                side > 0 ? "Moves to the right" : "Moves to the left",
                ink,
                arc.Select(at => at.X),
                arc.Select(at => at.Y)
            )
            .Line(null, ink, [x - 0.1 * side, x, x - 0.015 * side], [y + 0.05 * side, y, y + 0.16 * side])
            .Text(Invariant($"{share:0%}"), At(0.5).X - 0.15, At(0.5).Y + (side > 0 ? 0.02 : -0.2), ink);
    }
}
