namespace Sablefish.Bayes.Benchmarks;

/// <summary>A check cannot run here, for want of data or a peer. The others carry on.</summary>
internal sealed class MissingException(string message) : Exception(message);

/// <summary>A program that a check runs has failed.</summary>
internal sealed class BenchException(string message) : Exception(message);

/// <summary>What the checks share: the data, the command, runs that several need, and the list of misses.</summary>
internal sealed class Bench
{
    private readonly string work = Places.Repository("artifacts/benchmarks");

    /// <param name="reuse">Whether to keep the runs that an earlier call left.</param>
    public Bench(bool reuse)
    {
        if (!reuse && Directory.Exists(work))
            Directory.Delete(work, recursive: true);
        Directory.CreateDirectory(work);
    }

    /// <summary>The installed tool is compiled ahead of time, and so starts sooner than the build beside the benchmarks.</summary>
    public static string Command =>
        Environment.GetEnvironmentVariable("SABLEFISH_COMMAND")
        ?? Path.Combine(AppContext.BaseDirectory, "sablefish.dll");

    public static string ShippedData => Places.Repository("configs/data/bc");

    /// <summary>The fullest BC data at hand.</summary>
    public static string Data =>
        Places.ReferenceFolder is null ? ShippedData : Reference("data/bc-assessment");

    public static string DataName => Places.ReferenceFolder is null ? "the shipped data" : "`bc-assessment`";

    /// <summary>The BC data that have reference results, each under its name there.</summary>
    public static (string Name, string Folder)[] BothDataSets =>
        [("bc-printed", ShippedData), ("bc-assessment", Reference("data/bc-assessment"))];

    public List<string> Misses { get; } = [];

    /// <summary>A path in the reference folder. Without one, the check is skipped.</summary>
    public static string Reference(string path) =>
        Places.ReferenceFolder is null
            ? throw new MissingException("set SABLEFISH_REFERENCE to the reference folder.")
            : Places.Reference(path);

    /// <summary>Runs the command in a process of its own. Only "done" and "not converged" are not failures.</summary>
    public static Task<Outcome> SablefishAsync(params string[] arguments) =>
        Outcome.OfAsync("dotnet", [Command, .. arguments], allowedExit: 3);

    /// <summary>A folder for a job's results. A job that finds it finished does nothing again.</summary>
    public string Folder(string name) => Path.Combine(work, name);

    /// <summary>A path that holds nothing yet, for a job that is timed.</summary>
    public string EmptyFolder(string name)
    {
        if (Directory.Exists(Folder(name)))
            Directory.Delete(Folder(name), recursive: true);
        return Folder(name);
    }

    /// <summary>The folder of the five-model run on some data, made if no check has made it yet.</summary>
    public async Task<string> ReferenceSetAsync(string data, int seed = 1, bool asPrinted = false)
    {
        string folder = Folder($"{Path.GetFileName(data)}-seed{seed}{(asPrinted ? "-printed" : "")}");
        await SablefishAsync(
            "run",
            asPrinted ? PrintedText.Config : "bc",
            "--data",
            data,
            "--seed",
            $"{seed}",
            "--out",
            folder
        );
        return folder;
    }

    /// <summary>Notes a target or tolerance that is missed, and returns the word for a table.</summary>
    public string Expect(bool met, string what)
    {
        if (!met)
            Misses.Add(what);
        return met ? "met" : "missed";
    }
}
