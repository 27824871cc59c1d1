using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Figures;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>The modes that scattered starts lead to. The first fit is the usual search, which a run would make.</summary>
internal sealed class JitteredStarts : StudyResults
{
    // Optima whose objectives are closer than this are taken to be one.
    private const double SameMode = 0.01;

    private readonly Dictionary<ReviewedFit, double> objectives;

    // The best first.
    private readonly List<List<ReviewedFit>> modes = [];

    public JitteredStarts(FinishedRun run, IReadOnlyList<ReviewedFit> fits)
        : base(run, fits)
    {
        Func<double[], ObjectiveParts> parts = fits[0].Model.Model.CreateObjectiveParts();
        objectives = fits.ToDictionary(
            fit => fit,
            fit => fit.Fit.Record.Failure is null ? parts(fit.ReadMode()).Objective : double.NaN
        );
        foreach (
            ReviewedFit fit in fits.Where(fit => fit.Fit.Record.Succeeded).OrderBy(fit => objectives[fit])
        )
        {
            if (modes.Count == 0 || objectives[fit] - objectives[modes[^1][0]] >= SameMode)
                modes.Add([]);
            modes[^1].Add(fit);
        }
    }

    protected override IReadOnlyList<string> Doubts => [.. ListCaveats()];

    protected override string Title => "Jittered starts";

    private ReviewedFit Usual => Fits[0];

    private double Best => modes.Count > 0 ? objectives[modes[0][0]] : double.NaN;

    private string[] Quantities =>
        [
            .. Fits.SelectMany(fit => fit.Status)
                .Where(e => e.Kind == QuantityKind.Status)
                .Select(e => e.Quantity)
                .Distinct(),
        ];

    public override Table Tidy()
    {
        string[] quantities = Quantities;
        Table table = new(
            Title,
            ["start", "mode", "objective", "above_best", "converged", "credible", .. quantities]
        );
        foreach ((int start, ReviewedFit fit) in Fits.Index())
        {
            table.Add([
                start,
                ModeOf(fit),
                objectives[fit],
                objectives[fit] - Best,
                fit.Fit.Record.Succeeded,
                IsCredible(fit),
                .. quantities.Select(name => (object?)fit.Find(name)?.Value),
            ]);
        }
        return table;
    }

    public override IReadOnlyList<Table> Summary()
    {
        string[] quantities = Quantities;
        Table table = new(
            $"Modes of {Usual.Name}",
            ["mode", "starts", "usual_search", "objective", "above_best", "credible", .. quantities]
        );
        foreach (List<ReviewedFit> mode in modes)
        {
            double objective = objectives[mode[0]];
            table.Add([
                ModeOf(mode[0]),
                mode.Count(fit => fit != Usual),
                mode.Contains(Usual),
                Invariant($"{objective:F2}"),
                Invariant($"{objective - Best:F2}"),
                IsCredible(mode[0]),
                .. quantities.Select(name => (object?)mode[0].Find(name)?.Value),
            ]);
        }
        return [table];
    }

    protected override IEnumerable<Part> Parts()
    {
        Panel? biomass = Overlays.Trajectory(ReviewRules.Biomass, Usual, Ink.Grey);
        foreach ((int i, List<ReviewedFit> mode) in modes.Index())
            biomass?.Trace(Invariant($"mode {i + 1}"), i, mode[0], ReviewRules.Biomass);
        yield return new(
            "modes",
            "Modes",
            Markup.Of(
                $"""
                <p>Each of {Table.Exact(Fits.Count - 1)} starts adds normal noise of sd {Table.Exact(
                    Run.Manifest.Study!.Values[0]
                )} to every
                unconstrained parameter of the usual start, and climbs once. The usual search, which a run makes, tries several starts and keeps
                the best. The objective is the negative log posterior, and optima within {Table.Exact(
                    SameMode
                )} count as one.</p>
                {Blocks.Tabulate("modes", Summary()[0])}
                <p><code>jitter.csv</code> has a row for each start. {Credibility.Rule} The reference is the usual search.</p>
                {Overlays.Draw(
                    "mode-biomass",
                    "Spawning biomass at each mode, and the 95% interval about the usual one.",
                    1,
                    [biomass],
                    [Usual]
                )}
                """
            )
        );
    }

    private bool IsCredible(ReviewedFit fit) => Credibility.Doubt(fit, Usual) is null;

    private int? ModeOf(ReviewedFit fit) =>
        modes.FindIndex(mode => mode.Contains(fit)) is >= 0 and int place ? place + 1 : null;

    private IEnumerable<string> ListCaveats()
    {
        if (!Run.Succeeded)
            yield return "NOT CONVERGED: the usual search found no proper mode.";
        if (ModeOf(Usual) > 1)
        {
            yield return Invariant(
                $"BETTER MODE: the objective of {modes[0][0].Name} is {objectives[Usual] - Best:F2} below that of "
            ) + "the usual search, around whose mode a run's chains start.";
        }
        (string Name, ReviewedFit Fit)[] named =
        [
            .. modes.Select((mode, i) => (Invariant($"mode {i + 1}"), mode[0])),
        ];
        foreach ((string name, ReviewedFit fit) in named)
        {
            if (Credibility.Doubt(fit, Usual) is { } doubt)
                yield return $"NOT CREDIBLE: {name}: {doubt}";
        }
        var credible = named
            .Where(mode => IsCredible(mode.Fit))
            .Select(mode => (mode.Name, mode.Fit.Fit.Record));
        foreach (string collapse in Collapse.Caveats(credible))
            yield return collapse;
        if (Fits.Skip(1).Count(fit => !fit.Fit.Record.Succeeded) is > 0 and int lost)
            yield return Invariant($"{lost} of the {Fits.Count - 1} starts led to no proper mode.");
    }
}
