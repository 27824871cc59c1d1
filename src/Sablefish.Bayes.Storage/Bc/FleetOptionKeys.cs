using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The options of a fleet, most of which are off unless they are written.</summary>
internal static class FleetOptionKeys
{
    private static readonly Prior None = new FixedValue(0);

    public static FleetSettings Read(ConfigReader table, FleetSettings fleet, bool isSablefish)
    {
        // The logistic-normal cannot see an empty class, so it takes the classes of a small sample for larger than they are.
        CompositionKind usual = isSablefish ? LogisticNormal.Kind : DirichletMultinomial.Kind;
        var statesCvs = table.Flag(
            "index_cv",
            false,
            "each index value has the sd that its cv in the data gives, in place of one estimated sd"
        );
        table.OmitIf(!statesCvs, "index_cv");
        var extraSd = UnlessZero(
            table,
            "extra_sd",
            "sd of ln index that is added in quadrature to those of index_cv"
        );
        if (extraSd is not null && !statesCvs)
            throw table.Error(
                "extra_sd",
                "it adds to the stated CVs, so it needs index_cv = true. To turn it off, fix it at 0."
            );
        return fleet with
        {
            IndexCv = statesCvs,
            ExtraSd = extraSd,
            AgeLikelihood = table.Composition("age", usual),
            LengthLikelihood = table.Composition("length", usual),
            InitialF =
                fleet.Kind == FleetKind.Survey
                    ? null
                    : UnlessZero(
                        table,
                        "initial_F",
                        "constant fishing mortality with which the first year's stock is in equilibrium"
                    ),
        };
    }

    private static Prior? UnlessZero(ConfigReader table, string key, string description)
    {
        var prior = table.Prior(key, None, Interval.NonNegative, description);
        table.OmitIf(prior == None, key);
        return prior == None ? null : table.Centred(key, prior, ParameterRange.Positive);
    }
}
