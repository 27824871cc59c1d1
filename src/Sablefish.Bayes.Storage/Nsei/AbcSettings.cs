using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The <c>[abc]</c> of a config. No fit depends on it.</summary>
/// <param name="Limit">On the change from the previous ABC.</param>
/// <param name="PreviousPounds">The ABC last adopted, if it is known.</param>
/// <param name="PreviousYear">The year that it was for.</param>
/// <param name="Sensitivity">Whether a run also finds the mode of each case.</param>
internal sealed record AbcSettings(
    AbcLimit Limit,
    double? PreviousPounds,
    int? PreviousYear,
    bool Sensitivity
)
{
    public static object Read(ConfigReader root, Assessment assessment)
    {
        AbcLimit usual = new();
        if (assessment.Family != NseiFamily.FamilyName)
            return new AbcSettings(usual, null, null, false);
        ConfigReader abc = root.Table("abc");
        double? pounds = abc.NumberOr(
            "previous_abc_lb",
            "none",
            null,
            Interval.Positive,
            "the ABC last adopted, lb"
        );
        int? year = abc.IntegerOr(
            "previous_year",
            "none",
            null,
            Limits.EarliestYear,
            Limits.LatestYear,
            "the year that it was for; no limit applies unless it is the model's last"
        );
        if (pounds is not null && year is null)
            throw abc.Error("previous_abc_lb", "say which year it was for, with previous_year.");
        AbcLimit limit = new(
            abc.Choice<AbcProcedure>(
                "procedure",
                usual.Procedure,
                "max_change caps a rise or a fall; slow_up_fast_down takes a third of a rise and half of a fall"
            ),
            abc.Number("cap", usual.Cap, Interval.Unit, "the largest change under max_change")
        );
        return new AbcSettings(
            limit,
            pounds,
            year,
            abc.Flag("sensitivity", true, "whether a run also finds the mode of each case")
        );
    }

    /// <summary>The ABC of a model's last year. One of any other year would limit the wrong change.</summary>
    public double? PreviousOf(int lastYear) => PreviousYear == lastYear ? PreviousPounds : null;
}
