using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>A parameter that a profile holds at one value after another, whether the model estimates it or fixes it.</summary>
internal abstract record ProfiledParameter(ConfiguredModel Model)
{
    private const string Fixed = "fixed";

    /// <summary>The keys of <c>[model]</c>, as TOML, that hold it at a value. Null on or beyond a bound that is known here.</summary>
    public abstract string? KeysAt(double value);

    /// <summary>Null if the model has no such parameter.</summary>
    public static ProfiledParameter? Find(Assessment assessment, ConfiguredModel model, string name) =>
        Estimated.In(model, name)
        ?? HeldByName(assessment, model, name)
        ?? (ProfiledParameter?)Stated.In(model, name)
        ?? SwitchedOff(assessment, model, name);

    private static IEnumerable<ParameterInfo> NotEstimated(ConfiguredModel model) =>
        model.Model.Describe()?.Parameters.Where(info => info.Value is not null) ?? [];

    // One of [model.fixed]. It is released, and the others stay.
    private static Estimated? HeldByName(Assessment assessment, ConfiguredModel model, string name)
    {
        Estimated? Keeping(Func<string, bool> keep) =>
            Estimated.In(assessment.Derive(model.Keeping(Fixed, keep), model.Name, ""), name);
        return model.Definition.Table.Entries.ContainsKey(Fixed) && Keeping(_ => false) is { } free
            ? Keeping(held => held != free.Scale.Parameter)
            : null;
    }

    // One of a group that a key such as estimate_h leaves at their inputs. The rest of the group are held there.
    private static Estimated? SwitchedOff(Assessment assessment, ConfiguredModel model, string name)
    {
        IEnumerable<string> switches = model
            .Definition.Table.Entries.Where(entry =>
                entry.Key.StartsWith("estimate_", StringComparison.Ordinal)
                && entry.Value is ConfigValue { Value: false }
            )
            .Select(entry => entry.Key);
        foreach (string key in switches)
        {
            ConfiguredModel free = assessment.Derive(model, model.Name, $"{key} = true");
            if (Estimated.In(free, name) is null)
                continue;
            IEnumerable<string?> others = NotEstimated(model)
                .Where(info => info.Name != name)
                .Select(info => Estimated.In(free, info.Name)?.KeysAt(info.Value!.Value));
            return Estimated.In(assessment.Derive(free, model.Name, string.Join('\n', others)), name);
        }
        return null;
    }

    /// <summary>One of the model's own vector, which <c>[model.fixed]</c> can hold.</summary>
    internal sealed record Estimated(ConfiguredModel Model, ParameterScale Scale) : ProfiledParameter(Model)
    {
        public static Estimated? In(ConfiguredModel model, string name) =>
            ReviewRules.Of(model).Scales().GetValueOrDefault(name) is { } scale ? new(model, scale) : null;

        public override string? KeysAt(double value) =>
            Scale.ToUnconstrained(value) is var held && double.IsFinite(held)
                ? $"{Fixed}.{TomlWriting.Key(Scale.Parameter)} = {TomlWriting.Number(held)}"
                : null;
    }

    /// <summary>One whose value the config states, as a fixed prior or as a plain number.</summary>
    /// <param name="Model">Which states it.</param>
    /// <param name="Key">Its path within <c>[model]</c>.</param>
    /// <param name="Value">As stated.</param>
    /// <param name="IsPrior">Whether the key is a prior's.</param>
    internal sealed record Stated(ConfiguredModel Model, string Key, double Value, bool IsPrior)
        : ProfiledParameter(Model)
    {
        public static Stated? In(ConfiguredModel model, string name)
        {
            ConfigTable table = model.Definition.Table;
            static ConfigNode? At(ConfigNode? node, string key) =>
                (node as ConfigTable)?.Entries.GetValueOrDefault(key);
            static double? FixedAt(ConfigNode? prior) =>
                At(prior, "kind") is ConfigValue { Value: Fixed }
                    ? (At(prior, "value") as ConfigValue)?.Value as double?
                    : null;

            ConfigNode? priors = At(table, "priors");
            if (FixedAt(At(priors, name)) is { } own)
                return new(model, $"priors.{name}", own, IsPrior: true);
            if (
                name is "M_f" or "M_m"
                && FixedAt(At(priors, "M")) is { } shared
                && At(At(table, "sexes"), "male") is not null
            )
                return new(model, $"priors.{name}", shared, IsPrior: true);
            foreach ((string fleet, ConfigNode keys) in (At(table, "fleets") as ConfigTable)?.Entries ?? [])
            {
                string key = name.EndsWith($"_{fleet}", StringComparison.Ordinal)
                    ? name[..^(fleet.Length + 1)]
                    : "";
                if (FixedAt(At(keys, key)) is { } ofFleet)
                    return new(model, $"fleets.{TomlWriting.Key(fleet)}.{key}", ofFleet, IsPrior: true);
            }

            // Of the plain numbers only M will do: an objective may leave out the constants of an sd.
            return name == "M" && At(table, name) is ConfigValue { Value: double plain }
                ? new(model, name, plain, IsPrior: false)
                : null;
        }

        public override string KeysAt(double value) =>
            IsPrior
                ? $"{Key} = {{ kind = \"{Fixed}\", value = {TomlWriting.Number(value)} }}"
                : $"{Key} = {TomlWriting.Number(value)}";
    }
}
