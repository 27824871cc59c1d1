using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>
/// A config's models with their data ended in an earlier year. A peel of <c>retro</c> and <c>--last-year</c> both take their keys from
/// here, so that one year's cut is one fit.
/// </summary>
/// <param name="Retro">The config's rules for earlier years.</param>
/// <param name="Year">The last year that is kept.</param>
/// <param name="Origin">What asked for it, for messages.</param>
internal sealed record Cut(RetroSettings Retro, int Year, Origin Origin)
{
    private const string LastDeviation = "last_rec_year";

    private IEnumerable<PeelRule> Rules => Retro.Rules.Where(rule => Year <= rule.Through);

    /// <summary>The keys of <c>[model]</c> that the rules of <c>[retro]</c> change.</summary>
    public ConfigTable Ruled =>
        Rules.Aggregate(new ConfigTable(Origin), (table, rule) => table.Merge(rule.Overrides));

    /// <summary>All the keys of <c>[model]</c> that differ from those of the whole model.</summary>
    public ConfigTable KeysOf(ModelDefinition whole) => Ruled.Merge(Ending(whole));

    /// <summary>The keys that end the data, and the recruitment deviations with them.</summary>
    public ConfigTable Ending(ModelDefinition whole)
    {
        ConfigTable ending = new(Origin);
        ending.Entries[ModelKeys.LastYear.Name] = new ConfigValue(Origin, (long)Year);
        if (RecruitmentLag(whole) is int lag)
            ending.Entries[LastDeviation] = new ConfigValue(
                Origin,
                Math.Max((long)Year - Math.Max(lag, -1), Limits.EarliestYear)
            );
        return ending;
    }

    /// <summary>How many of the last years have no deviation. Null leaves that to the model.</summary>
    private int? RecruitmentLag(ModelDefinition whole)
    {
        if (!whole.Table.Entries.TryGetValue(LastDeviation, out ConfigNode? last))
            return null;
        if (Rules.LastOrDefault(rule => rule.RecruitmentLag is not null) is { } ruled)
            return ruled.RecruitmentLag;

        // A last deviation that the config names moves back with the data, as the automatic one does.
        return last is ConfigValue { Value: long named }
            ? Math.Max(LastYearOf(whole), Year) - (int)named
            : null;
    }

    // The whole model is not bound to its data, since what is wrong with the later ones may be the reason for the cut.
    private int LastYearOf(ModelDefinition whole) =>
        whole.Table.Entries[ModelKeys.LastYear.Name] is ConfigValue { Value: long year }
            ? (int)year
            : CatchGlance.At(whole.Folder).LastYear ?? Year;
}
