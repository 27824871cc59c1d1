using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The keys that say how precise a fleet's index and samples are.</summary>
internal static class FleetOptionKeys
{
    private static readonly FlagKey IndexCv = new(
        "index_cv",
        false,
        "each index value has the sd that its cv in the data gives, in place of one estimated sd"
    );
    private static readonly PriorKey ExtraSd = OffAtZero(
        "extra_sd",
        "sd of ln index that is added in quadrature to those of index_cv"
    );

    public static readonly IEnumerable<Key> Likelihoods = CompositionKeys
        .Of("age", LogisticNormal.Kind)
        .Concat(CompositionKeys.Of("length", LogisticNormal.Kind))
        .Select(key =>
            key is WordKey
                ? key with
                {
                    Meaning = $"{key.Meaning}; dirichlet_multinomial for your own stock",
                }
                : key
        );

    public static FleetSettings Read(ConfigReader table, FleetSettings fleet, bool isSablefish)
    {
        bool statesCvs = table.Read(IndexCv);
        if (!statesCvs)
            table.NotUsed(IndexCv);
        Prior? extraSd = UnlessZero(table, ExtraSd);
        if (extraSd is not null && !statesCvs)
            throw table.ErrorAt(
                ExtraSd,
                "it adds to the stated CVs, so it needs index_cv = true. To turn it off, fix it at 0."
            );

        // The logistic-normal cannot see an empty class, so it takes the classes of a small sample for larger than they are.
        CompositionKind usual = isSablefish ? LogisticNormal.Kind : DirichletMultinomial.Kind;
        return fleet with
        {
            IndexCv = statesCvs,
            ExtraSd = extraSd,
            AgeLikelihood = table.Composition("age", usual),
            LengthLikelihood = table.Composition("length", usual),
        };
    }

    /// <summary>A positive parameter that the model does not have while it is fixed at 0.</summary>
    public static PriorKey OffAtZero(string name, string meaning) =>
        new(name, new FixedValue(0), Interval.NonNegative, meaning);

    public static Prior? UnlessZero(ConfigReader table, PriorKey key)
    {
        Prior prior = table.Read(key);
        if (prior != key.Default)
            return table.Centred(key, prior, ParameterRange.Positive);
        table.NotUsed(key);
        return null;
    }
}
