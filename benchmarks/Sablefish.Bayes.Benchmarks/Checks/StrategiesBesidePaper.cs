using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Simulations;
using Medians = System.Func<int, string, string, double>;

namespace Sablefish.Bayes.Benchmarks.Checks;

/// <summary>Sets two simulations beside Tables 3 and 4 of Kapur et al. (2024). Nothing here is a target: the inputs differ.</summary>
internal sealed class StrategiesBesidePaper(FinishedSimulation printed, FinishedSimulation fuller)
{
    private const string Total = "catch_total_t",
        Above40 = "p_above_40",
        Above25 = "p_above_25";

    private static readonly string[] Regions = ["AK", "BC", "WC"],
        StockNames = ["R1", "R2", "R3", "R4"];

    // The single area cannot be compared.
    private static readonly int[] WithAreas = [1, 2, 3, 4],
        Compared = [1, 2, 3, 4, 6, 7];

    private readonly IReadOnlyList<Csv> table3 = Read("table3_biological"),
        table4 = Read("table4_catch"),
        text = Read("figures_in_text");

    // Each gives the median by strategy, scope and statistic.
    private Medians[] Sources => [Of(printed), Of(fuller), Paper];

    public Table Comparable(string publicData)
    {
        Table table = new(
            "What can be compared",
            "Quantity",
            "Of",
            "Ours with `public` / published",
            "Expected",
            "As expected"
        );
        void Add(
            string quantity,
            string of,
            (double Ours, double Paper)[] pairs,
            string format,
            string expected,
            Func<double, double, bool> holds
        ) =>
            table.Add(
                quantity,
                of,
                string.Join(
                    "; ",
                    pairs.Select(pair =>
                        $"{pair.Ours.ToString(format, null)} / {pair.Paper.ToString(format, null)}"
                    )
                ),
                expected,
                pairs.All(pair => holds(pair.Ours, pair.Paper))
            );
        (double, double)[] ByRegion(int strategy, string statistic, double scale = 1) =>
            [
                .. Regions.Select(region =>
                    (
                        scale * Of(fuller)(strategy, region, statistic),
                        scale * Paper(strategy, region, statistic)
                    )
                ),
            ];

        const string All = "AK, BC, WC";
        Add(
            "Strategy 7: total catch (kt)",
            All,
            ByRegion(7, Total, 1e-3),
            "F0",
            "6 to 10% higher",
            (ours, paper) => ours / paper is >= 1.06 and <= 1.1
        );
        foreach (
            string statistic in (string[])
                ["aav", "p_change_below_15", "trend_positive", "above_historical_min"]
        )
            Add(
                $"Strategy 7: `{statistic}`",
                All,
                ByRegion(7, statistic),
                "0.##",
                "the same",
                (ours, paper) => Math.Abs(ours - paper) < 1e-6
            );
        Add(
            "Strategy 6: total catch (kt)",
            All,
            ByRegion(6, Total, 1e-3),
            "F0",
            "within 20%",
            (ours, paper) => Math.Abs(ours / paper - 1) <= 0.2
        );

        Assessment assessment = AssessmentLoader.Load(new("transboundary") { DataFolder = publicData });
        double Estimate(int strategy, string unit, string quantity) =>
            AdviceJob
                .Run(assessment, new(NameOf(strategy)))
                .Steps.Rows.Where(row => quantity.Equals(row[1]) && (unit == "all" || unit.Equals(row[0])))
                .Sum(row => (double)row[2]!);
        foreach (Csv row in text.Where(row => row["quantity"] is "em_median_b0_t" or "em_u_msy" or "em_u40"))
        {
            int[] strategies =
                row["strategy"] == ""
                    ? WithAreas
                    : [.. row["strategy"].Split(' ').Select(number => int.Parse(number, null))];
            double paper =
                row["value"] == "" ? (row.Number("low") + row.Number("high")) / 2 : row.Number("value");
            string of =
                $"{row["unit"]}, strateg{(strategies.Length > 1 ? "ies 1 to 4" : $"y {strategies[0]}")}";
            (double, double)[] Pairs(string quantity, double scale) =>
                [
                    .. strategies.Select(strategy =>
                        (scale * Estimate(strategy, row["unit"], quantity), scale * paper)
                    ),
                ];
            if (row["quantity"] == "em_median_b0_t")
                Add("Estimated B0 (kt)", of, Pairs("b0_t", 1e-3), "F0", "within 35%", (ours, theirs) =>
                    Math.Abs(ours / theirs - 1) <= 0.35
                );
            else if (row["quantity"] == "em_u_msy")
                Add("Umsy", of, Pairs("umsy", 1), "F2", "within a factor of 2", WithinTwofold);
            else
                Add("U40", of, Pairs("u40", 1), "F2", "within a factor of 2", WithinTwofold);
        }
        return table;
    }

    public Table Catches() =>
        ByStrategy(
            "Total catch",
            [.. Regions.Select(region => ($"{region} (kt)", region, Total, 1e-3, "F0"))]
        );

    public Table Stocks() =>
        ByStrategy(
            "Years above a share of S0",
            [
                .. StockNames.Select(stock => ($"{stock} above 40%", stock, Above40, 1.0, "F2")),
                ("R1 above 25%", "R1", Above25, 1, "F2"),
            ]
        );

    // Each test is also put to the paper's own tables, which must pass it.
    public Table Findings()
    {
        Table table = new(
            "The paper's findings",
            "Finding",
            "Our test",
            "`printed`",
            "`public`",
            "The paper's tables"
        );
        void Add(string finding, string test, Func<Medians, (bool Found, string Figures)> judge) =>
            table.Add([
                finding,
                test,
                .. Sources
                    .Select(judge)
                    .Select(verdict => $"{(verdict.Found ? "found" : "not found")}: {verdict.Figures}"),
            ]);
        static double[] Totals(Medians of, string region, params int[] strategies) =>
            [.. strategies.Select(strategy => of(strategy, region, Total))];
        static double Spread(Medians of, string region) =>
            Totals(of, region, WithAreas).Max() / Totals(of, region, WithAreas).Min() - 1;
        static (bool, string) IsBelow(double tonnes, double other) =>
            (tonnes < other, $"{tonnes / 1000:F0} and {other / 1000:F0} kt");
        static (bool, string) FirstIsLowest(double[] values) =>
            (values[0] < values[1..].Min() - 1e-9, string.Join(", ", values.Select(value => $"{value:F2}")));

        Add(
            "Strategies differ much more on the West Coast than in Alaska",
            "among strategies 1 to 4, the highest total catch exceeds the lowest by over twice as large a share",
            of =>
                (
                    Spread(of, "WC") > 2 * Spread(of, "AK"),
                    $"WC {Spread(of, "WC"):0%}, AK {Spread(of, "AK"):0%}"
                )
        );
        Add(
            "The southernmost stock is most at risk",
            "of R1 to R4, R1 has the fewest years above 40%, in the mean of all strategies but 5",
            of =>
                FirstIsLowest([
                    .. StockNames.Select(stock => Compared.Average(strategy => of(strategy, stock, Above40))),
                ])
        );
        Add(
            "Above all under strategy 1",
            "of those strategies, 1 gives R1 the lowest mean of its two shares of years",
            of =>
                FirstIsLowest([
                    .. Compared.Select(strategy =>
                        (of(strategy, "R1", Above40) + of(strategy, "R1", Above25)) / 2
                    ),
                ])
        );
        Add(
            "BC's catches are similar under strategies 1 to 4",
            "the highest total is within 25% of the lowest",
            of => (Spread(of, "BC") <= 0.25, $"{Spread(of, "BC"):0%}")
        );
        Add(
            "They are lower than under 6 and 7",
            "the highest total of 1 to 4 is below the lower of those",
            of => IsBelow(Totals(of, "BC", WithAreas).Max(), Totals(of, "BC", 6, 7).Min())
        );
        return table;
    }

    private static bool WithinTwofold(double ours, double paper) => ours / paper is >= 0.5 and <= 2;

    private static IReadOnlyList<Csv> Read(string table) =>
        Csv.Read(Bench.Reference($"published/transboundary/{table}.csv"));

    private string NameOf(int strategy) => table4.First(row => row.Number("strategy") == strategy)["name"];

    private Medians Of(FinishedSimulation simulation) =>
        (strategy, scope, statistic) =>
            simulation[NameOf(strategy), ProcedureScores.Composite, statistic, scope: scope].Value;

    private double Paper(int strategy, string scope, string statistic) =>
        table3
            .Where(row => row["stock"] == scope)
            .Concat(table4.Where(row => row["region"] == scope))
            .Single(row => row.Number("strategy") == strategy)
            .Number(statistic);

    private Table ByStrategy(
        string title,
        (string Heading, string Scope, string Statistic, double Scale, string Format)[] columns
    )
    {
        Table table = new(title, ["Strategy", .. columns.Select(column => column.Heading)]);
        foreach (int strategy in Compared)
        {
            table.Add([
                $"{strategy} `{NameOf(strategy)}`",
                .. columns.Select(column =>
                    string.Join(
                        " / ",
                        Sources.Select(of =>
                            (column.Scale * of(strategy, column.Scope, column.Statistic)).ToString(
                                column.Format,
                                null
                            )
                        )
                    )
                ),
            ]);
        }
        return table;
    }
}
