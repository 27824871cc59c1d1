using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.General;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General;

/// <summary>The likelihood of a fleet's samples of ages, and how they are binned for it.</summary>
internal static class AgeSampleKeys
{
    private static readonly CompositionOptions Usual = new();

    public static readonly Key[] OfLikelihood =
    [
        .. CompositionKeys
            .Of("age", DirichletMultinomial.Kind)
            .Select(key => key is PriorKey prior ? prior with { Form = ParameterKeys.Form } : key),
    ];
    public static readonly NumberKey Weight = new(
        "age_weight",
        1,
        Interval.NonNegative,
        "multiplies the likelihood of its ages"
    );
    public static readonly NumberKey LeastProportion = new(
        "least_proportion",
        Usual.LeastProportion,
        new(0, 0.01),
        "added to each proportion that a likelihood of counts expects, so that a stray fish cannot rule the fit"
    );
    public static readonly FlagKey PadObserved = new(
        "pad_observed",
        false,
        "add least_proportion to the observed proportions too"
    );
    public static readonly NumberOrKey Tails = new(
        "tail_compression",
        "none",
        null,
        new(0, 0.25),
        "in a likelihood of counts, each end of a sample is pooled until it holds more than this proportion"
    );
    public static readonly FlagKey Stirling = new(
        "stirling_constant",
        false,
        "write the constant of a likelihood of counts by Stirling's formula, which changes no estimate"
    );
    public static readonly NumberKey BinThreshold = new(
        "bin_threshold",
        Usual.BinThreshold,
        Interval.Between(0, 0.5),
        "least observed proportion that has a bin of its own in the logistic-normal"
    );

    public static AgeSettings Read(ConfigReader fleet)
    {
        CompositionKind kind = fleet.Choose(
            OfLikelihood.OfType<WordKey>().Single(),
            PartsInUse.Catalogue.Likelihoods
        );
        Parameter Of(Slot slot) =>
            fleet.Parameter(KeyOf(slot), GeneralFleetKeys.Bare(fleet, KeyOf(slot), slot.Range));
        Parameter[] parameters = [.. kind.Slots.Select(Of)];

        CompositionOptions options = kind.CountsFish
            ? Usual with
            {
                LeastProportion = fleet.Read(LeastProportion),
                UsesStirling = fleet.Read(Stirling),
            }
            : Usual with
            {
                BinThreshold = fleet.Read(BinThreshold),
            };
        TailCompression? tails = kind.CountsFish
            ? new(fleet.Read(Tails), fleet.Read(PadObserved) ? options.LeastProportion : 0)
            : null;

        // A case that chooses another likelihood inherits the keys of the first.
        IEnumerable<Key> ofAny = Key.In(typeof(AgeSampleKeys))
            .Concat(PartsInUse.Catalogue.Likelihoods.SelectMany(each => each.Part.Slots).Select(KeyOf));
        fleet.ExcuseInherited(ofAny.Select(key => key.Name));
        return new(kind.Make(options, parameters), tails, fleet.Read(Weight));
    }

    private static PriorKey KeyOf(Slot slot) =>
        ParameterKeys.Of($"age_{slot.Key}", $"age samples: {slot.Meaning}") with
        {
            Default = slot.Default,
        };
}
