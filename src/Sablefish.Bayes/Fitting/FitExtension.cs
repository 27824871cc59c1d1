using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Fitting;

/// <summary>Keeps where a finished fit's chains stopped, so that they can go on to more draws.</summary>
internal sealed class FitExtension(RunMember member, FitFolder folder)
{
    /// <summary>The draws that each chain is to have, for a request of at least so many.</summary>
    public static int RoundedUp(int draws) =>
        Extension.Stride * (int)Math.Ceiling((double)draws / Extension.Stride);

    /// <summary>Whether a fit has fewer draws than its run now asks for.</summary>
    public bool IsDue(FitRecord record) => record.Verdict?.Iterations < member.MinDraws;

    public void Save(FitResult fit) =>
        ChecksummedFile.Save(folder.Chains, KeyOf(fit.Verdict.Iterations), fit.FinalState.Span);

    /// <summary>Null, after a warning, if the chains' state is lost.</summary>
    public Extension? Load(FitRecord record, Action<string> warn)
    {
        if (!Path.Exists(folder.Chains))
            warn($"{folder.Chains} is missing, so the fit is done again.");
        return ChecksummedFile.TryLoad(folder.Chains, KeyOf(record.Verdict!.Iterations), warn) is { } state
            ? new(state, new PublishedFit(member, folder, record).ReadDraws(), member.MinDraws!.Value)
            : null;
    }

    private string KeyOf(int draws) => FormattableString.Invariant($"{member.Hash} {draws}");
}
