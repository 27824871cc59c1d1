using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>The main model by age, at its mode: its fish, their numbers, and the selectivity that changes.</summary>
internal static class BiologySection
{
    // The radius of the largest bubble.
    private const double Largest = 9;

    private const int AgesShown = 4;

    private static readonly Scale Age = new("Age (years)") { Whole = true };

    public static Markup? Biology(RunView view)
    {
        if (view.Main.CreateDetails()?.Biology(view.Main.ModePoint) is not { } curves)
            return null;

        string[] groups = [.. curves.Select(curve => curve.Of).Distinct()];
        Panel Of(IGrouping<string, AgeCurve> quantity)
        {
            Panel panel = new(Age, Scale.FromZero(quantity.Key));
            foreach (AgeCurve curve in quantity)
                panel.Line(
                    curve.Of.Length == 0 ? null : Words.Heading(curve.Of),
                    Array.IndexOf(groups, curve.Of),
                    curve.Ages,
                    curve.Values
                );
            return panel;
        }

        Table table = new("Biology", "quantity", "of", "age", "value");
        foreach (AgeCurve curve in curves)
        foreach ((double age, double value) in curve.Ages.Zip(curve.Values))
            table.Add(curve.Quantity, curve.Of, age, value);

        string caption =
            $"The fish of {view.Main.Name} in its last year, at the mode. The last age is a plus group.";
        Chart chart = new("biology", caption, [.. curves.GroupBy(curve => curve.Quantity).Select(Of)])
        {
            Columns = 3,
        };
        return Markup.Of($"{view.Draw(chart)}{view.OfferOfMain("The curves", "biology", table)}");
    }

    public static Markup? Numbers(RunView view)
    {
        if (view.Main.CreateDetails()?.Numbers(view.Main.ModePoint) is not { } sexes)
            return null;
        double most = sexes.Max(sex => sex.Values.Max(year => year.Max()));
        Panel Of(AgeTable sex)
        {
            // Bubbles too small to see would only make the file large.
            (double Year, double Age, double Value)[] cells =
            [
                .. Cells(view, sex).Where(cell => cell.Value > 0.003 * most),
            ];
            return new Panel(Scale.Years, Age, sex.Of.Length == 0 ? null : Words.Heading(sex.Of)).Bubbles(
                null,
                cells.Select(cell => cell.Year),
                cells.Select(cell => cell.Age),
                cells.Select(cell => cell.Value / most),
                Largest
            );
        }

        string caption =
            $"Numbers at age at the start of each year in {view.Main.Name}, at the mode. Each circle's area shows its number, "
            + $"and the largest is {Words.Number(most)} million fish.";
        Chart chart = new("numbers_at_age", caption, [.. sexes.Select(Of)]) { PanelHeight = 340 };
        return WithValues(view, chart, sexes, "millions");
    }

    public static Markup? ChangingSelectivity(RunView view)
    {
        if (view.Main.CreateDetails()?.ChangingSelectivity(view.Main.ModePoint) is not [_, ..] fleets)
            return null;
        int firstYear = view.Main.Model.Model.FirstYear;
        Panel[] Of(AgeTable fleet)
        {
            Panel byAge = new(Age, Scale.FromZero("Selectivity"), fleet.Of);
            foreach (
                double[] year in fleet.Values.Where(
                    (year, t) => t > 0 && !year.SequenceEqual(fleet.Values[t - 1])
                )
            )
                byAge.Line("Other years", new Ink(Ink.Grey.Faded(110)).Thin, fleet.Ages, year);
            byAge.Line("First year", Ink.Reference(0) with { Thickness = 1.8 }, fleet.Ages, fleet.Values[0]);
            byAge.Line("Last year", Ink.Black, fleet.Ages, fleet.Values[^1]);

            Panel byYear = new(Scale.Years, Scale.FromZero("Selectivity"), fleet.Of);
            double Range(int age) =>
                fleet.Values.Max(year => year[age]) - fleet.Values.Min(year => year[age]);
            IEnumerable<int> changing = Enumerable.Range(0, fleet.Ages.Length).Where(age => Range(age) > 0);
            foreach (int age in changing.OrderByDescending(Range).Take(AgesShown).Order())
                byYear.Line(
                    $"Age {Table.Exact(fleet.Ages[age])}",
                    age,
                    fleet.Values.Select((_, t) => (double)firstYear + t),
                    fleet.Values.Select(year => year[age])
                );
            return [byAge, byYear];
        }

        string caption =
            $"The selectivity that changes in {view.Main.Name}, at the mode: each year's curve, and the ages that change most.";
        return WithValues(
            view,
            new("selectivity_by_year", caption, [.. fleets.SelectMany(Of)]),
            fleets,
            "selectivity"
        );
    }

    private static IEnumerable<(double Year, double Age, double Value)> Cells(RunView view, AgeTable table) =>
        table.Values.SelectMany(
            (values, t) =>
                table.Ages.Zip(values, (age, value) =>
                    ((double)view.Main.Model.Model.FirstYear + t, age, value)
                )
        );

    private static Markup WithValues(RunView view, Chart chart, IReadOnlyList<AgeTable> all, string column)
    {
        Table table = new(chart.Name, "of", "year", "age", column);
        foreach (AgeTable each in all)
        foreach ((double year, double age, double value) in Cells(view, each))
            table.Add(each.Of, year, age, value);
        return Markup.Of($"{view.Draw(chart)}{view.OfferOfMain("Every value", chart.Name, table)}");
    }
}
