using Sablefish.Bayes.Simulation.CatchAge;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of an <c>assessment</c> of the kind <c>catch_age</c>.</summary>
internal static class CatchAgeKeys
{
    private static readonly CatchAgeSettings Usual = new("", [], 0);

    private static readonly TextKey Index = new("index", null, "the fleet whose index is fitted");
    private static readonly TextsKey Ages = new("ages", null, "the fleets whose ages are fitted");
    private static readonly IntegerKey FirstYear = IntegerKey.Year(
        "first_year",
        "where the model starts; status is spawning biomass over that of this year"
    );
    private static readonly NumberKey SigmaR = new(
        "sigma_R",
        Usual.SigmaR,
        Interval.Positive,
        "sd of ln recruitment about its mean"
    );

    public static CatchAgeSettings Read(ConfigReader table, StockKeys stock)
    {
        CatchAgeSettings settings = new(
            table.Read(Index),
            [.. table.Read(Ages).Distinct()],
            table.Read(FirstYear)
        );
        if (settings.AgeFleets.Count == 0)
            throw table.ErrorAt(Ages, "name at least one fleet.");
        double sigmaR = table.Read(SigmaR);
        stock.Require(table, SigmaR);
        return settings with { SigmaR = sigmaR, Percentile = table.Read(AssessmentKeys.Percentile) };
    }
}
