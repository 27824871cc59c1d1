using System.Text.Json;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>JSON whose <c>parameters</c> give each unconstrained parameter a value, by name and in any order.</summary>
internal static class PointFile
{
    public static double[] Read(string path, IReadOnlyList<string> names)
    {
        using JsonDocument document = JsonFile.Parse(path);
        if (
            document.RootElement is not { ValueKind: JsonValueKind.Object } root
            || !root.TryGetProperty("parameters", out JsonElement parameters)
            || parameters.ValueKind != JsonValueKind.Object
        )
            throw new InputException(
                path,
                null,
                "a point file needs \"parameters\": an object of names and values, as in a run's mode.json."
            );

        Dictionary<string, JsonElement> given = parameters
            .EnumerateObject()
            .ToDictionary(entry => entry.Name, entry => entry.Value);
        string[] unknown = [.. given.Keys.Except(names)],
            missing = [.. names.Except(given.Keys)];
        string[] faults =
        [
            .. Fault("the model has no parameter", unknown),
            .. Fault("there is no value for", missing),
        ];
        if (faults.Length > 0)
            throw new InputException(
                path,
                null,
                $"{string.Join("; ", faults)}. Is this a point of another model, or of other data?"
            );

        return
        [
            .. names.Select(name =>
                given[name] is { ValueKind: JsonValueKind.Number } number
                && number.TryGetDouble(out double value)
                && double.IsFinite(value)
                    ? value
                    : throw new InputException(path, null, $"the value of {name} is not a finite number.")
            ),
        ];
    }

    private static IEnumerable<string> Fault(string words, string[] names) =>
        names
            .Take(1)
            .Select(_ =>
                $"{words} {string.Join(", ", names.Take(3))}{(names.Length > 3 ? $" or {names.Length - 3} more" : "")}"
            );
}
