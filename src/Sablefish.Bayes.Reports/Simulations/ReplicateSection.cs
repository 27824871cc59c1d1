using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Production;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>One procedure at work in the first replicate of the heaviest model: what it estimated and meant to take, and what happened.</summary>
internal static class ReplicateSection
{
    private const string TargetRate = "target_rate";
    private const string HarvestRate = "harvest_rate";
    private const double KtPerTonne = 1e-3;

    /// <summary>Null unless the procedure sets one harvest rate for the whole stock.</summary>
    public static Markup? Build(FinishedSimulation simulation, ProcedureSettings procedure)
    {
        string[] wanted =
        [
            ClosedLoop.EstimatedBiomass,
            ClosedLoop.EstimatedBmsy,
            ClosedLoop.SpawningBiomass,
            TargetRate,
            HarvestRate,
        ];

        // The file holds the replicates in order.
        ILookup<string, double> series = TrajectoryFile
            .Read(simulation, procedure.Name, wanted, simulation.Manifest.LastYear)
            .Where(each => each.Model == simulation.Heaviest)
            .DistinctBy(each => (each.Series, each.Year))
            .ToLookup(each => each.Series, each => each.Value);
        if (!series[TargetRate].Any(double.IsFinite))
            return null;

        List<(string Column, string Name, Ink Ink, IEnumerable<double> Tonnes)> biomasses =
        [
            (ClosedLoop.EstimatedBiomass, "Estimated biomass", 0, series[ClosedLoop.EstimatedBiomass]),
            (
                ClosedLoop.SpawningBiomass,
                "True spawning biomass",
                Ink.Grey,
                series[ClosedLoop.SpawningBiomass]
            ),
        ];
        if (
            procedure is
            { Assessment: ProductionSettings { Status: ProductionStatus.Bmsy }, Rules: [RampRule ramp] }
        )
        {
            IEnumerable<double> bmsy = series[ClosedLoop.EstimatedBmsy];
            biomasses.Add(
                (
                    "upper_control_point_t",
                    "Upper control point",
                    Ink.Reference(0),
                    bmsy.Select(each => ramp.Upper * each)
                )
            );
            biomasses.Add(
                (
                    "lower_control_point_t",
                    "Lower control point",
                    Ink.Reference(1),
                    bmsy.Select(each => ramp.Lower * each)
                )
            );
        }

        double[] years = [.. series[TargetRate].Select((_, t) => (double)simulation.Manifest.FirstYear + t)];
        Panel biomass = new(Scale.Years, Scale.FromZero("Biomass (kt)"));
        foreach ((_, string name, Ink ink, IEnumerable<double> tonnes) in biomasses)
            biomass.Line(name, ink, years, tonnes.Select(each => KtPerTonne * each));
        Panel rates = new Panel(Scale.Years, Scale.FromZero("Harvest rate"))
            .Line("Target rate", 2, years, series[TargetRate])
            .Line("Realised rate", 1, years, series[HarvestRate]);

        Table table = new(
            "One replicate",
            ["year", .. biomasses.Select(each => each.Column), TargetRate, HarvestRate]
        );
        double[][] columns =
        [
            .. biomasses.Select(each => each.Tonnes.ToArray()),
            [.. series[TargetRate]],
            [.. series[HarvestRate]],
        ];
        foreach ((int t, double year) in years.Index())
            table.Add([year, .. columns.Select(column => t < column.Length ? column[t] : (object?)null)]);
        table.Notes.AddRange(simulation.Caveats);

        string caption =
            $"{procedure.Name} in the first replicate of {simulation.Heaviest}. The rule sets its target rate from the estimated biomass. "
            + "The realised rate is the landings over the true exploitable biomass, so errors of estimation and limits on change part the two.";
        Chart chart = new("replicate", caption, biomass, rates)
        {
            PanelHeight = 300,
            Stamp = RunView.StampOf(simulation.Caveats),
        };
        return Markup.Of($"{Blocks.Draw(chart)}{RunView.Offer("By year", "replicate", table)}");
    }
}
