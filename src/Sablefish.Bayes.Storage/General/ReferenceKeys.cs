using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The keys of <c>[model.reference]</c> and <c>[model.forecast]</c>.</summary>
internal static class ReferenceKeys
{
    private const int MostTargets = 10;

    // A share that is nearer to 0 or 1 than this is no target, and two that are nearer to each other would have one name.
    private const double Finest = 1e-3;

    private static readonly Interval Shares = new(Finest, 1 - Finest);

    private static readonly NumbersKey Spr = new(
        "spr",
        new ReferenceSettings().Spr,
        Shares,
        "a reference point at each of these shares of the unfished spawning biomass per recruit, as 0.4 for F40%"
    );
    private static readonly NumbersKey Depletion = new(
        "depletion",
        [],
        Shares,
        "a reference point at each of these shares of the unfished spawning biomass"
    );
    private static readonly IntegersKey BiologyYears = Window(
        "biology_years",
        "M, weights and fecundity are their mean"
    );
    private static readonly IntegersKey SelectivityYears = Window(
        "selectivity_years",
        "selectivity and retention are their mean"
    );
    private static readonly IntegersKey ShareYears = Window(
        "share_years",
        "each fishery has its share of them"
    );
    private static readonly IntegersKey RecruitmentYears = Window(
        "recruitment_years",
        "their mean recruitment replaces the curve"
    );
    private static readonly WordKey SharesOf = new(
        "shares",
        "landings",
        ["landings", "F"],
        "what each fishery keeps its share of"
    );
    private static readonly WordKey Yield = new(
        "yield",
        "landed",
        ["landed", "dead"],
        "dead counts the released fish that die, in MSY and every other yield"
    );
    private static readonly WordKey Curve = new(
        "curve",
        "fitted",
        ["fitted", "rescaled"],
        "rescaled moves the recruitment curve to the B0 of biology_years, as Stock Synthesis long did"
    );
    private static readonly ChoiceKey<FKind> Measure = new(
        "F_measure",
        FKind.Apical,
        "how F is reported; mean if F_ages is given"
    );
    private static readonly IntegersKey FAges = new(
        "F_ages",
        null,
        0,
        Limits.Ages,
        "the first and last age of a mean or by_numbers F"
    )
    {
        IsOptional = true,
    };

    private static readonly Key[] AllYears = [BiologyYears, SelectivityYears, ShareYears, RecruitmentYears];
    private static readonly TableKey Reference = new(
        "reference",
        [Spr, Depletion, .. AllYears, SharesOf, Yield, Curve, Measure, FAges]
    );
    private static readonly TableKey Forecast = new("forecast", AllYears);

    public static IEnumerable<Key> Tables => [Reference, Forecast];

    public static ReferenceSettings Read(ConfigReader model, Cohorts cohorts)
    {
        ConfigReader reference = model.Table(Reference);
        ConfigReader forecast = model.Table(Forecast);
        YearWindow? biology = ReadWindow(reference, BiologyYears);
        Windows ofReference = new()
        {
            Biology = biology ?? YearWindow.LastYear,
            Selectivity = ReadWindow(reference, SelectivityYears) ?? YearWindow.LastYear,
            Shares = ReadWindow(reference, ShareYears),
            Recruitment = ReadWindow(reference, RecruitmentYears),
        };
        Windows ofForecast = new()
        {
            Biology = ReadWindow(forecast, BiologyYears) ?? biology ?? YearWindow.NextYear,
            Selectivity = ReadWindow(forecast, SelectivityYears) ?? ofReference.Selectivity,
            Shares = ReadWindow(forecast, ShareYears) ?? ofReference.Shares,
            Recruitment = ReadWindow(forecast, RecruitmentYears) ?? ofReference.Recruitment,
        };
        return new()
        {
            Spr = ReadTargets(reference, Spr),
            Depletion = ReadTargets(reference, Depletion),
            Basis = new()
            {
                Reference = ofReference with { Shares = ofReference.Shares ?? ofForecast.Shares },
                Forecast = ofForecast,
                SharesAreOfF = reference.Read(SharesOf) == "F",
                YieldIsDeadCatch = reference.Read(Yield) == "dead",
                RescalesCurve = reference.Read(Curve) == "rescaled",
                F = ReadMeasure(reference, cohorts),
            },
        };
    }

    /// <summary>Refuses years that the data do not have.</summary>
    public static void CheckYears(ReferenceBasis basis, GeneralData data)
    {
        Check(Reference, basis.Reference);
        Check(Forecast, basis.Forecast);

        void Check(TableKey table, Windows windows)
        {
            Require(table, BiologyYears, windows.Biology, data.LastYear + 1);
            Require(table, SelectivityYears, windows.Selectivity, data.LastYear + 1);
            Require(table, ShareYears, windows.Shares, data.LastYear);
            Require(table, RecruitmentYears, windows.Recruitment, data.LastYear);
            if (windows.Shares is { } years && !HasLandings(years))
                throw new InvalidModelException(
                    $"{table.Name}.{ShareYears.Name}: nothing was landed in those years."
                );
        }

        bool HasLandings(YearWindow years) =>
            data.Observed.Catches.Any(row =>
                row.LandedTonnes > 0 && row.Year >= Year(years.First) && row.Year <= Year(years.Last)
            );

        int Year(int end) => YearWindow.Calendar(end, data.LastYear);

        void Require(TableKey table, Key key, YearWindow? window, int latest)
        {
            if (window is null)
                return;
            int first = Year(window.First);
            int last = Year(window.Last);
            if (first < data.FirstYear || last > latest || first > last)
            {
                throw new InvalidModelException(
                    Invariant(
                        $"{table.Name}.{key.Name} runs from {first} to {last}, but must run forward, within {data.FirstYear} to {latest}."
                    )
                );
            }
        }
    }

    private static IntegersKey Window(string name, string use) =>
        new(
            name,
            null,
            -Limits.Years,
            Limits.LatestYear,
            $"the first and last of some years, or counted from the last year, as [-4, 0]: {use}"
        )
        {
            IsOptional = true,
        };

    private static (int First, int Last) ReadPair(ConfigReader table, IntegersKey key) =>
        table.Read(key) is [int first, int last]
            ? (first, last)
            : throw table.ErrorAt(key, "give two numbers, the first and the last.");

    private static YearWindow? ReadWindow(ConfigReader table, IntegersKey key)
    {
        if (!table.Has(key))
            return null;
        (int first, int last) = ReadPair(table, key);
        return new(first, last);
    }

    private static double[] ReadTargets(ConfigReader table, NumbersKey key)
    {
        double[] shares = [.. table.Read(key)];
        if (shares.Length > MostTargets)
            throw table.ErrorAt(key, Invariant($"there may be at most {MostTargets}."));
        if (shares.DistinctBy(share => Math.Round(share / Finest)).Count() < shares.Length)
            throw table.ErrorAt(key, "a share is listed twice.");
        return shares;
    }

    private static FMeasure ReadMeasure(ConfigReader table, Cohorts cohorts)
    {
        FKind kind = table.Read(table.Has(FAges) ? Measure.Or(FKind.Mean) : Measure);
        table.Implied(Measure);
        if (kind is not (FKind.Mean or FKind.ByNumbers))
        {
            return table.Has(FAges) && !table.Inherits(FAges)
                ? throw table.ErrorAt(FAges, "only an F_measure of mean or by_numbers is over some ages.")
                : new(kind);
        }

        int oldest = cohorts.AgeOf(cohorts.Ages - 1);
        (int first, int last) = ReadPair(table, FAges with { Min = cohorts.FirstAge, Max = oldest });
        return first <= last
            ? new(kind, first, last)
            : throw table.ErrorAt(FAges, "give the younger age first.");
    }
}
