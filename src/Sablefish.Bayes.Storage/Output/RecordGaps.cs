using System.Collections;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Refuses what the serializer lets into a stored record: a null within a list, and a choice that has no name.</summary>
internal static class RecordGaps
{
    public static void Refuse(JsonTypeInfo type)
    {
        if (type.Kind != JsonTypeInfoKind.Object)
            return;
        JsonPropertyInfo[] stored = [.. type.Properties.Where(IsStored).Where(CanHaveGap)];
        if (stored.Length == 0)
            return;
        type.OnDeserialized += record =>
        {
            if (Array.Find(stored, property => HasGap(property.Get!(record), property)) is { } broken)
                throw new JsonException($"{broken.Name} holds a value that was never written.");
        };
    }

    private static bool IsStored(JsonPropertyInfo property) =>
        property.Get is not null && property.Set is not null;

    private static bool CanHaveGap(JsonPropertyInfo property) =>
        property.PropertyType.IsEnum || property.PropertyType.IsAssignableTo(typeof(IEnumerable));

    private static bool HasGap(object? value, JsonPropertyInfo property) =>
        value switch
        {
            Enum choice => !Enum.IsDefined(choice.GetType(), choice),
            string or JsonNode => false,
            IDictionary table => HasGap(table.Values, property),
            IEnumerable items => items
                .Cast<object?>()
                .Any(item => item is null ? !MayHoldNull(property) : HasGap(item, property)),
            _ => false,
        };

    private static bool MayHoldNull(JsonPropertyInfo property) =>
        property.AttributeProvider is PropertyInfo declared
        && MayHoldNull(new NullabilityInfoContext().Create(declared));

    private static bool MayHoldNull(NullabilityInfo list) =>
        (list.ElementType ?? list.GenericTypeArguments.LastOrDefault()) is { } item
        && (item.ReadState == NullabilityState.Nullable || MayHoldNull(item));
}
