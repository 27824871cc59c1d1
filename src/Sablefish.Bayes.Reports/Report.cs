using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reports.Simulations;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports;

/// <summary>A part of the report. It builds to null where the run has nothing for it to show.</summary>
internal sealed record Section(string Id, string Title, Func<FinishedRun, Markup?> Build)
{
    /// <summary>Whether it is started first, so that no core waits for it at the end.</summary>
    public bool Slow { get; init; }

    public Part? PartOf(FinishedRun run) => Build(run) is { } body ? new(Id, Title, body) : null;
}

/// <summary>A run's <c>report.html</c>: the answer first, then the evidence for it.</summary>
internal static class Report
{
    /// <summary>Those that follow the summary. They depend on nothing but the run, so they can be built side by side.</summary>
    public static Section[] Sections(RunView view, IEnumerable<Section> ofFamily, Section otherReadings) =>
        [
            .. ofFamily,
            new("status", "Stock status", _ => StatusSection.Build(view)),
            otherReadings,
            .. SimulationSection.OfRun(view.Main.History),
            new("data", "Data", _ => CoverageSection.Build(view)),
            new("fits", "Fits to yearly data", _ => FitsSection.Build(view)),
            new("compositions", "Fits to compositions", _ => CompositionSection.Build(view)),
            new("residuals", "Residuals", _ => FitsSection.Residuals(view)),
            new("likelihood", "Likelihood components", _ => LikelihoodSection.Build(view)),
            new("history", "Biomass, recruitment and harvest", _ => HistorySection.Build(view)),
            new("selectivity", "Selectivity", _ => CurvesSection.Selectivity(view)),
            new("recruitment", "Stock and recruitment", _ => CurvesSection.Recruitment(view)),
            new("yield", "Yield", _ => CurvesSection.Yield(view)),
            new("kobe", "Kobe plot", _ => KobeSection.Build(view)),
            new("priors", "Priors and posteriors", _ => PriorsSection.Build(view)),
            new("power-scaling", "What drives the answer", _ => Review.ModelChecks.Priors(view))
            {
                Slow = true,
            },
            new("loo", "Approximate cross-validation", _ => Review.ModelChecks.Predictions(view))
            {
                Slow = true,
            },
            new("convergence", "Convergence", ConvergenceSection.Build),
            new("chains", "Chains", _ => ChainsSection.Build(view)),
            new("parameters", "Parameters and settings", _ => ParametersSection.Build(view)),
        ];

    /// <summary>A file that is called config.toml names no stock.</summary>
    public static string Title(string kind, string? stock, FinishedRun run) =>
        (stock ?? run.Manifest.Name) is not "config" and string name ? $"{kind}: {name}" : kind;

    public static Page Page(FinishedRun run, string title, IEnumerable<Part?> parts)
    {
        RunManifest manifest = run.Manifest;
        return new(title, [.. parts.OfType<Part>()])
        {
            Notice = manifest.Notice,
            Footer =
                $"Sablefish.Bayes {manifest.ProductVersion}. Fitted with seed {Table.Exact(manifest.Seed)}. Data hash {manifest.DataHash}.",
        };
    }
}
