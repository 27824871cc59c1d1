using Sablefish.Bayes.Calibrating;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Calibrations;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Units;

/// <summary>
/// A prepared folder and its units. Every job prepares one, has an <see cref="IUnitRunner"/> run the units, and then combines their
/// files. The folder holds all that another process needs to make the same list.
/// </summary>
/// <param name="Root">The folder.</param>
/// <param name="Units">In an order that depends on the inputs alone.</param>
/// <param name="Stage">Empty, unless the job has one list of units after another, as the trials of a tuning are.</param>
internal sealed record JobFolder(string Root, IReadOnlyList<IUnit> Units, string Stage = "")
{
    /// <summary>Equal in two processes only if they would do the same work.</summary>
    public string Hash => Provenance.Hash(Units.Select(unit => unit.Hash));

    /// <summary>A worker takes no part in a job that other numerical code prepared.</summary>
    public static void RequireCode(string root, bool isOfThisCode, string productVersion)
    {
        if (!isOfThisCode)
            throw new InputException(
                root,
                null,
                $"this job was begun by {NumericalCode.Other(productVersion)}. Give every machine the same version of sablefish."
            );
    }

    /// <summary>Lists the units of a folder that another process prepared. Each kind of job is known by its manifest.</summary>
    public static async Task<JobFolder> OpenAsync(string root, string stage, Workers workers)
    {
        if (new RunFolder(root) is var run && File.Exists(run.Manifest))
            return new(root, await workers.Run(() => RunJob.OpenUnits(run)));
        if (new SimulationFolder(root) is var simulation && simulation.ReadManifest() is { } manifest)
        {
            RequireCode(root, manifest.IsOfThisCode, manifest.ProductVersion);
            return (await SimulationPlan.OpenAsync(simulation, stage, workers)).Job;
        }
        if (new CalibrationFolder(root) is var calibration && File.Exists(calibration.Manifest))
            return new(root, await workers.Run(() => CalibrationJob.OpenUnits(calibration)));
        throw new InputException(
            root,
            null,
            "there is no job here. Every machine must see the job's folder under this same path."
        );
    }
}
