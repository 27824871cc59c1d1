using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The likelihood of a fleet's samples of ages or of lengths, and how they are binned for it.</summary>
internal sealed class FleetSampleKeys
{
    private static readonly CompositionOptions Usual = new();

    private readonly string source;
    private readonly Key[] ofLikelihood;
    private readonly TextKey sharedTheta;
    private readonly NumberKey weight;
    private readonly NumberKey leastProportion;
    private readonly FlagKey padObserved;
    private readonly NumberOrKey tails;
    private readonly IntegerKey topPooled;
    private readonly IntegerKey sexesPooled;
    private readonly NumberKey sizeFactor;
    private readonly NumberKey leastSize;
    private readonly WordKey thetaPer;
    private readonly FlagKey stirling;
    private readonly NumberKey binThreshold;

    /// <param name="source">Either <c>age</c> or <c>length</c>.</param>
    /// <param name="prefix">Of the keys that do not name their source.</param>
    private FleetSampleKeys(string source, string prefix)
    {
        this.source = source;
        ofLikelihood =
        [
            .. CompositionKeys
                .Of(source, DirichletMultinomial.Kind)
                .Select(key => key is PriorKey prior ? prior with { Form = ParameterKeys.Form } : key),
        ];
        sharedTheta = TextKey.Optional(
            $"{source}_theta_as",
            $"in place of {source}_theta, an earlier parameter such as age_theta_trawl"
        );
        weight = new(
            $"{source}_weight",
            1,
            Interval.NonNegative,
            $"multiplies the likelihood of its {source}s"
        );
        leastProportion = new(
            prefix + "least_proportion",
            Usual.LeastProportion,
            new(0, 0.01),
            "added to each proportion that a likelihood of counts expects, so that a stray fish cannot rule the fit"
        );
        padObserved = new(
            prefix + "pad_observed",
            false,
            $"add {leastProportion.Name} to the observed proportions too"
        );
        tails = new(
            prefix + "tail_compression",
            "none",
            null,
            new(0, 0.25),
            "in a likelihood of counts, each end of a sample is pooled until it holds more than this proportion"
        );
        topPooled = new(
            prefix + "top_pooled",
            0,
            0,
            Limits.LengthBins,
            "so many of a sample's last classes are pooled with the one before them"
        );
        sexesPooled = new(
            prefix + "sexes_pooled",
            0,
            0,
            Limits.LengthBins,
            "in a joint sample, the sexes are pooled in so many of the first classes"
        );
        sizeFactor = new(
            prefix + "sample_size_factor",
            1,
            Interval.Positive,
            "multiplies the number of fish in each sample"
        );
        leastSize = new(
            prefix + "least_sample_size",
            0,
            Interval.NonNegative,
            "a smaller sample then counts as this many fish"
        );
        thetaPer = new(
            prefix + "theta_per",
            "fish",
            ["fish", "sample"],
            "whether the Dirichlet-multinomial's precision is theta for each fish, or theta"
        );
        stirling = new(
            prefix + "stirling_constant",
            false,
            "write the constant of a likelihood of counts by Stirling's formula, which changes no estimate"
        );
        binThreshold = new(
            prefix + "bin_threshold",
            Usual.BinThreshold,
            Interval.Between(0, 0.5),
            "least observed proportion that has a bin of its own in the logistic-normal"
        );
    }

    public static FleetSampleKeys OfAges { get; } = new("age", "");

    public static FleetSampleKeys OfLengths { get; } = new("length", "length_");

    public IEnumerable<Key> All =>
        [
            .. ofLikelihood,
            sharedTheta,
            weight,
            leastProportion,
            padObserved,
            tails,
            topPooled,
            sexesPooled,
            sizeFactor,
            leastSize,
            thetaPer,
            stirling,
            binThreshold,
        ];

    /// <param name="fleet">Its table.</param>
    /// <param name="earlier">The samples whose parameters it may share.</param>
    public SampleSettings Read(ConfigReader fleet, IEnumerable<SampleSettings> earlier)
    {
        CompositionKind kind = fleet.Choose(
            ofLikelihood.OfType<WordKey>().Single(),
            PartsInUse.Catalogue.Likelihoods
        );
        bool isDirichlet = kind == DirichletMultinomial.Kind;
        Parameter Own(Slot slot) =>
            fleet.Parameter(KeyOf(slot), GeneralFleetKeys.Bare(fleet, KeyOf(slot), slot.Range));
        Parameter[] parameters =
            isDirichlet && fleet.Has(sharedTheta) ? [Shared(fleet, earlier)] : [.. kind.Slots.Select(Own)];

        CompositionOptions options = kind.CountsFish
            ? Usual with
            {
                LeastProportion = fleet.Read(leastProportion),
                UsesStirling = fleet.Read(stirling),
                ThetaIsPerSample = isDirichlet && fleet.Has(thetaPer) && fleet.Read(thetaPer) == "sample",
            }
            : Usual with
            {
                BinThreshold = fleet.Read(binThreshold),
            };
        SampleSettings settings = new(kind.Make(options, parameters), Tails: null, fleet.Read(weight));
        if (kind.CountsFish)
        {
            settings = settings with
            {
                Tails = new(fleet.Read(tails), fleet.Read(padObserved) ? options.LeastProportion : 0)
                {
                    TopPooled = fleet.Has(topPooled) ? fleet.Read(topPooled) : 0,
                    SexesPooled = fleet.Has(sexesPooled) ? fleet.Read(sexesPooled) : 0,
                },
                SizeFactor = fleet.Read(sizeFactor),
                LeastSize = fleet.Has(leastSize) ? fleet.Read(leastSize) : 0,
            };
        }

        // A case that chooses another likelihood inherits the keys of the first.
        IEnumerable<Key> ofAny = All.Concat(
            PartsInUse.Catalogue.Likelihoods.SelectMany(each => each.Part.Slots).Select(KeyOf)
        );
        fleet.ExcuseInherited(ofAny.Select(key => key.Name));
        return settings;
    }

    private Parameter Shared(ConfigReader fleet, IEnumerable<SampleSettings> earlier)
    {
        Dictionary<string, Parameter> known = earlier
            .Select(samples => samples.Likelihood)
            .OfType<DirichletMultinomial>()
            .SelectMany(likelihood => likelihood.Parameters)
            .DistinctBy(parameter => parameter.Name)
            .ToDictionary(parameter => parameter.Name);
        return known.Count > 0
            ? known[fleet.Read(sharedTheta, known.Keys)]
            : throw fleet.ErrorAt(sharedTheta, "no samples that are listed before these have a theta.");
    }

    private PriorKey KeyOf(Slot slot) =>
        ParameterKeys.Of($"{source}_{slot.Key}", $"{source} samples: {slot.Meaning}") with
        {
            Default = slot.Default,
        };
}
