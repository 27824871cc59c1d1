using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Review;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>Where a run keeps its files.</summary>
internal sealed class RunFolder(string path)
{
    private readonly string root = UnicodeNames.OnDisk(path);

    public string Root => root;

    public string Manifest => Path.Combine(root, "run.json");

    public string Config => Path.Combine(root, "config.toml");

    public string Status => Path.Combine(root, "status.csv");

    public string Ensemble => Path.Combine(root, "ensemble.json");

    public string Report => Path.Combine(root, "report.html");

    /// <summary>The advice of an NSEI run.</summary>
    public string Abc => Path.Combine(root, "abc.json");

    public string AbcTable => Path.Combine(root, "abc.csv");

    /// <summary>What the step that combines the fits writes.</summary>
    public IReadOnlyList<string> Combined =>
        [Ensemble, Status, Abc, AbcTable, Report, .. Enum.GetValues<StudyKind>().Select(TableOf)];

    public string TableOf(StudyKind study) => Path.Combine(root, $"{Study.Word(study)}.csv");

    public FitFolder Fit(RunMember member) => new(Inside(member.Folder));

    /// <summary>A path that <c>run.json</c> names, which must not lead out of the folder.</summary>
    public string Inside(string relative) =>
        relative
            .Split('/', '\\')
            .Any(part => part is "" or "." or ".." || part.Contains('\0', StringComparison.Ordinal))
        || Path.IsPathRooted(relative)
            ? throw new InputException(Manifest, null, $"'{relative}' is not a place inside the run folder.")
            : Path.Combine(root, relative);

    public RunManifest ReadManifest() =>
        File.Exists(Manifest)
            ? TryReadManifest() ?? throw Damage.Of(Manifest, Damage.RepeatRun)
            : throw new InputException(
                root,
                null,
                Directory.Exists(root)
                    ? "this is not a run folder: it has no run.json."
                    : "there is no such folder."
            );

    /// <summary>The run's own copy of its config and data. Those of a finished run load as they were fitted.</summary>
    public Assessment LoadInputs() =>
        AssessmentLoader.Load(
            ReadManifest() is { State: RunState.Finished, Format: int format }
                ? new(Config)
                {
                    AsFitted = true,
                    Migrate = config => ConfigMigration.FromFormat(format, config),
                }
                : new(Config)
        );

    /// <summary>Null if it is damaged. The run's own hash vouches for the models and weights of format 1.</summary>
    public RunManifest? TryReadManifest() =>
        SealedJson.TryLoad<RunManifest>(Manifest, RunManifest.NewestFormat) is { } manifest
        && RunManifest.HashOf(manifest.Models) == manifest.Hash
            ? manifest
            : null;

    public void Save(RunManifest manifest) => SealedJson.Save(manifest, Manifest);

    /// <summary>Whether the config and the data are, byte for byte, those that were copied here.</summary>
    public bool HasInputsAsWritten(RunManifest manifest) =>
        manifest.HasChecksums
        && !manifest.Inputs.Keys.Any(name => Checksums.ShowDamage(manifest.Inputs, root, Inside(name)));

    /// <summary>Whether a file that was made from the fits is missing or has changed.</summary>
    public bool IsDamaged(RunManifest manifest, string file) =>
        Checksums.ShowDamage(manifest.Files, root, file);

    /// <summary>Makes this process the only writer of the run's own files. Each fit has another lock.</summary>
    public async Task<IDisposable> LockAsync(CancellationToken cancellation)
    {
        Directory.CreateDirectory(root);
        IDisposable held = await FileLock.AcquireAsync(
            Path.Combine(root, ".lock"),
            onWait: null,
            cancellation
        );
        foreach (string file in (string[])[.. Combined, Manifest, Config])
            AtomicFile.RemoveLeftovers(file);
        AtomicFile.RemoveLeftoversUnder(root, "data", "figures", "tables");
        return held;
    }
}
