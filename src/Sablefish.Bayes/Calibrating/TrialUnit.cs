using System.Diagnostics;
using System.Text.Json;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Calibrations;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Calibrating;

/// <summary>One simulated data set and its fit. It takes a second or so, and is begun again if it is interrupted.</summary>
internal sealed class TrialUnit(
    CalibrationFolder folder,
    string hash,
    IGenerativeModel model,
    SamplerOptions sampler,
    int number
) : IUnit
{
    private readonly string name = FormattableString.Invariant($"fit{number}");

    public string Hash => $"{hash} {name}";

    public bool HasChains => true;

    public bool IsPublished => Path.Exists(File);

    private string File => Path.Combine(folder.Fits, name + ".bin");

    public Task RunAsync(Workers workers, IRunObserver observer) => ReadAsync(workers, observer);

    /// <summary>The published fit, which is made first if it is missing or damaged.</summary>
    public async Task<TrialFit> ReadAsync(Workers workers, IRunObserver observer)
    {
        Directory.CreateDirectory(folder.Fits);
        using IDisposable held = await FileLock.LeaseAsync(
            File + ".lock",
            onWait: null,
            workers.Cancellation
        );
        if (ChecksummedFile.TryLoad(File, Hash, observer.Warn) is byte[] saved)
            return JsonSerializer.Deserialize<TrialFit>(saved, JsonFile.Options)!;

        using Activity? span = Telemetry.Start("model")?.SetTag("sablefish.model", name);
        AtomicFile.RemoveLeftovers(File);
        Trial trial = await workers.Run(() => model.Simulate(new(sampler.Seed, name, "simulate")));
        TrialFit fit = await TrialFit.OfAsync(trial, name, sampler, workers);
        ChecksummedFile.Save(File, Hash, JsonSerializer.SerializeToUtf8Bytes(fit, JsonFile.Options));
        return fit;
    }
}
