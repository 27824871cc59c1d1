using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Loop;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>
/// The identity of the code that makes the numbers: a hash of the source files of its projects. The build puts each file's hash in
/// its assembly (see Directory.Build.targets).
/// </summary>
internal static class NumericalCode
{
    public static string OfFits { get; } = Of(typeof(Tape), typeof(Draws), typeof(IStockModel));

    public static string OfSimulations { get; } = Provenance.Hash(OfFits, Of(typeof(ClosedLoop)));

    /// <summary>Names the maker of a stored result that this build would not repeat.</summary>
    public static string Other(string productVersion) =>
        productVersion == Provenance.Version
            ? $"other numerical code (another build of version {productVersion})"
            : $"other numerical code (version {productVersion}; this is {Provenance.Version})";

    // Sorted, since file systems list files in different orders.
    private static string Of(params Type[] oneOfEachProject) =>
        Provenance.Hash(oneOfEachProject.SelectMany(SourceHashes).Order(StringComparer.Ordinal));

    private static string[] SourceHashes(Type type)
    {
        using var reader = new StreamReader(type.Assembly.GetManifestResourceStream("sources.sha256")!);
        return reader.ReadToEnd().Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
