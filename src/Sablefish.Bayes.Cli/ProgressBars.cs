using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;
using Spectre.Console;

namespace Sablefish.Bayes.Cli;

/// <summary>A bar for each chain of the fits under way, below a line for each that is done.</summary>
internal sealed class ProgressBars(IAnsiConsole console, ProgressContext context)
    : ProgressLines(message => console.Write(new Text(Terminal.Plain(message) + "\n")))
{
    private readonly Dictionary<(string Model, int Chain), ProgressTask> bars = [];

    /// <summary>Runs a job with bars on a terminal, and with plain lines anywhere else.</summary>
    public static Task<T> ShowAsync<T>(Terminal terminal, Func<IRunObserver, Task<T>> job)
    {
        if (!terminal.IsInteractive)
            return job(new ProgressLines(terminal.Say));
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(Console.Error),
                Interactive = InteractionSupport.Yes,
            }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn { Alignment = Justify.Left }, new ProgressBarColumn())
            .StartAsync(context => job(new ProgressBars(console, context)));
    }

    public override void ChainProgress(string model, int chain, FitPhase phase, int done, int planned)
    {
        string doing =
            phase == FitPhase.Mode
                ? "finding the mode"
                : $"{(phase == FitPhase.Warmup ? "warm-up" : "sampling")} {done}/{planned}";
        string description = Markup.Escape(Terminal.Plain($"{model} chain {chain + 1}: {doing}"));
        lock (bars)
        {
            if (!bars.TryGetValue((model, chain), out ProgressTask? bar))
                bars[(model, chain)] = bar = context.AddTask(description);
            // A bar that is once full counts as finished for good, and another round may follow.
            (bar.Description, bar.Value) = (description, 99.9 * done / Math.Max(planned, 1));
        }
    }

    public override void RoundFinished(string model, RoundReport report) { }

    public override void FitFinished(FitRecord fit, bool reused)
    {
        lock (bars)
        {
            foreach (var (key, bar) in bars.Where(entry => entry.Key.Model == fit.Model).ToList())
            {
                context.RemoveTask(bar);
                bars.Remove(key);
            }
        }
        base.FitFinished(fit, reused);
    }
}
