using MathNet.Numerics.Statistics;

namespace Sablefish.Bayes.Simulation.Performance;

/// <summary>Statistics that depend on which other procedures were simulated.</summary>
internal interface IComparison
{
    IEnumerable<Score> Rows(IEnumerable<Score> scores);
}

/// <summary>The sum of some medians, each over the greatest value that any replicate of any procedure has in that model and scope.</summary>
internal sealed record TotalScore(string Scope, string Window, IReadOnlyList<string> Parts) : IComparison
{
    /// <summary>Each part needs a second statistic, its greatest value, whose name ends in <see cref="Greatest"/>.</summary>
    public const string Name = "total_score",
        Greatest = "_max";

    public IEnumerable<Score> Rows(IEnumerable<Score> scores) =>
        scores
            .Where(score => score.Scope == Scope)
            .GroupBy(score => score.Model)
            .SelectMany(rivals =>
            {
                ILookup<string, Score> rows = rivals.ToLookup(score => score.Statistic);

                // A value that is missing earns nothing.
                double Scaled(string procedure, string part) =>
                    rows[part].Single(score => score.Procedure == procedure).Value is > 0 and double median
                        ? median / rows[part + Greatest].Max(score => score.Value)
                        : 0;
                return rows[Parts[0]]
                    .Select(score => new Score(
                        score.Procedure,
                        score.Model,
                        Scope,
                        Window,
                        Name,
                        Parts.Sum(part => Scaled(score.Procedure, part)),
                        double.NaN
                    ));
            });
}

/// <summary>A statistic that ranks the procedures in each model and window: 1 is the best, and ties share their mean rank.</summary>
internal sealed record Ranking(string Name, string Of, bool HighestFirst) : IComparison
{
    public IEnumerable<Score> Rows(IEnumerable<Score> scores) =>
        scores
            .Where(score => score.Statistic == Of)
            .GroupBy(score => (score.Model, score.Scope, score.Window))
            .SelectMany(rivals =>
            {
                // Procedures held to the same catches by a cap differ only by rounding.
                Score[] valued = [.. rivals.Where(score => !double.IsNaN(score.Value))];
                double[] ranks = valued
                    .Select(score => (double)(float)(HighestFirst ? -score.Value : score.Value))
                    .Ranks(RankDefinition.Average);
                return rivals.Select(score =>
                    score with
                    {
                        Statistic = Name,
                        Value = Array.IndexOf(valued, score) is >= 0 and int place
                            ? ranks[place]
                            : double.NaN,
                        Mcse = double.NaN,
                    }
                );
            });
}

/// <summary>The procedures that meet every objective, from the highest composite yield down. The first is the one chosen.</summary>
internal static class Choice
{
    public static string[] Among(IReadOnlyList<Score> scores, Scorecard scorecard)
    {
        PerformanceColumn yield = scorecard.TradeOff.Yield;
        return
        [
            .. scores
                .Where(score => score.Model == ProcedureScores.Composite)
                .GroupBy(score => score.Procedure)
                .Where(own =>
                    scorecard.Objectives.All(objective =>
                        own.Single(score => score.Statistic == objective.Name + ProcedureScores.Met).Value
                        == 1
                    )
                )
                .OrderByDescending(own =>
                    own.Single(score =>
                        score.Statistic == yield.Name && (yield.Window ?? score.Window) == score.Window
                    ).Value
                )
                .Select(own => own.Key),
        ];
    }
}
