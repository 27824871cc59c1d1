using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>Cases beside the reference model, which is the first fit.</summary>
internal sealed class Sensitivities(FinishedRun run, IReadOnlyList<ReviewedFit> fits)
    : StudyResults(run, fits)
{
    private const int PowerDraws = 4000;

    protected override IReadOnlyList<string> Doubts => [.. Credibility.Caveats(Fits, Reference)];

    protected override string Title => "Sensitivity";

    private ReviewedFit Reference => Fits[0];

    public override Table Tidy() => Tidy("case", fit => fit.Name, fit => fit.Status, Reference);

    public override IReadOnlyList<Table> Summary() =>
        [
            Wide(
                "case",
                fit => fit.Name,
                fit => fit.Status.Where(e => e.Kind == QuantityKind.Status),
                Reference
            ),
        ];

    protected override IEnumerable<Part> Parts()
    {
        Table changes = new("What each case changes", "case", "description", "changes");
        foreach (ReviewedFit fit in Fits.Skip(1))
        {
            IEnumerable<string> keys = Differences
                .OfSettings([Reference.Model, fit.Model])
                .Select(key => $"{key.Key} = {key.Values[1] ?? "none"}");
            changes.Add(
                fit.Name,
                fit.Model.Label,
                string.Join(
                    "; ",
                    fit.Model.DataHash == Reference.Model.DataHash ? keys : keys.Append("other data")
                )
            );
        }

        yield return new(
            "cases",
            "Estimates",
            Markup.Of(
                $"""
                {Blocks.Tabulate("case-estimates", Summary()[0], Tidy())}
                <p>The file has every digit, the sds and the probabilities. {Credibility.Rule}</p>
                {Blocks.Draw(Shifts())}
                {Blocks.Folded(
                    $"How each case differs from {Reference.Name}",
                    Blocks.Tabulate("changes", changes)
                )}
                """
            )
        );
        yield return new(
            "biomass",
            "Spawning biomass",
            Overlays.Draw(
                "case-biomass",
                $"Spawning biomass in each case. The black line and the band are {Reference.Name} and its 95% interval.",
                3,
                Fits.Skip(1).Select(Biomass),
                Fits
            )
        );
    }

    protected override IEnumerable<Part> FurtherParts()
    {
        foreach (
            Part part in SimulationSection
                .OfRun(Reference.History)
                .Select(section => section.PartOf(Run))
                .OfType<Part>()
        )
            yield return part;
        if (Reference.HasDraws)
            yield return new(
                "power-scaling",
                "What drives the answer",
                ModelChecks.PowerScaling(Reference, PowerDraws, Credibility.Caveats([Reference], Reference))
            );
    }

    private Panel? Biomass(ReviewedFit fit)
    {
        (string name, Ink ink) = Look(fit);
        if (Overlays.Trajectory(ReviewRules.Biomass, Reference, Ink.Grey) is not { } shared)
            return null;
        return new Panel(shared.X, shared.Y, fit.Name)
            .Add(shared.Layers[0])
            .Trace(Reference.Name, Ink.Black.Thin, Reference, ReviewRules.Biomass)
            .Trace(name, ink, fit, ReviewRules.Biomass);
    }

    /// <summary>The status ratios of each case, or the first quantities of a family that names none.</summary>
    private Chart Shifts()
    {
        string[] names = Reference.Model.Model.Describe()?.Status is { } status
            ? [status.BiomassRatio, status.HarvestRatio]
            : [.. Reference.Status.Select(e => e.Quantity).Take(2)];
        ReviewedFit[] upward = [.. Fits.Reverse()];
        Panel Of(string quantity)
        {
            Panel panel = new Panel(quantity, Scale.Of([.. upward.Select(fit => fit.Name)])).Vertical(
                Reference.Find(quantity)?.Value ?? double.NaN,
                Reference.Name
            );
            foreach ((int row, ReviewedFit fit) in upward.Index())
            {
                ((string name, Ink ink), Estimate? estimate) = (Look(fit), fit.Find(quantity));
                (double lower, double upper) = YearlySeries.Interval(estimate);
                panel
                    .Line(null, ink.Thin, [lower, upper], [row, row])
                    .Points(name, ink, [estimate?.Value ?? double.NaN], [row]);
            }
            return panel;
        }

        return new("case-status", "The status in each case, with its 95% interval.", [.. names.Select(Of)])
        {
            PanelHeight = 90 + 18 * Fits.Count,
            Stamp = Credibility.Stamp(Fits),
        };
    }

    private (string Name, Ink Ink) Look(ReviewedFit fit) =>
        Credibility.Doubt(fit, Reference) is null ? ("case", 0) : ("not credible", 1);
}
