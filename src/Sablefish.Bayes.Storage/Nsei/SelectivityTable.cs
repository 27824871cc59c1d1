using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>Reads fixed selectivities, whose blocks must cover each year of the catch once.</summary>
internal static class SelectivityTable
{
    public static TableSchema Schema { get; } =
        new("fleet", "sex", "first_year", "last_year", "age50", "slope") { Text = ["fleet", "sex"] };

    /// <summary>Returns the blocks in order of fleet, sex and year.</summary>
    public static SelectivityBlock[] Read(InputTable table, int firstYear, int lastYear)
    {
        List<(SelectivityBlock Block, InputTable.Row Row)> all = [];
        foreach (InputTable.Row row in table.Rows)
        {
            SelectivityBlock block = new(
                row.Name("fleet", NseiFleets.Sampled),
                SexColumn.MaleOrFemale(row),
                row.Year("first_year"),
                row.Year("last_year"),
                row.Positive("age50"),
                row.Positive("slope")
            );
            if (block.LastYear < block.FirstYear)
                throw row.Error($"last_year, {block.LastYear}, is before first_year, {block.FirstYear}.");
            if (block.FirstYear < firstYear || block.LastYear > lastYear)
                throw row.Error(
                    $"the block {block.FirstYear}-{block.LastYear} reaches outside the years of the catch, {firstYear}-{lastYear}."
                );
            all.Add((block, row));
        }

        all =
        [
            .. all.OrderBy(each => each.Block.Fleet, StringComparer.Ordinal)
                .ThenBy(each => (each.Block.Sex, each.Block.FirstYear)),
        ];
        foreach (
            (string fleet, Sex sex) in NseiFleets.Sampled.SelectMany(fleet =>
                AgeSchedules.Sexes.Select(sex => (fleet, sex))
            )
        )
        {
            (int next, int? line) = (firstYear, null);
            string whose = $"{fleet} {SexColumn.Name(sex)}s";
            foreach (
                (SelectivityBlock block, InputTable.Row row) in all.Where(each =>
                    each.Block.Fleet == fleet && each.Block.Sex == sex
                )
            )
            {
                if (block.FirstYear < next)
                    throw row.Error($"this block of {whose} overlaps the one on line {line}.");
                if (block.FirstYear > next)
                    throw row.Error($"no block of {whose} covers {next}.");
                (next, line) = (block.LastYear + 1, row.Line);
            }

            if (next <= lastYear)
                throw new InputException(
                    table.Source,
                    line,
                    $"no block of {whose} covers {next}, and the catch runs to {lastYear}."
                );
        }

        var fishery = all.Where(each => each.Block.Fleet == NseiFleets.Fishery)
            .GroupBy(each => each.Block.FirstYear);
        return fishery.FirstOrDefault(blocks => blocks.Count() == 1)?.Single() is { } lone
            ? throw lone.Row.Error(
                "the fishery's blocks are also those of its catchability, so both sexes must have the same years."
            )
            : [.. all.Select(each => each.Block)];
    }
}
