using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>Gives each fleet its selectivity, its landings and the data of the model's years.</summary>
internal sealed class GeneralFleetParts(IReadOnlyList<GeneralFleet> fleets, GeneralData data, Frame frame)
{
    // Each fishery's share of the landings of so many years is its share in future, and at MSY.
    private const int RecentYears = 5;

    public Fleet[] Fleets()
    {
        int[] yearsFished = [.. fleets.SelectMany(fleet => Landings(fleet).Years).Distinct().Order()];
        if (yearsFished.Length == 0)
            throw new InvalidModelException(Invariant($"no fishery has any landings by {frame.LastYear}."));
        int recent = yearsFished.TakeLast(RecentYears).First() - frame.FirstYear;
        double recentTotal = fleets.Sum(fleet => ByYear(fleet)[recent..].Sum());

        Dictionary<string, Schedule> atAge = [];
        Fleet Of(GeneralFleet fleet)
        {
            atAge[fleet.Name] = fleet.AtAge.In(frame, frame.Cohorts.Axis, other => atAge[other]);
            return new(fleet.Name, atAge[fleet.Name])
            {
                Weight = data.Find(ValuesAtAge.Weights, fleet.Name),
                Landings = fleet.Catch is null ? null : ByYear(fleet),
                Share = ByYear(fleet)[recent..].Sum() / recentTotal,
            };
        }

        return [.. fleets.Select(Of)];
    }

    public Observed[] Observations() =>
        [
            .. fleets.Select(IndexOf),
            .. fleets.Where(fleet => fleet.Catch is not null).Select(CatchOf),
            .. fleets.Select(AgesOf),
        ];

    private static SamplingDesign SamplingOf(GeneralFleet fleet) => new(fleet.Name, fleet.Timing);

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

    private Observed IndexOf(GeneralFleet fleet)
    {
        IndexSettings index = fleet.Index;
        IndexRecord[] records =
        [
            .. data.Observed.Indices.Where(record => IsFitted(fleet, record.Fleet, record.Year)),
        ];
        Series series = new(
            [.. records.Select(record => record.Year)],
            [.. records.Select(record => record.Value)]
        );
        double[] sds = [.. records.Select(record => Math.Sqrt(Math.Log(1 + Math.Pow(record.Cv!.Value, 2))))];
        Catchability q =
            index.Q is null || records.Length == 0
                ? new ConditionalCatchability()
                : new GivenCatchability(index.Q.In(frame));
        return new AbundanceIndex(
            SamplingOf(fleet),
            series,
            new StatedSds(sds, index.ExtraSd) { AddsDirectly = index.AddsDirectly },
            q
        )
        {
            InNumbers = index.InNumbers,
            Weight = index.Weight,
        };
    }

    private Observed AgesOf(GeneralFleet fleet)
    {
        AgeSettings ages = fleet.Ages;
        Cohorts cohorts = frame.Cohorts;
        BinnedSample[] samples =
        [
            .. SampleSizes
                .Fill([.. data.Observed.Ages.Where(sample => sample.Fleet == fleet.Name)])
                .Where(sample => IsFitted(fleet, sample.Fleet, sample.Year))
                .Select(sample => ages.Likelihood.Bin(sample, cohorts.Ages))
                .OfType<BinnedSample>()
                .Select(sample => ages.Tails?.Apply(sample) ?? sample),
        ];
        AgeingError misreading = new(data.Observed.AgeingError, fleet.Name, cohorts);
        return new AgeSamplesByPeriod(SamplingOf(fleet), samples, ages.Likelihood, misreading)
        {
            Weight = ages.Weight,
        };
    }
}
