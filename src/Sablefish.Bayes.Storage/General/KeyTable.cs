using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The table <c>age_length_key</c>: the share of each age in each of the model's steps of length, by sex and period if need be.</summary>
internal static class KeyTable
{
    private static readonly TableSchema Schema = new("age", "length_cm", "probability")
    {
        Optional = ["sex", "from_year"],
        Text = ["sex"],
        Spread = ("length_cm", "probability"),
    };

    public static bool IsIn(DataFolder folder) => Open(folder) is not null;

    public static InputTable? Open(DataFolder folder) => folder.Read(ValuesAtAge.AgeLengthKey, Schema);

    /// <param name="table">The key.</param>
    /// <param name="shape">The model's ages and sexes.</param>
    /// <param name="steps">Its lengths.</param>
    /// <param name="firstYear">Which the first period must hold.</param>
    public static ValuesAtAge Read(InputTable table, FisheryShape shape, LengthEdges steps, int firstYear)
    {
        Sex[] sexes = shape.OneSex ? [Sex.Both] : [Sex.Male, Sex.Female];
        FisheryShape ofSteps = shape with { Lengths = steps.Midpoints, LengthsFrom = "model.lengths" };
        Dictionary<(int From, Sex Sex, int Age), Dictionary<int, (double Share, int Line)>> ages = [];
        foreach (InputTable.Row row in table.Rows)
        {
            if (row.NonNegative("probability", mayBePercent: true) is not double share)
                continue;
            int from = table.Columns.Contains("from_year") ? row.Year("from_year") : 0;
            Sex sex = shape.SexOf(row, table);
            int age = shape.Age(row, "age");
            int step = ofSteps.LengthBin(row);
            foreach (Sex each in sex == Sex.Both ? sexes : [sex])
            {
                Dictionary<int, (double Share, int Line)> lengths = ages[(from, each, age)] =
                    ages.GetValueOrDefault((from, each, age)) ?? [];
                if (!lengths.TryAdd(step, (share, row.Line)))
                    throw row.Error(
                        $"duplicate row: age {age} at {row.Text("length_cm")} cm is also on line {lengths[step].Line}."
                    );
            }
        }

        IEnumerable<double> SharesOf(int from, Sex sex, int age)
        {
            string whose =
                $"age {age}{(sex == Sex.Both ? "" : $" of {SexColumn.Name(sex)}s")}{(from > 0 ? $" from {from}" : "")}";
            if (!ages.TryGetValue((from, sex, age), out Dictionary<int, (double Share, int Line)>? lengths))
                throw new InputException(table.Source, null, $"there are no rows for {whose}.");
            double sum = lengths.Values.Sum(cell => cell.Share);
            return Math.Abs(sum - 1) <= FisheryTables.ProbabilityTolerance
                ? Enumerable.Range(0, steps.Count).Select(step => lengths.GetValueOrDefault(step).Share / sum)
                : throw new InputException(
                    table.Source,
                    lengths.Values.First().Line,
                    $"the probabilities of {whose} sum to {Spelling.Number(sum)}, not 1. They must be of lengths given the age, and not of ages given the length."
                );
        }

        int[] periods = [.. ages.Keys.Select(key => key.From).Distinct().Order().DefaultIfEmpty()];
        if (periods[0] > firstYear)
            throw new InputException(
                table.Source,
                null,
                $"it starts in {periods[0]}, after the model does in {firstYear}."
            );
        double[] RowOf(int period) =>
            [
                .. from sex in sexes
                from age in Enumerable.Range(shape.FirstAge, shape.LastAge - shape.FirstAge + 1)
                from share in SharesOf(period, sex, age)
                select share,
            ];
        return new(ValuesAtAge.AgeLengthKey, null, [.. periods.Select(from => (from, RowOf(from)))]);
    }
}
