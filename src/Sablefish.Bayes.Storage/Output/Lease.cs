namespace Sablefish.Bayes.Storage.Output;

/// <summary>A held lock whose file's time is set anew every second, as a sign that its process is awake.</summary>
internal sealed class Lease : IDisposable
{
    /// <summary>How long others wait for a sign.</summary>
    public static readonly TimeSpan Term = TimeSpan.FromSeconds(20);

    private static readonly HashSet<FileStream> Held = [];
    private readonly FileStream file;

    // A thread of its own, since chains keep those of the pool busy for seconds on end.
    static Lease() => new Thread(KeepRenewing) { IsBackground = true, Name = "Leases" }.Start();

    public Lease(FileStream file)
    {
        this.file = file;
        lock (Held)
            Held.Add(file);
    }

    public void Dispose()
    {
        lock (Held)
            Held.Remove(file);
        file.Dispose();
    }

    private static void KeepRenewing()
    {
        while (true)
        {
            Thread.Sleep(TimeSpan.FromSeconds(1));
            lock (Held)
            {
                foreach (FileStream file in Held)
                    Renew(file);
            }
        }
    }

    private static void Renew(FileStream file)
    {
        try
        {
            File.SetLastWriteTimeUtc(file.SafeFileHandle, DateTime.UtcNow);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // At worst, another process does the same work.
        }
    }
}
