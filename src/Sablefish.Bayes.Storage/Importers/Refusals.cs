using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Importers;

/// <summary>Gathers what another program's model uses and no part here computes, so that one message can name it all.</summary>
internal sealed class Refusals
{
    private const int MostShown = 40;

    private readonly OrderedDictionary<string, Origin> features = [];

    public bool HasAny => features.Count > 0;

    /// <summary>A feature that is met again keeps its first place.</summary>
    /// <param name="place">Where it is chosen.</param>
    /// <param name="feature">Its name, such as "tagging data".</param>
    public void Add(Origin place, string feature) => features.TryAdd(feature, place);

    /// <summary>Reads and maps a model, and then fails if anything was refused on the way.</summary>
    /// <param name="source">The file or folder, for the message.</param>
    /// <param name="import">An error that follows a refusal may be its effect, so it is shown after the refusals.</param>
    public T Guard<T>(string source, Func<T> import)
    {
        T result;
        try
        {
            result = import();
        }
        catch (InputException error) when (features.Count > 0)
        {
            throw Error(source, $"\nThere may be more, since the reading stopped at {error.Message}");
        }
        return features.Count == 0 ? result : throw Error(source, "");
    }

    private InputException Error(string source, string ending)
    {
        IEnumerable<string> lines = features
            .OrderBy(feature => feature.Value.File, StringComparer.Ordinal)
            .ThenBy(feature => feature.Value.Line)
            .Take(MostShown)
            .Select(feature => $"\n  {feature.Value.Error(feature.Key).Message}");
        string more = features.Count > MostShown ? $"\n  and {features.Count - MostShown} more" : "";
        return new(
            source,
            null,
            $"this model uses what cannot be imported, so nothing was written:{string.Concat(lines)}{more}{ending}"
        );
    }
}
