using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The fixed selectivities of an NSEI import, in the paper's blocks of years.</summary>
internal static class SeakSelectivity
{
    private static readonly TableSchema Schema = new("fleet", "a50", "k")
    {
        Optional = ["log_a50", "log_k"],
        Text = ["fleet"],
        IgnoreOthers = true,
    };

    /// <param name="paper">The ready config's table. Its first and last blocks are stretched or cut to the years of the data.</param>
    /// <param name="own">The authors' file of curves, which replace the paper's, or null.</param>
    /// <param name="data">The rest of the import.</param>
    public static Table Read(InputFile paper, InputFile? own, SeakData data)
    {
        InputTable.Row[] blocks = [.. TableReader.Read(paper, SelectivityTable.Schema, "selectivity").Rows];
        int earliest = blocks.Min(block => block.Year("first_year"));
        int latest = blocks.Max(block => block.Year("last_year"));

        // The authors' names, such as fsh_t1_f for females in the fishery's first block.
        string NameOf(InputTable.Row block) =>
            block.Text("fleet") == NseiFleets.Survey
                ? $"srv_{block.Text("sex")[0]}"
                : $"fsh_t{(block.Year("first_year") == earliest ? 1 : 2)}_{block.Text("sex")[0]}";
        Dictionary<string, InputTable.Row>? curves = own is null
            ? null
            : Curves(own, [.. blocks.Select(NameOf)]);

        Table table = new("selectivity.csv", SelectivityTable.Schema.Required);
        foreach (InputTable.Row block in blocks)
        {
            int from =
                block.Year("first_year") == earliest
                    ? data.FirstYear
                    : Math.Max(block.Year("first_year"), data.FirstYear);
            int to =
                block.Year("last_year") == latest
                    ? data.LastYear
                    : Math.Min(block.Year("last_year"), data.LastYear);
            if (from > to)
                continue;

            // The authors' program counts ages from the recruits, so their a50 of 0 is the first age.
            double age50 = curves is null
                ? block.Positive("age50")
                : data.FirstAge + Value(curves[NameOf(block)], "a50");
            double slope = curves is null ? block.Positive("slope") : Value(curves[NameOf(block)], "k");
            table.Add(block.Text("fleet"), block.Text("sex"), from, to, age50, slope);
        }

        return table;
    }

    private static Dictionary<string, InputTable.Row> Curves(InputFile file, string[] names)
    {
        InputTable table = TableReader.Read(file, Schema, "selectivity");
        Dictionary<string, InputTable.Row> curves = [];
        foreach (InputTable.Row row in table.Rows)
        {
            string name = row.Name("fleet", names);
            if (!curves.TryAdd(name, row))
                throw row.Error($"{name} is also on line {curves[name].Line}.");
        }

        return names.Except(curves.Keys).FirstOrDefault() is { } absent
            ? throw new InputException(table.Source, null, $"there is no row for {absent}.")
            : curves;
    }

    // The file gives each value twice, and the authors' program reads the logarithm.
    private static double Value(InputTable.Row row, string column)
    {
        double value = row.Positive(column);
        return Math.Abs(Math.Log(value) - row.Number($"log_{column}") ?? 0) > 0.01
            ? throw row.Error(
                $"log_{column} is not the logarithm of {column}. Correct the one that is wrong."
            )
            : value;
    }
}
