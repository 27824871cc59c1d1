using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Forecasts;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The <c>[advice]</c> of a config: what <c>advise</c> applies and measures change from, unless the command says.</summary>
internal sealed record AdviceSettings
{
    private static readonly TextKey ProcedureKey = TextKey.Optional(
        "procedure",
        "the one that advise applies, unless --procedure names another"
    );
    private static readonly NumberOrKey PreviousTac = new(
        "previous_tac_t",
        "landings",
        null,
        Interval.NonNegative,
        "the limit in force, t; landings measures change from the last year's landings; --previous-tac replaces it"
    )
    {
        IsOptional = true,
    };
    private static readonly IntegerKey PreviousYear = IntegerKey.Year(
        "previous_year",
        "the year of that limit, which is used only when the data end in it"
    );

    public static readonly TableKey Table = new(
        "advice",
        [ProcedureKey, PreviousTac, PreviousYear, .. Key.In(typeof(ForecastSettings))]
    );

    /// <summary>Null if the config names none.</summary>
    public string? Procedure { get; private init; }

    public ForecastSettings Forecast { get; private init; } = new();

    private bool FromLandings { get; init; }

    private (int Year, double Tonnes)? InForce { get; init; }

    public static AdviceSettings Read(ConfigReader root)
    {
        if (!root.Has(Table))
            return new();
        ConfigReader table = root.Table(Table);
        AdviceSettings settings = new()
        {
            Procedure = table.ReadOptional(ProcedureKey),
            Forecast = ForecastSettings.Read(table),
        };
        if (!table.Has(PreviousTac))
            return settings;
        double? tonnes = table.Read(PreviousTac);
        if (tonnes is null)
            return settings with { FromLandings = true };
        int year = table.Read(PreviousYear);
        return settings with { InForce = (year, tonnes.Value) };
    }

    /// <summary>By region, for the last year of these data. Null if the config does not have it.</summary>
    public double[]? PreviousLimits(ProcedureData data) =>
        FromLandings ? [.. data.Regions.Select((_, region) => data.Landings(region)[^1])]
        : InForce is var (year, tonnes) && year == data.LastYear && data.Regions.Count == 1 ? [tonnes]
        : null;
}
