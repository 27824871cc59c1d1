using System.Text.Json.Nodes;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes;

/// <summary>What one family adds to the jobs that all share. This base adds nothing.</summary>
internal class FamilyJobs
{
    /// <summary>What its runs write beside the fits. Null if they write nothing.</summary>
    public virtual IRunAdvice? Advice => null;

    /// <summary>Of the other programs whose files become its configs.</summary>
    public virtual IReadOnlyList<Importer> Importers => [];

    /// <summary>Adds to what <c>eval</c> shows of any model.</summary>
    public virtual void Evaluate(
        JsonObject json,
        Assessment assessment,
        ConfiguredModel model,
        double[] point
    ) { }

    /// <summary>By region, the tonnes in force in a model's last year, if a section of the family's own gives them.</summary>
    public virtual double[]? PreviousLimits(Assessment assessment, ConfiguredModel model) => null;

    /// <summary>Adds to advice that started from a run's estimate what the run's own advice says of it.</summary>
    public virtual Advising.Advice SetBeside(Advising.Advice advice, FinishedRun run, double estimate) =>
        advice;

    /// <summary>The sections of a run's report that come before the stock's status.</summary>
    public virtual IEnumerable<Section> Sections(RunView view) => [];

    /// <summary>Whether those sections show a series.</summary>
    public virtual bool Shows(YearlySeries series) => false;

    /// <summary>Whether a quantity of a run with no numerical code is one that today's code rightly computes otherwise.</summary>
    /// <param name="quantity">Its name.</param>
    /// <param name="stored">The values that were stored with it, by name.</param>
    public virtual bool IsOutdated(string quantity, Func<string, double?> stored) => false;
}

/// <summary>
/// Advice that <c>run</c> writes beside the fits. A run's folder can be read without its config, so the methods that take a run are
/// called for a run of any family, and do nothing where it has no such advice.
/// </summary>
internal interface IRunAdvice
{
    /// <summary>Refuses, before anything is fitted, a run that could give none.</summary>
    void Require(Assessment assessment);

    /// <summary>Works it out afresh. The caller holds the run's lock.</summary>
    Task SaveAsync(FinishedRun run, Workers workers);

    /// <summary>Leaves it as it was given, or gives the same again if its record is damaged. The caller holds the run's lock.</summary>
    Task RestoreAsync(FinishedRun run, Workers workers);

    /// <summary>Whether a file of a run's folder is part of it.</summary>
    bool Owns(string fileName);

    /// <summary>The table that its record gives, with the file that should hold it. Null if the run has none.</summary>
    /// <exception cref="Storage.InputException">Its record is damaged.</exception>
    (string File, Table Table)? Read(FinishedRun run);

    /// <summary>What the terminal shows of it.</summary>
    IEnumerable<Table> Tables(FinishedRun run);
}

/// <summary>A format that <c>import</c> reads.</summary>
/// <param name="Format">Its name on the command line.</param>
/// <param name="Import">From the source's path and the value of <c>--previous-abc</c>.</param>
internal sealed record Importer(string Format, Func<string, double?, Imported> Import)
{
    /// <summary>One that needs only the path of its file or folder.</summary>
    public static Importer Of(string format, Func<string, Imported> import) =>
        new(format, (source, previousAbc) =>
            previousAbc is null
                ? import(source)
                : throw new Storage.InputException("--previous-abc", null, "only the seak format takes it.")
        );
}
