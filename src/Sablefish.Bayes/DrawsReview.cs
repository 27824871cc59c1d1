using System.Text.RegularExpressions;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes;

/// <summary>The verdict on draws from files. Unlike a fit of our own, these may hide a fault, or not say enough to be judged whole.</summary>
internal sealed partial class DrawsReview
{
    private static readonly double[] UsualSharesOfWarmup = [0.1, 0.2, 0.25, 0.5];

    private readonly StoredDraws stored;
    private readonly DrawsOptions options;
    private readonly Verdict verdict;
    private readonly string[] problems;

    private DrawsReview(StoredDraws stored, DrawsOptions options, Diagnosis diagnosis)
    {
        this.stored = stored;
        this.options = options;
        Diagnosis = diagnosis;
        verdict = diagnosis.Verdict with
        {
            Divergences = options.Divergences ?? diagnosis.Verdict.Divergences,
        };
        problems = [.. Copies(), .. UnexplainedConstants(), .. stored.Problems, .. verdict.Problems];
    }

    public Diagnosis Diagnosis { get; }

    /// <summary>Whether nothing that could be judged speaks against the draws.</summary>
    public bool Passed => problems.Length == 0;

    /// <summary>The verdict in words, then its reasons, then what it leaves out.</summary>
    public IReadOnlyList<string> Notes
    {
        get
        {
            string[] gaps = [.. NotJudged().Select(gap => $"Not judged: {gap}")];
            string headline =
                !Passed ? "NOT CONVERGED."
                : gaps.Length == 0 ? "Converged."
                : Draws.Chains == 1 ? "No fault found, but one chain cannot show convergence."
                : "Converged, as far as could be judged.";
            string[] constant = [.. verdict.Fixed.Where(IsMeantToBeConstant)];
            string[] listed =
                constant.Length == 0
                    ? []
                    : [$"Fixed, and the same in every draw: {string.Join(", ", constant)}."];
            return [headline, .. SignOfWarmup(), .. problems, .. verdict.Warnings, .. listed, .. gaps];
        }
    }

    private Draws Draws => stored.Draws;

    public static async Task<DrawsReview> OfAsync(StoredDraws stored, DrawsOptions options, Workers workers)
    {
        IReadOnlyList<string> names = stored.Draws.Names;
        if (options.Fixed.FirstOrDefault(given => !names.Any(name => Covers(given, name))) is { } unknown)
            throw new InputException(
                "--fixed",
                null,
                $"the draws have no variable {Spelling.Quote(unknown)}."
            );

        Diagnosis diagnosis = await Diagnosis.OfAsync(stored, workers);
        int marked = diagnosis.Verdict.Divergences;
        if (
            stored.Draws.Contains(SamplerColumns.Divergent)
            && options.Divergences is { } given
            && given != marked
        )
            throw new InputException(
                "--divergences",
                null,
                $"the draws themselves mark {marked} divergences, not {given}."
            );
        return await workers.Run(() => new DrawsReview(stored, options, diagnosis));
    }

    private static bool Covers(string given, string name) =>
        name == given || name.StartsWith(given + "[", StringComparison.Ordinal);

    // Correlation matrices and their Cholesky factors have zeros and ones by construction.
    private bool IsMeantToBeConstant(string name) =>
        !stored.IsForeign
        || options.Fixed.Any(given => Covers(given, name))
        || (MatrixElement().IsMatch(name) && Draws[name][0] is 0 or (> 1 - 1e-12 and < 1 + 1e-12));

    private IEnumerable<string> UnexplainedConstants()
    {
        // One that moves in only a few draws passes R-hat. That is right for a count or a rare event, and for nothing else.
        IEnumerable<string> allButConstant = Diagnosis
            .Variables.Where(each =>
                each.Summary.Q5 == each.Summary.Q95 && !Draws.Column(each.Name).All(double.IsInteger)
            )
            .Where(each => SamplerColumns.IsVariable(each.Name))
            .Select(each => each.Name);
        string[] stuck =
        [
            .. verdict
                .Fixed.Union(allButConstant)
                .Except(verdict.Undiagnosed)
                .Where(name => !IsMeantToBeConstant(name)),
        ];
        if (stuck.Length > 0)
            yield return $"These do not move, and may be stuck: {string.Join(", ", stuck)}. "
                + "The file does not say what was sampled. Name those that are meant to be constant with --fixed.";
    }

    private IEnumerable<string> Copies()
    {
        if (
            CopiedChains.Find(Draws, Draws.Names.Where(SamplerColumns.IsVariable))
            is not
            (int chain, int other)
        )
            yield break;
        string where =
            chain == other
                ? $"Chain {chain} repeats its own draws"
                : $"Chains {chain} and {other} hold the same draws";
        yield return $"{where}, so these are copies of one chain. Run each chain with a seed of its own.";
    }

    /// <summary>Whether the worst variable would pass without the start of its chains.</summary>
    private IEnumerable<string> SignOfWarmup()
    {
        if (!stored.MayHoldWarmup || !(verdict.WorstRhat.Value > Verdict.MaxRhat))
            yield break;
        string name = verdict.WorstRhat.Name;
        Draws worst = new(Draws.Chains, [KeyValuePair.Create(name, Draws.Column(name))]);
        bool PassesWithout(double share) =>
            Convergence
                .Check(WarmupRows.Drop(worst, (int)(share * Draws.Iterations))[name], Draws.Chains)
                .Rhat <= Verdict.MaxRhat;
        if (UsualSharesOfWarmup.Any(PassesWithout))
            yield return $"The draws may begin with their warm-up: {name} passes R-hat without its early draws. "
                + "If the sampler saved its warm-up, drop it with --warmup N.";
    }

    private IEnumerable<string> NotJudged()
    {
        if (!stored.IsForeign)
            yield break;
        if (Draws.Chains == 1)
            yield return "whether chains agree. The rows were taken as one chain, in the order drawn. "
                + "If they are several, one after another, say how many with --chains N.";
        if (stored.MayHoldWarmup)
            yield return "warm-up, which the file does not mark. Every row was kept: --warmup N drops the first of each chain.";
        if (!Draws.Contains(SamplerColumns.Divergent) && options.Divergences is null)
            yield return "divergences, which the draws do not mark. Give their number, or their column, with --divergences.";
        if (stored.Labels.Count > 0)
            yield return $"columns of words or dates: {string.Join(", ", stored.Labels)}.";
    }

    [GeneratedRegex(@"\[\d+(, ?\d+)+\]$")]
    private static partial Regex MatrixElement();
}
