using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>What differs in the peels whose last year is <paramref name="Through"/> or earlier.</summary>
internal sealed record PeelRule(int Through, int? RecruitmentLag, ConfigTable Overrides);

/// <summary>The <c>[retro]</c> of a config.</summary>
internal sealed record RetroSettings(int? FirstYear, IReadOnlyList<PeelRule> Rules)
{
    private const int DefaultPeels = 5;

    /// <summary>The last year of the shortest peel of a model with these years.</summary>
    public int FirstPeel(int firstYear, int lastYear) =>
        FirstYear ?? Math.Max(lastYear - DefaultPeels, firstYear + 1);

    public static RetroSettings Read(ConfigReader root)
    {
        if (!root.Has("retro"))
            return new RetroSettings(null, []);
        ConfigReader retro = root.Table("retro");
        retro.Hint("peels", "Write first_year, or give --peels on the command line.");
        return new RetroSettings(
            retro.IntegerOr(
                "first_year",
                "auto",
                null,
                Limits.EarliestYear,
                Limits.LatestYear,
                "the last year of the shortest peel; auto gives five peels; --peels replaces it"
            ),
            [
                .. retro
                    .TableList("rules", "changes to the earlier peels; where two disagree, the later wins")
                    .Select(rule => new PeelRule(
                        rule.Integer(
                            "through",
                            null,
                            Limits.EarliestYear,
                            Limits.LatestYear,
                            "the rule changes the peels that end in this year or earlier"
                        ),
                        rule.IntegerOr(
                            "recruitment_lag",
                            "auto",
                            null,
                            0,
                            Limits.Ages,
                            "years from a peel's last recruitment deviation to its end; auto is the model's own"
                        ),
                        rule.Overrides("model", "keys of [model] that differ in these peels")
                    )),
            ]
        );
    }
}
