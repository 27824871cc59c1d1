namespace Sablefish.Bayes.Storage.Output;

/// <summary>Keeps other processes out of a piece of work. The operating system lets go when its holder dies.</summary>
internal static class FileLock
{
    /// <summary>Waits for the lock, calling <paramref name="onWait"/> once if another holds it. Dispose of the result to let go.</summary>
    public static async Task<IDisposable> AcquireAsync(
        string path,
        Action? onWait,
        CancellationToken cancellation
    )
    {
        for (int denials = 0; ; )
        {
            try
            {
                return new FileStream(
                    path,
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    0,
                    FileOptions.DeleteOnClose
                );
            }
            catch (IOException error) when (FileErrors.IsLocked(error))
            {
                onWait?.Invoke();
                (onWait, denials) = (null, 0);
            }
            catch (UnauthorizedAccessException error) when (FileErrors.MayBeInUse(error) && ++denials < 10)
            {
                // The last holder's file is on its way out.
            }
            await Task.Delay(TimeSpan.FromMilliseconds(100), cancellation);
        }
    }
}
