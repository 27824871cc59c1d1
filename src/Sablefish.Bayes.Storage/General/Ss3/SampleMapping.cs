using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes how each fleet's samples are scored.</summary>
internal sealed class SampleMapping(Ss3Import import)
{
    // Before 3.30.17, the Dirichlet-multinomial had the multinomial's constant.
    private const int FirstReleaseWithExactConstant = 17;

    // Our name of each of the Dirichlet-multinomials' parameters, by its number. Fleets may share one.
    private readonly Dictionary<int, string> thetas = [];

    public void Write(ConfigDraft table, Ss3Fleet fleet)
    {
        if (fleet is { Ages.Count: > 0, AgeRules: { } ofAges })
            WriteRules(table, fleet, Ss3Term.Ages, ofAges);
        if (fleet is { Lengths.Count: > 0, LengthRules: { } ofLengths })
            WriteRules(table, fleet, Ss3Term.Lengths, ofLengths);
        if (fleet.MeanSizes.Count > 0)
            table
                .Set("mean_size_df", import.Data.Observations.MeanSizeFreedom)
                .Set("mean_size_weight", import.Weight(Ss3Term.MeanSize, fleet));
        if (fleet.SizesAtAge.Count > 0)
            table.Set("size_at_age_weight", import.Weight(Ss3Term.SizeAtAge, fleet));
    }

    private void WriteRules(ConfigDraft table, Ss3Fleet fleet, Ss3Term term, Ss3SampleRules rules)
    {
        bool areAges = term == Ss3Term.Ages;
        string kind = areAges ? "age" : "length";
        string prefix = areAges ? "" : "length_";
        bool isMultinomial = rules.Likelihood == 0;
        table.Set($"{kind}_likelihood", isMultinomial ? "multinomial" : "dirichlet_multinomial");
        if (!isMultinomial)
            WriteTheta(table, $"{kind}_theta", fleet, rules);

        double factor = import.Control.Weighting.Adjustment(term, fleet);
        List<Ss3Sample> samples = areAges ? fleet.Ages : fleet.Lengths;
        bool hasFloor = samples.Exists(sample => sample.Size * factor < rules.LeastSize);
        bool poolsSexes = rules.PooledSexBins > 0 && samples.Exists(sample => sample.Sexes == Ss3Sexes.Joint);
        bool hasOldConstant = isMultinomial || import.Model.Summary?.Release < FirstReleaseWithExactConstant;

        table
            .Set($"{prefix}theta_per", rules.Likelihood == 2 ? "sample" : null)
            .Set($"{kind}_weight", import.Weight(term, fleet))
            .Set($"{prefix}sample_size_factor", factor == 1 ? null : factor)
            .Set($"{prefix}least_sample_size", hasFloor ? rules.LeastSize : null)
            .Set($"{prefix}tail_compression", rules.Tail < 0 ? null : rules.Tail)
            .Set($"{prefix}sexes_pooled", poolsSexes ? rules.PooledSexBins : null)
            .Set($"{prefix}top_pooled", rules.PooledTopBins > 0 ? rules.PooledTopBins : null)
            .Set($"{prefix}least_proportion", rules.Added)
            .Set($"{prefix}pad_observed", true)
            .Set($"{prefix}stirling_constant", hasOldConstant ? true : null);
    }

    private void WriteTheta(ConfigDraft table, string key, Ss3Fleet fleet, Ss3SampleRules rules)
    {
        string name = $"{key}_{fleet.Name}";
        Ss3Parameter parameter = import.Control.Dirichlet[rules.Parameter - 1];
        if (thetas.TryAdd(rules.Parameter, name))
            table.Set(
                key,
                import.Priors.Steady(
                    parameter,
                    name,
                    ParameterForm.Logarithm,
                    "parameters of the Dirichlet-multinomial"
                )
            );
        else
            table.Set($"{key}_as", thetas[rules.Parameter]);
    }
}
