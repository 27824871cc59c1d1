using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Units;

/// <summary>
/// Shows that this process is at work on a run, from preparing its folder to combining its fits. Others may join the same run, but
/// none may change its models under it.
/// </summary>
internal sealed class RunPresence : IDisposable
{
    private const string Prefix = ".running-";
    private FileStream? held;

    /// <summary>Throws if a run with another hash is under way here. The caller holds the folder's lock.</summary>
    public void Enter(string folder, string hash)
    {
        string own = $"{Prefix}{hash[..16]}-";
        foreach (string sign in Directory.GetFiles(folder, $"{Prefix}*"))
        {
            // Taking the sign of a killed process clears it away.
            using IDisposable? abandoned = FileLock.TryAcquire(sign);
            if (abandoned is null && !Path.GetFileName(sign).StartsWith(own, StringComparison.Ordinal))
                throw new InputException(
                    folder,
                    null,
                    "another command is fitting other models or inputs in this folder. Nothing was changed. "
                        + "Wait until it ends, or choose another folder with --out."
                );
        }
        held = FileLock.TryAcquire(Path.Combine(folder, $"{own}{Guid.NewGuid():N}"));
    }

    public void Dispose() => held?.Dispose();
}
