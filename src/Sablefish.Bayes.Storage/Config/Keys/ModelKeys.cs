namespace Sablefish.Bayes.Storage.Config;

/// <summary>The keys of <c>[model]</c> that several families have. A family may give one its own default or range, but not another meaning.</summary>
internal static class ModelKeys
{
    public const string OwnStock = "own";

    public static readonly IntegerOrKey LastYear = IntegerOrKey.YearOrAuto(
        "last_year",
        "later data are dropped; auto is the last year that the data allow; --last-year sets it for every model"
    );

    public static readonly IntegerKey Ages = new("ages", null, 3, Limits.Ages, "the age of the plus group");
    public static readonly NumberKey SigmaR = new("sigma_R", null, Interval.Positive, "sd of ln recruitment");
    public static readonly NumberKey M = new(
        "M",
        null,
        new(0, 5, OpenMin: true),
        "natural mortality, per year"
    );
    public static readonly FlagKey EstimateM = new(
        "estimate_M",
        false,
        "estimate natural mortality, under a prior centred on M"
    );
    public static readonly NumberKey A50 = new("a50", null, Interval.NonNegative, "age at 50% maturity");
    public static readonly NumberKey L1 = new("L1", null, Interval.Positive, "length at age 1, cm");
    public static readonly NumberKey Linf = new(
        "Linf",
        null,
        Interval.Positive,
        "asymptotic length, cm; above L1"
    );
    public static readonly NumberKey K = new("K", null, Interval.Positive, "growth rate, per year");
    public static readonly NumberKey C2 = new(
        "c2",
        null,
        new(0, 10, OpenMin: true),
        "the power of length in weight"
    );
    public static readonly PriorKey Steepness = new("h", null, new(0.2, 1, OpenMin: true), "steepness");

    private static readonly NumberKey FixedValue = new(
        Key.AnyName,
        null,
        Interval.Any,
        "holds an unconstrained parameter at this value; sablefish check lists the names"
    )
    {
        IsOptional = true,
    };

    public static readonly TableKey Fixed = new("fixed", [FixedValue]);

    /// <summary>Whose values stand for the keys that a config leaves out: those of the paper's stock, or none.</summary>
    public static WordKey Stock(string ofPaper) =>
        new(
            "stock",
            null,
            [ofPaper, OwnStock],
            "whether a key that is left out takes the paper's value for sablefish"
        )
        {
            DefaultNote = "told from the catch",
        };

    /// <summary>Reads <see cref="Fixed"/>: parameters held at a value, by name.</summary>
    public static Dictionary<string, double> FixedParameters(this ConfigReader model)
    {
        if (!model.Has(Fixed))
            return [];
        ConfigReader table = model.Table(Fixed);
        return table
            .Keys.Order(StringComparer.Ordinal)
            .ToDictionary(name => name, name => table.Read(FixedValue with { Name = name }));
    }
}
