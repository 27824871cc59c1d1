using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>A run's results, read from its folder alone, and checked as they are read.</summary>
internal sealed record FinishedRun(
    RunFolder Folder,
    RunManifest Manifest,
    IReadOnlyList<PublishedFit> Fits,
    EnsembleRecord Ensemble
)
{
    public const string Composite = "Composite",
        Mixture = "Mixture";

    /// <summary>Whether every model has converged draws.</summary>
    public bool Converged => Fits.All(fit => fit.Record.Converged);

    /// <summary>Whether every fit is what was asked for: converged draws, or else a proper mode.</summary>
    /// <remarks>A jittered start that leads nowhere is a finding, so of that study only the usual search counts.</remarks>
    public bool Succeeded =>
        (Manifest.Study?.Kind == Review.StudyKind.Jitter ? Fits.Take(1) : Fits).All(fit =>
            fit.Record.Succeeded
        );

    /// <summary>By quantity, and within it the models, the composite and the mixture.</summary>
    public IReadOnlyList<StatusRow> Status =>
        [
            .. Fits.SelectMany(fit => Rows(fit.Name, fit.Record.Estimates, fit.Record.Converged))
                .Concat(Rows(Composite, Ensemble.Composite, Converged))
                .Concat(Rows(Mixture, Ensemble.Mixture, Converged))
                .GroupBy(row => row.Quantity)
                .SelectMany(rows => rows),
        ];

    /// <summary>What must stand beside every table of these results.</summary>
    public IReadOnlyList<string> Caveats => [.. ListCaveats()];

    public static FinishedRun Open(string path) =>
        new RunFolder(path).ReadManifest().Study is { } study
            ? throw new InputException(
                path,
                null,
                $"this folder holds {Review.Study.Describe(study)}, not a run."
            )
            : OpenRunOrStudy(path);

    /// <summary>A study's fits are not combined, so its ensemble is empty.</summary>
    public static FinishedRun OpenRunOrStudy(string path)
    {
        var folder = new RunFolder(path);
        RunManifest manifest = ReadFinishedManifest(folder);
        var run = new FinishedRun(folder, manifest, ReadFits(folder, manifest), new([], []));
        return manifest.Study is null ? run.WithStoredEnsemble() : run;
    }

    /// <summary>Throws if <c>ensemble.json</c> is not as it was written.</summary>
    public FinishedRun WithStoredEnsemble()
    {
        if (!File.Exists(Folder.Ensemble) || Folder.IsDamaged(Manifest, Folder.Ensemble))
            throw Damage.Of(Folder.Ensemble, Damage.RepeatReport);
        FinishedRun run = this with
        {
            Ensemble = JsonFile.Load<EnsembleRecord>(Folder.Ensemble, EnsembleRecord.NewestFormat),
        };
        if (!Manifest.HasChecksums)
            Agreement.RequireOfUnsealed(
                Folder.Ensemble,
                Folder.Status,
                run.StatusTable(),
                Damage.RepeatReport
            );
        return run;
    }

    public static RunManifest ReadFinishedManifest(RunFolder folder) =>
        RequireFinished(folder, folder.ReadManifest());

    public static RunManifest RequireFinished(RunFolder folder, RunManifest manifest) =>
        manifest switch
        {
            { State: RunState.Finished } => manifest,
            { State: RunState.Failed, Failure: var failure } => throw new InputException(
                folder.Root,
                null,
                $"this run failed: {failure}"
            ),
            _ => throw new InputException(
                folder.Root,
                null,
                "this run is not finished. Repeat the run command to resume it."
            ),
        };

    public static IReadOnlyList<PublishedFit> ReadFits(RunFolder folder, RunManifest manifest)
    {
        PublishedFit[] fits =
        [
            .. manifest.Models.Select(member => new PublishedFit(
                member,
                folder.Fit(member),
                folder.Fit(member).Read(member.Hash)
            )),
        ];
        foreach (PublishedFit fit in fits.Where(fit => fit.Record.Format == 1))
            new UnsealedFit(fit).Check();
        return fits;
    }

    /// <summary>The table of <c>status.csv</c>.</summary>
    public Table StatusTable()
    {
        var table = new Table(
            "Stock status",
            "quantity",
            "model",
            "value",
            "sd",
            "mcse",
            "q025",
            "q975",
            "unit",
            "converged"
        );
        foreach (StatusRow row in Status)
            table.Add(
                row.Quantity,
                row.Model,
                row.Value,
                row.Sd,
                row.Mcse,
                row.Q025,
                row.Q975,
                row.Unit,
                row.Converged
            );
        table.Notes.AddRange(Caveats);
        return table;
    }

    private static IEnumerable<StatusRow> Rows(
        string model,
        IEnumerable<Estimate> estimates,
        bool converged
    ) =>
        estimates
            .Where(e => e.Kind != QuantityKind.Series)
            .Select(e => new StatusRow(
                e.Quantity,
                model,
                e.Value,
                e.Sd,
                e.Mcse,
                e.Q025,
                e.Q975,
                e.Unit,
                converged
            ));

    private IEnumerable<string> ListCaveats()
    {
        string Names(Func<FitRecord, bool> where) =>
            string.Join(", ", Fits.Where(fit => where(fit.Record)).Select(fit => fit.Name));
        if (!Succeeded)
            yield return $"NOT CONVERGED: {Names(fit => !fit.Succeeded)}. Do not rely on these numbers.";
        if (Fits.Any(fit => fit.Record.ModeOnly))
            yield return $"MODE ONLY: {Names(fit => fit.ModeOnly)}. These are values at the mode, not a posterior.";
        foreach (string collapse in Collapse.Caveats(Fits))
            yield return collapse;
        if (!string.IsNullOrWhiteSpace(Manifest.Caveat))
            yield return Manifest.Caveat;
    }
}
