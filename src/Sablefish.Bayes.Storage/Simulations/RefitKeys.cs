using System.Text.Json.Serialization;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A refit as a config names it, before its model has been found.</summary>
/// <param name="From">A member or case. Null is the heaviest of those chosen.</param>
/// <param name="Changes">Keys of <c>[model]</c> in which the assessment differs from that.</param>
/// <param name="Origin">Where it was written.</param>
internal sealed record NamedRefit(
    string? From,
    [property: JsonIgnore] ConfigTable Changes,
    [property: JsonIgnore] Origin Origin
) : RefitSettings
{
    /// <summary>The changes, as the description of a procedure has them.</summary>
    public string ChangesAsWritten => TomlWriting.Inline(Changes);
}

/// <summary>The keys of an <c>assessment</c> of the kind <c>age_structured</c>.</summary>
internal static class RefitKeys
{
    private static readonly TextKey From = TextKey.Optional(
        "from",
        "the member or case that is fitted; by default, the heaviest"
    );
    private static readonly OverridesKey Model = new(
        "model",
        "keys of [model] in which the assessment differs from it"
    );
    private static readonly IntegerKey Every = new(
        "every",
        1,
        1,
        Limits.Years,
        "years from one assessment to the next, over which the limit stands"
    );
    private static readonly IntegerKey Lag = new(
        "lag",
        0,
        0,
        Limits.Years,
        "the latest simulated years, of which only the landings are known"
    );
    private static readonly IntegerOrKey SampleLag = new(
        "sample_lag",
        "auto",
        null,
        0,
        Limits.Years,
        "the same for ages and lengths; auto is lag"
    );

    public static AssessmentKind Kind { get; } =
        new("age_structured", Read) { Keys = Key.In(typeof(RefitKeys)) };

    private static NamedRefit Read(ConfigReader table, StockKeys stock)
    {
        if (table.IsText(Model))
            throw table.ErrorAt(
                Model,
                "it holds keys of [model] that differ. Name a member or case with `from`."
            );

        int lag = table.Read(Lag);
        return new(table.ReadOptional(From), table.Read(Model), table.OriginOf(From.Name))
        {
            Every = table.Read(Every),
            Lag = lag,
            SampleLag = table.Read(SampleLag) ?? lag,
        };
    }
}
