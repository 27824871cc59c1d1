using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Sections;

/// <summary>Every parameter, prior and fixed value, from the config that was fitted.</summary>
internal static class ParametersSection
{
    public static Markup? Build(RunView view) =>
        Markup.Of(
            $"""
            {(view.Main.Parameters.Count == 0 ? Markup.Empty : Parameters(view))}
            {Blocks.Folded("Every fixed input and setting", Settings(view))}
            """
        );

    private static Markup Parameters(RunView view)
    {
        Dictionary<FitView, ParameterRow[]> rows = view.Fits.ToDictionary(
            fit => fit,
            fit => fit.Parameters.Select(each => ParameterRow.Of(fit, each)).ToArray()
        );
        var shown = new Table(
            "Parameters",
            "parameter",
            "meaning",
            "estimated",
            "prior or constraint",
            "value",
            "95% interval"
        );
        foreach (FitView fit in view.Fits.OrderBy(fit => fit != view.Main))
        {
            foreach (
                ParameterRow row in rows[fit]
                    .Where(row => fit == view.Main || !rows[view.Main].Any(row.Assumes))
            )
            {
                shown.Add(
                    fit == view.Main ? row.Info.Name : $"{row.Info.Name} in {fit.Name}",
                    row.Info.Meaning,
                    row.Info.Columns.Count,
                    row.Prior,
                    Table.Rounded(row.Value, 3),
                    row.Lower is null
                        ? null
                        : $"{Table.Rounded(row.Lower, 3)} to {Table.Rounded(row.Upper, 3)}"
                );
            }
        }
        Table saved = view.Tidy(
            ["parameter", "meaning", "estimated", "prior", "value", "q025", "q975"],
            fit =>
                rows[fit]
                    .Select(row =>
                        (object?[])
                            [
                                row.Info.Name,
                                row.Info.Meaning,
                                row.Info.Columns.Count,
                                row.Prior,
                                row.Value,
                                row.Lower,
                                row.Upper,
                            ]
                    )
        );
        return Markup.Of(
            $"""
            <p>The parameters of {view.Main.Name}{(
                view.Fits.Count > 1 ? ", then those that another model treats differently" : ""
            )}.
            The value of one that is estimated is its {view.Centre}.</p>
            <div class="words">{view.Tabulate("parameters", shown, saved)}</div>
            """
        );
    }

    private static Markup Settings(RunView view)
    {
        Dictionary<FitView, Setting[]> all = view.Fits.ToDictionary(
            fit => fit,
            fit => Flatten(fit.Model.Definition.Table, "").ToArray()
        );
        var shown = new Table("Fixed inputs and settings", "key", "value", "meaning");
        IEnumerable<Setting> mainFirst = view
            .Fits.OrderBy(fit => fit != view.Main)
            .SelectMany(fit => all[fit]);
        foreach (IGrouping<string, Setting> same in mainFirst.GroupBy(setting => setting.Key))
        {
            string? ValueIn(FitView fit) => Array.Find(all[fit], setting => setting.Key == same.Key)?.Value;
            IEnumerable<string> others = view
                .Fits.Where(fit => ValueIn(fit) != ValueIn(view.Main))
                .Select(fit => $"{fit.Name}: {ValueIn(fit) ?? "none"}");
            shown.Add(
                same.Key,
                string.Join("; ", others.Prepend(ValueIn(view.Main) ?? "none")),
                same.First().Meaning
            );
        }
        Table saved = view.Tidy(["key", "value", "meaning"], fit =>
            all[fit].Select(setting => (object?[])[setting.Key, setting.Cell, setting.Meaning])
        );
        return Markup.Of($"<div class=\"words\">{view.Tabulate("settings", shown, saved)}</div>");
    }

    private static IEnumerable<Setting> Flatten(ConfigTable table, string path) =>
        table.Entries.SelectMany(entry =>
        {
            string key = path + TomlWriting.Key(entry.Key);
            return entry.Value is ConfigTable { Inline: false } inner
                ? Flatten(inner, $"{key}.")
                :
                [
                    new(
                        key,
                        (entry.Value as ConfigValue)?.Value ?? TomlWriting.Inline(entry.Value),
                        entry.Value.Description
                    ),
                ];
        });

    private sealed record Setting(string Key, object Cell, string? Meaning)
    {
        public string Value => Table.Exact(Cell);
    }

    private sealed record ParameterRow(
        ParameterInfo Info,
        string Prior,
        double? Value,
        double? Lower = null,
        double? Upper = null
    )
    {
        public static ParameterRow Of(FitView fit, ParameterInfo parameter)
        {
            string?[] parts =
            [
                parameter.Value is null ? null : "fixed",
                parameter.Prior is null ? null : Words.Of(parameter.Prior),
                parameter.Note,
            ];
            var row = new ParameterRow(parameter, string.Join("; ", parts.OfType<string>()), parameter.Value);
            if (parameter.Columns is not [string column])
                return row;
            if (fit.Draws is not { } draws)
                return row with { Value = parameter.Natural(fit.Mode[column]) };
            double[] ends = Array.ConvertAll(
                Convergence.Quantiles(draws[column], draws.Chains, 0.5, 0.025, 0.975),
                value => parameter.Natural(value)
            );
            return row with { Value = ends[0], Lower = ends[1], Upper = ends[2] };
        }

        public bool Assumes(ParameterRow same) =>
            Prior == same.Prior
            && Info.Name == same.Info.Name
            && Info.Meaning == same.Info.Meaning
            && Info.Value == same.Info.Value;
    }
}
