using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Service.Results;

/// <summary>What a finished job's records say of its files. Each is named by its path within the job's folder.</summary>
internal abstract class JobResults(string root)
{
    public string Root => root;

    /// <summary>The files that belong here, even if they are missing.</summary>
    public abstract IEnumerable<string> Expected { get; }

    /// <summary>Whether today's code would make the same numbers.</summary>
    public abstract bool IsOfThisCode { get; }

    /// <summary>Whether the job, done again in this folder, finds what is damaged and keeps the rest.</summary>
    public virtual bool MendsItself => true;

    /// <summary>Throws if the record of the folder is damaged.</summary>
    public static JobResults Open(JobStore store, JobRecord job) =>
        job.Type().OwnRecords(store, job) ?? new PlainResults(store.Results(job), job);

    /// <summary>The files of a folder, less links and whatever is hidden.</summary>
    public static IEnumerable<FileInfo> In(string folder)
    {
        var noLinks = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = FileAttributes.ReparsePoint,
        };
        return new DirectoryInfo(folder)
            .EnumerateFiles("*", noLinks)
            .Where(file =>
                !Checksums.NameOf(folder, file.FullName).Split('/').Any(part => part.StartsWith('.'))
            );
    }

    /// <summary>Null if none was recorded. Throws if the record that would have it is damaged.</summary>
    public abstract string? ChecksumOf(string name);

    /// <summary>Whether <see cref="RestoreAsync"/> makes a file. The others take the job's own work.</summary>
    public abstract bool IsDerived(string name);

    /// <summary>Makes the tables, figures and report again.</summary>
    public abstract Task RestoreAsync(Workers workers);

    /// <summary>Checks a file that has no checksum, as most of format 1 have not, against the folder's other files and its own layout.</summary>
    public void CheckWithoutChecksum(string name)
    {
        string path = Path.Combine(root, name);
        if (!File.Exists(path) || IsCutShort(path))
            throw Damage.Of(path, Damage.RepeatRun);
        CheckAgainstOthers(name);
    }

    protected abstract void CheckAgainstOthers(string name);

    private static bool IsCutShort(string path)
    {
        ReadOnlySpan<byte> ending = Path.GetExtension(path) switch
        {
            ".html" => "</html>"u8,
            ".svg" => "</svg>"u8,
            ".parquet" => "PAR1"u8,
            ".csv" when Path.GetFileName(Path.GetDirectoryName(path)) == "tables" => "\n"u8,
            _ => [],
        };
        using FileStream file = Storage.InputStream.OpenShared(path);
        byte[] last = new byte[Math.Min(file.Length, ending.Length + 1)];
        file.Seek(-last.Length, SeekOrigin.End);
        file.ReadExactly(last);
        return !last.AsSpan().EndsWith(ending) && !last.AsSpan().TrimEnd((byte)'\n').EndsWith(ending);
    }
}
