using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Bc;

/// <summary>The options of a fleet, most of which are off unless they are written.</summary>
internal static class FleetOptionKeys
{
    private static readonly Prior None = new FixedValue(0);

    public static Interval Alphas(SelectivityShape shape) => Interval.Above(shape == GammaDome.Shape ? 1 : 0);

    public static FleetSettings Read(ConfigReader table, FleetSettings fleet, bool isSablefish)
    {
        // The logistic-normal cannot see an empty class, so it takes the classes of a small sample for larger than they are.
        var usual = isSablefish ? CompositionKind.LogisticNormal : CompositionKind.DirichletMultinomial;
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
            AgeTheta = ReadTheta(table, "age", usual),
            LengthTheta = ReadTheta(table, "length", usual),
            Blocks = ReadBlocks(table, fleet) is [_, ..] blocks ? blocks : fleet.Blocks,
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
        return prior == None ? null : Centred(table, key, prior);
    }

    private static Prior? ReadTheta(ConfigReader table, string source, CompositionKind usual)
    {
        var (likelihoodKey, thetaKey) = ($"{source}_likelihood", $"{source}_theta");
        var isOff =
            CompositionKind.LogisticNormal
            == table.Choice<CompositionKind>(
                likelihoodKey,
                usual,
                $"of its {source} samples; the Dirichlet-multinomial for your own stock"
            );
        var theta = table.Prior(
            thetaKey,
            FleetSettings.UsualTheta,
            Interval.Positive,
            $"the Dirichlet-multinomial's precision for each fish of its {source} samples"
        );

        // A prior of the user's own is kept for a case that turns the likelihood on.
        table.OmitIf(isOff && theta == FleetSettings.UsualTheta, thetaKey);
        return isOff ? null : Centred(table, thetaKey, theta);
    }

    private static Prior Centred(ConfigReader table, string key, Prior prior) =>
        prior.Centre > 0
            ? prior
            : throw table.Error(
                key,
                "give it a lognormal prior, a normal one with a mean above 0, or a fixed value."
            );

    private static List<SelectivityChange> ReadBlocks(ConfigReader table, FleetSettings fleet)
    {
        List<SelectivityChange> blocks = [];
        foreach (var block in table.TableList("blocks", "changes of selectivity, in rising order of year"))
        {
            Prior? Own(string key, Prior usual, Interval support) =>
                block.Has(key)
                    ? block.Prior(key, usual, support, $"in place of the fleet's prior on {key}")
                    : null;
            var from = block.Integer(
                "from",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "the first year of a new curve of selectivity"
            );
            if (from <= blocks.LastOrDefault()?.From)
                throw block.Error("from", "list the blocks in rising order of year, each year once.");
            blocks.Add(
                new(
                    from,
                    Own("alpha", fleet.Alpha, Alphas(fleet.Shape)),
                    Own("beta", fleet.Beta, Interval.Above(fleet.BetaMin))
                )
            );
        }
        table.OmitIf(blocks.Count == 0, "blocks");
        return blocks;
    }
}
