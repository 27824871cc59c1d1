using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>Makes the file that <c>simulate --config</c> would take: the client's own TOML, and over it the fields that stand for keys.</summary>
internal sealed class SimulationSettings
{
    private const string ClientsFile = "settings.toml",
        MergedFile = "simulation.toml";

    private readonly JobInputs inputs;
    private readonly Assessment assessment;
    private readonly List<string> notes = [];
    private ConfigTable written = new(new(MergedFile));

    public SimulationSettings(JobInputs inputs, FinishedRun run)
    {
        this.inputs = inputs;
        assessment = run.Folder.LoadInputs();
        Config = assessment.Simulation;
        SimulationSubmission asked = inputs.Job.Simulation!;
        // Alone first, so that a fault has the line that the client wrote it on.
        if (asked.Settings is { } toml)
        {
            Use(ClientsFile, toml);
            written = TomlParsing.Parse(MergedFile, toml);
        }
        if (asked.CatchesT is { } catches)
            Set(
                "catches_t",
                $"simulation.decision_table.catches_t = [{string.Join(", ", catches.Select(TomlWriting.Number))}]"
            );
        if (asked.Years is { } years)
            Set("years", Invariant($"simulation.years = {years}"));
        if (asked.TargetYear is { } target)
            Set("target_year", Invariant($"objectives.target_year = {target}"));
        if (asked.DecisionTable && Config.DecisionTable is null)
            throw RefusalException.Field(
                "catches_t",
                "give the catches, since the config has no decision table."
            );
        ReachTarget();
    }

    public SimulationConfig Config { get; private set; }

    /// <summary>Null if the run's own settings stand.</summary>
    public string? File { get; private set; }

    public IReadOnlyList<string> Notes => notes;

    /// <summary>Null unless the objectives name a year.</summary>
    public static int? TargetYearOf(SimulationConfig config) =>
        (int?)(Entry(config.Resolved, "objectives", "target_year") as long?);

    private static object? Entry(ConfigTable root, string section, string key) =>
        root.Entries.GetValueOrDefault(section) is ConfigTable table
            ? (table.Entries.GetValueOrDefault(key) as ConfigValue)?.Value
            : null;

    private void ReachTarget()
    {
        if (
            Entry(written, "simulation", "years") is null
            && LongerProjection.For(assessment, Config) is { } longer
        )
        {
            notes.Add(longer.Note);
            Set("years", longer.Key);
        }
        int first = assessment.Models[0].Model.LastYear + 1;
        int last = first + Config.Years - 1;
        if (!Config.YearsAwaitFit && TargetYearOf(Config) is { } target && (target < first || target > last))
            throw RefusalException.Field(
                "target_year",
                Invariant($"{target} lies outside the projection, {first}-{last}.")
            );
    }

    private void Set(string field, string key)
    {
        written = written.Merge(TomlParsing.Parse(MergedFile, key));
        try
        {
            Use(MergedFile, TomlWriting.Document(written));
        }
        catch (InputException error)
        {
            throw RefusalException.Field(field, inputs.Text.Of(error.Cause));
        }
    }

    private void Use(string name, string toml)
    {
        string path = Path.Combine(inputs.Upload, name);
        AtomicFile.WriteText(path, toml);
        Config = Confinement.Within(inputs.Upload, () =>
            assessment.Simulation.Override(path, assessment, _ => { })
        );
        File = path;
    }
}
