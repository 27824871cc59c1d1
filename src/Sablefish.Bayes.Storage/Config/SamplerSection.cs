using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Storage.Config;

/// <summary>The <c>[sampler]</c> table.</summary>
internal static class SamplerSection
{
    public static SamplerOptions Read(ConfigReader table, SamplerOptions defaults) =>
        defaults with
        {
            Seed = table.Long(
                "seed",
                defaults.Seed,
                long.MinValue,
                long.MaxValue,
                "the same seed gives the same draws; --seed replaces it"
            ),
            Chains = table.Integer(
                "chains",
                defaults.Chains,
                1,
                Limits.Chains,
                "chains for each model; --chains replaces it"
            ),
            Draws = table.IntegerOr(
                "draws",
                "auto",
                defaults.Draws,
                4,
                Limits.Draws,
                "draws for each chain; auto samples until converged; --draws replaces it"
            ),
            MaxDraws = table.Integer(
                "max_draws",
                defaults.MaxDraws,
                4,
                Limits.Draws,
                "draws for each chain at which an unconverged fit gives up"
            ),
            Warmup = table.IntegerOr(
                "warmup",
                "auto",
                defaults.Warmup,
                0,
                Limits.Draws,
                "iterations of warm-up; auto adapts until the metric settles"
            ),
            TargetAcceptance = table.Number(
                "target_acceptance",
                defaults.TargetAcceptance,
                Interval.Between(0, 1),
                "the acceptance rate to which the step size is first tuned"
            ),
            MaxTreeDepth = table.Integer(
                "max_tree_depth",
                defaults.MaxTreeDepth,
                1,
                20,
                "the most doublings of a trajectory"
            ),
            Algorithm = table.Choice<Algorithm>(
                "algorithm",
                defaults.Algorithm,
                "how the length of a trajectory is chosen"
            ),
            Metric = table.Choice<Metric>(
                "metric",
                defaults.Metric,
                "whether the metric holds the correlations among parameters"
            ),
        };
}
