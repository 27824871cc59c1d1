using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>A word for <c>assessment.kind</c>, and the reader of that kind's keys.</summary>
internal sealed record AssessmentKind(string Name, Func<ConfigReader, StockKeys, AssessmentSettings> Read)
{
    /// <summary>Those that it reads, for the reference and the schema.</summary>
    public IEnumerable<Key> Keys { get; init; } = [];
}

/// <summary>The keys of a procedure's <c>assessment</c>.</summary>
internal static class AssessmentKeys
{
    private static readonly TextKey Index = new("index", null, "the fleet whose index is followed");
    private static readonly IntegerKey Values = new(
        "values",
        3,
        1,
        Limits.Years,
        "how many of its latest values are averaged"
    );

    /// <summary>For a kind that forecasts with its own uncertainty.</summary>
    public static readonly NumberKey Percentile = new(
        "percentile",
        0.5,
        Interval.Between(0, 1),
        "the rate is applied to this quantile of the forecast; under 0.5 is cautious"
    );

    private static IEnumerable<AssessmentKind> Shared =>
        [
            new("production", ProductionKeys.Read) { Keys = [.. Key.In(typeof(ProductionKeys)), Percentile] },
            new("catch_age", CatchAgeKeys.Read) { Keys = [.. Key.In(typeof(CatchAgeKeys)), Percentile] },
            new("delay_difference", DelayDifferenceKeys.Read) { Keys = Key.In(typeof(DelayDifferenceKeys)) },
            new("survey_mean", (table, _) => new SurveyMean(table.Read(Index), table.Read(Values)))
            {
                Keys = [Index, Values],
            },
            RegionalAssessmentKeys.SurveySlope,
            RegionalAssessmentKeys.MeanCatch,
            new("perfect", (_, _) => new PerfectInformation()),
        ];

    public static TableKey TableOf(LoopDefinition loop)
    {
        IEnumerable<Key> ofKinds = KindsOf(loop).SelectMany(kind => Key.OfKind(kind.Keys, kind.Name));
        return new("assessment", ofKinds.Prepend(KindKey(loop))) { IsInline = true };
    }

    public static AssessmentSettings Read(ConfigReader procedure, StockKeys stock, LoopDefinition loop)
    {
        ConfigReader table = procedure.Table(TableOf(loop));
        string name = table.Read(KindKey(loop));
        return KindsOf(loop).First(kind => kind.Name == name).Read(table, stock);
    }

    private static IEnumerable<AssessmentKind> KindsOf(LoopDefinition loop) =>
        Shared.Concat(loop.OwnAssessments);

    private static WordKey KindKey(LoopDefinition loop) =>
        new(
            "kind",
            "production",
            [.. KindsOf(loop).Select(kind => kind.Name)],
            "how the stock is estimated from the data"
        );
}
