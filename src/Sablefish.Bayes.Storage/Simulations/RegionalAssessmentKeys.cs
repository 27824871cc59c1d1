using Sablefish.Bayes.Simulation.Regional;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The kinds of <c>assessment</c> that scale each region's past catch.</summary>
internal static class RegionalAssessmentKeys
{
    private static readonly IntegerKey CatchYears = new(
        "years",
        20,
        1,
        Limits.Years,
        "the last real years, whose catches are averaged"
    );
    private static readonly IntegerKey ScaledYears = new(
        "years",
        11,
        1,
        Limits.Years,
        "the last real years, whose mean catch is scaled by the surveys' trend"
    );
    private static readonly IntegerKey Values = new(
        "values",
        5,
        2,
        Limits.Years,
        "the latest values of each index, which give its trend"
    );

    public static readonly AssessmentKind MeanCatch = new("mean_catch", (table, _) =>
        new MeanCatch(table.Read(CatchYears))
    )
    {
        Keys = [CatchYears],
    };

    public static readonly AssessmentKind SurveySlope = new("survey_slope", (table, _) =>
        new SurveySlope(new(table.Read(ScaledYears)), table.Read(Values))
    )
    {
        Keys = [ScaledYears, Values],
    };
}
