using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;
using static Sablefish.Bayes.Models.Spatial.SpatialQuantities;

namespace Sablefish.Bayes.Reports.Spatial;

/// <summary>A spatial model's status and yearly series, with its regions, stocks and fisheries side by side.</summary>
internal static class AreaHistorySection
{
    /// <summary>Whether a series is one of the many by scope or by fleet, which get no figure of their own.</summary>
    public static bool Covers(YearlySeries series) =>
        series.Name is not (Biomass or Depletion or Recruitment);

    public static Markup? Build(RunView view)
    {
        if (AreasSection.LayoutOf(view) is not { } layout)
            return null;
        string band = $"each year's {view.Centre} and 95% interval.";
        Markup Draw(string name, string caption, IEnumerable<Panel> panels)
        {
            Panel[] all = [.. panels];
            return view.Draw(
                new(name, caption, all) { Columns = all.Length == 4 ? 2 : 3, PanelHeight = 220 }
            );
        }

        Markup BiomassOf(string kind, Scope[] scopes) =>
            Markup.Of(
                $"""
            <h3>By {kind}</h3>
            {Draw($"spawning_biomass_by_{kind}",
                $"Spawning biomass by {kind}: {band} Dynamic B0 is what the same recruitment deviations would have left with no fishing.",
                scopes.Select(scope => WithUnfished(view, scope)))}
            {Draw($"depletion_by_{kind}",
                $"Spawning biomass over its unfished equilibrium, S0, by {kind}: {band}",
                scopes.Select(scope => Of(view, scope.Of(Depletion), scope.Name, "S / S0").Horizontal(0.25, "25% of S0", Ink.Reference(0)).Horizontal(0.4, "40% of S0", Ink.Reference(1))))}
            """
            );
        return Markup.Of(
            $"""
            {Status(view, layout)}
            {BiomassOf("region", layout.Regions)}
            {BiomassOf("stock", layout.Stocks)}
            {Draw("recruitment_by_stock", $"Recruits of age 0 by stock: {band}",
                layout.Stocks.Select(stock => Of(view, stock.Of(Recruitment), stock.Name, "Recruits (millions)", 1e-3)))}
            <h3>By fishery</h3>
            {Draw("fishing_mortality", $"Fishing mortality at a selectivity of 1: {band}", layout.Data.Fleets.Take(layout.Data.Fisheries)
                .Select(fishery => Of(view, $"{FishingMortality}_{fishery.Name}", fishery.Name, "F (per year)")))}
            """
        );
    }

    private static Markup Status(RunView view, SpatialLayout layout)
    {
        string last = Invariant($"S{layout.LastYear}");
        (string Quantity, string Heading, double Scale)[] columns =
        [
            ("S0", "S0 (kt)", 1e-3),
            (last, $"{last} (kt)", 1e-3),
            ($"{last}/S0", $"{last} / S0", 1),
            ($"{last}/{DynamicUnfished}", $"{last} / dynamic B0", 1),
            ("MSY", "MSY (kt)", 1e-3),
            ("Fmsy", "Fmsy", 1),
        ];
        string? Cell(Scope scope, string quantity, double scale)
        {
            if (view.Main[scope.Of(quantity)] is not Estimate estimate)
                return null;
            if (OldBounds.Stopped(estimate.Quantity, name => view.Main[name]?.Value))
                return "not found";
            string Number(double? value) => Table.Rounded(scale * value, 3);
            return estimate.Q025 is null
                ? Number(estimate.Value)
                : $"{Number(estimate.Value)} ({Number(estimate.Q025)} to {Number(estimate.Q975)})";
        }

        Table table = new("Status by region and stock", ["of", .. columns.Select(column => column.Heading)]);
        foreach (Scope scope in (Scope[])[layout.Range, .. layout.Regions, .. layout.Stocks])
            table.Add([
                $"{Words.Heading(scope.Kind)} {scope.Name}".Trim(),
                .. columns.Select(column => Cell(scope, column.Quantity, column.Scale)),
            ]);
        return Markup.Of(
            $"""
            {view.Tabulate("status_by_scope", table, table)}
            <p>Each is the {view.Centre} of {view.Main.Name}{(
                view.Main.Draws is null ? "" : ", with its 95% interval"
            )}. S is spawning
            biomass, immigrants included. A region's MSY holds the other regions' fisheries at their recent F, so the regions do not add up
            to the range. Where immigrants feed a region its yield can rise for ever: Fmsy is then infinite, and MSY is the limit.</p>
            """
        );
    }

    private static Panel WithUnfished(RunView view, Scope scope)
    {
        YearlySeries unfished = view.Main.SeriesNamed(scope.Of(DynamicUnfished))!;
        return Of(view, scope.Of(Biomass), scope.Name, "Spawning biomass (kt)", 1e-3)
            .Line("Dynamic B0", Ink.Dashed, unfished.Years, unfished.Values.Select(tonnes => 1e-3 * tonnes));
    }

    private static Panel Of(RunView view, string name, string title, string axis, double scale = 1)
    {
        IEnumerable<double> Scaled(double[] values) => values.Select(value => scale * value);
        YearlySeries main = view.Main.SeriesNamed(name)!;
        Panel panel = new Panel(Scale.Years, Scale.FromZero(axis), title).Band(
            $"95% interval of {view.Main.Name}",
            view.Main.Ink,
            main.Years,
            Scaled(main.Lower),
            Scaled(main.Upper)
        );
        foreach (FitView fit in view.Fits)
        {
            if (fit.SeriesNamed(name) is { } own)
                panel.Line(fit.Name, fit.Ink, own.Years, Scaled(own.Values));
        }

        return panel;
    }
}
