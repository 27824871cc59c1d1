using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Nsei;

/// <summary>An NSEI run's acceptable biological catch, with the sensitivity cases beside its interval.</summary>
internal static class AbcSection
{
    private const double Million = 1e6;
    private static readonly string[] CaseColumns =
    [
        NseiOutputs.MaxAbc,
        NseiOutputs.NextSpawningBiomass,
        "F50",
        "M",
        "sigma_R",
        AbcRecord.Objective,
    ];

    public static Markup? Build(FinishedRun run)
    {
        if (AbcRecord.Of(run.Folder) is not { } abc)
            return null;
        Table advice = Advice(abc);
        advice.Notes.InsertRange(0, run.Caveats);
        return Markup.Of(
            $"""
            <p>The maximum permissible ABC is next year's landings at F50, less the released fish that die. The recommended ABC applies
            the limit on change to its median, and F_ABC is the rate that would take it. P(F&gt;F50) is the share of draws in which
            the maximum is below the recommendation. Brackets hold 95% intervals.</p>
            {Blocks.Tabulate("abc", advice, abc.ToTable())}
            {(abc.Cases.Count > 1 ? Sensitivity(run, abc) : Markup.Empty)}
            """
        );
    }

    /// <summary>The tables for the terminal: none for a run of another family.</summary>
    public static IEnumerable<Table> Tables(FinishedRun run) =>
        AbcRecord.Of(run.Folder) is not { } abc ? []
        : abc.Cases.Count > 1 ? [Advice(abc), Cases(abc)]
        : [Advice(abc)];

    private static Table Advice(AbcRecord abc)
    {
        string years = string.Join(", ", abc.Advice.Select(each => Table.Exact(each.Year)).Distinct());
        Table table = new(
            $"Acceptable biological catch for {years}",
            ["quantity", .. abc.Advice.Select(each => each.Model)]
        );
        static string Number(Estimate e, double value) =>
            value.ToString(
                e.Unit == "lb" ? "N0"
                    : e.Kind == QuantityKind.Probability ? "F3"
                    : "F4",
                CultureInfo.InvariantCulture
            );
        static string? Cell(Estimate? e) =>
            e is null
                ? null
                : Number(e, e.Value)
                    + (
                        e is { Q025: double low, Q975: double high }
                            ? $" ({Number(e, low)} to {Number(e, high)})"
                            : ""
                    );
        foreach (
            string name in abc.Advice.SelectMany(each => each.Estimates).Select(e => e.Quantity).Distinct()
        )
            table.Add([
                name,
                .. abc.Advice.Select(each => Cell(each.Estimates.FirstOrDefault(e => e.Quantity == name))),
            ]);
        table.Notes.AddRange(abc.Notes);
        return table;
    }

    private static double Value(AbcCase model, string name) =>
        model.Values.GetValueOrDefault(name, double.NaN);

    private static Table Cases(AbcRecord abc)
    {
        const string MaxAbc = NseiOutputs.MaxAbc,
            Biomass = NseiOutputs.NextSpawningBiomass;
        Table table = new("Sensitivity of the ABC, at each mode", "case", MaxAbc, "change", Biomass, "F50");
        foreach (AbcCase model in abc.Cases.Where(model => model.Fault is null))
        {
            double change = Value(model, MaxAbc) / Value(abc.Cases[0], MaxAbc) - 1;
            string? percent =
                model == abc.Cases[0] || double.IsNaN(change) ? null : Invariant($"{change:+0%;-0%;0%}");
            string Pounds(string name) => Value(model, name).ToString("N0", CultureInfo.InvariantCulture);
            table.Add(
                model.Name,
                Pounds(MaxAbc),
                percent,
                Pounds(Biomass),
                Invariant($"{Value(model, "F50"):F4}")
            );
        }

        table.Notes.AddRange(
            abc.Cases.Where(model => model.Fault is not null)
                .Select(model => $"{model.Name} is left out: {model.Fault}")
        );
        return table;
    }

    private static Markup Sensitivity(FinishedRun run, AbcRecord abc)
    {
        AbcCase[] cases = [.. abc.Cases.Where(model => model.Fault is null).Reverse()];
        Table saved = new("Sensitivity", ["case", "label", .. CaseColumns]);
        foreach (AbcCase model in cases.Reverse())
            saved.Add([model.Name, model.Label, .. CaseColumns.Select(name => (object)Value(model, name))]);

        Estimate? most = abc
            .Advice.First(each => each.Model == abc.Cases[0].Name)
            .Estimates.ElementAtOrDefault(0);
        Panel panel = new Panel(
            Scale.FromZero("Maximum ABC (million lb)"),
            Scale.Of([.. cases.Select(model => model.Name)])
        ).Points(
            "mode",
            0,
            cases.Select(model => Value(model, NseiOutputs.MaxAbc) / Million),
            cases.Select((_, i) => (double)i)
        );
        string verdict = "";
        if (most is { Q025: double low, Q975: double high })
        {
            panel
                .Vertical(most.Value / Million, $"median of {abc.Cases[0].Name}", Ink.Black)
                .Vertical(low / Million, "its 95% interval")
                .Vertical(high / Million);
            double[] others =
            [
                .. abc
                    .Cases.Skip(1)
                    .Where(model => model.Fault is null)
                    .Select(model => Value(model, NseiOutputs.MaxAbc)),
            ];
            verdict = Invariant(
                $" {others.Count(pounds => pounds < low || pounds > high)} of the {others.Length} cases fall outside it."
            );
        }

        Chart chart = new("abc-cases", "The maximum ABC of each case.", panel)
        {
            Columns = 1,
            Stamp = RunView.StampOf(run.Caveats),
        };
        Table shown = Cases(abc);
        shown.Notes.InsertRange(0, run.Caveats);
        return Markup.Of(
            $"""
            <h3>What the interval leaves out</h3>
            <p>The interval takes the model's structure, its fixed inputs and the stated cvs as known. Each case changes one of them,
            and is fitted at its mode.{verdict}</p>
            {Blocks.Draw(chart)}
            {Blocks.Tabulate("abc-cases-table", shown, saved)}
            {Blocks.List([
                .. abc.Cases.Where(model => model.Label is not null).Select(model =>
                    $"{model.Name}: {model.Label}"
                ),
            ])}
            """
        );
    }
}
