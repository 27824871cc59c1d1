using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>Gives each fleet its selectivity, its landings and the data of the model's years.</summary>
internal sealed class GeneralFleetParts(
    GeneralSettings settings,
    GeneralBiology biology,
    GeneralData data,
    Frame frame
)
{
    // Each fishery's share of the landings of so many years is its share in future, and at MSY.
    private const int RecentYears = 5;

    private readonly IReadOnlyList<GeneralFleet> fleets = settings.Fleets;
    private readonly Dictionary<string, Gear> gears = GeneralGears.Of(settings.Fleets, biology, data, frame);

    public Fleet[] Fleets()
    {
        int[] yearsFished = [.. fleets.SelectMany(fleet => Landings(fleet).Years).Distinct().Order()];
        if (yearsFished.Length == 0)
            throw new InvalidModelException(Invariant($"no fishery has any landings by {frame.LastYear}."));
        int recent = yearsFished.TakeLast(RecentYears).First() - frame.FirstYear;
        double recentTotal = fleets.Sum(fleet => ByYear(fleet)[recent..].Sum());

        Fleet Of(GeneralFleet fleet)
        {
            // A fishery's catch is taken all through the year, whenever it is sampled.
            return gears[fleet.Name].ByAge(fleet.Catch is null ? Observe(fleet).LatestTiming : null) with
            {
                Landings = fleet.Catch is null ? null : ByYear(fleet),
                Share = ByYear(fleet)[recent..].Sum() / recentTotal,
            };
        }

        return [.. fleets.Select(Of)];
    }

    public Observed[] Observations() =>
        [
            .. fleets.Select(fleet => Observe(fleet).Index()),
            .. fleets.Where(fleet => fleet.Catch is not null).Select(CatchOf),
            .. fleets.SelectMany(fleet => Observe(fleet).Samples()),
            .. fleets.SelectMany(fleet => Observe(fleet).Measured()),
        ];

    private FleetObservations Observe(GeneralFleet fleet) =>
        new(fleet, gears[fleet.Name], settings, data, frame);

    private bool IsFitted(GeneralFleet fleet, string name, int year) =>
        name == fleet.Name && year >= frame.FirstYear && year <= frame.LastYear;

    /// <summary>In kilotonnes, in the years that a fishery fished.</summary>
    private Series Landings(GeneralFleet fleet)
    {
        CatchRecord[] landed =
        [
            .. data.Observed.Catches.Where(record =>
                fleet.Catch is not null
                && IsFitted(fleet, record.Fleet, record.Year)
                && record.LandedTonnes > 0
            ),
        ];
        return new(
            [.. landed.Select(record => record.Year)],
            [.. landed.Select(record => record.LandedTonnes!.Value / Units.Kilotonnes.Tonnes)]
        );
    }

    private double[] ByYear(GeneralFleet fleet)
    {
        Series landings = Landings(fleet);
        Dictionary<int, double> landed = landings.Years.Zip(landings.Values).ToDictionary();
        return [.. frame.YearsThroughNext[..^1].Select(year => landed.GetValueOrDefault(year))];
    }

    private Observed CatchOf(GeneralFleet fishery) =>
        new GeneralCatches(fleets, data, frame).Likelihood(fishery, Landings(fishery));
}
