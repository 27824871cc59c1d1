using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Storage.Calibrations;

/// <summary>What a calibration's folder is for. With its config, this is all that a worker needs.</summary>
internal sealed record CalibrationManifest
{
    public const int NewestFormat = 2;

    public int Format { get; init; } = NewestFormat;

    public string ProductVersion { get; init; } = Provenance.Version;

    /// <summary>Null in format 1.</summary>
    public string? NumericalCode { get; init; }

    public required string Model { get; init; }

    /// <summary>Of all that a fit depends on. The number of fits is not part of it, so a calibration can be extended.</summary>
    public required string Hash { get; init; }

    public required int Years { get; init; }

    public required int Fits { get; init; }
}

/// <summary>Where a calibration keeps its files. Its config, data and report are where a run's would be.</summary>
internal sealed class CalibrationFolder(string root)
{
    public RunFolder Common { get; } = new(root);

    public string Manifest => Path.Combine(Common.Root, "calibration.json");

    public string Summary => Path.Combine(Common.Root, "calibration.csv");

    public string Ranks => Path.Combine(Common.Root, "ranks.csv");

    public string Fits => Path.Combine(Common.Root, "fits");

    public CalibrationManifest ReadManifest() =>
        SealedJson.Load<CalibrationManifest>(
            Manifest,
            CalibrationManifest.NewestFormat,
            "Calibrate into another folder."
        );
}
