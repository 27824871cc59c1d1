using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Ridges;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The operating model of Johnson et al. (2025), as a preset of the age-structured model.</summary>
internal sealed class BcModel(FisheryData data, BcLayout layout)
    : AgeStructuredModel(new BcParts(layout).Choose())
{
    public BcModel(BcSettings settings, FisheryData data, BcCoordinates coordinates = BcCoordinates.Scaled)
        : this(data, new BcLayout(settings, new(settings, data), coordinates)) { }

    public FisheryData Data => data;

    public BcLayout Layout => layout;

    public override IEnumerable<ParameterInfo> FurtherParameters =>
        layout
            .Settings.Sexes.Where(layout.IsTied)
            .Select(male => new ParameterInfo(
                BcLayout.Mortality(male.Sex),
                "male natural mortality, per year"
            )
            {
                Prior = male.M,
                Note = Invariant($"M_f / {layout.Settings.MRatio}"),
            });

    // Sablefish are long-lived, lightly fished and hard to age.
    protected override ChainOptions Chains =>
        new() { BlursYearClasses = layout.Settings.IsSablefish || data.AgeingError.Count > 0 };

    public override SamplingTarget Target(string name)
    {
        // Averaged over lengths, the fitted curves are narrow and have no such ridge.
        SamplingTarget target = base.Target(name);
        if (!layout.Settings.SelectivityAtMeanLength)
            return target;

        SamplingCoordinates Around(double[] mode)
        {
            Softplus[] bends =
            [
                .. VagueCurves()
                    .Select(curve => SelectivityRidge.Straighten(mode, curve.Position, curve.Width)),
            ];
            return target.Coordinates!(mode).WithSettled(bends);
        }

        return target with
        {
            Coordinates = Around,
        };
    }

    public override IGenerativeModel Generative(int years) => new BcGenerativeModel(this, years);

    public override string? FaultOfMode(double[] mode)
    {
        double floor = layout.Settings.B0Min;
        return
            floor > 0
            && layout.Settings.B0 is not FixedValue
            && Replay.Value(Objective, Objective.LastRates.Scale.B0, mode) < 1.01 * floor
            ? Invariant($"B0 fell to its floor of {floor} kt. If the stock is that small, lower B0_min. ")
                + "If not, the data cannot hold B0 against its prior: weaken that prior, or add data on the stock's size."
            : base.FaultOfMode(mode);
    }

    public override IReadOnlyList<string> Inconsistencies(double[] point)
    {
        if (layout.Settings.BiasCorrection == BiasCorrection.Always || layout.RecruitmentYears.Length == 0)
            return [];

        FittedStock stock = CreateStockReader().Read(point);
        double fitted = layout.RecruitmentYears.Average(year => stock.Strengths[year - FirstYear]);
        double expected = Math.Exp(stock.SigmaR * stock.SigmaR / 2);
        return
        [
            "As in Johnson et al. (2025), the recruitment curve is the median of the history, but the mean of the projections and of "
                + Invariant(
                    $"B0, Bmsy and MSY. By the history's rule, mean recruitment is {expected:F2} times the curve. "
                )
                + Invariant(
                    $"The year classes fitted here average {fitted:F2} times it, so at the same spawning biomass the future "
                )
                + Invariant(
                    $"has {1 / fitted:0%} of the recruits of the past. With bias_correction = \"always\" they have one mean."
                ),
        ];
    }

    /// <summary>The same model with ln F and ln q as its yearly parameters, and a function for one thread that maps a point to it.</summary>
    public (BcModel Model, Func<double[], double[]> Convert) InLevels()
    {
        EstimatedHarvest fishing = (EstimatedHarvest)Parts.Fishing;
        AbundanceIndex[] walking =
        [
            .. Parts.Indices.Where(index => index.Catchability is WalkingCatchability),
        ];
        HashSet<string> scaled =
        [
            .. fishing
                .Parameters.Concat(walking.SelectMany(index => index.Catchability.Parameters))
                .SelectMany(each => each.Columns),
        ];

        // A yearly parameter that is fixed in these coordinates has no one value in the others.
        Dictionary<string, double> stillFixed = layout
            .Settings.Fixed.Where(held => !scaled.Contains(held.Key))
            .ToDictionary();
        BcModel levels = new(layout.Settings with { Fixed = stillFixed }, data, BcCoordinates.Levels);
        Var[] walks =
        [
            .. fishing.Fisheries.Select((_, g) => fishing.LogF(Objective.History, g)).OfType<Var>(),
            .. walking.Select(index => ((FittedSeries)Objective.Fits[index]).LogQ),
        ];
        Replay replay = new(Objective, walks);
        double[] Convert(double[] point)
        {
            TapePlayer player = replay.At(point);
            Dictionary<string, double> shared = ParameterNames.Zip(point).ToDictionary();
            Queue<double> converted = new(walks.SelectMany(player.Read));
            return
            [
                .. levels.ParameterNames.Select(name =>
                    shared.TryGetValue(name, out double value) ? value : converted.Dequeue()
                ),
            ];
        }

        return (levels, Convert);
    }

    /// <summary>The places in the vector of each curve of selectivity whose position has a prior that is wider than its mean.</summary>
    private IEnumerable<(int Position, int Width)> VagueCurves()
    {
        List<string> columns = [.. ParameterNames];
        return from fleet in layout.Settings.Fleets
            where
                fleet.Selectivity.Shape.Slots
                    is [{ Measure: SlotMeasure.Position }, { Measure: SlotMeasure.Width }]
            from period in layout.Periods
            where period.Owner == fleet.Name
            let position = Parameters[period.Parameters[0]]
            let places = (
                Position: columns.IndexOf(position.Column),
                Width: columns.IndexOf(period.Parameters[1].Column)
            )
            where position.Prior is NormalPrior prior && prior.Sd >= prior.Mean && places is (>= 0, >= 0)
            select places;
    }
}
