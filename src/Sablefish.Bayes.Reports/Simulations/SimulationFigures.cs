using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>A simulation's figures. The names of their files start with <paramref name="prefix"/>.</summary>
internal sealed class SimulationFigures(FinishedSimulation simulation, string prefix, StockHistory history)
{
    private const double KtPerTonne = 1e-3;

    private string Heaviest => simulation.Heaviest;

    /// <summary>The axis reaches as high as any of the procedures needs, so that their figures can be compared.</summary>
    public Markup Envelope(
        IReadOnlyList<ProcedureSummary> all,
        ProcedureSummary procedure,
        string series,
        string title
    )
    {
        IReadOnlyList<double[]> samples = EnvelopeOf(procedure, series).Samples;
        Panel panel = Projected(all, procedure, series, title);
        foreach (double[] sample in samples)
            panel.Line(
                "Single replicates",
                Ink.Grey,
                Years(simulation.Manifest.FirstYear, sample),
                Scaled(sample, KtPerTonne)
            );
        string past =
            series == ClosedLoop.Landings
                ? "The history is of the data."
                : $"The history and any reference points are those of {history.Name}.";
        return Draw(
            $"{series}_{procedure.Name}",
            panel,
            $"{title} under {procedure.Name}: the median and central 95% of all models' replicates, weighted, "
                + $"and the first replicates of {Heaviest}. {past}"
        );
    }

    /// <summary>A small panel for every procedure.</summary>
    public Markup SideBySide(string series, string title)
    {
        IReadOnlyList<ProcedureSummary> all = simulation.Summary.Procedures;
        Panel[] panels =
        [
            .. all.Select(procedure => Projected(all, procedure, series, title, procedure.Name)),
        ];
        string caption =
            $"{title} under each procedure: the median and central 95% of all models' replicates, weighted.";
        return Blocks.Draw(
            new($"{prefix}_{series}", caption, panels)
            {
                Columns = 3,
                Stamp = RunView.StampOf(simulation.Caveats),
            }
        );
    }

    public Markup Estimates(ProcedureSummary procedure)
    {
        if (
            !procedure.Example.TryGetValue(ClosedLoop.EstimatedBiomass, out double[]? estimates)
            || !estimates.Any(double.IsFinite)
        )
            return Markup.Empty;
        var panel = new Panel(Scale.Years, Scale.FromZero("Biomass (kt)"));
        (string Series, string Title)[] shown =
        [
            (ClosedLoop.EstimatedBiomass, "Estimated"),
            ("legal_biomass_t", "True, of legal size"),
            ("exploitable_biomass_t", "True, exploitable"),
            ("vulnerable_biomass_t", "True, vulnerable"),
            (ClosedLoop.SpawningBiomass, "True, spawning"),
        ];
        foreach (
            (int i, (string series, string title)) in shown
                .Where(each => procedure.Example.ContainsKey(each.Series))
                .Index()
        )
            panel.Line(
                title,
                i,
                Years(simulation.Manifest.FirstYear, procedure.Example[series]),
                Scaled(procedure.Example[series], KtPerTonne)
            );
        return Draw(
            $"estimates_{procedure.Name}",
            panel,
            $"What {procedure.Name} estimated each year in the first replicate of {Heaviest}, against the truth. "
                + "An assessment may count other fish than any of the true biomasses does, so compare their trends."
        );
    }

    public Markup Rules(IEnumerable<ProcedureSummary> procedures)
    {
        var panel = new Panel(
            Scale.FromZero("Stock status, as the assessment estimates it"),
            Scale.FromZero("Harvest rate (%)")
        );
        foreach (
            (int i, ProcedureSummary procedure) in procedures
                .Where(procedure => procedure.Rule.Length > 0)
                .Index()
        )
            panel.Line(
                procedure.Name,
                i,
                procedure.Rule.Select((_, step) => step * ProcedureSummary.RuleStep),
                Scaled(procedure.Rule, 100)
            );
        return panel.Layers.Count == 0
            ? Markup.Empty
            : Draw(
                "rules",
                panel,
                "The control rules. The limit is the rate times the estimated biomass, before any limit on change."
            );
    }

    public Markup TradeOff(IReadOnlyCollection<ProcedureSummary> labelled)
    {
        (PerformanceColumn yield, IReadOnlyList<Risk> risks) = simulation.Summary.TradeOff;
        Score Of(ProcedureSummary procedure, PerformanceColumn column) =>
            simulation[procedure.Name, ProcedureScores.Composite, column.Name, column.Window];

        var panel = new Panel(yield.Heading, Scale.FromZero("Probability") with { Max = 1.03 });
        foreach ((int i, ProcedureSummary procedure) in labelled.Index())
        {
            double at = Of(procedure, yield).Value;
            panel
                .Vertical(at, ink: new Ink(Ink.Grey.Faded(110)).Thin)
                .Text(procedure.Name, at, 0.08 + 0.06 * i);
        }
        foreach ((int i, (PerformanceColumn column, double? required)) in risks.Index())
        {
            Score[] scores = [.. simulation.Summary.Procedures.Select(procedure => Of(procedure, column))];
            IEnumerable<double> Moved(double errors) =>
                scores.Select(score => score.Value + errors * score.Mcse);
            panel.Points(
                column.Heading,
                i,
                simulation.Summary.Procedures.Select(procedure => Of(procedure, yield).Value),
                scores.Select(score => score.Value),
                Moved(-ProcedureScores.CloseErrors),
                Moved(ProcedureScores.CloseErrors)
            );
            if (required is { } level)
                panel.Horizontal(
                    level,
                    $"Required of {column.Heading}",
                    Ink.Dashed with
                    {
                        Colour = ((Ink)i).Colour,
                    }
                );
        }
        return Draw(
            "trade_off",
            panel,
            "Catch against risk, in the composite. Each procedure is a column of points, with bars of two Monte Carlo errors."
        );
    }

    public Markup LostYield(LostYieldSummary lost) =>
        Draw(
            "lost_yield",
            Banded(Scale.FromZero("Landings forgone (t)"), lost.Yearly, 1),
            $"The further landings each year in {lost.Model} had no released fish ever died, at the same fishing mortality: "
                + FormattableString.Invariant(
                    $"the posterior median and 95% interval, from {lost.Draws} draws."
                )
        );

    private static Envelope EnvelopeOf(ProcedureSummary procedure, string series) =>
        procedure.Envelopes.Single(envelope => envelope.Series == series);

    /// <summary>One procedure's future after the stock's past.</summary>
    private Panel Projected(
        IReadOnlyList<ProcedureSummary> all,
        ProcedureSummary procedure,
        string series,
        string title,
        string? heading = null
    )
    {
        Panel past = new(Scale.Years, title);
        double ktPerUnit = history.Tonnes * KtPerTonne;
        if (series == ClosedLoop.Landings)
        {
            SortedDictionary<int, double> landed = history.Landings;
            past.Line(
                "History",
                Ink.Black,
                landed.Keys.Select(year => (double)year),
                Scaled([.. landed.Values], KtPerTonne)
            );
        }
        else if (history.Biomass is { } biomass)
        {
            past.Band(
                null,
                Ink.Grey,
                biomass.Years,
                Scaled(biomass.Lower, ktPerUnit),
                Scaled(biomass.Upper, ktPerUnit)
            );
            past.Line("History", Ink.Black, biomass.Years, Scaled(biomass.Values, ktPerUnit));
            history.AddReferencePoints(past, ktPerUnit);
        }

        IEnumerable<double[]?> future = all.Select(each => EnvelopeOf(each, series))
            .SelectMany(envelope => envelope.Samples.Append(envelope.Band.Q975))
            .Select(values => Scaled(values, KtPerTonne).ToArray());
        Scale axis = Scale.FromZero($"{title} (kt)");
        axis = axis with
        {
            Max = axis.Range(future.Concat(past.Layers.SelectMany(layer => layer.ReachInY))).Max,
        };

        Panel panel = Banded(axis, EnvelopeOf(procedure, series).Band, KtPerTonne, heading);
        foreach (Layer layer in past.Layers)
            panel.Add(layer);
        return panel;
    }

    private static Panel Banded(Scale axis, Band band, double scale, string? heading = null) =>
        new Panel(Scale.Years, axis, heading)
            .Band(
                "Central 95%",
                0,
                Years(band.FirstYear, band.Median),
                Scaled(band.Q025, scale),
                Scaled(band.Q975, scale)
            )
            .Line("Median", 0, Years(band.FirstYear, band.Median), Scaled(band.Median, scale));

    private static IEnumerable<double> Years(int first, double[] values) =>
        values.Select((_, t) => (double)(first + t));

    private static IEnumerable<double> Scaled(double[] values, double scale) =>
        values.Select(value => scale * value);

    private Markup Draw(string name, Panel panel, string caption) =>
        Blocks.Draw(
            new($"{prefix}_{name}", caption, panel)
            {
                PanelHeight = 320,
                Stamp = RunView.StampOf(simulation.Caveats),
            }
        );
}
