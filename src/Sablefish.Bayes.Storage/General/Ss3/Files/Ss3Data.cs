using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Stock Synthesis's data file: the model's dimensions, its fleets and their catches. Observations follow in it.</summary>
internal sealed class Ss3Data
{
    private const int EquilibriumYear = -999;

    private readonly Ss3Stream file;
    private readonly List<Ss3Fleet> fleets = [];

    public Ss3Data(Ss3Stream file)
    {
        this.file = file;
        FirstYear = file.Integer("the first year", 0, Limits.LatestYear);
        file.RefuseIf(FirstYear < Limits.EarliestYear + Limits.Ages, "years that are not calendar years");
        LastYear = file.Integer("the last year", FirstYear + 1, FirstYear + Limits.Years - 1);
        Seasons = file.Integer("the number of seasons", 1, 52);
        file.RefuseIf(Seasons > 1, "several seasons");
        double months = file.Numbers.Numbers("the months of each season", Seasons).Sum();
        file.RefuseIf(months < 11.9, "a time step shorter than a year");
        Subseasons = file.Integer("the number of subseasons", 2, 365);
        SpawningMonth = (file.Numbers.Number("the month of spawning", 1, 12.999), file.Here);
        SexCode = file.Option("the number of sexes", -1, 2);
        if (SexCode.Code == 0)
            throw file.Numbers.Error("the number of sexes must be 1, 2 or -1, not 0.");
        LastAge = file.Integer("the oldest age", 2, Limits.Ages);
        Areas = file.Integer("the number of areas", 1, 100);
        file.RefuseIf(Areas > 1, "several areas");
        ReadFleets(file.Integer("the number of fleets", 1, Limits.Fleets));
        ReadCatches();
        Observations = new(file, this);
    }

    public int FirstYear { get; }

    public int LastYear { get; }

    public int Seasons { get; }

    /// <summary>Growth is worked out at the start of each.</summary>
    public int Subseasons { get; }

    public (double Month, Origin Place) SpawningMonth { get; }

    /// <summary>1, 2, or -1 for one sex of which only the female share spawns.</summary>
    public Ss3Option SexCode { get; }

    public int Sexes => Math.Abs(SexCode.Code);

    public int LastAge { get; }

    public int Areas { get; }

    public IReadOnlyList<Ss3Fleet> Fleets => fleets;

    /// <summary>Rows of the control file for catch multipliers and predators, which are refused.</summary>
    public int FurtherBiologyRows { get; private set; }

    /// <summary>One for each fleet and season with an equilibrium catch.</summary>
    public HashSet<(int Season, int Fleet)> InitialRates { get; } = [];

    public Ss3Observations Observations { get; }

    public Ss3Fleet FleetOf(Ss3Row row, int column) =>
        fleets[row.Integer(column, "the fleet", 1, fleets.Count) - 1];

    private void ReadFleets(int count)
    {
        int bycatch = 0;
        for (int number = 1; number <= count; number++)
        {
            int type = file.Integer("a fleet's type", 1, 4);
            Origin place = file.Here;
            file.RefuseIf(type == 2, "a bycatch fleet");
            file.RefuseIf(type == 4, "a predator fleet");
            double timing = file.Number("a fleet's timing");
            file.Integer("a fleet's area", 1, Areas);
            int units = file.Integer("the units of a fleet's catch", type == 1 ? 1 : 0, 3);
            bool hasMultiplier = file.Flag("whether a fleet has a catch multiplier");
            file.RefuseIf(hasMultiplier, "a catch multiplier");
            fleets.Add(
                new(number, SafeName(file.Numbers.Word("a fleet's name"), number), place)
                {
                    IsFishery = type <= 2,
                    SamplesAllYear = type <= 2 && timing < 0,
                    CatchesNumbers = units != 1,
                }
            );
            bycatch += type == 2 ? 1 : 0;
            FurtherBiologyRows +=
                (hasMultiplier ? 1 : 0)
                + (
                    type != 4 ? 0
                    : Seasons > 1 ? 1 + Seasons
                    : 1
                );
        }
        file.Skip("the rows of the bycatch fleets", 6 * bycatch);
    }

    /// <summary>The name becomes a key, a cell and part of the names of parameters.</summary>
    private string SafeName(string written, int number)
    {
        string name = string.Concat(
            written.Take(Limits.NameLength / 2).Select(c => char.IsLetterOrDigit(c) ? c : '_')
        );
        if (!char.IsLetter(name[0]) || InputTable.IsMissing(name))
            name = $"fleet_{name}";
        while (fleets.Exists(other => Spelling.Same(other.Name, name)))
            name = Invariant($"{name}_{number}");
        return name;
    }

    private void ReadCatches()
    {
        foreach (Ss3Row row in file.List("the list of catches", 5))
        {
            int year = row.Integer(0, "the year", -9998, 9999);
            int season = row.Integer(1, "the season", 0, 52);
            Ss3Fleet fleet = FleetOf(row, 2);
            double amount = row.NonNegative(3, "the catch");
            bool isInModel = year == EquilibriumYear || (year >= FirstYear && year <= LastYear);
            if (!fleet.IsFishery || !isInModel || amount == 0)
                continue;

            // Rows of the same year add up, and the last gives the error.
            Ss3Catch Plus(Ss3Catch? earlier) =>
                new(row.Place, amount + (earlier?.Amount ?? 0), row.Positive(4, "the error of a catch"));
            if (year == EquilibriumYear)
            {
                fleet.EquilibriumCatch = Plus(fleet.EquilibriumCatch);
                InitialRates.Add((Math.Clamp(season, 1, Seasons), fleet.Number));
            }
            else
                fleet.Catches[year] = Plus(fleet.Catches.GetValueOrDefault(year));
        }
    }
}
