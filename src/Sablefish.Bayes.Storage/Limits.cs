namespace Sablefish.Bayes.Storage;

/// <summary>Sizes far above real use, beyond which input is refused at once. docs/reference/data.md states them.</summary>
internal static class Limits
{
    public const int ConfigBytes = 1 << 20;
    public const int DataFileBytes = 32 << 20;
    public const int UnpackedWorkbookBytes = 128 << 20;
    public const int Rows = 1_000_000;
    public const int Columns = 2_000;
    public const int EarliestYear = 1000;
    public const int LatestYear = 3000;
    public const int Years = 500;
    public const int Ages = 200;

    /// <summary>Few fish are longer, and in mm most are.</summary>
    public const double LongestCm = 400;
    public const int LengthBins = 500;
    public const int Fleets = 50;

    /// <summary>The Hessian and the metric are dense, and at this size each takes 200 MB.</summary>
    public const int Parameters = 5000;
    public const int Models = 500;
    public const int NameLength = 80;
    public const int Chains = 64;
    public const int Draws = 1_000_000;
    public const double Value = 1e15;
}
