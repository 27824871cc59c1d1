using Sablefish.Bayes.Models;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The parts that configs can name. A job reads its config many times, so a request's own parts hold for all that it does.</summary>
internal static class PartsInUse
{
    private static readonly AsyncLocal<PartCatalogue?> OfRequest = new();

    public static PartCatalogue Catalogue => OfRequest.Value ?? PartCatalogue.BuiltIn;

    public static bool HasOwn => OfRequest.Value is not null;

    /// <summary>Other jobs that run at the same time do not see these parts.</summary>
    /// <exception cref="ArgumentException">One of the parts is not well made.</exception>
    public static async Task<T> With<T>(OwnParts? own, Func<Task<T>> job)
    {
        OfRequest.Value = own is null ? null : new PartCatalogue(own);
        return await job();
    }
}
