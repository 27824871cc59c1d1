using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>The data folder of an imported ASAP model.</summary>
internal sealed class AsapTables
{
    // The tables' reader doubts any larger CV, and ASAP gives one to a value that is to have next to no weight.
    private const double LargestUsualCv = 2;

    private readonly AsapFile file;
    private readonly List<string> notes;
    private readonly Table catches = new("catch.csv", "year", "fleet", "landed_t", "cv");
    private readonly Table indices = new("indices.csv", "year", "fleet", "value", "cv");
    private readonly Table samples;
    private readonly Table weights;
    private readonly Table fecundity;
    private readonly Table mortality;

    public AsapTables(AsapFile file, List<string> notes)
    {
        this.notes = notes;
        this.file = file;
        string[] ages = [.. Enumerable.Range(1, file.Ages).Select(age => Invariant($"{age}"))];
        samples = new("ages.csv", ["year", "fleet", "sample_size", .. ages]);
        weights = new("weights.csv", ["from_year", "fleet", .. ages]);
        fecundity = new("fecundity.csv", ["from_year", .. ages]);
        mortality = new("mortality.csv", ["from_year", .. ages]);
        AddByYear(weights, file.JanuaryWeights, [""]);
        AddByYear(fecundity, file.Fecundity, []);
        AddByYear(mortality, file.Mortality, []);
        if (file.CountsEggs)
            Confirmed.Add(ConfigDraft.Inline(("table", "fecundity")));
    }

    public IEnumerable<Table> All =>
        new[] { catches, indices, samples, weights, fecundity, mortality }.Where(table =>
            table.Rows.Count > 0
        );

    /// <summary>-Σ N p ln p of the samples, by which ASAP's multinomial exceeds the model's.</summary>
    public double Entropy { get; private set; }

    /// <summary>Entries of the config's key of that name, for values that look like slips and are ASAP's own usage.</summary>
    public List<ConfigDraft> Confirmed { get; } = [];

    /// <param name="name">Of the fishery.</param>
    /// <param name="fleet">That it is, or is a part of.</param>
    /// <param name="rows">The years in which it fished.</param>
    public void AddCatch(string name, AsapFleet fleet, AsapRow[] rows)
    {
        foreach (AsapRow row in fleet.Rows)
            catches.Add(
                row.Year,
                name,
                rows.Contains(row) ? row.Total : 0,
                rows.Contains(row) ? row.Cv : null
            );
        ConfirmCvs("catch", name, rows);
        AddWeights(name, fleet, rows);
    }

    public void AddIndex(AsapIndex index)
    {
        foreach (AsapRow row in index.Observed)
            indices.Add(row.Year, index.Name, row.Total, row.Cv);
        ConfirmCvs("indices", index.Name, index.Observed);
        if (!index.InNumbers)
            AddWeights(index.Name, index, index.Observed);
    }

    /// <summary>Returns whether there are any.</summary>
    /// <param name="name">Of the fishery or survey.</param>
    /// <param name="source">Only its ages count.</param>
    /// <param name="rows">The years.</param>
    /// <param name="firstListed">Younger ages are left blank, and so out of the expected proportions too.</param>
    public bool AddSamples(string name, AsapSource source, IEnumerable<AsapRow> rows, int firstListed)
    {
        int before = samples.Rows.Count;
        foreach (AsapRow row in rows.Where(row => row.SampleSize > 0))
        {
            double[] counted =
            [
                .. row.AtAge.Select(
                    (fish, i) => i + 1 < source.FirstAge || i + 1 > source.LastAge ? 0 : fish
                ),
            ];
            double sum = counted.Sum();
            if (sum <= 0)
                continue;
            if (counted.Min() < 0)
                throw row.Place.Error("a value at age is negative, in a year whose ages are fitted.");
            Entropy -=
                row.SampleSize
                * counted.Where(fish => fish > 0).Sum(fish => fish / sum * Math.Log(fish / sum));
            samples.Add([
                row.Year,
                name,
                row.SampleSize,
                .. counted.Select((fish, i) => i + 1 < firstListed ? null : (object)(fish / sum)),
            ]);
        }
        return samples.Rows.Count > before;
    }

    private void AddWeights(string name, AsapSource source, IEnumerable<AsapRow> rows)
    {
        // Fish below the start age die, but are no part of the total.
        double[][] kg =
        [
            .. source.Weights.Select(row =>
                row.Select((each, i) => i + 1 < source.FirstAge ? 0 : each).ToArray()
            ),
        ];
        static bool IsBlank(double[] row) => row.All(each => each == 0);
        if (rows.FirstOrDefault(row => IsBlank(kg[row.Year - file.FirstYear])) is { } unweighed)
            throw unweighed.Place.Error("this year has a total, but its weights at age are all 0.");

        // A year that has no total needs no weights, and takes its neighbour's.
        double[] latest = kg.First(row => !IsBlank(row));
        for (int t = 0; t < kg.Length; t++)
            kg[t] = latest = IsBlank(kg[t]) ? latest : kg[t];
        AddByYear(weights, kg, [name]);

        if (kg.Any(row => row.SkipWhile(each => each == 0).Contains(0)))
        {
            Confirmed.Add(ConfigDraft.Inline(("table", "weights"), ("column", "weight_kg"), ("fleet", name)));
            notes.Add(
                $"{name} has weights of 0 at some older ages. As in ASAP, those fish add nothing to its total."
            );
        }
    }

    private void ConfirmCvs(string table, string fleet, IEnumerable<AsapRow> rows)
    {
        if (rows.Where(row => row.Cv > LargestUsualCv).Select(row => row.Year).ToArray() is [_, ..] years)
            Confirmed.Add(
                ConfigDraft.Inline(("table", table), ("column", "cv"), ("fleet", fleet), ("years", years))
            );
    }

    /// <summary>A row for each year that differs from the one before it.</summary>
    private void AddByYear(Table table, double[][] values, string[] whose)
    {
        foreach ((int t, double[] row) in values.Index())
        {
            // A product of two short decimals is written as one.
            if (t == 0 || !row.SequenceEqual(values[t - 1]))
                table.Add([file.FirstYear + t, .. whose, .. row.Select(value => Invariant($"{value:G14}"))]);
        }
    }
}
