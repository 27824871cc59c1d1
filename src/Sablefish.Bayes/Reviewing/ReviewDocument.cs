using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Reviewing;

/// <summary>A review's one document: the run's report, with the studies and the further exhibits in their places.</summary>
/// <param name="assessment">The config and its data.</param>
/// <param name="run">Its fits.</param>
/// <param name="procedures">Those that were asked for, if any were.</param>
/// <param name="notDone">Why each step that was left out was.</param>
internal sealed class ReviewDocument(
    Assessment assessment,
    FinishedRun run,
    IReadOnlyList<string>? procedures,
    IReadOnlyDictionary<ReviewStep, string> notDone
)
{
    private const string NeedsDraws = "it needs posterior draws.";

    /// <summary>Why a section of the run's report, or of the review's own, may have nothing to show.</summary>
    private static readonly Dictionary<string, string> WhyEmpty = new()
    {
        ["compositions"] = "the model is fitted to no samples of ages or lengths.",
        ["ageing-error"] = "no ageing error is applied here that can be undone.",
        ["releases"] = "no fishery of this model releases fish by their size or age.",
        ["changing-selectivity"] = "no selectivity at age changes over the years.",
        ["yield"] = "this model has no single curve of yield against harvest rate.",
        ["kobe"] = "this model has no one pair of reference points for biomass and harvest rate.",
        ["priors"] = NeedsDraws,
        ["power-scaling"] = NeedsDraws,
        ["loo"] = NeedsDraws,
        ["replicate"] = "it needs a simulated procedure that sets one harvest rate for the whole stock.",
    };

    public FinishedRun? Retro { get; init; }

    public FinishedRun? Cases { get; init; }

    public FinishedSimulation? Simulation { get; init; }

    public static string NameOf(ReviewStep step) =>
        step switch
        {
            ReviewStep.Retro => "Retrospective and hindcasts",
            ReviewStep.Sensitivity => "Sensitivity cases",
            ReviewStep.Simulation => "Harvest procedures in closed loop",
            _ => "Decision table of constant catches",
        };

    /// <summary>Saves the figures and tables beside the page that is to be at a path.</summary>
    public async Task<(Page Page, IReadOnlyList<Finding> Findings)> BuildAsync(string path, Workers workers)
    {
        RunView view = await ReportJob.ViewAsync(run, workers, assessment.Models);
        AdviceInWords advice = await workers.Run(() => AdviceInWords.Of(assessment, run, procedures));
        ResidualChecks residuals = new(view);
        Retrospective? retro = Retro is null ? null : new(Retro, ReviewedFit.AllOf(Retro));
        IReadOnlyList<ReviewedFit>? cases = Cases is null ? null : ReviewedFit.AllOf(Cases);
        ModelChoice? choice = cases is null ? null : new(view, cases);

        Finding NotMade(string check, ReviewStep step) => new(check, null, $"Not checked: {notDone[step]}");
        Func<IEnumerable<Finding>>[] checks =
        [
            () => [residuals.Finding],
            () => retro?.Findings ?? [NotMade("Retrospective", ReviewStep.Retro)],
            () => [choice?.Finding ?? NotMade(ModelChoice.Check, ReviewStep.Sensitivity)],
            () => [ModelChecks.PriorFinding(view)],
            () =>
                [
                    Simulation is null
                        ? NotMade(SimulationSection.Check, ReviewStep.Simulation)
                        : SimulationSection.FindingOf(Simulation, advice.Procedure),
                ],
        ];
        Finding[] findings =
        [
            .. (await workers.Map(checks.Length, i => checks[i]().ToArray())).SelectMany(each => each),
        ];

        List<Section> sections =
        [
            new(SummarySection.Id, "Summary", _ => SummarySection.Build(view, advice.Sentences, findings)),
            new("advice", "How the advice is reached", _ =>
                advice.Advice is { } given ? Steps(view, given) : null
            ),
            .. ReportJob.SectionsOf(view),
        ];
        void After(string id, string own, string title, Func<Markup?> build) =>
            sections.Insert(
                sections.FindIndex(section => section.Id == id) + 1,
                new(own, title, _ => build())
            );

        // A panel judges the model before its projections.
        Section[] projections =
        [
            .. sections.Where(section => Enum.TryParse(section.Id, ignoreCase: true, out SimulationKind _)),
        ];
        sections.RemoveAll(projections.Contains);
        sections.InsertRange(sections.FindIndex(section => section.Id == "convergence"), projections);

        After("status", "model-choice", "What the interval leaves out", () => choice?.Build());
        After("simulation", "replicate", "One replicate, year by year", () => Replicate(advice.Procedure));
        After("data", "landings", "Landings", () => LandingsSection.ByFleet(view));
        After("landings", "biology", "Biology", () => BiologySection.Biology(view));
        After("compositions", "mean-fits", "Compositions over all years, and their means", () =>
            MeanFitsSection.Build(view)
        );
        After("mean-fits", "ageing-error", "Ages corrected for ageing error", () =>
            MeanFitsSection.AgeingError(view)
        );
        After("residuals", "osa", "One-step-ahead residuals and runs tests", residuals.Build);
        After("history", "numbers", "Numbers at age", () => BiologySection.Numbers(view));
        After("selectivity", "changing-selectivity", "Selectivity over time", () =>
            BiologySection.ChangingSelectivity(view)
        );
        After("yield", "releases", "Legal and sublegal fish", () => LandingsSection.Releases(view));
        After("kobe", "retro", NameOf(ReviewStep.Retro), () => retro?.InReview());
        After("retro", "sensitivity", NameOf(ReviewStep.Sensitivity), () =>
            cases is null ? null : new Sensitivities(Cases!, cases).InReview()
        );

        Part?[] parts = await ReportJob.BuildAsync(sections, run, path, workers);
        string[] absent =
        [
            .. notDone.Select(step => $"{NameOf(step.Key)}: {step.Value}"),
            .. sections
                .Where((section, i) => parts[i] is null && WhyEmpty.ContainsKey(section.Id))
                .Select(section => $"{section.Title}: {WhyEmpty[section.Id]}"),
        ];
        Part? last =
            absent.Length == 0 ? null : new("absent", "What this review leaves out", Blocks.List(absent));
        Page page = Report.Page(
            run,
            Report.Title("Stock assessment review", assessment.StockName, run),
            [.. parts, last]
        );
        return (page, [SummarySection.Convergence(run), .. findings]);
    }

    private static Markup Steps(RunView view, Advice advice)
    {
        (string Name, Table? Table)[] tables =
        [
            ("advice_steps", advice.Steps),
            ("advice_forecast", advice.Forecast),
            ("advice_decisions", advice.Decisions),
            ("advice_priors", advice.Priors),
        ];

        // These tables' notes explain them. They are no warnings, and so follow as plain text.
        Markup Show(string name, Table table)
        {
            Table plain = new(table.Title, [.. table.Columns]);
            foreach (object?[] row in table.Rows)
                plain.Add(row);
            return Markup.Of(
                $"<h3>{table.Title}</h3>{view.Tabulate(name, plain, plain)}{table.Notes.Select(Blocks.Paragraph)}"
            );
        }

        return Markup.Of(
            $"{tables.Where(each => each.Table?.Rows.Count > 0).Select(each => Show(each.Name, each.Table!))}"
        );
    }

    /// <summary>Of the procedure that gives the advice, or else of the first that was simulated.</summary>
    private Markup? Replicate(string? advised)
    {
        IReadOnlyList<string> simulated = Simulation?.Manifest.Procedures ?? [];
        return
            assessment
                .Simulation.Procedures.Where(each => simulated.Contains(each.Name))
                .MaxBy(each => each.Name == advised)
                is { } procedure
            ? ReplicateSection.Build(Simulation!, procedure)
            : null;
    }
}
