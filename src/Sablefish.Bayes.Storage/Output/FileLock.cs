using System.Diagnostics;

namespace Sablefish.Bayes.Storage.Output;

/// <summary>Keeps other processes out of a piece of work. The operating system lets go when its holder dies.</summary>
internal static class FileLock
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <summary>Waits for the lock, calling <paramref name="onWait"/> once if another holds it. Dispose of the result to let go.</summary>
    public static async Task<IDisposable> AcquireAsync(
        string path,
        Action? onWait,
        CancellationToken cancellation
    ) => await WaitAsync(path, onWait, whileWaiting: null, cancellation);

    /// <summary>
    /// The same, for work that may safely be done twice at once. It is taken from a holder that has given no sign of life for the
    /// <paramref name="term"/>, as one that is frozen or suspended has not.
    /// </summary>
    public static async Task<IDisposable> LeaseAsync(
        string path,
        Action? onWait,
        CancellationToken cancellation,
        TimeSpan? term = null
    )
    {
        // Two machines' clocks may differ, so it only counts whether the file's time changes.
        DateTime lastSign = default;
        var silence = Stopwatch.StartNew();
        void TakeIfSilent()
        {
            DateTime sign = File.GetLastWriteTimeUtc(path);
            if (sign != lastSign)
            {
                lastSign = sign;
                silence.Restart();
            }
            // Windows does not let an open file go.
            if (silence.Elapsed > (term ?? Lease.Term) && !OperatingSystem.IsWindows())
                File.Delete(path);
        }
        return new Lease(await WaitAsync(path, onWait, TakeIfSilent, cancellation));
    }

    /// <summary>Null if another holds it. Throws if the file system has no locks, which .NET would pass over in silence.</summary>
    public static FileStream? TryAcquire(string path)
    {
        if (TryOpen(path, FileMode.OpenOrCreate, FileOptions.DeleteOnClose) is not { } held)
            return null;
        if (KeepsOthersOut(path))
            return held;
        held.Dispose();
        throw new InputException(
            Path.GetDirectoryName(path)!,
            null,
            "files cannot be locked here, so two commands could spoil each other's results. "
                + "Use a folder on a local disk, or on a shared one that is mounted with locks."
        );
    }

    private static async Task<FileStream> WaitAsync(
        string path,
        Action? onWait,
        Action? whileWaiting,
        CancellationToken cancellation
    )
    {
        for (int denials = 0; ; )
        {
            try
            {
                if (TryAcquire(path) is { } held)
                    return held;
                onWait?.Invoke();
                onWait = null;
                denials = 0;
                whileWaiting?.Invoke();
            }
            catch (UnauthorizedAccessException error) when (FileErrors.MayBeInUse(error) && ++denials < 10)
            {
                // The last holder's file is on its way out.
            }
            await Task.Delay(Pause, cancellation);
        }
    }

    // A lock belongs to one opening of a file, so it stops its own process too.
    private static bool KeepsOthersOut(string path)
    {
        try
        {
            using FileStream? second = TryOpen(path, FileMode.Open, FileOptions.None);
            return second is null;
        }
        catch (FileNotFoundException)
        {
            // Another process, which found no lock either, has removed it.
            return false;
        }
    }

    private static FileStream? TryOpen(string path, FileMode mode, FileOptions options)
    {
        try
        {
            return new(path, mode, FileAccess.ReadWrite, FileShare.None, 0, options);
        }
        catch (IOException error) when (FileErrors.IsLocked(error))
        {
            return null;
        }
    }
}
