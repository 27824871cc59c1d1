using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The data folder of the yield-per-recruit model.</summary>
/// <param name="Inputs">For the model.</param>
/// <param name="CurrentF">The rate adopted for the year of the estimate.</param>
/// <param name="Warnings">Likely slips.</param>
internal sealed record YieldTables(YieldInputs Inputs, double CurrentF, IReadOnlyList<string> Warnings)
{
    private static readonly string[] Needed =
    [
        "abundance",
        "female_fraction",
        "natural_mortality",
        "discard_mortality",
        "male_age50",
        "male_slope",
        "female_age50",
        "female_slope",
        "previous_f",
    ];

    /// <param name="path">A folder or workbook with the tables <c>at_age</c> and <c>settings</c>.</param>
    /// <param name="proportions">The column of <c>at_age</c> that holds the fishery's age proportions.</param>
    public static YieldTables Read(string path, string proportions)
    {
        var folder = DataFolder.Open(path, ["at_age", "settings"]);
        TableSchema schema = new("sex", "age", "survey_weight_kg", "maturity", "retention", proportions)
        {
            Text = ["sex"],
            IgnoreOthers = true,
        };
        InputTable atAge = folder.Require("at_age", schema);
        InputTable table = folder.Require("settings", new("name", "value") { Text = ["name"] });
        Dictionary<string, InputTable.Row> settings = [];
        foreach (InputTable.Row row in table.Rows)
        {
            string name = row.Name("name", [.. Needed, "year", "previous_abc_lb"]);
            if (!settings.TryAdd(name, row))
                throw row.Error($"{name} is also on line {settings[name].Line}.");
        }

        if (Needed.Except(settings.Keys).FirstOrDefault() is { } absent)
            throw new InputException(table.Source, null, $"there is no row for {absent}.");
        double Positive(string name) => settings[name].Positive("value");
        AgeSchedules schedules = new(atAge);
        double[] weights = schedules.Weights("survey_weight_kg"),
            shares = schedules.Shares(proportions);
        foreach (
            (var sex, double sum) in AgeSchedules.Sexes.Zip(
                shares.Chunk(shares.Length / 2).Select(each => each.Sum())
            )
        )
        {
            // Leaving out a few fish, as the paper does, lowers a sum a little.
            if (Math.Abs(sum - 1) <= 0.05)
                continue;
            throw new InputException(
                atAge.Source,
                null,
                $"{proportions} of {AgeSchedules.Name(sex)}s sums to {Spelling.Number(sum)}, not 1."
            );
        }

        double Share(string name) => settings[name].Share("value");
        NseiBiology biology = new(
            schedules.FirstAge,
            weights,
            weights,
            schedules.Maturity(),
            schedules.Shares("retention")
        );
        YieldInputs inputs = new(
            biology,
            shares,
            Positive("abundance"),
            Share("female_fraction"),
            Positive("natural_mortality"),
            Share("discard_mortality"),
            [
                (Positive("male_age50"), Positive("male_slope")),
                (Positive("female_age50"), Positive("female_slope")),
            ]
        );
        return new(inputs, Share("previous_f"), [.. folder.Warnings, .. atAge.Warnings, .. table.Warnings]);
    }
}
