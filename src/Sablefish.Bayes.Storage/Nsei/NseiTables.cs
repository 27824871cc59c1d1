using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>Reads and checks a data folder of the <c>nsei</c> family.</summary>
internal static class NseiTables
{
    private static readonly TableSchema BiologySchema = new(
        "sex",
        "age",
        "survey_weight_kg",
        "fishery_weight_kg",
        "maturity",
        "retention"
    )
    {
        Text = ["sex"],
    };

    private static readonly TableSchema KeySchema = new("sex", "age", "length_cm", "probability")
    {
        Text = ["sex"],
        Spread = ("length_cm", "probability"),
    };

    public static StockData<NseiData> Read(DataFolder folder, DataUse use)
    {
        InputTable biologyTable = folder.Require("biology", BiologySchema),
            keyTable = folder.Require("age_length_key", KeySchema);
        AgeSchedules schedules = new(biologyTable);
        NseiBiology biology = new(
            schedules.FirstAge,
            schedules.Weights("survey_weight_kg"),
            schedules.Weights("fishery_weight_kg"),
            schedules.Maturity(),
            schedules.Shares("retention")
        );
        if (!biology.Retention.Any(share => share > 0))
            throw new InputException(
                biologyTable.Source,
                null,
                "every retention is 0, so no fish could be landed."
            );
        (double[] lengths, double[,] key) = ReadKey(keyTable, biology);

        InputTable selectivityTable = folder.Require("selectivity", SelectivityTable.Schema);
        foreach (
            InputTable.Row row in selectivityTable.Rows.Where(row => row.Number("age50") > biology.LastAge)
        )
            row.Doubt("age50", $"is beyond the last age, {biology.LastAge}. Is it a length?");

        StockData<FisheryData> common = new FisheryTables(
            folder,
            new(NseiFleets.All, [NseiFleets.Fishery], biology.FirstAge, biology.LastAge, lengths)
            {
                StatesPrecision = true,
                NeedsEveryCatch = true,
                HasPlusGroups = false,
                FitsReleases = false,
                Abundance = NseiFleets.MarkRecapture,
                Use = use,
                AgesFrom = "the last age of the biology table",
                LengthsFrom = "The age-length key",
                Refuse = Unused,
            }
        ).Read(biologyTable, keyTable, selectivityTable);
        var observed = common.Values;
        SelectivityBlock[] selectivity = SelectivityTable.Read(
            selectivityTable,
            observed.Catches[0].Year,
            observed.Catches[^1].Year
        );
        NseiData data = new(observed, biology, lengths, key, selectivity);
        return new(data, Hash(common.Hash, data), [.. common.Coverage, .. Coverage(data)], common.Warnings);
    }

    private static string? Unused(string table, string fleet, Sex sex) =>
        table switch
        {
            "catch" when fleet != NseiFleets.Fishery =>
                "all removals count as the fishery's. Add this catch to it.",
            "ages" or "lengths" when fleet == NseiFleets.MarkRecapture =>
                $"{fleet} is an index alone, and has no {table}.",
            "ages" when sex != Sex.Both =>
                "the model fits the ages of both sexes together. Add males and females, and write sex as both.",
            "lengths" when sex == Sex.Both => "the model fits lengths by sex, so sex must be male or female.",
            _ => null,
        };

    private static (double[] Lengths, double[,] Key) ReadKey(InputTable table, NseiBiology biology)
    {
        Dictionary<(int Cell, double Length), (double Share, int Line)> listed = [];
        foreach (InputTable.Row row in table.Rows)
        {
            int age = FisheryTables.WholeAge(row, "age", Limits.Ages);
            if (age < biology.FirstAge || age > biology.LastAge)
                throw row.Error(
                    $"age {age} is not in the biology table, whose ages run from {biology.FirstAge} to {biology.LastAge}."
                );
            if (row.Number("length_cm") > Limits.LongestCm)
                row.Doubt("length_cm", "is too long for cm. Is it in mm?");
            var place = (
                (int)SexColumn.MaleOrFemale(row) * biology.Ages + age - biology.FirstAge,
                row.Positive("length_cm")
            );
            if (
                row.Number("probability", mayBePercent: true) is not null
                && !listed.TryAdd(place, (row.Share("probability"), row.Line))
            )
                throw row.Error(
                    $"duplicate row: this sex, age and length are also on line {listed[place].Line}."
                );
        }

        double[] lengths = [.. listed.Keys.Select(place => place.Length).Distinct().Order()];
        if (lengths.Length is < 2 or > Limits.LengthBins)
            throw new InputException(
                table.Source,
                null,
                $"it has {lengths.Length} length bins, and must have from 2 to {Limits.LengthBins}."
            );
        var byCell = listed.ToLookup(entry => entry.Key.Cell, entry => entry.Value);
        for (int cell = 0; cell < biology.Cells; cell++)
        {
            string fish = $"{SexColumn.Name(biology.SexOf(cell))}s of age {biology.AgeOf(cell)}";
            double sum = byCell[cell].Sum(entry => entry.Share);
            if (sum == 0)
                throw new InputException(table.Source, null, $"there are no lengths for {fish}.");
            if (Math.Abs(sum - 1) <= FisheryTables.ProbabilityTolerance)
                continue;
            int line = byCell[cell].First().Line;
            FisheryTables.JudgeSumUsedAsRead(
                table,
                line,
                sum,
                $"the probabilities of {fish} sum to {Spelling.Number(sum)}, not 1. Check for lost rows."
            );
        }

        return (
            lengths,
            Matrices.Of(biology.Cells, lengths.Length, (cell, bin) =>
                listed.GetValueOrDefault((cell, lengths[bin])).Share
            )
        );
    }

    private static string Hash(string observations, NseiData data)
    {
        DataHash hash = new DataHash().Record("observations", 0, observations);
        NseiBiology biology = data.Biology;
        for (int cell = 0; cell < biology.Cells; cell++)
        {
            hash.Record("biology", biology.AgeOf(cell), "")
                .Add(biology.Weight[cell])
                .Add(biology.FisheryWeight[cell])
                .AddShare(biology.Maturity[cell])
                .AddShare(biology.Retention[cell]);
            for (int bin = 0; bin < data.Lengths.Count; bin++)
                hash.Add(data.Lengths[bin]).AddShare(data.LengthKey[cell, bin]);
        }

        foreach (SelectivityBlock block in data.Selectivity)
            hash.Record("selectivity", block.FirstYear, block.Fleet)
                .Add((int)block.Sex)
                .Add(block.Age50)
                .Add(block.Slope);
        return hash.Finish();
    }

    private static IEnumerable<DataCoverage> Coverage(NseiData data) =>
        [
            new(
                "biology",
                "",
                null,
                null,
                data.Biology.Cells,
                $"ages {data.Biology.FirstAge} to {data.Biology.LastAge}; male, female"
            ),
            new(
                "age-length key",
                "",
                null,
                null,
                data.Lengths.Count,
                $"cm {Spelling.Number(data.Lengths[0])} to {Spelling.Number(data.Lengths[^1])}"
            ),
            .. data
                .Selectivity.GroupBy(block => (block.Fleet, block.FirstYear, block.LastYear))
                .Select(blocks => new DataCoverage(
                    "selectivity",
                    blocks.Key.Fleet,
                    blocks.Key.FirstYear,
                    blocks.Key.LastYear,
                    blocks.Count(),
                    "50% at age "
                        + string.Join(
                            ", ",
                            blocks.Select(block =>
                                $"{Spelling.Number(block.Age50)} ({SexColumn.Name(block.Sex)})"
                            )
                        )
                )),
        ];
}
