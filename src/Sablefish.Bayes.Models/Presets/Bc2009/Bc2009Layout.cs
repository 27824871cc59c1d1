using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>What is fitted of one fleet, in order of year. Ages with a proportion of 0 have no logarithm, and are left out.</summary>
internal sealed record Bc2009Observations(
    Bc2009Fleet Fleet,
    IReadOnlyList<IndexRecord> Index,
    IReadOnlyList<BinnedSample> Ages
);

/// <summary>The data that the settings let the model see, and its parameters.</summary>
internal sealed class Bc2009Layout
{
    public const string LogB0 = "log_B0",
        LogitSteepness = "logit_h";

    /// <summary>An estimated power is uniform from 0 to this.</summary>
    public const double HighestPower = 2;

    public Bc2009Layout(Bc2009Settings settings, FisheryData data)
    {
        (Settings, Dynamics) = (settings, new(settings));
        (FirstYear, int lastCatch) = (
            data.Catches.Min(record => record.Year),
            data.Catches.Max(record => record.Year)
        );
        LastYear = settings.LastYear ?? lastCatch;
        if (LastYear <= FirstYear || LastYear > lastCatch)
            throw Fault(
                $"the last year, {LastYear}, must come after the first of the catch, {FirstYear}, and not after its last, {lastCatch}."
            );
        if (settings.Depletion is { Year: int year } && !Covers(year))
            throw Fault(
                $"depletion.year, {year}, lies outside the model's years, {FirstYear} to {LastYear}."
            );
        if (data.Catches.FirstOrDefault(record => record.ReleasedTonnes > 0) is { } released)
            throw Fault(
                $"the catch table has releases by {released.Fleet} in {released.Year}, but this family has none. Remove released_t."
            );

        Dictionary<(int, string), double> landed = data.Catches.ToDictionary(
            record => (record.Year, record.Fleet),
            record => record.LandedTonnes ?? 0
        );
        Catches =
        [
            .. Enumerable
                .Range(FirstYear, Years)
                .Select(t =>
                    settings.Fleets.Select(fleet => landed.GetValueOrDefault((t, fleet.Name))).ToArray()
                ),
        ];
        double[] allocation = [.. settings.Fleets.Select((fleet, g) => fleet.Allocation ?? Catches[^1][g])];
        Shares =
            allocation.Sum() > 0
                ? [.. allocation.Select(share => share / allocation.Sum())]
                : throw Fault(
                    $"no fleet has a share of future catch. Give each an allocation, or landings in {LastYear}."
                );
        Observed = [.. settings.Fleets.Select(Observe)];
        Parameters = new(DeclareParameters(), settings.Fixed);

        Bc2009Observations Observe(Bc2009Fleet fleet, int g) =>
            Checked(
                g,
                new(
                    fleet,
                    [.. data.Indices.Where(record => record.Fleet == fleet.Name && Covers(record.Year))],
                    [
                        .. data
                            .Ages.Where(sample => sample.Fleet == fleet.Name && Covers(sample.Year))
                            .Select(Binned)
                            .OfType<BinnedSample>(),
                    ]
                )
            );
    }

    public Bc2009Settings Settings { get; }

    public Bc2009Dynamics Dynamics { get; }

    public int FirstYear { get; }

    public int LastYear { get; }

    public int Years => LastYear - FirstYear + 1;

    /// <summary>The years whose fish of age 1 have an estimated deviation.</summary>
    public IEnumerable<int> RecruitmentYears => Enumerable.Range(FirstYear + 1, Years - 1);

    /// <summary>Tonnes, by year and fleet.</summary>
    public double[][] Catches { get; }

    /// <summary>Of future catch, by fleet.</summary>
    public double[] Shares { get; }

    public IReadOnlyList<Bc2009Observations> Observed { get; }

    public ParameterList Parameters { get; }

    public IEnumerable<string> EstimatedPowers =>
        Settings.Fleets.Select(Power).Where(Parameters.Names.Contains);

    public static string Power(Bc2009Fleet fleet) => "power_" + fleet.Name;

    public static string RecruitmentDeviation(int year) => Invariant($"rec_dev_{year}");

    private static InvalidModelException Fault(FormattableString message) => new(Invariant(message));

    private bool Covers(int year) => year >= FirstYear && year <= LastYear;

    // Null unless at least two ages are left to compare.
    private BinnedSample? Binned(CompositionSample sample)
    {
        if (BinnedSample.From(sample, Settings.Ages, threshold: 0, pool: false) is not { } all)
            return null;
        Bin[] oldEnough = [.. all.Bins.Where(bin => bin.Classes[0] + 1 >= Settings.FirstSampledAge)];
        return oldEnough.Length > 1 ? all with { Bins = oldEnough } : null;
    }

    private Bc2009Observations Checked(int g, Bc2009Observations observed)
    {
        (Bc2009Fleet fleet, int count) = (observed.Fleet, observed.Index.Count);

        // With fewer values the index can be matched exactly, and its likelihood has no bound.
        int needed = fleet.Power is null ? 3 : 2;
        if (count < needed && (count > 0 || fleet.Power is null))
            throw Fault(
                $"the index of {fleet.Name} needs at least {needed} values up to {LastYear}, and the indices table has {count}."
            );
        foreach (BinnedSample sample in observed.Ages)
        {
            if (
                sample.Bins.FirstOrDefault(bin => bin.Classes.All(age => Dynamics.Selectivity[g][age] == 0))
                is not { } impossible
            )
                continue;
            throw new InvalidModelException(
                Invariant(
                    $"the ages table has {fleet.Name} fish of age {impossible.Classes[0] + 1} in {sample.Year}"
                ) + ", which that fleet does not select. Lower its size_limit, or raise first_sampled_age."
            );
        }
        return observed;
    }

    private IEnumerable<(string, double)> DeclareParameters()
    {
        // A stock that can bear its catches, with recruitment on the curve.
        if (Settings.B0 is not FixedValue)
            yield return (LogB0, Math.Log(Settings.B0.Centre ?? 50 * Catches.Average(year => year.Sum())));
        if (Settings.Steepness is not FixedValue)
            yield return (LogitSteepness, 0);
        foreach (Bc2009Fleet fleet in Settings.Fleets.Where(fleet => fleet.Power is null))
            yield return (Power(fleet), 0.6);
        foreach (int year in RecruitmentYears)
            yield return (RecruitmentDeviation(year), Settings.RecruitmentBias);
    }
}
