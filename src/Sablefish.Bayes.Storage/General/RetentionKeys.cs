using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of a fishery's <c>retention</c>.</summary>
internal static class RetentionKeys
{
    public static readonly PriorKey At50 = Of("at50", "length at which half of the top share is kept, cm");
    public static readonly PriorKey Width = Of("width", "the scale of that logistic curve, cm");
    public static readonly PriorKey Top = Of(
        "top",
        "logit of the share of long fish that is kept; else all are"
    );
    public static readonly PriorKey MaleOffset = Of("male_offset", "added to at50 for males, cm");
    public static readonly PriorKey Mortality = Of("mortality", "the share of released fish that dies");
    public static readonly PriorKey MortalityAt50 = Of(
        "mortality_at50",
        "if given, short fish all die, and mortality is halfway to its level at this length, cm"
    );
    public static readonly PriorKey MortalityWidth = Of(
        "mortality_width",
        "the scale of that logistic curve, cm"
    );
    public static readonly PriorKey MortalityMaleOffset = Of(
        "mortality_male_offset",
        "added to mortality_at50 for males, cm"
    );
    public static readonly TextKey Mirror = CurveKeys.Mirror with
    {
        Meaning = "in place of all those, the fishery, listed earlier, whose retention it has",
    };

    public static RetentionSettings Read(ConfigReader table, string fleet)
    {
        VaryingParameter Required(PriorKey key, ParameterRange range) =>
            table.Varying(
                key,
                new($"retention_{key.Name}_{fleet}", $"retention: {key.Meaning}")
                {
                    Range = range,
                    Term = "retention",
                }
            );
        VaryingParameter? Optional(PriorKey key) => table.Has(key) ? Required(key, ParameterRange.Any) : null;

        RiseWithLength? survival = Optional(MortalityAt50) is { } at50
            ? new(at50, Required(MortalityWidth, ParameterRange.Any), Optional(MortalityMaleOffset))
            : null;
        if (survival?.Width.Usual.Prior is FixedValue { Value: 0 })
            throw table.ErrorAt(MortalityWidth, "it cannot be 0. For a sharp step, write a small width.");
        return new(
            new(
                Required(At50, ParameterRange.Positive),
                Required(Width, ParameterRange.Positive),
                Optional(MaleOffset)
            ),
            Optional(Top),
            Required(Mortality, ParameterRange.Share),
            survival
        );
    }

    public static IEnumerable<string> Missing(ConfigReader table) =>
        table.States(Mirror) ? [] : OwnStockKeys.Missing(table, At50, Width, Mortality);

    private static PriorKey Of(string name, string meaning) =>
        VaryingKeys.Of(name, meaning) with
        {
            IsOptional = true,
        };
}
