using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Inputs;

/// <summary>Copies a ready config and its data, to be edited.</summary>
internal static class InitJob
{
    /// <summary>Returns the paths written, the config's first.</summary>
    public static IReadOnlyList<string> Run(string folder, string readyName)
    {
        var source = ConfigSource.Ready(readyName)
            ?? throw new InputException(
                "--from",
                null,
                $"there is no ready config {Spelling.Quote(readyName)}. {Spelling.Suggest(readyName, ConfigSource.ReadyNames)}"
            );
        return NewFolder.Write(folder, source.WithData());
    }
}
