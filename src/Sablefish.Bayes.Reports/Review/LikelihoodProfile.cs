using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>The objective's terms at the modes of a model with one parameter held at each of some values.</summary>
internal sealed class LikelihoodProfile : StudyResults
{
    private const string Total = "total",
        Data = "data",
        Priors = "priors",
        Prior = "prior";

    // Half the 95% point of chi-squared with one degree of freedom.
    private const double Cutoff = 1.92;

    private readonly string parameter;
    private readonly IReadOnlyList<double> values;
    private readonly Curve[] curves;

    public LikelihoodProfile(FinishedRun run, IReadOnlyList<ReviewedFit> fits)
        : base(run, fits)
    {
        (parameter, values) = (run.Manifest.Study!.Parameter!, run.Manifest.Study.Values);
        ObjectiveParts?[] points =
        [
            .. fits.Select(fit =>
                fit.Failure is null ? fit.Model.Model.CreateObjectiveParts()(fit.ReadMode()) : null
            ),
        ];
        Curve Of(string component, string? part, Func<ObjectiveParts, double> value) =>
            new(component, part, [.. points.Select(point => point is null ? double.NaN : value(point))]);
        static double Sum(IEnumerable<ObjectiveTerm> terms) => terms.Sum(term => term.Weight * term.Value);

        ObjectiveParts first = points.FirstOrDefault(point => point is not null) ?? new(0, [], [], 0);
        Curve[] terms =
        [
            .. first.Likelihood.Select(
                (term, i) => Of(term.Component, term.Fleet, point => Sum([point.Likelihood[i]]))
            ),
            .. first.Prior.Select((term, i) => Of(Prior, term.Component, point => Sum([point.Prior[i]]))),
            Of(Prior, "Jacobian", point => -point.LogJacobian),
        ];
        curves =
        [
            Of(Total, null, point => point.Objective),
            Of(Data, null, point => Sum(point.Likelihood)),
            Of(Priors, null, point => Sum(point.Prior) - point.LogJacobian),
            .. terms.Where(curve => curve.Values.Any(value => Math.Abs(value) > 0)),
        ];
    }

    protected override IReadOnlyList<string> Doubts =>
        [
            .. Fits.Where(fit => fit.Failure is not null)
                .Select(fit => $"NOT CONVERGED: {fit.Name}: {fit.Failure}"),
            .. Collapse.Caveats(Fits.Where(fit => fit.Failure is null).Select(fit => fit.Fit)),
        ];

    protected override string Title => $"Likelihood profile over {parameter}";

    // Where the total is least at an end of the values, its true least is not known, and so nor is a limit above that.
    private bool HoldsItsLeast => curves[0].Changes.Where(double.IsFinite).ToArray() is [> 0, .., > 0];

    public override Table Tidy()
    {
        Table table = new(Title, "parameter", "value", "component", "part", "nll", "change", "converged");
        foreach ((int i, double value) in values.Index())
        {
            foreach (Curve curve in curves)
                table.Add(
                    parameter,
                    value,
                    curve.Component,
                    curve.Part,
                    curve.Values[i],
                    curve.Changes[i],
                    Fits[i].Fit.Record.Succeeded
                );
        }
        return table;
    }

    public override IReadOnlyList<Table> Summary()
    {
        Table table = new(
            $"{Title}: each term above its own least value",
            ["term", .. values.Select(value => Table.Exact(value))]
        );
        foreach (Curve curve in curves)
            table.Add([
                $"{curve.Component} {curve.Part}".TrimEnd(),
                .. curve.Changes.Select(change =>
                    double.IsNaN(change) ? null : FormattableString.Invariant($"{change:F2}")
                ),
            ]);
        if (!HoldsItsLeast)
            table.Notes.Add(
                "The total is least at an end of these values, so the best value may lie beyond them."
            );
        return [table];
    }

    protected override IEnumerable<Part> Parts()
    {
        // Each panel names its own lines, since fleets and priors share no legend.
        Chart Draw(string name, string caption, IEnumerable<Curve> lines, bool withCutoff = false)
        {
            Panel panel = new(parameter, Scale.FromZero("Change in negative log density"));
            foreach ((int i, Curve curve) in lines.Index())
                panel
                    .Line(curve.Part ?? curve.Component, i, values, curve.Changes)
                    .Points(null, i, values, curve.Changes);
            if (withCutoff)
                panel.Horizontal(Cutoff, "95% limit of the total");
            return new($"profile-{name}", caption, panel)
            {
                PanelHeight = 280,
                Stamp = RunView.StampOf(Caveats),
            };
        }

        IEnumerable<Chart> charts = curves[3..]
            .GroupBy(curve => curve.Component)
            .Select(terms =>
                Draw(
                    terms.Key,
                    terms.Key == Prior ? "The priors." : $"The {terms.Key} likelihood, by fleet.",
                    terms
                )
            )
            .Prepend(
                Draw(Total, "The whole objective, and its two parts.", curves[..3], withCutoff: HoldsItsLeast)
            );
        yield return new(
            "profile",
            "Profile",
            Markup.Of(
                $"""
                <p>At each value of {parameter}, every other parameter of {Fits[
                    0
                ].Model.Definition.From} is at its mode. Each term, with its
                weight, is shown above its own least value. Terms that are least at different values pull against one another.</p>
                {Blocks.Tabulate(Summary()[0])}
                <p><code>profile.csv</code> has every digit.</p>
                {charts.Select(Blocks.Draw)}
                """
            )
        );

        string[] quantities =
        [
            .. Fits.SelectMany(fit => fit.Status).Select(estimate => estimate.Quantity).Distinct(),
        ];
        Table estimates = new(
            "Estimates along the profile",
            ["quantity", .. values.Select(value => Table.Exact(value))]
        );
        foreach (string quantity in quantities)
            estimates.Add([quantity, .. Fits.Select(fit => (object?)fit.Find(quantity)?.Value)]);
        yield return new("estimates", estimates.Title, Blocks.Tabulate("profile-estimates", estimates));
    }

    private sealed record Curve(string Component, string? Part, double[] Values)
    {
        public double[] Changes { get; } =
            Array.ConvertAll(Values, value => value - Values.Where(double.IsFinite).DefaultIfEmpty().Min());
    }
}
