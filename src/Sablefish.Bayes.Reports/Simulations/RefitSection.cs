using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reports.Simulations;

/// <summary>The bias, year by year, of the procedures that fit an age-structured model.</summary>
internal static class RefitSection
{
    /// <summary>Empty if no procedure does. The names of its files start with <paramref name="prefix"/>.</summary>
    public static Markup Build(FinishedSimulation simulation, string prefix)
    {
        IGrouping<string, Bias>[] procedures = [.. simulation.Summary.Biases.GroupBy(bias => bias.Procedure)];
        if (procedures.Length == 0)
            return Markup.Empty;

        Markup Figure(IGrouping<string, Bias> procedure) =>
            Blocks.Draw(
                new(
                    $"{prefix}_bias_{procedure.Key}",
                    $"The error of what {procedure.Key} estimated for the year of each limit, against the truth: the median and central 95% "
                        + "of all models' replicates, weighted. Above 0, the stock was overestimated. bias.csv has each model.",
                    Errors(procedure, RefitErrors.SpawningBiomass, "Spawning biomass"),
                    Errors(procedure, RefitErrors.Status, "Spawning biomass over Bmsy, or its proxy")
                )
                {
                    Stamp = RunView.StampOf(simulation.Caveats),
                }
            );

        return Markup.Of(
            $"""
            <h3>Bias of the assessment</h3>
            {Figure(procedures[0])}
            {procedures.Skip(1).Select(procedure =>
                Blocks.Folded($"The same under {procedure.Key}", Figure(procedure))
            )}
            """
        );
    }

    private static Panel Errors(IEnumerable<Bias> biases, string quantity, string title)
    {
        Band band = biases
            .Single(bias => bias.Model == ProcedureScores.Composite && bias.Quantity == quantity)
            .Band;

        // Years between assessments have no estimate, and would break the lines.
        int[] assessed =
        [
            .. Enumerable.Range(0, band.Median.Length).Where(t => double.IsFinite(band.Median[t])),
        ];
        double[] years = [.. assessed.Select(t => (double)(band.FirstYear + t))];
        IEnumerable<double> Percent(double[] errors) => assessed.Select(t => 100 * errors[t]);
        return new Panel(Scale.Years, "Error (%)", title)
            .Band("Central 95%", 0, years, Percent(band.Q025), Percent(band.Q975))
            .Line("Median", 0, years, Percent(band.Median))
            .Horizontal(0);
    }
}
