using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Ridges;

namespace Sablefish.Bayes.Models;

/// <summary>What suits the chains of a model. None of it changes the posterior.</summary>
internal sealed record ChainOptions
{
    /// <summary>Whether the data fix sums of neighbouring year classes, as ageing error makes them do, more than each one.</summary>
    public bool BlursYearClasses { get; init; }
}

/// <summary>The yearly coordinates in which the chains move. A parameter that is held fixed is not moved.</summary>
/// <remarks>
/// <para>
/// The data fix numbers of recruits, and so deviations that shift with B0, M and steepness. So each deviation is replaced by ln R in
/// the same unit. Where year classes are blurred, the data fix sums of them, which is a curved ridge in ln R: that is then bent.
/// R is measured against the stock's size, so that one bend holds however large the stock may be.
/// </para>
/// <para>
/// The catch fixes F times the year's mean biomass, and <see cref="EstimatedHarvest"/> has F times that at its start. Where the
/// stock may be small or is fished hard, the two part along a narrow curve on which chains diverge. So there the mean is used.
/// </para>
/// </remarks>
internal sealed class ChainCoordinates : YearlyCoordinates
{
    // Biomass is least known in these.
    private const int LastYears = 8;

    private readonly RecordedModel objective;
    private readonly ModelParts parts;
    private readonly ParameterSet parameters;
    private readonly double[] mode;
    private readonly ChainOptions options;
    private readonly int[] rounds;

    public ChainCoordinates(RecordedModel objective, double[] mode, ChainOptions options)
    {
        this.objective = objective;
        this.mode = mode;
        this.options = options;
        parts = objective.History.Parts;
        parameters = objective.Recording.Parameters;

        // Each round towards the mean biomass costs nearly half a year's work, and gains more the harder the stock is fished.
        Var rates = objective.History.HarvestRate;
        rounds =
        [
            .. new Replay(objective, [rates])
                .At(mode)
                .Read(rates)
                .Select(
                    (rate, t) =>
                        rate switch
                        {
                            > 0.3 => 6,
                            > 0.2 => 3,
                            _ => t >= Frame.Years - LastYears ? 2 : 0,
                        }
                ),
        ];
    }

    private Frame Frame => parts.Frame;

    // The size is not moved, so its value is the same in every recording at this point.
    private Var Size => objective.Recording.Value(parts.Recruitment.Size);

    private YearlyProcess Deviations => parts.Recruitment.Deviations;

    private IReadOnlyList<HarvestSeries> Harvests =>
        parts.Fishing is EstimatedHarvest { IsScaled: true } estimated ? estimated.Fisheries : [];

    public SamplingCoordinates ForSampler()
    {
        Var point = objective.Point;
        RecordedModel moved = new(parts, parameters, point, this);
        var coordinates = SamplingCoordinates.Record(
            point,
            -moved.Value,
            point - AllShifts(moved),
            logJacobian: 0,
            point + AllShifts(objective)
        );

        if (!options.BlursYearClasses)
            return coordinates;

        // Linear in year classes above one prior sd below the curve. Warm-up refines this.
        double[] centre = coordinates.FromParameters([mode])[0];
        double sigma = Replay.Value(objective, objective.Recording.Value(Deviations.Sd), mode);
        double unit = Deviations.IsStandardised ? sigma : 1;
        HashSet<string> columns =
        [
            .. Deviations.Deviations.Indices!.Where(IsInRecruits).Select(Deviations.Deviations.ColumnOf),
        ];
        IEnumerable<int> bent = Enumerable
            .Range(0, mode.Length)
            .Where(i => columns.Contains(parameters.Vector.Names[i]));
        return coordinates with
        {
            Bends = [.. bent.Select(i => new Softplus(i, centre[i] - mode[i] - sigma / unit, unit))],
        };
    }

    public override Var Recruits(int t, Var expected, Var strength) =>
        IsInRecruits(Frame.FirstYear + t) ? Size * strength : expected * strength;

    /// <summary>Where it matters, roughly the mean biomass if the observed landings are taken. Being rough costs only efficiency.</summary>
    public override Var HarvestScale(int t, YearRates rates, Var numbers)
    {
        Var atStart = rates.Landable(numbers);
        if (rounds[t] == 0)
            return atStart;

        double[] landings = [.. parts.Fisheries.Select(fishery => fishery.Landings![t])];
        Var mean = MeanBiomass(parts.Removal, rates, numbers, landings, rounds[t]);
        double[] held =
        [
            .. Harvests.Select(fishery =>
                parameters.Held.ContainsKey(fishery.ByYear.ColumnOf(Frame.FirstYear + t)) ? 1.0 : 0
            ),
        ];
        return held.Contains(1) ? Select(held, atStart, mean) : mean;
    }

    /// <summary>By fishery, the year's mean landable biomass if these landings are taken, more nearly with each round.</summary>
    public static Var MeanBiomass(
        Removal removal,
        YearRates rates,
        Var numbers,
        double[] landings,
        int rounds
    )
    {
        Var mean = rates.Landable(numbers);
        for (int round = 0; round < rounds; round++)
        {
            // A Padé approximant of (1 - exp(-Z)) / Z.
            Var z = removal.Mortality(rates, landings / mean);
            mean = rates.Landable(numbers / (1 + z * (0.5 + z / 12)));
        }
        return mean;
    }

    public override IEnumerable<(Parameter Vector, Var Shift)> Shifts(Recording recording, History history)
    {
        if (Deviations.Deviations.Indices is [_, ..] years)
        {
            Var parents = history.SpawningBiomass.Take(
                years.Select(year =>
                    parts.Recruitment.ParentsOf(Math.Min(year - Frame.FirstYear, Frame.Years))
                )
            );
            Var logCurve =
                Log(history.Equations.Curve(history.Rates.In(0)).Recruits(parents) / Size)
                / Deviations.Unit(recording);
            yield return (
                Deviations.Deviations,
                logCurve * years.Select(year => IsInRecruits(year) ? 1.0 : 0).ToArray()
            );
        }

        if (Harvests.Count == 0)
            yield break;
        Var ShareOfStart(FishedYear year, int t) =>
            HarvestScale(t, history.Rates.In(t), year.Numbers) / history.Rates.In(t).Landable(year.Numbers);
        Var logShares = Log(Stack(history.Years.Select(ShareOfStart)));
        foreach (
            (int g, HarvestSeries fishery) in Harvests
                .Index()
                .Where(each => each.Item.ByYear.Indices!.Count > 0)
        )
            yield return (fishery.ByYear, history.OfFishery(logShares, g, fishery.ByYear.Indices!));
    }

    private bool IsInRecruits(int year) =>
        year > Frame.FirstYear
        && year <= Frame.LastYear + (parts.Recruitment.YearsInForecast is null ? 1 : 0)
        && parameters.IsFree(Deviations.Deviations.ColumnOf(year));
}
