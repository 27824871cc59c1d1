using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Reviewing;

/// <summary>The advice that a report opens with: the limit that <c>advise</c> gives, or the reason why it gives none.</summary>
/// <param name="Procedure">Null if the config has none.</param>
/// <param name="Advice">Null if there is none.</param>
/// <param name="Sentences">For the first page.</param>
internal sealed record AdviceInWords(string? Procedure, Advice? Advice, IReadOnlyList<string> Sentences)
{
    /// <summary>By the procedure that <c>[advice]</c> names, or else by the first.</summary>
    /// <param name="assessment">The run's own config and data.</param>
    /// <param name="run">Its fits.</param>
    /// <param name="chosen">Procedures or groups to choose among, in place of all the config's.</param>
    public static AdviceInWords Of(
        Assessment assessment,
        FinishedRun run,
        IReadOnlyList<string>? chosen = null
    )
    {
        SimulationConfig config = assessment.Simulation;
        bool IsUsual(string procedure) =>
            procedure.Equals(AdviceJob.UsualProcedure(assessment), StringComparison.OrdinalIgnoreCase);
        string[] all =
        [
            .. chosen?.SelectMany(config.Members).Select(name => config.Procedure(name).Name)
                ?? config.Usual.Union(config.ProcedureNames.Where(IsUsual)),
        ];
        if (all.Length == 0)
            return new(
                null,
                null,
                ["There is no catch advice, since the config names no procedure to give it."]
            );
        string? usual = Array.Find(all, IsUsual);
        string name = usual ?? all[0];

        try
        {
            Advice advice = AdviceJob.Run(assessment, new(name) { Fitted = run });
            string choice = usual is null && all.Length > 1 ? Invariant($", the first of {all.Length},") : "";
            return new(name, advice, [.. Describe(advice, choice), .. advice.Warnings.Except(run.Caveats)]);
        }
        catch (Exception error) when (error is InputException or NoAdviceException)
        {
            return new(name, null, [$"The procedure {name} gives no catch advice here: {Reasons.Of(error)}"]);
        }
    }

    private static IEnumerable<string> Describe(Advice advice, string choice)
    {
        (string Region, double Value)[] Step(string quantity) =>
            [
                .. advice
                    .Steps.Rows.Where(row => quantity.Equals(row[1]))
                    .Select(row => ((string)row[0]!, (double)row[2]!)),
            ];

        string pounds = Step("tac_lb") is [var only] ? Invariant($" ({only.Value:N0} lb)") : "";
        string regions = Step("tac_t") is { Length: > 1 } limits
            ? $": {string.Join(", ", limits.Select(each => $"{Words.Number(each.Value)} t in {each.Region}"))}"
            : "";
        yield return Invariant(
            $"The procedure {advice.Procedure}{choice} sets the catch limit for {advice.Year} at {Words.Number(advice.Tonnes)} t{pounds}{regions}."
        );

        if (Step("previous_tac_t").Sum(each => each.Value) is > 0 and double previous)
            yield return Invariant(
                $"The limit of {advice.Year - 1} was {Words.Number(previous)} t, so the change is {advice.Tonnes / previous - 1:+0.0%;-0.0%;0%}."
            );
    }
}
