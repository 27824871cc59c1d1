using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Ridges;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>The age-structured model with the parts that a config chooses, and no paper's values.</summary>
internal sealed class GeneralModel(GeneralSettings settings, GeneralData data, ModelParts parts)
    : AgeStructuredModel(parts)
{
    // The hybrid method takes a catch to far less than this, unless the cap on F stops it.
    private const double MostUntaken = 0.02;

    public GeneralModel(GeneralSettings settings, GeneralData data)
        : this(settings, data, WithInitialPrior(new GeneralParts(settings, data).Choose())) { }

    public GeneralSettings Settings => settings;

    public override string? WhyNoPosterior =>
        settings.Fishing.HasJacobian
            ? null
            : "with jacobian = false its density serves only to find an optimum, and is not the posterior.";

    private Parameter Sigma => Parameters[Parts.Recruitment.Deviations.Sd];

    /// <summary>Those that set the size of the stock. Biology and selectivity usually start far nearer to their estimates.</summary>
    private IEnumerable<Parameter> OfScale =>
        [
            Parts.Recruitment.Size,
            Parts.Recruitment.Deviations.Deviations,
            .. Parts.InitialState.Parameters,
            .. Parts.Fishing.Parameters,
            .. Parts.Indices.SelectMany(index => index.Catchability.Parameters),
        ];

    public override SamplingTarget Target(string name) =>
        base.Target(name) with
        {
            Coordinates = CoordinatesAround,
            FirstStages = [OfScale.SelectMany(parameter => parameter.Columns).ToArray()],
            CreateSearchDensity = () =>
                new RecordedDensity(Tape.ForGradient(Objective.Point, -Objective.WithoutWalls - Cushions())),
            Guide = Parameters.IsFree(Sigma.Column) ? () => WithSigmaHeld().Target(name) : null,
        };

    public override AgeStructuredModel With(ModelParts parts) => new GeneralModel(settings, data, parts);

    public override IGenerativeModel Generative(int years)
    {
        // Year classes from before the oldest fish of the first year are never seen.
        int first = FirstOfLast(years);
        int oldest = first - (settings.Recruitment.InitialNumbers is null ? settings.Cohorts.Ages - 1 : 0);
        RecruitmentSettings recruitment = settings.Recruitment with
        {
            FirstYear = settings.Recruitment.FirstYear < oldest ? oldest : settings.Recruitment.FirstYear,

            // No process that can be drawn from has these.
            SumToZero = null,
            YearWeights = [],
            Weight = 1,
            Ramp = null,
        };
        GeneralModel shortened = new(
            settings with
            {
                Recruitment = recruitment,
                Choices = new(),
            },
            data with
            {
                Observed = data.Observed.Since(first),
            }
        );
        bool isPlain = settings.Recruitment is { SumToZero: null, YearWeights: [], Weight: 1, Ramp: null };
        return new GenerativeVariant(
            this,
            shortened,
            isPlain ? [] : ["The recruitment deviations have no weights, no ramp and no fixed sum."]
        );
    }

    public override string? FaultOfMode(double[] mode) => UntakenCatch(mode) ?? base.FaultOfMode(mode);

    /// <summary>By year and fishery, the weight that the model lands at a point.</summary>
    public double[][] LandedTonnes(double[] point)
    {
        Var tonnes = Parts.Units.Tonnes * Objective.History.Landings;
        return [.. new Replay(Objective, [tonnes]).At(point).Rows(tonnes).Select(row => row.ToArray())];
    }

    private static ModelParts WithInitialPrior(ModelParts parts) =>
        parts.InitialState is InitialNumbers { LogRecruits: not null } numbers
            ? parts with
            {
                FurtherPriors = parts.FurtherPriors + numbers.AddPrior,
            }
            : parts;

    /// <summary>
    /// Ages and catches fix a year class given M, and its logarithm rises in a line with M. That ridge is thin, and curved in ln M.
    /// So the chains move in M itself, down to a quarter of its mode.
    /// </summary>
    private SamplingCoordinates CoordinatesAround(double[] mode)
    {
        List<string> names = [.. ParameterNames];
        int[] places =
        [
            .. settings
                .Biology.Mortality.Select(mortality => mortality.Usual)
                .Where(usual => usual.Range == ParameterRange.Positive && Parameters.IsFree(usual.Column))
                .Select(usual => names.IndexOf(usual.Column))
                .Distinct(),
        ];
        Softplus[] bends =
        [
            .. places.Select(place => new Softplus(place, Knee: mode[place] - Math.Log(4), Rate: 1)),
        ];
        return new DeviationCoordinates(Objective, mode).ForSampler().WithSettled(bends);
    }

    /// <summary>
    /// A search would stop dead at a bound on the deviations or on F. So for the search, each gives way to a steep penalty that
    /// starts just inside it. A mode that is further from them than that is not moved.
    /// </summary>
    private Var Cushions()
    {
        const double Margin = 0.01;
        const double Stiffness = 1e4;
        static Var Above(Var values, double bound) =>
            Stiffness * SumOfSquares(Max(values - (bound - Margin), 0));

        Recording recording = Objective.Recording;
        YearlyProcess process = Parts.Recruitment.Deviations;
        List<Var> penalties = [];
        if (process is { Bounds: { } bounds, Deviations.Indices: [_, ..] years })
        {
            Var deviations = process.Values(recording, years);
            penalties.Add(Above(deviations, bounds.Upper) + Above(-deviations, -bounds.Lower));
        }
        foreach (Parameter f in Parts.Fishing.Parameters.Where(each => each.Indices is not []))
            penalties.Add(Above(recording.Unconstrained(f), Math.Log(settings.Fishing.MaxF)));
        if (settings.Fishing.IsPope)
            penalties.Add(Stiffness * Square(CatchOverBiomass.Shortfall(Objective.History)));
        return Total(penalties);
    }

    // The joint mode of σ lies below its posterior, the more so the more years have no data, and may be at 0.
    private AgeStructuredModel WithSigmaHeld()
    {
        Dictionary<string, Prior> priors = new(Parts.Choices.Priors)
        {
            [Sigma.Name] = new LogNormalPrior(Sigma.Range.ToNatural(Sigma.StartOf(0)), 0.03),
        };
        return With(Parts with { Choices = Parts.Choices with { Priors = priors } });
    }

    private string? UntakenCatch(double[] mode)
    {
        CatchUnits units = new GeneralCatches(settings.Fleets, data, Parts.Frame).Units;
        Var landings = Objective.History.Landed(units);
        double[] taken = new Replay(Objective, [landings]).At(mode).Read(landings);
        IReadOnlyList<Fleet> fisheries = Parts.Fisheries;
        IEnumerable<string> faults =
            from t in Enumerable.Range(0, Parts.Frame.Years)
            from fishery in fisheries.Index()
            where Parts.Fishing.IsSolved(fishery.Index)
            let share = taken[t * fisheries.Count + fishery.Index] / units.Of(fishery.Item)[t]
            where Math.Abs(share - 1) > MostUntaken
            select Invariant(
                $"the model takes {100 * share:F0}% of the landings of '{fishery.Item.Name}' in {FirstYear + t}. "
            )
                + "Check their unit and the prior on the stock's size. If the stock is fished that hard, raise F_max and F_iterations.";
        return faults.FirstOrDefault();
    }
}
