using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>Evenly spaced draws of each chain, as columns and as parameter points.</summary>
internal sealed record ThinnedDraws(Draws Draws, double[][] Points);

/// <summary>A finished fit beside the model that it fitted.</summary>
internal sealed class ReviewedFit(PublishedFit fit, ConfiguredModel model)
{
    private readonly Dictionary<string, Estimate> estimates = EstimatesOf(fit.Record)
        .ToDictionary(estimate => estimate.Quantity);
    private (int Most, ThinnedDraws Draws)? thinned;

    public PublishedFit Fit => fit;

    public ConfiguredModel Model => model;

    public ReviewRules Rules { get; } = ReviewRules.Of(model);

    /// <summary>That of its config.</summary>
    public string? Caveat { get; init; }

    public string Name => fit.Name;

    public int LastYear => model.Model.LastYear;

    public Views.StockHistory History => field ??= new(fit, model, model.Model.Describe()?.Status);

    public bool HasDraws => !fit.Record.ModeOnly;

    /// <summary>Why it has no estimates, or null if it has them.</summary>
    public string? Failure => FailureOf(fit.Record);

    /// <summary>The rows of its status table.</summary>
    public IEnumerable<Estimate> Status =>
        EstimatesOf(fit.Record).Where(estimate => estimate.Kind != Models.QuantityKind.Series);

    /// <summary>Those of them whose names hold no year, and so mean the same whenever the data end.</summary>
    public IEnumerable<Estimate> Undated =>
        Status.Where(estimate =>
            !Enumerable
                .Range(LastYear, 2)
                .Any(year => estimate.Quantity.Contains(Table.Exact(year), StringComparison.Ordinal))
        );

    /// <summary>Binds each fit of a folder to its model, and checks that the folder's config is still the one that was fitted.</summary>
    public static IReadOnlyList<ReviewedFit> AllOf(FinishedRun run)
    {
        Assessment assessment = run.Folder.LoadInputs();
        return
        [
            .. run.Fits.Zip(FittedModel.AllOf(run.Manifest, assessment), (each, bound) =>
                new ReviewedFit(each, FittedModel.Require(run, each, bound))
                {
                    Caveat = string.IsNullOrWhiteSpace(run.Manifest.Caveat) ? null : run.Manifest.Caveat,
                }
            ),
        ];
    }

    /// <summary>Those of the fits that a list of names asks for, in its order.</summary>
    public static IEnumerable<ReviewedFit> Named(
        IReadOnlyList<ReviewedFit> fits,
        IReadOnlyList<string> names
    ) => names.SelectMany(name => fits.Where(each => Answers(each.Name, name))).Distinct();

    public static void RefuseUnknown(IReadOnlyList<string> fitted, IReadOnlyList<string> names)
    {
        foreach (string name in names.Where(name => !fitted.Any(each => Answers(each, name))))
            throw new InputException(
                "--models",
                null,
                $"no model {Spelling.Quote(name)} was fitted. {Spelling.Suggest(name, fitted)}"
            );
    }

    public Estimate? Find(string quantity) => estimates.GetValueOrDefault(quantity);

    public Estimate? Find(string series, int year) => Find(FormattableString.Invariant($"{series}_{year}"));

    public IEnumerable<(int Year, Estimate Estimate)> Series(string name) =>
        Enumerable
            .Range(model.Model.FirstYear, LastYear - model.Model.FirstYear + 2)
            .Select(year => (Year: year, Estimate: Find(name, year)))
            .Where(each => each.Estimate is not null)!;

    public double[] ReadMode() => fit.ReadMode(model.Model.ParameterNames);

    /// <summary>At most so many draws of the parameters and the status quantities. The last answer is kept.</summary>
    public ThinnedDraws Thin(int most)
    {
        if (thinned?.Most == most)
            return thinned.Value.Draws;
        IReadOnlyList<string> parameters = model.Model.ParameterNames;
        Draws all = fit.ReadDraws([.. parameters.Union(Status.Select(estimate => estimate.Quantity))]);
        int each = Math.Clamp(most / all.Chains, 1, all.Iterations);
        int[] rows =
        [
            .. Enumerable
                .Range(0, all.Chains * each)
                .Select(i => i / each * all.Iterations + (int)((long)(i % each) * all.Iterations / each)),
        ];
        Draws kept = new(
            all.Chains,
            all.Names.Select(name => (Name: name, Column: all.Column(name)))
                .Select(column =>
                    KeyValuePair.Create(column.Name, Array.ConvertAll(rows, row => column.Column[row]))
                )
        );
        double[][] columns = [.. parameters.Select(kept.Column)];
        thinned = (
            most,
            new(kept, [.. rows.Select((_, draw) => Array.ConvertAll(columns, column => column[draw]))])
        );
        return thinned.Value.Draws;
    }

    // A stored fit may hold the point at which a search gave up, which estimates nothing.
    private static string? FailureOf(FitRecord record) =>
        record.Failure
        ?? (record is { ModeOnly: true, ModeFound: false } ? "no proper mode was found." : null);

    private static IEnumerable<Estimate> EstimatesOf(FitRecord record) =>
        FailureOf(record) is null ? record.Estimates : [];

    // A list split at commas has also split any name that holds one, such as "priorh (20,10)".
    private static bool Answers(string model, string name) =>
        model.Split(',', StringSplitOptions.TrimEntries).Contains(name, StringComparer.OrdinalIgnoreCase);
}
