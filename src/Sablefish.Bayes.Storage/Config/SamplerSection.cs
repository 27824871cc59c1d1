using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The <c>[sampler]</c> table.</summary>
internal static class SamplerSection
{
    public static readonly TableKey Table = new("sampler", Key.In(typeof(Keys)));

    public static SamplerOptions Read(ConfigReader table, SamplerOptions defaults) =>
        defaults with
        {
            Seed = table.ReadLong(Keys.Seed with { Default = defaults.Seed }),
            Chains = table.Read(Keys.Chains with { Default = defaults.Chains }),
            Draws = table.Read(Keys.Draws with { Default = defaults.Draws }),
            MaxDraws = table.Read(Keys.MaxDraws with { Default = defaults.MaxDraws }),
            Warmup = table.Read(Keys.Warmup with { Default = defaults.Warmup }),
            TargetAcceptance = table.Read(Keys.TargetAcceptance with { Default = defaults.TargetAcceptance }),
            MaxTreeDepth = table.Read(Keys.MaxTreeDepth with { Default = defaults.MaxTreeDepth }),
            Algorithm = table.Read(Keys.Algorithm.Or(defaults.Algorithm)),
            Metric = table.Read(Keys.Metric.Or(defaults.Metric)),
        };

    private static class Keys
    {
        private static readonly SamplerOptions Usual = new();

        public static readonly IntegerKey Seed = new(
            "seed",
            Usual.Seed,
            long.MinValue,
            long.MaxValue,
            "the same seed gives the same draws; --seed replaces it"
        );
        public static readonly IntegerKey Chains = new(
            "chains",
            Usual.Chains,
            1,
            Limits.Chains,
            "chains for each model; --chains replaces it"
        );
        public static readonly IntegerOrKey Draws = new(
            "draws",
            "auto",
            Usual.Draws,
            4,
            Limits.Draws,
            "draws for each chain; auto samples until converged; --draws replaces it"
        );
        public static readonly IntegerKey MaxDraws = new(
            "max_draws",
            Usual.MaxDraws,
            4,
            Limits.Draws,
            "draws for each chain at which an unconverged fit gives up"
        );
        public static readonly IntegerOrKey Warmup = new(
            "warmup",
            "auto",
            Usual.Warmup,
            0,
            Limits.Draws,
            "iterations of warm-up; auto adapts until the metric settles"
        );
        public static readonly NumberKey TargetAcceptance = new(
            "target_acceptance",
            Usual.TargetAcceptance,
            Interval.Between(0, 1),
            "the acceptance rate to which the step size is first tuned"
        );
        public static readonly IntegerKey MaxTreeDepth = new(
            "max_tree_depth",
            Usual.MaxTreeDepth,
            1,
            20,
            "the most doublings of a trajectory"
        );
        public static readonly ChoiceKey<Algorithm> Algorithm = new(
            "algorithm",
            Usual.Algorithm,
            "how the length of a trajectory is chosen; auto turns to nuts where short ones do not serve"
        );
        public static readonly ChoiceKey<Metric> Metric = new(
            "metric",
            Usual.Metric,
            "whether the metric holds the correlations among parameters"
        );
    }
}
