using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Adaptation;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The coordinates in which the chains move. Each parameter is shifted by what earlier years decide, so the Jacobian is 1.</summary>
/// <remarks>
/// <para>
/// Ageing error blurs neighbouring year classes, so the data fix sums of their numbers: a curved ridge in the deviations, which
/// moreover shifts with B0, M and steepness. In numbers of recruits it is straight and stands still. So each deviation is replaced
/// by ln R / σ, and then bent.
/// </para>
/// <para>
/// The catch fixes F times the year's mean biomass, and the parameter is F times that at its start. Where the stock may be small,
/// as in the last years, the two part along a narrow curve on which chains diverge. So there F is scaled by the mean.
/// </para>
/// </remarks>
internal static class BcSampling
{
    // Earlier biomass is known too well for the curve to matter, and each round costs nearly half a year's work.
    private const int LastYears = 8,
        Rounds = 2;

    public static SamplingCoordinates Around(double[] mode, BcLayout layout, BcObjective model)
    {
        BcObservations observed = layout.Observed;
        IReadOnlyList<string> names = layout.Parameters.Names;
        Dictionary<string, int> recruitments = layout.RecruitmentYears.ToDictionary(
            BcLayout.RecruitmentDeviation,
            year => year - 1 - observed.FirstYear
        );
        Dictionary<string, int> harvests = observed
            .Fisheries.SelectMany(
                (fishery, g) =>
                    fishery.Landings.Years.Select(year =>
                        (
                            layout.Fishing(fishery.Fleet, year),
                            (year - observed.FirstYear) * observed.Fisheries.Count + g
                        )
                    )
            )
            .ToDictionary();

        Var AtParameters(Var values, Dictionary<string, int> places) =>
            values.Arrange(1, names.Count, (_, i) =>
                places.TryGetValue(names[i], out int place) ? place : null
            );
        Var Shift(BcObjective objective) =>
            AtParameters(objective.RecruitmentCurve, recruitments)
            + AtParameters(LogShareOfStart(layout, objective), harvests);

        Var point = model.Point;
        BcObjective moved = new(layout, point, ofChains: true);
        var coordinates = SamplingCoordinates.Record(
            point,
            -moved.Value,
            point - Shift(moved),
            logJacobian: 0,
            point + Shift(model)
        );

        // Linear in year classes above one prior sd below the curve. Warm-up refines this.
        double[] centre = coordinates.FromParameters([mode])[0];
        IEnumerable<int> bent = Enumerable
            .Range(0, names.Count)
            .Where(i => recruitments.ContainsKey(names[i]));
        return coordinates with
        {
            Bends = [.. bent.Select(i => new Bend(i, centre[i] - mode[i] - 1, layout.Settings.SigmaR))],
        };
    }

    /// <summary>
    /// The biomass by which the chains scale each fishery's F in year t. In the last years it is roughly the year's mean if the
    /// observed landings are taken; being rough costs efficiency, and never accuracy.
    /// </summary>
    public static Var HarvestScale(BcLayout layout, BcDynamics dynamics, int t, Var numbers)
    {
        BcObservations observed = layout.Observed;
        Var atStart = dynamics.Landable(numbers);
        if (t < observed.Years - LastYears)
            return atStart;

        Var landable = atStart;
        double[] landings =
        [
            .. observed.Fisheries.Select(fishery =>
                Array.IndexOf(fishery.Landings.Years, observed.FirstYear + t) is >= 0 and int i
                    ? fishery.Landings.Values[i]
                    : 0
            ),
        ];
        for (int round = 0; round < Rounds; round++)
        {
            // A Padé approximant of (1 - exp(-Z)) / Z.
            Var z = dynamics.TotalMortality(landings / landable);
            landable = dynamics.Landable(numbers / (1 + z * (0.5 + z / 12)));
        }

        // A parameter that is held fixed is no coordinate of the chains, and must keep its meaning.
        bool IsHeld(FleetObservations fishery) =>
            layout.Settings.Fixed.ContainsKey(layout.Fishing(fishery.Fleet, observed.FirstYear + t));
        double[] held = [.. observed.Fisheries.Select(fishery => IsHeld(fishery) ? 1.0 : 0)];
        return held.Contains(1) ? Select(held, atStart, landable) : landable;
    }

    /// <summary>By year and fishery, ln of the chains' scale over the parameters' own.</summary>
    private static Var LogShareOfStart(BcLayout layout, BcObjective objective) =>
        Log(
            Stack(
                objective
                    .DynamicsByYear(layout.Settings)
                    .Select(
                        (dynamics, t) =>
                        {
                            Var numbers = objective.History.Numbers.Row(t);
                            return HarvestScale(layout, dynamics, t, numbers) / dynamics.Landable(numbers);
                        }
                    )
            )
        );
}
