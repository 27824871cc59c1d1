using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Cli;

/// <summary>Progress as plain lines, for a log.</summary>
internal class ProgressLines(Action<string> say) : IRunObserver
{
    public void Note(string message) => say(message);

    public void Warn(string message) => say($"warning: {message}");

    public virtual void ChainProgress(string model, int chain, FitPhase phase, int done, int planned) { }

    public virtual void RoundFinished(string model, RoundReport report)
    {
        if (report.Verdict is { Converged: false } verdict)
            say($"{model}: {Describe(verdict)}");
    }

    public virtual void FitFinished(FitRecord fit, bool reused)
    {
        string outcome =
            fit.Verdict is { } verdict
                ? $"{(verdict.Converged ? "converged" : "NOT CONVERGED")} with {Describe(verdict)}"
            : fit.ModeFound ? "found the mode"
            : fit.Failure ?? "NOT CONVERGED to a mode";
        say($"{fit.Model}: {(reused ? "already fitted; " : "")}{outcome}");
    }

    private static string Describe(Verdict verdict) =>
        $"{verdict.Chains} x {verdict.Iterations} draws, R-hat {RunTables.Rhat(verdict)}, bulk ESS {RunTables.Whole(verdict.LeastBulkEss)}, "
        + $"tail ESS {RunTables.Whole(verdict.LeastTailEss)}, {verdict.Divergences} divergent";
}
