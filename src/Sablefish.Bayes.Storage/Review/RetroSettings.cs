using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>What differs in the peels whose last year is <paramref name="Through"/> or earlier.</summary>
internal sealed record PeelRule(int Through, int? RecruitmentLag, ConfigTable Overrides);

/// <summary>The <c>[retro]</c> of a config.</summary>
internal sealed record RetroSettings(int? FirstYear, IReadOnlyList<PeelRule> Rules)
{
    private const int DefaultPeels = 5;

    public static readonly TableKey Table = new("retro", Key.In(typeof(Keys)));

    /// <summary>The last year of the shortest peel of a model with these years.</summary>
    public int FirstPeel(int firstYear, int lastYear) =>
        FirstYear ?? Math.Max(lastYear - DefaultPeels, firstYear + 1);

    public static RetroSettings Read(ConfigReader root)
    {
        ConfigReader retro = root.Table(Table);
        retro.Hint("peels", "Write first_year, or give --peels on the command line.");
        return new RetroSettings(
            retro.Read(Keys.FirstYear),
            [
                .. retro
                    .Read(Keys.Rules)
                    .Select(rule => new PeelRule(
                        rule.Read(RuleKeys.Through),
                        rule.Read(RuleKeys.RecruitmentLag),
                        rule.Read(RuleKeys.Model)
                    )),
            ]
        );
    }

    private static class Keys
    {
        public static readonly IntegerOrKey FirstYear = IntegerOrKey.YearOrAuto(
            "first_year",
            "the last year of the shortest peel; auto gives five peels; --peels replaces it"
        );
        public static readonly TableListKey Rules = new(
            "rules",
            Key.In(typeof(RuleKeys)),
            "changes to the earlier peels; where two disagree, the later wins"
        );
    }

    private static class RuleKeys
    {
        public static readonly IntegerKey Through = IntegerKey.Year(
            "through",
            "the rule changes the peels that end in this year or earlier"
        );
        public static readonly IntegerOrKey RecruitmentLag = new(
            "recruitment_lag",
            "auto",
            null,
            0,
            Limits.Ages,
            "years from a peel's last recruitment deviation to its end; auto is the model's own"
        );
        public static readonly OverridesKey Model = new(
            "model",
            "keys of [model] that differ in these peels"
        );
    }
}
