using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>The main model by age, at its mode: its fish, their numbers, and the selectivity that changes.</summary>
internal static class BiologySection
{
    // The radius of the largest bubble, in a panel that is as wide as the page.
    private const double Largest = 9;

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

    public static Markup? Numbers(RunView view) =>
        view.Main.CreateDetails()?.Numbers(view.Main.ModePoint) is { } numbers
            ? ByYearAndAge(
                view,
                numbers,
                "numbers_at_age",
                "millions",
                "Numbers at age at the start of each year",
                "million fish"
            )
            : null;

    public static Markup? ChangingSelectivity(RunView view) =>
        view.Main.CreateDetails()?.ChangingSelectivity(view.Main.ModePoint) is [_, ..] changing
            ? ByYearAndAge(
                view,
                changing,
                "selectivity_by_year",
                "selectivity",
                "The selectivity that changes over the years",
                "in selectivity"
            )
            : null;

    private static Markup ByYearAndAge(
        RunView view,
        IReadOnlyList<AgeTable> all,
        string name,
        string column,
        string subject,
        string unit
    )
    {
        int firstYear = view.Main.Model.Model.FirstYear;
        double most = all.Max(each => each.Values.Max(year => year.Max()));
        Table table = new(subject, "of", "year", "age", column);
        List<Panel> panels = [];
        foreach (AgeTable each in all)
        {
            (double Year, double Age, double Value)[] cells =
            [
                .. each.Values.SelectMany(
                    (values, t) => each.Ages.Zip(values, (age, value) => ((double)firstYear + t, age, value))
                ),
            ];
            foreach ((double year, double age, double value) in cells)
                table.Add(each.Of, year, age, value);

            // Bubbles too small to see would only make the file large.
            cells = Array.FindAll(cells, cell => cell.Value > 0.003 * most);
            panels.Add(
                new Panel(Scale.Years, Age, each.Of.Length == 0 ? null : Words.Heading(each.Of)).Bubbles(
                    null,
                    cells.Select(cell => cell.Year),
                    cells.Select(cell => cell.Age),
                    cells.Select(cell => cell.Value / most),
                    column == "millions" ? Largest : Largest / 3
                )
            );
        }

        string caption =
            $"{subject} in {view.Main.Name}, at the mode. Each circle's area shows its value, and the largest is {Words.Number(most)} {unit}.";
        return Markup.Of(
            $"{view.Draw(new(name, caption, panels) { PanelHeight = 340 })}{view.OfferOfMain("Every value", name, table)}"
        );
    }
}
