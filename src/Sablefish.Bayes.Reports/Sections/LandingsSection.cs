using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>What was landed, and in a fishery that releases fish, what those fish come to.</summary>
internal static class LandingsSection
{
    private const double KtPerTonne = 1e-3;

    public static Markup? ByFleet(RunView view)
    {
        if (view.Main.History.Catches.Count == 0)
            return null;
        Table table = new("Landings", "year", "fleet", "landed_t", "released_t");
        foreach (CatchRecord record in view.Main.History.Catches)
            table.Add(record.Year, record.Fleet, record.LandedTonnes, record.ReleasedTonnes);
        Chart chart = new("landings", "Landings by fleet, as the data state them.", Stack(view.Main))
        {
            PanelHeight = 300,
        };
        return Markup.Of($"{view.Draw(chart)}{view.OfferOfMain("The catches", "landings", table)}");
    }

    /// <summary>Null unless a fishery releases fish.</summary>
    public static Markup? Releases(RunView view)
    {
        FitView main = view.Main;
        return main.CreateDetails() is { } details && details.Biomass(main.ModePoint) is { } atMode
            ? Markup.Of(
                $"{Biomass(view, details, atMode.Fishery)}{Yield(view, details)}{LostYield(view, details)}"
            )
            : null;
    }

    private static double[] Years(FitView fit) =>
        [
            .. Enumerable
                .Range(fit.Model.Model.FirstYear, fit.Model.Model.LastYear - fit.Model.Model.FirstYear + 1)
                .Select(year => (double)year),
        ];

    private static IEnumerable<double> InKt(IEnumerable<double> tonnes) =>
        tonnes.Select(each => KtPerTonne * each);

    private static Panel Stack(FitView fit)
    {
        Panel panel = new(Scale.Years, Scale.FromZero("Landings (kt)"));
        double[] years = Years(fit);
        foreach (
            (int i, IGrouping<string, CatchRecord> fleet) in fit
                .History.Catches.GroupBy(record => record.Fleet)
                .Index()
        )
        {
            ILookup<double, double> landed = fleet.ToLookup(
                record => (double)record.Year,
                record => record.LandedTonnes!.Value
            );
            panel.Stacked($"Landed by {fleet.Key}", i, years, InKt(years.Select(year => landed[year].Sum())));
        }
        return panel;
    }

    private static Markup Biomass(RunView view, IStockDetails details, string fishery)
    {
        double[] years = Years(view.Main);
        LegalBiomass[] draws = [.. view.Main.Points.Select(point => details.Biomass(point)!)];
        (string Name, Ink Ink, Func<LegalBiomass, double[]> Of)[] kinds =
        [
            ("Total", Ink.Black, draw =>
                [.. draw.Legal.Zip(draw.Sublegal, (legal, sublegal) => legal + sublegal)]
            ),
            ("Legal", Ink.Reference(1) with { Thickness = 1.8 }, draw => draw.Legal),
            ("Sublegal", Ink.Reference(0) with { Thickness = 1.8 }, draw => draw.Sublegal),
        ];

        Panel panel = new(Scale.Years, Scale.FromZero("Biomass (kt)"));
        Table table = new("Legal and sublegal biomass", "biomass", "year", "value_t", "q025", "q975");
        bool sampled = view.Main.Draws is not null;
        foreach ((string name, Ink ink, Func<LegalBiomass, double[]> of) in kinds)
        {
            (double[] lower, double[] median, double[] upper) = Distribution.Envelope([.. draws.Select(of)]);
            panel.Line(name, ink, years, InKt(median));
            foreach ((int t, double year) in years.Index())
                table.Add(
                    name.ToLowerInvariant(),
                    year,
                    median[t],
                    sampled ? lower[t] : null,
                    sampled ? upper[t] : null
                );
        }

        string caption =
            $"Biomass in {view.Main.Name} at the start of each year, as the {view.Centre}, over the landings. "
            + $"Legal fish are those that {fishery} would keep, and sublegal fish those that it would release.";
        return Markup.Of(
            $"{view.Draw(new("legal_and_sublegal", caption, panel, Stack(view.Main)) { Columns = 1, PanelHeight = 250 })}{view.OfferOfMain("With their intervals", "legal_and_sublegal", table)}"
        );
    }

    private static Markup Yield(RunView view, IStockDetails details)
    {
        if (details.Yield(view.Main.ModePoint) is not var (rates, landed, released))
            return Blocks.Paragraph(
                "There is no equilibrium yield, since the model has no recruitment curve."
            );

        Table table = new("Legal and sublegal yield", "harvest_rate", "landed_t", "released_t");
        foreach ((int i, double rate) in rates.Index())
            table.Add(rate, landed[i], released[i]);
        Panel panel = new Panel(Scale.FromZero("Harvest rate"), Scale.FromZero("Equilibrium yield (kt)"))
            .Line("Legal, and landed", 0, rates, InKt(landed))
            .Line("Sublegal, and released", 1, rates, InKt(released));
        string caption =
            $"What a constant harvest rate lands and releases each year in the long run, at the mode of {view.Main.Name}. "
            + "Released fish are counted whether they live or die.";
        return Markup.Of(
            $"{view.Draw(new("legal_yield", caption, panel) { PanelHeight = 300 })}{view.OfferOfMain("The curves", "legal_yield", table)}"
        );
    }

    private static Markup LostYield(RunView view, IStockDetails details)
    {
        if (details.LostLandings(view.Main.ModePoint) is null)
            return Blocks.Paragraph(
                "No yield is lost to releases, since no released fish die in this model."
            );

        // Each draw is summed first, since the quantiles of sums are not the sums of quantiles.
        double[] Cumulative(double[] point)
        {
            double[] lost = details.LostLandings(point)!;
            for (int t = 1; t < lost.Length; t++)
                lost[t] += lost[t - 1];
            return lost;
        }
        (double[] lower, double[] median, double[] upper) = Distribution.Envelope([
            .. view.Main.Points.Select(Cumulative),
        ]);

        double[] years = Years(view.Main);
        bool sampled = view.Main.Draws is not null;
        Table table = new("Cumulative yield lost to releases", "year", "lost_t", "q025", "q975");
        foreach ((int t, double year) in years.Index())
            table.Add(year, median[t], sampled ? lower[t] : null, sampled ? upper[t] : null);
        Panel panel = new(Scale.Years, "Landings forgone so far (kt)");
        if (sampled)
            panel.Band("95% interval", 0, years, InKt(lower), InKt(upper));
        panel.Line(Words.Heading(view.Centre), 0, years, InKt(median));

        string caption =
            $"The further landings up to each year in {view.Main.Name}, had no released fish died and fishing mortality been the same. "
            + $"They come to {Words.Number(median[^1])} t.";
        return Markup.Of(
            $"""
            {view.Draw(new("cumulative_lost_yield", caption, panel) { PanelHeight = 300 })}
            {view.OfferOfMain("By year", "cumulative_lost_yield", table)}
            """
        );
    }
}
