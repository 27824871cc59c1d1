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
    // The ready config's, for 2019.
    private const double SablefishPounds = 1_058_037;

    // A year's landings may pass its ABC, but not as they would pass one written in tonnes or in thousands of pounds.
    private const double MostLandedOverAbc = 50;

    private static readonly NumberOrKey PoundsKey = new(
        "previous_abc_lb",
        "none",
        null,
        Interval.Positive,
        "the ABC last adopted, lb"
    );
    private static readonly IntegerOrKey YearKey = new(
        "previous_year",
        "none",
        null,
        Limits.EarliestYear,
        Limits.LatestYear,
        "the year that it was for, which must be the model's last"
    );
    private static readonly ChoiceKey<AbcProcedure> ProcedureKey = new(
        "procedure",
        new AbcLimit().Procedure,
        "max_change caps a rise or a fall; slow_up_fast_down takes a third of a rise and half of a fall"
    );
    private static readonly NumberKey CapKey = new(
        "cap",
        new AbcLimit().Cap,
        Interval.Unit,
        "the largest change under max_change"
    );
    private static readonly FlagKey SensitivityKey = new(
        "sensitivity",
        true,
        "whether a run also finds the mode of each case"
    );

    public static TableKey Section { get; } =
        new("abc", [PoundsKey, YearKey, ProcedureKey, CapKey, SensitivityKey]);

    /// <summary>Where the config gives the previous ABC, or should.</summary>
    public Origin Origin { get; init; }

    public static AbcSettings Of(Assessment assessment) => Read(assessment.Root());

    public static AbcSettings Read(ConfigReader root)
    {
        ConfigReader abc = root.Table(Section);
        double? pounds = abc.Read(PoundsKey);
        int? year = abc.Read(YearKey);
        if (pounds is not null && year is null)
            throw abc.ErrorAt(PoundsKey, "say which year it was for, with previous_year.");
        AbcLimit limit = new(abc.Read(ProcedureKey), abc.Read(CapKey));
        return new(limit, pounds, year, abc.Read(SensitivityKey)) { Origin = abc.OriginOf(PoundsKey.Name) };
    }

    /// <summary>The ABC of a model's last year. One of any other year would limit the wrong change.</summary>
    public double? PreviousOf(int lastYear) => PreviousYear == lastYear ? PreviousPounds : null;

    /// <summary>The previous ABC for a model's advice. It is null only where no limit needs it.</summary>
    public double? RequirePrevious(NseiLayout model)
    {
        int year = model.Frame.LastYear;
        if (Limit.Procedure == AbcProcedure.None)
            return PreviousOf(year);

        string remedy =
            $"Under [abc], give previous_abc_lb as adopted for {year}, with previous_year = {year}. For no limit, write procedure = \"none\".";
        if (PreviousOf(year) is not { } pounds)
        {
            string given = PreviousPounds is null ? "none" : $"that of {PreviousYear}";
            throw Origin.Error(
                $"the advice for {year + 1} is limited by its change from the ABC of {year}, and the config gives {given}. {remedy}"
            );
        }
        if (pounds == SablefishPounds && !model.Settings.IsSablefish)
            throw Origin.Error(
                $"previous_abc_lb is NSEI Sablefish's, and these data are of another stock. {remedy}"
            );
        double tonnes = model.Landings()[^1].Value;
        if (tonnes * AbcRule.PoundsPerTonne > MostLandedOverAbc * pounds)
            throw Origin.Error(
                $"previous_abc_lb is {Spelling.Number(pounds)}, but {Spelling.Number(tonnes)} t were landed in {year}. It must be in pounds."
            );
        return pounds;
    }
}
