using System.Diagnostics;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Calibrations;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Calibrating;

/// <summary>The <c>calibrate</c> job: draw parameters, simulate data, fit them and rank the truth, many times over.</summary>
internal static class CalibrationJob
{
    public static async Task<Calibration> RunAsync(
        Assessment assessment,
        CalibrationFolder folder,
        int fits,
        int years,
        Workers workers,
        IRunObserver observer,
        IUnitRunner runner
    )
    {
        using Activity? span = Telemetry.Start("calibrate")?.SetTag("sablefish.folder", folder.Common.Root);
        ConfiguredModel model = assessment.Models[0];
        IGenerativeModel variant = Variant(assessment, model, years);
        CalibrationManifest manifest = new()
        {
            Model = model.Name,
            NumericalCode = NumericalCode.OfFits,
            Hash = HashOf(model, years),
            Years = years,
            Fits = fits,
        };
        await PrepareAsync(assessment, folder, manifest, workers.Cancellation);
        TrialUnit[] units = Units(folder, manifest, variant, assessment.Sampler);
        await runner.RunAsync(new JobFolder(folder.Common.Root, units), workers, observer);

        List<TrialFit> results = [];
        foreach (TrialUnit unit in units)
            results.Add(await unit.ReadAsync(workers, observer));
        Calibration calibration = new(results);
        using IDisposable held = await folder.Common.LockAsync(workers.Cancellation);
        CsvFile.Save(calibration.Summary(), folder.Summary);
        CsvFile.Save(calibration.Ranks(), folder.Ranks);
        calibration.Page(model.Name, variant.Differences).Save(folder.Common.Report);
        return calibration;
    }

    /// <summary>The units of a prepared folder, for a process that has nothing else.</summary>
    public static IReadOnlyList<TrialUnit> OpenUnits(CalibrationFolder folder)
    {
        CalibrationManifest manifest = folder.ReadManifest();
        JobFolder.RequireCode(
            folder.Common.Root,
            manifest.NumericalCode == NumericalCode.OfFits,
            manifest.ProductVersion
        );
        Assessment assessment = AssessmentLoader.Load(new LoadRequest(folder.Common.Config));
        ConfiguredModel model = assessment.Model(manifest.Model);
        return HashOf(model, manifest.Years) == manifest.Hash
            ? Units(folder, manifest, Variant(assessment, model, manifest.Years), assessment.Sampler)
            : throw new InputException(
                folder.Common.Config,
                null,
                "the config or its data have changed since the calibration began."
            );
    }

    private static string HashOf(ConfiguredModel model, int years) =>
        Provenance.Hash(model.Hash, years, NumericalCode.OfFits);

    private static IGenerativeModel Variant(Assessment assessment, ConfiguredModel model, int years)
    {
        try
        {
            return model.Model.Generative(years);
        }
        catch (InvalidModelException reason)
        {
            throw new InputException(
                assessment.Source,
                null,
                $"{model.Name} cannot be calibrated: {reason.Message}"
            );
        }
    }

    private static TrialUnit[] Units(
        CalibrationFolder folder,
        CalibrationManifest manifest,
        IGenerativeModel variant,
        SamplerOptions sampler
    ) =>
        [
            .. Enumerable
                .Range(1, manifest.Fits)
                .Select(number => new TrialUnit(folder, manifest.Hash, variant, sampler, number)),
        ];

    private static async Task PrepareAsync(
        Assessment assessment,
        CalibrationFolder folder,
        CalibrationManifest manifest,
        CancellationToken cancellation
    )
    {
        const string Advice = "Nothing was changed. Choose another folder with --out, or remove this one.";
        string root = folder.Common.Root;
        if (File.Exists(root))
            throw new InputException(root, null, "this is a file. A calibration needs a folder.");
        if (!JobPlace.IsVacant(root) && !File.Exists(folder.Manifest))
            throw new InputException(
                root,
                null,
                $"this folder is not empty, and is not a calibration. {Advice}"
            );

        using IDisposable held = await folder.Common.LockAsync(cancellation);
        if (
            File.Exists(folder.Manifest)
            && folder.ReadManifest() is var earlier
            && earlier.Hash != manifest.Hash
        )
        {
            string other =
                earlier.NumericalCode == manifest.NumericalCode
                    ? "other inputs"
                    : NumericalCode.Other(earlier.ProductVersion);
            throw new InputException(root, null, $"this folder holds a calibration of {other}. {Advice}");
        }
        SealedJson.Save(manifest, folder.Manifest);
        foreach (InputFile file in assessment.DataFiles)
            AtomicFile.WriteBytes(folder.Common.Inside(file.Name), file.Bytes);
        AtomicFile.WriteText(folder.Common.Config, assessment.ResolvedToml);
    }
}
