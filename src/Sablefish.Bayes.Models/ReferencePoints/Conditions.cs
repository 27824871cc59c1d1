namespace Sablefish.Bayes.Models;

/// <summary>What holds in an equilibrium or a projection, at one point.</summary>
internal sealed record Conditions(RateValues Rates, FleetShares Shares)
{
    /// <summary>The mean recruitment of some years, in place of the curve. Null keeps the curve.</summary>
    public double? Recruits { get; init; }

    /// <summary>Mean recruitment, as a multiple of the curve.</summary>
    public double Strength { get; init; } = 1;

    /// <summary>The mean of the fisheries' summed F, over the years of their shares.</summary>
    public double RecentF { get; init; }
}

/// <summary>The arrays of a recorded model from which its <see cref="Conditions"/> are read.</summary>
internal sealed class RecordedConditions
{
    private static readonly YearWindow RecentYears = new(-4, 0);

    private readonly ModelParts parts;
    private readonly FleetShares ofLandings;
    private readonly Var meanF;
    private readonly Var? recruits;
    private readonly Var yearClasses;

    private RecordedConditions(RecordedModel objective, Windows windows, bool rescalesCurve)
    {
        History history = objective.History;
        Var MeanOf(Var byYear, YearWindow window)
        {
            int[] places = window.PlacesIn(history.Frame);
            return Multiply(
                Matrices.Of(1, places.Length, (_, _) => 1.0 / places.Length),
                byYear.TakeRows(places)
            );
        }

        parts = history.Parts;
        Rates = MeanRates.Over(history, windows);
        if (rescalesCurve)
        {
            Var unfished = Rates.Scale.R0 * SpawningPotential.PerRecruit(history.Equations, Rates, Rates.M);
            Rates = Rates with { Scale = Rates.Scale with { B0 = unfished } };
        }

        ofLandings = FleetShares.OfLandings(parts.Fisheries, windows.Shares, history.Frame);
        meanF = MeanOf(history.F, windows.Shares ?? RecentYears);
        if (windows.Recruitment is { } years)
            recruits = MeanOf(history.Recruitment, years);
        yearClasses = YearClassOutlook.Record(objective.Recording, parts.Recruitment.Deviations);
    }

    public YearRates Rates { get; }

    /// <summary>Those that a player must have computed.</summary>
    public IEnumerable<Var> Arrays =>
        [.. Rates.Named.Select(each => each.Array), meanF, recruits ?? meanF, yearClasses];

    public static RecordedConditions OfReference(RecordedModel objective)
    {
        ReferenceBasis basis = objective.History.Parts.Basis;
        return new(objective, basis.Reference, basis.RescalesCurve);
    }

    public static RecordedConditions OfForecast(RecordedModel objective) =>
        new(objective, objective.History.Parts.Basis.Forecast, rescalesCurve: false);

    public YearClassOutlook YearClasses(TapePlayer player) =>
        YearClassOutlook.Of(parts, player.Read(yearClasses));

    public Conditions Read(TapePlayer player)
    {
        double[] f = player.Read(meanF);
        FleetShares shares =
            parts.Basis.SharesAreOfF && f.Sum() > 0 ? new(FleetShares.Of(f), AreOfF: true) : ofLandings;
        return new(RateValues.Read(player, Rates), shares)
        {
            Recruits = recruits is Var mean ? player.Read(mean)[0] : null,
            Strength = YearClasses(player).Mean,
            RecentF = f.Sum(),
        };
    }
}
