using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Chooses the parts of each fleet: its selectivity, its fishing and its data.</summary>
internal sealed class BcFleetParts(BcLayout layout)
{
    public LengthAtAge Lengths { get; } =
        new(layout.Biology.MeanLength, layout.Biology.Midpoints, layout.Biology.LengthKey);

    /// <summary>Those that do not change by year: every curve's first parameter, then every curve's second and so on, and then the options'.</summary>
    public IEnumerable<Parameter> Constants =>
        layout
            .Periods.SelectMany(period => period.Parameters.Index())
            .OrderBy(each => each.Index)
            .Select(each => each.Item)
            .Concat(layout.Options);

    private BcSettings Settings => layout.Settings;

    private bool IsScaled => layout.Coordinates == BcCoordinates.Scaled;

    /// <summary>Null if the fleet does not have it.</summary>
    public Parameter? Option(string key, FleetSettings fleet) =>
        layout.Options.FirstOrDefault(option => option.Name == $"{key}_{fleet.Name}");

    public Fleet[] Fleets()
    {
        Dictionary<string, double> shares = layout
            .Observed.Fisheries.Select(fishery => fishery.Fleet.Name)
            .Zip(layout.Observed.Shares())
            .ToDictionary();
        Schedule? retention = Settings.SizeLimit > 0 ? new KnownValues(layout.Biology.Retained) : null;
        Fleet Of(FleetObservations observed)
        {
            FleetSettings fleet = observed.Fleet;
            Fleet survey = new(fleet.Name, SelectivityOf(fleet));
            return fleet.Kind == FleetKind.Survey
                ? survey
                : survey with
                {
                    Landings = ByYear(observed.Landings),
                    Share = shares[fleet.Name],
                    Retention = retention,
                    ReleaseMortality = fleet.ReleaseMortality,
                };
        }

        return [.. layout.Observed.Fleets.Select(Of)];
    }

    public EstimatedHarvest Fishing()
    {
        HarvestSeries Of(FleetObservations fishery)
        {
            double sd = layout.SigmaF(fishery);
            Parameter byYear = Walk(
                IsScaled ? "harvest" : "F",
                fishery.Fleet,
                "ln(F × landable biomass)",
                fishery.Landings,
                $"ln F is a random walk with sd {sd:0.###}"
            );
            return new(byYear, sd);
        }

        return new([.. layout.Observed.Fisheries.Select(Of)], IsScaled);
    }

    public Observed[] Observations()
    {
        IReadOnlyList<FleetObservations> all = layout.Observed.Fleets;
        IReadOnlyList<FleetObservations> fisheries = layout.Observed.Fisheries;
        return
        [
            .. all.Select(IndexOf),
            .. fisheries.Select(LandingsOf),
            .. fisheries.Select(ReleasesOf),
            .. all.Select(AgesOf),
            .. all.Select(LengthsOf),
        ];
    }

    private static SamplingDesign SamplingOf(FleetSettings fleet) => new(fleet.Name, fleet.Timing);

    /// <summary>A parameter for each value of a series, which is where its search starts.</summary>
    private static Parameter Walk(
        string name,
        FleetSettings fleet,
        string meaning,
        Series series,
        FormattableString note
    ) =>
        new($"{name}_{fleet.Name}", meaning)
        {
            Range = ParameterRange.Positive,
            PriorScale = PriorScale.Unconstrained,
            Indices = series.Years,
            Start = [.. series.Values.Select(value => Math.Log(value))],
            Note = Invariant(note),
        };

    // The constant n ln sd is left out, as in the published likelihoods.
    private static Observed LandingsOf(FleetObservations fishery) =>
        new ObservedCatch(
            fishery.Fleet.Name,
            fishery.Landings,
            new KnownSd(fishery.Fleet.CatchSd, omitsConstant: true)
        )
        {
            Unit = "kt",
        };

    private Observed ReleasesOf(FleetObservations fishery) =>
        new ObservedCatch(
            fishery.Fleet.Name,
            fishery.Releases,
            KnownOrConcentrated(fishery.Fleet.ReleaseSd),
            ofReleases: true
        )
        {
            Unit = "kt",
        };

    private SeriesLikelihood KnownOrConcentrated(double? sd) =>
        sd is double known ? new KnownSd(known) : new ConcentratedSd(Settings.TauFloor);

    private Observed IndexOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        SeriesLikelihood likelihood = fleet.IndexCv
            ? new StatedSds([.. observed.IndexVariances.Select(Math.Sqrt)], Option(BcLayout.ExtraSd, fleet))
            : new ConcentratedSd(Settings.TauFloor);
        return new AbundanceIndex(SamplingOf(fleet), observed.Index, likelihood, CatchabilityOf(observed))
        {
            Weight = fleet.IndexWeight,
        };
    }

    private Catchability CatchabilityOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        if (fleet.Catchability == CatchabilityKind.RandomWalk)
        {
            Parameter byYear = Walk(
                IsScaled ? "index" : "q",
                fleet,
                "ln expected index",
                observed.Index,
                $"ln q is a random walk with sd {Settings.SigmaQ}"
            );
            return new WalkingCatchability(byYear, Settings.SigmaQ, isScaled: IsScaled);
        }

        return new ConditionalCatchability();
    }

    private Observed AgesOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        double Reported(int cell) =>
            fleet.Reporting is { } curve
                ? Growth.Ogive(Lengths.Mean[cell], curve.Length50, curve.Length95)
                : 1;
        double Chance(int cell, int read) =>
            Reported(cell) * layout.Observed.AgeingError[cell % Settings.Ages, read];
        double[] ages = [.. Enumerable.Range(1, Settings.Ages).Select(age => (double)age)];
        return new AgeSamples(SamplingOf(fleet), observed.Ages, ages, observed.AgeLikelihood, Chance)
        {
            Weight = fleet.AgeWeight,
        };
    }

    private Observed LengthsOf(FleetObservations observed)
    {
        FleetSettings fleet = observed.Fleet;
        return new LengthSamples(
            SamplingOf(fleet),
            observed.Lengths,
            Settings.LengthBins.Midpoints(),
            observed.LengthLikelihood,
            Lengths
        )
        {
            Weight = fleet.LengthWeight,
            BinOfStep = Settings.LengthSums == LengthSums.Fine ? layout.Biology.Grid.BinOf : null,
        };
    }

    private double[] ByYear(Series series)
    {
        double[] values = new double[layout.Observed.Years];
        foreach ((int year, double value) in series.Years.Zip(series.Values))
            values[year - layout.Observed.FirstYear] = value;
        return values;
    }

    private ShapedSelectivity SelectivityOf(FleetSettings fleet) =>
        fleet.Selectivity.Over(
            [.. layout.Periods.Where(period => period.Owner == fleet.Name)],
            Settings.SelectivityBy,
            Lengths
        );
}
