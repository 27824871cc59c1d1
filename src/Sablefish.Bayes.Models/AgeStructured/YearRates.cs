namespace Sablefish.Bayes.Models;

/// <summary>
/// All that a year's equations need besides the numbers and F. Each is a row by age and sex, or has a row for each fishery or
/// fleet. Years in which nothing changes share one of these.
/// </summary>
internal sealed record YearRates
{
    public required StockScale Scale { get; init; }

    public required Var M { get; init; }

    /// <summary>exp(-M).</summary>
    public required Var NaturalSurvival { get; init; }

    public required Var Fecundity { get; init; }

    public required Var StockWeight { get; init; }

    /// <summary>The biomass of each fish that harvest rates are shares of.</summary>
    public required Var Exploitable { get; init; }

    /// <summary>By fleet, like the two that follow.</summary>
    public required Var Selectivity { get; init; }

    public required Var Weight { get; init; }

    /// <summary>The share of the selected fish that is in the landings.</summary>
    public required Var Kept { get; init; }

    /// <summary>By fishery: the mortality of one unit of F.</summary>
    public required Var Deaths { get; init; }

    /// <summary>By fishery: the weight that one unit of F lands, for each fish exposed to it.</summary>
    public required Var Landed { get; init; }

    /// <summary>By fishery: the weight that it releases, dead or alive.</summary>
    public required Var Released { get; init; }

    /// <summary>By fishery: the weight that it kills, which is its landings and its dead releases.</summary>
    public required Var Killed { get; init; }

    /// <summary>Every array under its name, which is the same in <see cref="RateValues"/>.</summary>
    public IEnumerable<(string Name, Var Array)> Named
    {
        get
        {
            List<(string, Var)> all = [];
            Replace(
                (name, array) =>
                {
                    all.Add((name, array));
                    return array;
                }
            );
            return all;
        }
    }

    /// <summary>The biomass that each fishery could land. Of the numbers exposed, it is landings for each unit of F.</summary>
    public Var Landable(Var numbers) => Dot(numbers, Landed);

    public Var Releasable(Var numbers) => Dot(numbers, Released);

    public Var Killable(Var numbers) => Dot(numbers, Killed);

    /// <summary>Arrays of the same shapes that a tape's caller sets.</summary>
    public YearRates AsInputs() => Replace((_, array) => Var.Input(array.Rows, array.Columns));

    private YearRates Replace(Func<string, Var, Var> by) =>
        new()
        {
            Scale = new(
                by(nameof(Scale.R0), Scale.R0),
                by(nameof(Scale.B0), Scale.B0),
                by(nameof(Scale.Steepness), Scale.Steepness)
            ),
            M = by(nameof(M), M),
            NaturalSurvival = by(nameof(NaturalSurvival), NaturalSurvival),
            Fecundity = by(nameof(Fecundity), Fecundity),
            StockWeight = by(nameof(StockWeight), StockWeight),
            Exploitable = by(nameof(Exploitable), Exploitable),
            Selectivity = by(nameof(Selectivity), Selectivity),
            Weight = by(nameof(Weight), Weight),
            Kept = by(nameof(Kept), Kept),
            Deaths = by(nameof(Deaths), Deaths),
            Landed = by(nameof(Landed), Landed),
            Released = by(nameof(Released), Released),
            Killed = by(nameof(Killed), Killed),
        };
}
