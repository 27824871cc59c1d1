namespace Sablefish.Bayes.Storage.Config;

/// <summary>The keys of a member of <c>[ensemble]</c>, and of one of <c>[cases]</c>.</summary>
internal static class VariantKeys
{
    public static readonly NumberKey Weight = new(
        "weight",
        null,
        new(0, 1, OpenMin: true),
        "its share of the ensemble; the weights must sum to 1, within 0.001"
    );
    public static readonly TextKey From = TextKey.Optional(
        "from",
        "a member, or a case written above this one, to start from in place of [model]"
    );
    public static readonly FlagKey ModeOnly = new("mode_only", false, "find the mode, and do not sample");
    public static readonly FlagKey Beside = new(
        "beside",
        false,
        "the report of the model that it starts from also gives its status, at the mode"
    );
    public static readonly TextKey Data = TextKey.Optional(
        "data",
        "other data, which --data does not replace"
    );
    public static readonly TextKey Description = TextKey.Optional("description", "another name for label");
    public static readonly TextKey Label = TextKey.Optional("label", "a few words about it, for tables");

    public static readonly OverridesKey Model = new("model", "keys of [model] that differ in this model");

    public static readonly TableKey Members = TableKey.OfNamed(
        "ensemble",
        [Weight, Label, Description, Model]
    );
    public static readonly TableKey Cases = TableKey.OfNamed(
        "cases",
        [From, ModeOnly, Beside, Data, Label, Description, Model]
    );
}
