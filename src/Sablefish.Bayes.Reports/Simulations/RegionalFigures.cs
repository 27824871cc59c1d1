using System.Globalization;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>Figures with a panel for each region or stock. The names of their files start with <paramref name="prefix"/>.</summary>
internal sealed class RegionalFigures(FinishedSimulation simulation, string prefix)
{
    private const double KtPerTonne = 1e-3;

    private IReadOnlyList<ProcedureSummary> Procedures => simulation.Summary.Procedures;

    // The whole range comes last, and needs a panel only if it is the one region.
    private string[] Regions =>
        [
            .. TableOf(RegionalMetrics.TotalCatch)
                .Scopes.Where((scope, i) => i == 0 || scope != ProcedureScores.AllRegions),
        ];

    private IReadOnlyList<string> Stocks => simulation.Summary.ByScope[0].Scopes;

    public Markup SideBySide()
    {
        Panel Of(PerformanceColumn column, string region)
        {
            (string title, double scale) =
                column.Name == RegionalMetrics.TotalCatch
                    ? ("Total catch (kt)", KtPerTonne)
                    : (column.Heading, 1);
            Scale axis = Scale.FromZero(title) with
            {
                Max = column.Name.StartsWith("p_", StringComparison.Ordinal) ? 1.03 : null,
            };
            var panel = new Panel(
                new("Procedure")
                {
                    Whole = true,
                    Min = 0.5,
                    Max = Procedures.Count + 0.5,
                },
                axis,
                region
            );
            foreach ((int i, ProcedureSummary procedure) in Procedures.Index())
            {
                double[] Value(string suffix) =>
                    [
                        scale
                            * simulation[
                                procedure.Name,
                                ProcedureScores.Composite,
                                column.Name + suffix,
                                column.Window,
                                region
                            ].Value,
                    ];
                panel.Points(
                    FormattableString.Invariant($"{i + 1} {procedure.Name}"),
                    i,
                    [i + 1],
                    Value(""),
                    Value(RegionalMetrics.Lower),
                    Value(RegionalMetrics.Upper)
                );
            }
            return panel;
        }

        return Draw(
            "side_by_side",
            "The procedures in each region: the median over replicates, with the 5th and 95th percentiles.",
            simulation.Summary.Columns.SelectMany(_ => Regions, Of),
            Regions.Length
        );
    }

    public Markup Medians()
    {
        Panel Of(string scope, string series, string title, double scale)
        {
            var panel = new Panel(Scale.Years, Scale.FromZero(title), scope);
            foreach ((int i, ProcedureSummary procedure) in Procedures.Index())
                panel.Line(
                    procedure.Name,
                    i,
                    Years(),
                    BandOf(procedure, scope, series).Median.Select(value => scale * value)
                );
            return panel;
        }

        Markup regions = Draw(
            "regions",
            "Catch, and spawning biomass over the unfished, in each region: the median over replicates.",
            [
                .. Regions.Select(region => Of(region, ClosedLoop.Landings, "Catch (kt)", KtPerTonne)),
                .. Regions.Select(region => Of(region, MetricScope.Depletion, "S/S0", 1)),
            ],
            Regions.Length
        );
        Markup stocks = Draw(
            "stocks",
            "Spawning biomass over the unfished in each stock: the median over replicates.",
            Stocks.Select(stock => Of(stock, MetricScope.Depletion, "S/S0", 1)),
            2
        );
        return Markup.Of($"{regions}{stocks}");
    }

    public Markup Spread(ProcedureSummary procedure)
    {
        Panel Of(string scope, string series, string title, double scale)
        {
            Band band = BandOf(procedure, scope, series);
            IEnumerable<double> Scaled(double[] values) => values.Select(value => scale * value);
            return new Panel(Scale.Years, Scale.FromZero(title), scope)
                .Band("Central 95%", 0, Years(), Scaled(band.Q025), Scaled(band.Q975))
                .Line("Median", 0, Years(), Scaled(band.Median));
        }

        return Draw(
            $"spread_{procedure.Name}",
            $"Catch and spawning biomass under {procedure.Name}, over all replicates.",
            [
                .. Regions.Select(region => Of(region, ClosedLoop.Landings, "Catch (kt)", KtPerTonne)),
                .. Regions.Select(region => Of(region, MetricScope.Depletion, "S/S0", 1)),
            ],
            Regions.Length
        );
    }

    /// <summary>Empty if no procedure fits a model.</summary>
    public Markup Errors()
    {
        // The statistics of single years are those with no dash in their window.
        Panel Of((string Statistic, string Title) error, string region)
        {
            var panel = new Panel(Scale.Years, error.Title, region);
            ILookup<string, Simulation.Score> yearly = simulation
                .Summary.Scores.Where(row =>
                    row.Model == ProcedureScores.Composite
                    && row.Statistic == error.Statistic
                    && row.Scope == region
                    && !row.Window.Contains('-')
                    && double.IsFinite(row.Value)
                )
                .ToLookup(row => row.Procedure);
            foreach (
                (int i, ProcedureSummary procedure) in Procedures
                    .Index()
                    .Where(each => yearly.Contains(each.Item.Name))
            )
            {
                panel.Line(
                    procedure.Name,
                    i,
                    yearly[procedure.Name]
                        .Select(row => double.Parse(row.Window, CultureInfo.InvariantCulture)),
                    yearly[procedure.Name].Select(row => row.Value)
                );
            }
            return panel;
        }

        (string, string)[] errors =
        [
            (RegionalMetrics.BiomassError, "Error of biomass"),
            (RegionalMetrics.DepletionError, "Error of depletion"),
        ];
        return Draw(
            "errors",
            "(Estimate - truth) / truth, as a median over replicates. The truth is the region's spawning biomass, "
                + "and that over the unfished. The assessment takes the surveys' catchability as 1 unless it estimates it.",
            errors
                .SelectMany(_ => Regions, Of)
                .Where(panel => panel.Layers.Count > 0)
                .Select(panel => panel.Horizontal(0)),
            Regions.Length
        );
    }

    private static Band BandOf(ProcedureSummary procedure, string scope, string series) =>
        procedure.Envelopes.Single(envelope => envelope.Series == MetricScope.Series(scope, series)).Band;

    private ScopeTable TableOf(string statistic) =>
        simulation.Summary.ByScope.First(table => table.Columns.Any(column => column.Name == statistic));

    private IEnumerable<double> Years() =>
        Enumerable
            .Range(
                simulation.Manifest.FirstYear,
                simulation.Manifest.LastYear - simulation.Manifest.FirstYear + 1
            )
            .Select(year => (double)year);

    private Markup Draw(string name, string caption, IEnumerable<Panel> panels, int columns) =>
        Blocks.Draw(
            new($"{prefix}_{name}", caption, [.. panels])
            {
                Columns = Math.Min(columns, 4),
                Stamp = RunView.StampOf(simulation.Caveats),
            }
        );
}
