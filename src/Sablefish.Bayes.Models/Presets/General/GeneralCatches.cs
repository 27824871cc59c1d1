using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>Each fishery's catch in the unit in which it is fitted, kt or millions of fish, and its likelihood.</summary>
internal sealed class GeneralCatches
{
    /// <summary>The table of catches in numbers. It has thousands of fish.</summary>
    public const string NumbersTable = "catch_numbers";

    private readonly GeneralData data;
    private readonly Frame frame;

    public GeneralCatches(IReadOnlyList<GeneralFleet> fleets, GeneralData data, Frame frame)
    {
        this.data = data;
        this.frame = frame;
        GeneralFleet[] fisheries = [.. fleets.Where(fleet => fleet.Catch is not null)];
        Units = new(
            [.. fleets.Select(fleet => fleet.Name)],
            [.. fisheries.Select(fleet => fleet.Name)],
            fisheries.Where(fleet => fleet.Catch!.InNumbers).ToDictionary(fleet => fleet.Name, Millions)
        );
    }

    public CatchUnits Units { get; }

    /// <param name="fishery">Whose catch it is.</param>
    /// <param name="landings">In kt, in the years that it fished.</param>
    public Observed Likelihood(GeneralFleet fishery, Series landings)
    {
        CatchSettings chosen = fishery.Catch!;
        if (chosen.InNumbers)
        {
            double[] millions = Millions(fishery);
            landings = landings with
            {
                Values = [.. landings.Years.Select(year => millions[year - frame.FirstYear])],
            };
        }

        SeriesLikelihood likelihood = chosen.UsesCvs
            ? new StatedSds(Sds(fishery, landings.Years)) { OmitsConstant = true }
            : new KnownSd(chosen.Sd, omitsConstant: true);
        double[]? added =
            chosen.Padding > 0 ? [.. landings.Values.Select(landed => chosen.Padding * landed)] : null;
        return chosen.InNumbers
            ? new CountedCatch(fishery.Name, landings, likelihood, Units)
            {
                Unit = "millions",
                Added = added,
                Weight = chosen.Weight,
            }
            : new ObservedCatch(fishery.Name, landings, likelihood)
            {
                Unit = "kt",
                Added = added,
                Weight = chosen.Weight,
            };
    }

    private double[] Sds(GeneralFleet fishery, int[] years)
    {
        Dictionary<int, double?> cvs = data
            .Observed.Catches.Where(record => record.Fleet == fishery.Name)
            .ToDictionary(record => record.Year, record => record.Cv);
        return [.. years.Select(year => Math.Sqrt(Math.Log(1 + Math.Pow(cvs[year]!.Value, 2))))];
    }

    private double[] Millions(GeneralFleet fishery)
    {
        Dictionary<int, double> thousands = data.ByYear(NumbersTable, fishery.Name);
        HashSet<int> fished =
        [
            .. from record in data.Observed.Catches
            where record.Fleet == fishery.Name && record.LandedTonnes > 0
            select record.Year,
        ];
        double In(int year) =>
            fished.Contains(year) == (thousands.GetValueOrDefault(year) > 0)
                ? thousands.GetValueOrDefault(year) / 1000
                : throw new InvalidModelException(
                    Invariant(
                        $"'{fishery.Name}' has landings in {year} in only one of the tables catch and {NumbersTable}. Its catch in numbers needs both."
                    )
                );
        return [.. frame.YearsThroughNext[..^1].Select(In)];
    }
}
