using MathNet.Numerics.LinearAlgebra;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Tables;
using static Sablefish.Bayes.Storage.Spelling;

namespace Sablefish.Bayes.Storage.Spatial;

/// <summary>Reads the areas, their stocks and regions, and the tables of biology that refer to them.</summary>
internal sealed class SpatialStructure
{
    public const int MostAreas = 30;

    // Shares that must sum to 1 may miss it by this much, and are then rescaled.
    private const double Tolerance = 1e-6;

    public SpatialStructure(InputTable stockTable, InputTable areaTable)
    {
        (string Name, InputTable.Row Row)[] stocks = stockTable.ByName("stock", MostAreas),
            areas = areaTable.ByName("area", MostAreas);
        (StockNames, AreaNames) = (
            [.. stocks.Select(stock => stock.Name)],
            [.. areas.Select(area => area.Name)]
        );
        Stocks = [.. stocks.Select(stock => ReadStock(stock.Name, stock.Row))];
        foreach ((string name, InputTable.Row row) in areas)
        {
            if (name.Any(char.IsWhiteSpace))
                throw row.Error(
                    $"area {Quote(name)} has a space in it, but spaces part the areas of a fleet."
                );
            if (
                Array.Find(["stock", "region"], column => InputTable.IsMissing(row.Text(column)))
                is string lacking
            )
                throw row.Error(
                    $"area {Quote(name)} is in no {lacking}. Every area belongs to one stock and one region."
                );
            if (NamedRows.Find(row.Text("stock"), StockNames) < 0)
                throw row.Error(
                    $"area {Quote(name)} is in an unknown stock, {Quote(row.Text("stock"))}. {Suggest(row.Text("stock"), StockNames)}"
                );
        }

        Regions =
        [
            .. areas
                .Select(area => area.Row.NewName("region"))
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Order(StringComparer.Ordinal),
        ];
        Area[] read =
        [
            .. areas.Select(area => new Area(
                area.Name,
                area.Row.Place("stock", StockNames),
                area.Row.Place("region", Regions),
                area.Row.Share("recruit_share"),
                area.Row.Positive("s0_guess_t")
            )),
        ];
        double[] shares =
        [
            .. stocks.Select((_, k) => read.Where(area => area.Stock == k).Sum(area => area.RecruitShare)),
        ];
        foreach ((int k, (string name, InputTable.Row row)) in stocks.Index())
        {
            int first = Array.FindIndex(read, area => area.Stock == k);
            if (first < 0)
                throw row.Error($"stock {Quote(name)} has no area in the areas table.");
            if (Math.Abs(shares[k] - 1) > Tolerance)
                throw areas[first]
                    .Row.Error(
                        $"the recruit shares of stock {Quote(name)} sum to {Number(shares[k])}, not 1."
                    );
        }

        Areas = [.. read.Select(area => area with { RecruitShare = area.RecruitShare / shares[area.Stock] })];
    }

    public static Interval NaturalMortality { get; } = new(0.001, 5);

    public static TableSchema StockSchema { get; } =
        new(
            "stock",
            "natural_mortality",
            "steepness",
            "weight_alpha",
            "weight_beta",
            "maturity_a50",
            "maturity_a95"
        )
        {
            Text = ["stock"],
        };

    public static TableSchema AreaSchema { get; } =
        new("area", "stock", "region", "recruit_share", "s0_guess_t") { Text = ["area", "stock", "region"] };

    public static TableSchema GrowthSchema { get; } =
        new("stock", "sex", "first_year", "linf_cm", "kappa", "sd_cm", "length_age1_cm")
        {
            Text = ["stock", "sex"],
        };

    public static TableSchema MovementSchema { get; } =
        new("from", "to", "probability")
        {
            Optional = ["source_mean", "source_q05", "source_q95"],
            Text = ["from", "to"],
        };

    public static TableSchema CorrelationSchema { get; } =
        new("stock_a", "stock_b", "correlation") { Text = ["stock_a", "stock_b"] };

    public Area[] Areas { get; }

    public SpatialStock[] Stocks { get; }

    public string[] Regions { get; }

    public string[] AreaNames { get; }

    public string[] StockNames { get; }

    /// <summary>Among areas or among regions, as <paramref name="kind"/> says. A pair that is not listed has no movement.</summary>
    public static double[,] ReadMovement(InputTable table, string[] names, string kind)
    {
        Dictionary<(int From, int To), int> lines = [];
        double[,] chances = new double[names.Length, names.Length];
        foreach (InputTable.Row row in table.Rows)
        {
            int Place(string column) =>
                NamedRows.Find(row.Text(column), names) is >= 0 and int place
                    ? place
                    : throw row.Error(
                        $"movement {column} an unknown {kind}, {Quote(row.Text(column))}, which the areas table does not list. "
                            + $"{Suggest(row.Text(column), names)}"
                    );
            (int from, int to) = (Place("from"), Place("to"));
            row.Once(lines, (from, to), $"movement from {Quote(names[from])} to {Quote(names[to])}");
            chances[from, to] = row.Share("probability");
        }

        double[] sums =
        [
            .. names.Select((_, from) => Enumerable.Range(0, names.Length).Sum(to => chances[from, to])),
        ];
        if (Array.FindIndex(sums, sum => Math.Abs(sum - 1) > Tolerance) is >= 0 and int odd)
        {
            throw new InputException(
                table.Source,
                lines.Where(line => line.Key.From == odd).Min(line => (int?)line.Value),
                $"the probabilities of movement from {kind} {Quote(names[odd])} sum to {Number(sums[odd])}, not 1. "
                    + "They must include that of staying."
            );
        }

        return Matrices.Of(names.Length, names.Length, (from, to) => chances[from, to] / sums[from]);
    }

    public GrowthCurve[] ReadGrowth(InputTable table, int firstYear)
    {
        Dictionary<(int, Sex, int), int> lines = [];
        List<GrowthCurve> curves = [];
        foreach (InputTable.Row row in table.Rows)
        {
            GrowthCurve curve = new(
                row.Place("stock", StockNames),
                SexColumn.MaleOrFemale(row),
                row.Year("first_year"),
                row.Positive("linf_cm"),
                row.Positive("kappa"),
                row.Positive("sd_cm"),
                row.Positive("length_age1_cm")
            );
            row.Once(lines, (curve.Stock, curve.Sex, curve.FirstYear), "this stock, sex and first_year");
            if (curve.Linf > Limits.LongestCm)
                row.Doubt("linf_cm", "is too long for cm. Is it in mm?");
            if (curve.Sd > curve.Linf / 2)
                row.Doubt("sd_cm", "is over half of linf_cm. Is it in mm?");
            if (curve.Kappa > 5)
                row.Doubt("kappa", "is too fast for a yearly rate. Is it a percentage?");
            curves.Add(
                curve.LengthAtAge1 <= curve.Linf
                    ? curve
                    : throw row.Error("length_age1_cm is above linf_cm, so the fish would shrink.")
            );
        }

        foreach (
            (int k, Sex sex) in StockNames.SelectMany(
                (_, k) => SpatialBiology.BothSexes.Select(sex => (k, sex))
            )
        )
        {
            if (!curves.Exists(curve => curve.Stock == k && curve.Sex == sex && curve.FirstYear <= firstYear))
            {
                throw new InputException(
                    table.Source,
                    null,
                    $"{SexColumn.Name(sex)}s of stock {Quote(StockNames[k])} have no growth for {firstYear}, the first year of the catch."
                );
            }
        }

        return [.. curves.OrderBy(curve => (curve.Stock, curve.Sex, curve.FirstYear))];
    }

    /// <summary>A pair that is not listed is uncorrelated.</summary>
    public double[,] ReadCorrelation(InputTable table)
    {
        Dictionary<(int, int), int> lines = [];
        double[,] correlation = Matrices.Of(Stocks.Length, Stocks.Length, (a, b) => a == b ? 1 : 0);
        foreach (InputTable.Row row in table.Rows)
        {
            (int a, int b) = (row.Place("stock_a", StockNames), row.Place("stock_b", StockNames));
            if (a == b)
                throw row.Error(
                    $"stock {Quote(StockNames[a])} is paired with itself. List each pair of different stocks once."
                );
            row.Once(lines, (Math.Min(a, b), Math.Max(a, b)), "this pair of stocks");
            correlation[a, b] = correlation[b, a] = row.Within("correlation", Interval.Between(-1, 1));
        }

        return CreateMatrix
            .DenseOfArray(correlation)
            .Evd(Symmetricity.Symmetric)
            .EigenValues.All(value => value.Real > 1e-9)
            ? correlation
            : throw new InputException(
                table.Source,
                null,
                "no stocks can have all these correlations at once: their matrix is not positive definite."
            );
    }

    private static SpatialStock ReadStock(string name, InputTable.Row row)
    {
        SpatialStock stock = new(
            name,
            row.Within("natural_mortality", NaturalMortality),
            row.Within("steepness", Interval.Between(0.2, 1)),
            row.Positive("weight_alpha"),
            row.Within("weight_beta", new(1, 5)),
            row.Positive("maturity_a50"),
            row.Positive("maturity_a95")
        );

        // A fish of 50 cm weighs from a tenth of a kilogram, if it is an eel, to four.
        double kilograms = stock.WeightAlpha * Math.Pow(50, stock.WeightBeta);
        if (kilograms is < 0.03 or > 30)
            row.Doubt(
                "weight_alpha",
                $"makes a fish of 50 cm weigh {Number(kilograms)} kg. It must give kg from cm."
            );
        return stock.MaturityAge95 > stock.MaturityAge50
            ? stock
            : throw row.Error($"maturity_a95 of stock {Quote(name)} must be above maturity_a50.");
    }
}
