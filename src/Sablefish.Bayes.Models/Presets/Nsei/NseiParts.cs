using Sablefish.Bayes.Models.Data;
using static System.FormattableString;
using static Sablefish.Bayes.Models.Nsei.NseiFleets;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>Chooses the parts of the model of Sullivan et al. (2020). Numbers are fish, and weights are kg.</summary>
internal sealed class NseiParts(NseiLayout layout)
{
    /// <summary>Searches stop here: as sigma and the deviations go to 0 the objective falls, with next to no posterior mass.</summary>
    public const double LeastSigma = 0.01;

    private const double KgPerTonne = 1000;

    private readonly NseiSettings settings = layout.Settings;
    private readonly NseiPriors priors = layout.Settings.Priors;
    private readonly NseiBiology fish = layout.Data.Biology;
    private readonly Cohorts cohorts = layout.Frame.Cohorts;
    private readonly int[] years = layout.Frame.YearsThroughNext[..^1];

    private bool IsPublished => settings.Preset == NseiPreset.Published;

    public ModelParts Choose()
    {
        Parameter m = Logged("M", "natural mortality, per year", priors.LogM);
        if (!settings.EstimateM)
            m = m with { Prior = new FixedValue(settings.M) };
        Biology biology = new(
            new InBlocks(m),
            new KnownValues(fish.Weight),
            new KnownValues(cohorts.Row(cell => fish.Weight[cell] * fish.Maturity[cell]))
        )
        {
            SpawningTime = settings.Timing.Spawning,
            Maturity = fish.Maturity,
        };

        Parameter sigma = Level("sigma_R", "sd of ln recruitment", priors.LogSigmaR, "sigma_R") with
        {
            Floor = LeastSigma,
        };
        if (settings.SigmaR is double known)
            sigma = sigma with { Prior = new FixedValue(known) };
        Parameter meanRecruits = Level("R_mean", "mean recruitment, fish", priors.LogRMean);
        YearlyProcess yearClasses = YearClasses("rec_dev", "recruitment deviation", years, sigma);
        int[] freeAges = [.. Enumerable.Range(fish.FirstAge + 1, fish.Ages - 2)];
        InitialState initial = new()
        {
            Recruits = Level("N_init", "mean recruitment before the first year, fish", priors.LogNInit),
            Deviations = YearClasses(
                "init_dev",
                "deviation of the first year's numbers at age",
                freeAges,
                sigma
            ),
        };

        Parameter typicalF = Level("F_mean", "typical fishing mortality, per year", priors.LogFMean);
        Parameter fDeviations = new("F_dev", "deviation of ln F")
        {
            Indices = years,
            Prior = priors.FDeviation,
            Start = [0],
            Term = "F",
            Note = Invariant($"normal about {priors.FDeviation.Mean}, with sd {priors.FDeviation.Sd:G3}"),
        };

        Fleet[] fleets = Fleets();
        AbundanceIndex[] indices = [.. All.Select(Index)];
        SharesByKey[] ages = [.. Sampled.Select(Ages)];
        return new()
        {
            Frame = layout.Frame,
            Units = new("kg", Tonnes: 1 / KgPerTonne, Fish: 1),
            Biology = biology,
            Recruitment = new(MeanRecruitment.Shape, meanRecruits, Steepness: null, yearClasses)
            {
                SizeIsR0 = true,
                Lag = fish.FirstAge,
                YearsInForecast = NseiLayout.YearsOfMeanRecruitment,
            },
            InitialState = initial,
            Fleets = fleets,
            Fishing = new MeanAndDeviations([(typicalF, fDeviations)]),
            Exploitable = new Derived([fleets[0].Selectivity, biology.Weight], x =>
                x[0] * x[1] * (Counted ?? [1])
            ),
            Observations = [Catch(), .. indices, .. ages, .. Sampled.SelectMany(Lengths)],
            PriorTerms =
            [
                new("F"),
                new("recruitment", IsPublished ? 2 : 1),
                .. All.Select(fleet => new WeightedTerm($"q_{fleet}")),
            ],
            Leading =
            [
                .. indices.SelectMany(index => index.Catchability.Parameters),
                meanRecruits,
                yearClasses.Deviations,
                initial.Recruits,
                initial.Deviations.Deviations,
                sigma,
                typicalF,
                fDeviations,
                m,
                .. ages.SelectMany(samples => samples.Likelihood.Parameters),
            ],
            Choices = new() { Held = settings.Fixed, Priors = settings.FurtherPriors },
            Outputs = NseiOutputs.Choose(layout),
        };
    }

    /// <summary>The share of the selected fish that are exploitable, or null for all.</summary>
    private double[]? Counted => settings.Exploitable == NseiExploitable.Retained ? fish.Retention : null;

    /// <summary>The paper's priors are all on logarithms, so it has no Jacobian.</summary>
    private static Parameter Logged(string name, string meaning, NormalPrior prior, string? term = null) =>
        new(name, meaning)
        {
            Range = ParameterRange.Positive,
            Prior = prior,
            PriorScale = PriorScale.Unconstrained,
            Start = [prior.Mean],
            Term = term,
        };

    /// <summary>One whose prior is this project's, and which has none in the paper.</summary>
    private Parameter Level(string name, string meaning, NormalPrior prior, string term = "levels") =>
        Logged(name, meaning, prior, term) with
        {
            Prior = IsPublished ? null : prior,
        };

    private YearlyProcess YearClasses(string name, string meaning, int[] indices, Parameter sigma)
    {
        string note = IsPublished
            ? "normal about +sigma_R²/2 with sd sigma_R, counted twice"
            : "normal about -sigma_R²/2, with sd sigma_R";
        Parameter deviations = new(name, meaning)
        {
            Indices = indices,
            Term = "recruitment",
            Note = note,
        };
        return new(deviations, sigma) { Mean = IsPublished ? 1 : -1 };
    }

    private Fleet[] Fleets()
    {
        // The paper lands the retained share of the deaths, which already allow for release.
        double[] dying = [.. fish.Retention.Select(kept => kept + settings.DiscardMortality * (1 - kept))];
        Fleet fishery = new(Fishery, Selectivity(Fishery))
        {
            Landings = [.. layout.Landings().Select(row => KgPerTonne * row.Value)],
            Share = 1,
            Retention = new KnownValues(fish.Retention),
            ReleaseMortality = settings.DiscardMortality,
            Weight = new KnownValues(fish.FisheryWeight),
            CatchFactor = settings.CatchEquation == NseiCatchEquation.Paper ? new KnownValues(dying) : null,
        };
        return
        [
            fishery,
            new(Survey, Selectivity(Survey)),
            new(NseiFleets.MarkRecapture, fishery.Selectivity),
        ];
    }

    private ShapedSelectivity Selectivity(string fleet)
    {
        KnownValues Of(Func<SelectivityBlock, double> value) =>
            new([
                .. from year in layout.BlockStarts(fleet)
                select (year, cohorts.Row(cell => value(layout.Block(fleet, fish.SexOf(cell), year)))),
            ]);
        KnownValues age50 = Of(block => block.Age50 + settings.Age50Shift);
        KnownValues from50To95 = Of(block => Math.Log(19) / block.Slope);
        return new(LogisticRise.Shape, [age50, from50To95], SelectivityBy.Age, lengths: null);
    }

    private ObservedCatch Catch()
    {
        (Series series, StatedSds sds, double[] added) = Lognormal(layout.Landings());
        return new(Fishery, series, sds)
        {
            Scale = 1 / KgPerTonne,
            Unit = "t",
            Added = added,
            Weight = WeightOf("catch"),
        };
    }

    private AbundanceIndex Index(string fleet)
    {
        (Series series, StatedSds sds, double[] added) = Lognormal(layout.Index(fleet));
        SamplingDesign sampling =
            fleet == Survey ? SamplingOf(Survey) : new(fleet, settings.Timing.Fishery) { Counted = Counted };
        return new(sampling, series, sds, new GivenCatchability(Catchability(fleet)))
        {
            InNumbers = fleet != Fishery,
            WeighsAsStock = true,
            Scale = fleet == NseiFleets.MarkRecapture ? 1e-6 : 1,
            Added = added,
            Weight = WeightOf($"index_{fleet}"),
        };
    }

    /// <summary>The fishery has one for each block of its selectivity.</summary>
    private InBlocks Catchability(string fleet)
    {
        Parameter From(int year) =>
            Logged(
                Invariant($"q_fishery_{year}"),
                "catchability of the fishery from that year",
                priors.LogQFishery,
                "q_fishery"
            );
        return fleet switch
        {
            Fishery => new([.. layout.BlockStarts(Fishery).Select(year => (year, From(year)))]),
            Survey => new(Logged("q_survey", "catchability of the survey", priors.LogQSurvey)),
            _ => new(
                Logged(
                    "q_mark_recapture",
                    "mark-recapture estimate over exploitable numbers",
                    priors.LogQMarkRecapture
                )
            ),
        };
    }

    private (Series Series, StatedSds Sds, double[] Added) Lognormal(IndexRecord[] rows) =>
        (
            new([.. rows.Select(row => row.Year)], [.. rows.Select(row => row.Value)]),
            new([.. rows.Select(row => row.Cv!.Value)]) { OmitsConstant = true },
            [.. rows.Select(_ => settings.SmallConstant)]
        );

    private SharesByKey Ages(string fleet)
    {
        var listed = layout.Data.Observed.AgeingError.ToDictionary(
            row => (row.TrueAge, row.ReadAge),
            row => row.Probability
        );
        double Chance(int cell, int read) =>
            listed.Count > 0 ? listed.GetValueOrDefault((fish.AgeOf(cell), fish.AgeOf(read)))
            : cell % fish.Ages == read ? 1
            : 0;
        Parameter? theta =
            settings.AgeLikelihood == AgeLikelihood.DirichletMultinomial
                ? Logged(
                    $"theta_{fleet}",
                    "Dirichlet-multinomial precision for each fish aged",
                    priors.LogTheta,
                    "theta"
                )
                : null;
        double[] ages = cohorts.Row(cell => fish.AgeOf(cell))[..fish.Ages];
        return Samples("age", fleet, Sex.Both, ages, new CountsAsRead(settings.SmallConstant, theta), Chance);
    }

    private IEnumerable<SharesByKey> Lengths(string fleet) =>
        from sex in new[] { Sex.Male, Sex.Female }
        let likelihood = new CountsAsRead(settings.SmallConstant)
        select Samples("length", fleet, sex, layout.Data.Lengths, likelihood, (cell, bin) =>
            layout.Data.LengthKey[cell, bin]
        );

    private SharesByKey Samples(
        string source,
        string fleet,
        Sex sex,
        IReadOnlyList<double> classes,
        CompositionLikelihood likelihood,
        Func<int, int, double> key
    )
    {
        string label = sex == Sex.Both ? fleet : $"{fleet}_{sex.ToString().ToLowerInvariant()}";
        IEnumerable<BinnedSample?> binned = layout
            .Samples(fleet, sex, classes.Count)
            .Select(sample => likelihood.Bin(sample, classes.Count));
        return new(
            source,
            SamplingOf(fleet),
            sex,
            [.. binned.OfType<BinnedSample>()],
            classes,
            likelihood,
            key
        )
        {
            Label = label,
            Weight = WeightOf($"{source}_{label}"),
        };
    }

    private SamplingDesign SamplingOf(string fleet) =>
        fleet == Survey
            ? new(Survey, settings.Timing.Survey)
            : new(Fishery, Timing: null) { LandedOnly = true };

    private double WeightOf(string component) => settings.Weights.GetValueOrDefault(component, 1);
}
