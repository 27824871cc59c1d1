using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>Chooses the parts of the operating model of Cox et al. (2009), in tonnes and fish.</summary>
internal sealed class Bc2009Parts(Bc2009Settings settings, FisheryData data)
{
    /// <summary>The share of B0 above which the fishery's objective keeps spawning biomass.</summary>
    public const double ConservationLimit = 0.2;

    private readonly Frame frame = FrameOf(settings, data);

    public ModelParts Choose()
    {
        Biology biology = ChooseBiology();
        Fleet[] fleets = ChooseFleets(biology);
        string biomass = Invariant($"B{frame.LastYear + 1}");
        string harvestRate = Invariant($"U{frame.LastYear}");
        Recruitment recruitment = ChooseRecruitment(fleets);
        AbundanceIndex[] indices = [.. settings.Fleets.Select(IndexOf)];
        return new()
        {
            Frame = frame,
            Units = new("t", Tonnes: 1, Fish: 1),
            Biology = biology,
            Recruitment = recruitment,
            Fleets = fleets,
            Removal = new Pulse(settings.MaxHarvest),
            Fishing = new CatchOverBiomass(fleets),
            Exploitable = new Derived([fleets[settings.ReferenceFleet].Selectivity, biology.Weight], x =>
                x[0] * x[1]
            ),
            Observations = [.. indices, .. settings.Fleets.Select(AgesOf)],
            PriorTerms = [new("recruitment"), new("depletion"), new("B0"), new("h")],
            FurtherPriors = HoldDepletion,
            Leading =
            [
                recruitment.Size,
                recruitment.Steepness!,
                .. indices.SelectMany(index => index.Parameters),
            ],
            Choices = settings.Choices,
            Outputs = ChooseOutputs(biomass, harvestRate),
            Status = new(biomass, "Bmsy", $"{biomass}/Bmsy", "Umsy", $"{harvestRate}/Umsy")
            {
                ReferencePoints = [("Bmsy", 1)],
            },
        };
    }

    public static InvalidModelException Fault(FormattableString message) => new(Invariant(message));

    private static Frame FrameOf(Bc2009Settings settings, FisheryData data)
    {
        int first = data.Catches.Min(record => record.Year);
        int lastCatch = data.Catches.Max(record => record.Year);
        int last = settings.LastYear ?? lastCatch;
        if (last <= first || last > lastCatch)
            throw Fault(
                $"the last year, {last}, must come after the first of the catch, {first}, and not after its last, {lastCatch}."
            );
        if (settings.Depletion is { Year: int year } && (year < first || year > last))
            throw Fault($"depletion.year, {year}, lies outside the model's years, {first} to {last}.");
        if (data.Catches.FirstOrDefault(record => record.ReleasedTonnes > 0) is { } released)
            throw Fault(
                $"the catch table has releases by {released.Fleet} in {released.Year}, but this family has none. Remove released_t."
            );
        return new(first, last, new(settings.Ages, sexes: 1));
    }

    private Biology ChooseBiology()
    {
        double[] ages = frame.Cohorts.Row(cell => frame.Cohorts.AgeOf(cell));
        double[] length = [.. ages.Select(age => Growth.Length(age, settings.Linf, settings.K, settings.L1))];
        double[] weight =
        [
            .. length.Select(cm =>
                Math.Exp(settings.LogWeightScale) * Math.Pow(10 * cm, settings.WeightPower)
            ),
        ];
        double[] maturity =
        [
            .. ages.Select(age => 1 / (1 + Math.Pow(settings.MaturityAge50 / age, settings.MaturityPower))),
        ];
        var m = Parameter.Known("M", "natural mortality, per year", ParameterRange.Positive, settings.M);
        return new(
            new InBlocks(m),
            new KnownValues(weight),
            new KnownValues([.. weight.Zip(maturity, (w, mature) => w * mature)])
        )
        {
            Lengths = new(length, Midpoints: [], Key: []),
            Maturity = maturity,
        };
    }

    private Fleet[] ChooseFleets(Biology biology)
    {
        var landed = data.Catches.ToDictionary(
            record => (record.Year, record.Fleet),
            record => record.LandedTonnes ?? 0
        );
        double Allocation(Bc2009Fleet fleet) =>
            fleet.Allocation ?? landed.GetValueOrDefault((frame.LastYear, fleet.Name));
        double total = settings.Fleets.Sum(Allocation);
        if (total == 0)
            throw Fault(
                $"no fleet has a share of future catch. Give each an allocation, or landings in {frame.LastYear}."
            );

        Fleet Of(Bc2009Fleet fleet)
        {
            Schedule curve = fleet.Selectivity.Make(
                fleet.Name,
                frame,
                SelectivityBy.MeanLength,
                biology.Lengths
            );
            double[] isLegal = [.. biology.Lengths!.Mean.Select(cm => cm < fleet.SizeLimit ? 0.0 : 1)];
            ScaledToPeak selectivity = new(new Derived([curve], x => x[0] * isLegal));
            return new(fleet.Name, selectivity)
            {
                Landings =
                [
                    .. frame
                        .YearsThroughNext[..^1]
                        .Select(year => landed.GetValueOrDefault((year, fleet.Name))),
                ],
                Share = Allocation(fleet) / total,
                CatchSelectivity =
                    settings.CatchSplit == CatchSplit.ByNumbers
                        ? new Derived([selectivity, biology.Weight], x => x[0] / x[1])
                        : null,
            };
        }

        return [.. settings.Fleets.Select(Of)];
    }

    private Recruitment ChooseRecruitment(Fleet[] fleets)
    {
        // The search starts from a stock that can bear its catches, with recruitment on the curve.
        double meanCatch = fleets.Sum(fleet => fleet.Landings!.Average());
        double halfVariance =
            settings.SigmaR
            * settings.SigmaR
            / (2 * (1 - settings.Autocorrelation * settings.Autocorrelation));
        Parameter b0 = new("B0", "unfished spawning biomass, t")
        {
            Range = ParameterRange.Positive,
            Prior = settings.B0,
            PriorScale =
                settings.B0 is JeffreysPrior ? PriorScale.NaturalWithoutJacobian : PriorScale.Natural,
            Start = [Math.Log(settings.B0.Centre ?? 50 * meanCatch)],
            Safer = 1,
        };
        ParameterRange range = settings.RecruitmentCurve.Steepness!;
        Parameter steepness = new("h", "steepness")
        {
            Range = range,
            Prior = settings.Steepness,
            Start = [range.ToUnconstrained(0.6)],
            Note =
                settings.Steepness is FixedValue ? null : Invariant($"from {range.Lower} to {range.Upper}"),
        };
        Parameter deviations = new("rec_dev", "deviation of ln recruitment")
        {
            Indices = frame.YearsThroughNext[1..^1],
            Term = "recruitment",
            Start = [halfVariance],
            Note = "normal with sd sigma_R and autocorrelation gamma",
        };
        YearlyProcess process = new(
            deviations,
            Parameter.Known("sigma_R", "sd of ln recruitment", ParameterRange.Positive, settings.SigmaR)
        )
        {
            Autocorrelation = Parameter.Known(
                "gamma",
                "autocorrelation of ln recruitment",
                new(-1, 1),
                settings.Autocorrelation
            ),
            BiasAdjustment = _ => 1,
            ConstantCount = 0,
        };
        return new(settings.RecruitmentCurve, b0, steepness, process);
    }

    private AbundanceIndex IndexOf(Bc2009Fleet fleet)
    {
        IndexRecord[] records =
        [
            .. data.Indices.Where(record => record.Fleet == fleet.Name && Covers(record.Year)),
        ];
        Series series = new(
            [.. records.Select(record => record.Year)],
            [.. records.Select(record => record.Value)]
        );
        Parameter power = new($"power_{fleet.Name}", "the power of biomass in the index")
        {
            Prior = fleet.Power is double known ? new FixedValue(known) : null,
            Start = [0.6],
            Floor = 0,
            Ceiling = Bc2009Fleet.HighestPower,
            Note = fleet.Power is null ? Invariant($"from 0 to {Bc2009Fleet.HighestPower}") : null,
        };
        Catchability q = fleet.AbsoluteIndex
            ? new GivenCatchability(new KnownValues([1.0]))
            : new ConditionalCatchability();
        return new(
            new(fleet.Name, Timing: 0),
            series,
            new ConcentratedSd(floor: 0) { OmitsConstant = true },
            q
        )
        {
            Power = fleet.AbsoluteIndex || (series.Count == 0 && power.IsFixed) ? null : power,
        };
    }

    private AgeSamples AgesOf(Bc2009Fleet fleet)
    {
        CompositionOptions options = new()
        {
            BinThreshold = 0,
            PoolSmallClasses = false,
            CountsEveryBin = false,
        };
        CompositionLikelihood likelihood = fleet.AgeLikelihood.Make("age", fleet.Name, options);
        IEnumerable<BinnedSample> samples =
            from sample in SampleSizes.Fill(data.Ages)
            where sample.Fleet == fleet.Name && Covers(sample.Year)
            let oldEnough = likelihood
                .Bin(sample, settings.Ages)
                ?.WithoutClassesBelow(settings.FirstSampledAge - 1)
            where oldEnough is not null
            select oldEnough;
        double[] ages = frame.Cohorts.Row(cell => frame.Cohorts.AgeOf(cell));
        return new(new(fleet.Name, Timing: 0), [.. samples], ages, likelihood, (cell, read) =>
            cell == read ? 1 : 0
        )
        {
            Weight = settings.AgeWeight,
        };
    }

    private bool Covers(int year) => year >= frame.FirstYear && year <= frame.LastYear;

    private void HoldDepletion(Recording recording, History history)
    {
        if (settings.Depletion is not { } target)
            return;
        Var depletion = history.SpawningBiomass[target.Year - frame.FirstYear] / history.Rates.Scale.B0;
        recording.AddPrior(
            "depletion",
            new NormalPrior(Math.Log(target.Value), target.Sd).Penalty(Log(depletion))
        );
    }

    private Outputs ChooseOutputs(string biomass, string harvestRate)
    {
        int first = frame.FirstYear;
        int last = frame.LastYear;
        return new Outputs()
            .Recorded("B0", "t", model => model.LastRates.Scale.B0)
            .Recorded("R0", "millions", model => model.LastRates.Scale.R0 / 1e6)
            .Recorded("h", "fraction", model => model.LastRates.Scale.Steepness)
            .Recorded(biomass, "t", model => model.History.SpawningBiomass[^1..])
            .Recorded(Invariant($"B{last}/B0"), "ratio", model =>
                model.History.SpawningBiomass[^2..^1] / model.LastRates.Scale.B0
            )
            .Recorded(harvestRate, "fraction", model => model.History.HarvestRate[^1..])
            .AgainstMsy(biomass, harvestRate, "t")
            .Probability(Invariant($"{biomass}>{ConservationLimit}B0"), draw =>
                draw[biomass] - ConservationLimit * draw["B0"]
            )
            .Probability($"{biomass}>Bmsy", draw => draw[biomass] - draw["Bmsy"])
            .Probability($"{harvestRate}<Umsy", draw => draw["Umsy"] - draw[harvestRate])
            .Series("spawning_biomass", "t", first, last + 1, model => model.History.SpawningBiomass)
            .Series("recruitment", "millions", first, last, model => model.History.Recruitment / 1e6)
            .Series("vulnerable_biomass", "t", first, last, model => model.History.ExploitableBiomass)
            .Series("harvest_rate", "fraction", first, last, model => model.History.HarvestRate);
    }
}
