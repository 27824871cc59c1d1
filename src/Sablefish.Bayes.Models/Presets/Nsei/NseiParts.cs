using static System.FormattableString;
using static Sablefish.Bayes.Models.Nsei.NseiFleets;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>Chooses the parts of the model of Sullivan et al. (2020). Numbers are fish, and weights are kg.</summary>
internal sealed class NseiParts(NseiLayout layout)
{
    /// <summary>Searches stop here: as sigma and the deviations go to 0 the objective falls, with next to no posterior mass.</summary>
    public const double LeastSigma = 0.01;

    public const double KgPerTonne = 1000;

    private readonly NseiSettings settings = layout.Settings;
    private readonly NseiPriors priors = layout.Settings.Priors;
    private readonly NseiBiology fish = layout.Data.Biology;
    private readonly Cohorts cohorts = layout.Frame.Cohorts;
    private readonly int[] years = layout.Frame.YearsThroughNext[..^1];

    private bool IsPublished => settings.Preset == NseiPreset.Published;

    public ModelParts Choose()
    {
        Parameter sigma = Level("sigma_R", "sd of ln recruitment", priors.LogSigmaR, "sigma_R") with
        {
            Floor = LeastSigma,
        };
        if (settings.SigmaR is double known)
            sigma = sigma with { Prior = new FixedValue(known) };
        Biology biology = ChooseBiology();
        Recruitment recruitment = ChooseRecruitment(sigma);
        InitialState initial = ChooseInitialState(sigma);
        Fleet[] fleets = ChooseFleets();
        MeanAndDeviations fishing = ChooseFishing();
        Observed[] observations = new NseiObservations(layout).Choose();
        return new()
        {
            Frame = layout.Frame,
            Units = new("kg", Tonnes: 1 / KgPerTonne, Fish: 1),
            Biology = biology,
            Recruitment = recruitment,
            InitialState = initial,
            Fleets = fleets,
            Fishing = fishing,
            Exploitable = new Derived([fleets[0].Selectivity, biology.Weight], x =>
                x[0] * x[1] * (layout.Counted ?? [1])
            ),
            Observations = observations,
            PriorTerms =
            [
                new("F"),
                new("recruitment", IsPublished ? 2 : 1),
                .. All.Select(fleet => new WeightedTerm($"q_{fleet}")),
            ],

            // The order of the paper's Table 3, and then the options.
            Leading =
            [
                .. observations.OfType<AbundanceIndex>().SelectMany(index => index.Catchability.Parameters),
                recruitment.Size,
                recruitment.Deviations.Deviations,
                initial.Recruits!,
                initial.Deviations!.Deviations,
                sigma,
                .. fishing.Parameters,
                .. biology.Parameters,
                .. observations.OfType<SharesByKey>().SelectMany(samples => samples.Likelihood.Parameters),
            ],
            Choices = new() { Held = settings.Fixed, Priors = settings.FurtherPriors },
            Outputs = NseiOutputs.Choose(layout),
        };
    }

    /// <summary>The paper's priors are all on logarithms, so it has no Jacobian.</summary>
    public static Parameter Logged(string name, string meaning, NormalPrior prior, string? term = null) =>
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

    private Biology ChooseBiology()
    {
        Parameter m = Logged("M", "natural mortality, per year", priors.LogM);
        if (!settings.EstimateM)
            m = m with { Prior = new FixedValue(settings.M) };
        KnownValues fecundity = new(cohorts.Row(cell => fish.Weight[cell] * fish.Maturity[cell]));
        return new(new InBlocks(m), new KnownValues(fish.Weight), fecundity)
        {
            SpawningTime = settings.Timing.Spawning,
            Maturity = fish.Maturity,
        };
    }

    private Recruitment ChooseRecruitment(Parameter sigma)
    {
        Parameter mean = Level("R_mean", "mean recruitment, fish", priors.LogRMean);
        Parameter? steepness = settings.RecruitmentCurve.Steepness is { } range
            ? new("h", "steepness") { Range = range, Prior = priors.Steepness }
            : null;
        YearlyProcess yearClasses = YearClasses("rec_dev", "recruitment deviation", years, sigma);
        return new(settings.RecruitmentCurve, mean, steepness, yearClasses)
        {
            SizeIsR0 = true,
            Lag = fish.FirstAge,
            YearsInForecast = NseiLayout.YearsOfMeanRecruitment,
        };
    }

    /// <summary>The ages between the recruits and the plus group deviate freely from an unfished stock.</summary>
    private InitialState ChooseInitialState(Parameter sigma)
    {
        int[] ages = [.. Enumerable.Range(fish.FirstAge + 1, fish.Ages - 2)];
        return new()
        {
            Recruits = Level("N_init", "mean recruitment before the first year, fish", priors.LogNInit),
            Deviations = YearClasses("init_dev", "deviation of the first year's numbers at age", ages, sigma),
        };
    }

    private MeanAndDeviations ChooseFishing()
    {
        Parameter typical = Level("F_mean", "typical fishing mortality, per year", priors.LogFMean);
        NormalPrior prior = priors.FDeviation;
        Parameter deviations = new("F_dev", "deviation of ln F")
        {
            Indices = years,
            Prior = prior,
            Start = [0],
            Term = "F",
            Note = Invariant($"normal about {prior.Mean}, with sd {prior.Sd:G3}"),
        };
        return new([(typical, deviations)]);
    }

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

    private Fleet[] ChooseFleets()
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
        if (settings.Selectivities.TryGetValue(fleet, out SelectivityChoice? chosen))
            return chosen.Make(fleet, layout.Frame, SelectivityBy.Age, lengths: null);

        KnownValues Of(Func<SelectivityBlock, double> value) =>
            new([
                .. from year in layout.BlockStarts(fleet)
                select (year, cohorts.Row(cell => value(layout.Block(fleet, fish.SexOf(cell), year)))),
            ]);
        KnownValues age50 = Of(block => block.Age50 + settings.Age50Shift);
        KnownValues from50To95 = Of(block => Math.Log(19) / block.Slope);
        return new(LogisticRise.Shape, [age50, from50To95], SelectivityBy.Age, lengths: null);
    }
}
