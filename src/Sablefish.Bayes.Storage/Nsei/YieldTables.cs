using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The data folder of the yield-per-recruit model.</summary>
/// <param name="Inputs">For the model.</param>
/// <param name="CurrentF">The rate adopted for the year of the estimate.</param>
/// <param name="Warnings">Likely slips.</param>
internal sealed record YieldTables(YieldInputs Inputs, double CurrentF, IReadOnlyList<string> Warnings)
{
    // Fewer is an abundance written in millions, as the assessment's index is.
    private const double LeastAbundance = 100;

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

    /// <summary>The year of the estimate, if the settings give it.</summary>
    public int? Year { get; init; }

    /// <summary>That year's ABC in pounds, if the settings give it.</summary>
    public double? PreviousAbc { get; init; }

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
        foreach ((int place, double[] ofSex) in shares.Chunk(shares.Length / 2).Index())
        {
            double sum = ofSex.Sum();
            if (Math.Abs(sum - 1) > 0.05)
                throw new InputException(
                    atAge.Source,
                    null,
                    $"{proportions} of {SexColumn.Name(AgeSchedules.Sexes[place])}s sums to {Spelling.Number(sum)}, not 1."
                );
            // The paper's are used as printed. Coarser rounding would lose a part of the stock, and of the ABC.
            if (Math.Abs(sum - 1) > 0.005)
                Array.ConvertAll(ofSex, share => share / sum).CopyTo(shares, place * ofSex.Length);
        }

        if (Positive("abundance") < LeastAbundance)
            throw settings["abundance"].Error("abundance must be in fish, not in thousands or millions.");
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
        return new(inputs, Share("previous_f"), folder.Settle([atAge, table]))
        {
            Year = settings.TryGetValue("year", out InputTable.Row year) ? year.Year("value") : null,
            PreviousAbc = settings.ContainsKey("previous_abc_lb") ? Positive("previous_abc_lb") : null,
        };
    }
}
