using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>What a config says in <c>[simulation]</c>, <c>[objectives]</c>, <c>[procedures]</c> and <c>[scenarios]</c>.</summary>
/// <param name="Source">The file's name, for messages.</param>
/// <param name="Loop">What read it.</param>
/// <param name="Family">The model family's part.</param>
/// <param name="Years">The length of the projection.</param>
/// <param name="Replicates">For each operating model.</param>
/// <param name="Procedures">In the order written.</param>
/// <param name="Tuned">The procedure that is tuned when none is named.</param>
/// <param name="Bracket">Where tuning searches.</param>
/// <param name="Resolved">The sections, with every default written out.</param>
internal sealed record SimulationConfig(
    string Source,
    LoopDefinition Loop,
    ISimulationFamily Family,
    int Years,
    int Replicates,
    IReadOnlyList<ProcedureSettings> Procedures,
    string? Tuned,
    TuningBracket Bracket,
    ConfigTable Resolved
)
{
    private static readonly string[] Sections = ["simulation", "objectives", "procedures", "scenarios"];

    /// <summary>Whether every replicate starts from its model's mode, and not from a posterior draw.</summary>
    public bool FromMode { get; init; }

    /// <summary>The procedures that are other programs. They are not among <see cref="Procedures"/>.</summary>
    public IReadOnlyList<ProgramSettings> Programs { get; init; } = [];

    public IReadOnlyList<string> ProcedureNames =>
        [.. Procedures.Select(procedure => procedure.Name), .. Programs.Select(program => program.Name)];

    /// <summary>In the order written. A simulation has only those that it asks for.</summary>
    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    public DecisionTable? DecisionTable { get; init; }

    /// <summary>Whether the length of the projection or its target year has yet to come from <see cref="Derive"/>.</summary>
    public bool YearsAwaitFit { get; private init; }

    /// <summary>Whose defaults were taken, and which keys of the projection the stock has yet to give.</summary>
    private StockKeys Stock { get; init; } = new(isSablefish: true);

    /// <summary>The sections as a file that <see cref="Override"/> reads.</summary>
    public string Toml => $"format = {AssessmentLoader.Format}\n{TomlWriting.Document(Resolved)}";

    /// <summary>The procedures that are simulated when none is named.</summary>
    public IEnumerable<string> Usual =>
        ProcedureNames.Except(Procedures.Where(each => each.Group is not null).Select(each => each.Name));

    /// <summary>Reads what <see cref="Toml"/> wrote. Any of sablefish's values that applied are written out in it.</summary>
    public static SimulationConfig ReadSaved(string path, Assessment assessment) =>
        Read(
            new ConfigReader(TomlParsing.Parse(path, InputFile.Read(path, Limits.ConfigBytes).Text())),
            path,
            assessment.Family.Loop,
            isSablefish: false
        );

    /// <summary>Merges a file of these sections into the config. The sections of a whole config, which has a family or a model, replace it.</summary>
    public SimulationConfig Override(string config, Assessment assessment, Action<string> warn)
    {
        InputFile file = ConfigSource.Find(config).File;
        ConfigTable written = TomlParsing.Parse(file.Name, file.Text());
        bool whole = written.Entries.ContainsKey("family") || written.Entries.ContainsKey("model");
        var root = new ConfigReader(whole ? written : Resolved.Merge(written));
        if (root.Read(RootKeys.Format with { Default = AssessmentLoader.Format }) > AssessmentLoader.Format)
            throw root.Error(
                "format",
                $"this version of Sablefish.Bayes reads only format {AssessmentLoader.Format}. Upgrade it."
            );
        if (whole)
        {
            root.Read(RootKeys.Family with { Words = [assessment.Family.Name] });
            warn(
                $"Only [simulation], [objectives], [procedures] and [scenarios] are read from {file.Name}. "
                    + "The models and their weights are the run's."
            );
        }

        SimulationConfig overridden = Read(root, file.Name, Loop, Stock.IsSablefish);
        if (whole)
            Array.ForEach(Sections, section => root.Table(section).RejectUnknownKeys());
        else
            root.RejectUnknownKeys();
        return overridden;
    }

    /// <summary>Fills in, from the fits of another stock than sablefish, the keys that were left to them. What is written stays.</summary>
    public SimulationConfig Derive(IEnumerable<FittedMode> fits)
    {
        if (Stock.IsSablefish)
            return this;
        ConfigTable derived = TomlParsing.Parse(
            Source,
            Family.DerivedKeys([.. fits], DecisionTable?.Years[^1] + 1 ?? 1)
        );
        return Read(new(derived.Merge(Resolved)), Source, Loop, isSablefish: false) with
        {
            FromMode = FromMode,
        };
    }

    /// <summary>Asks, in one message, for all that a simulation of these procedures must be told of the stock.</summary>
    public void DemandStockKeys(IEnumerable<ProcedureSettings> procedures) =>
        Demand([.. Stock.Missing, .. procedures.SelectMany(procedure => procedure.Unstated)]);

    /// <summary>The procedures of the group that has this name; or just the name, if it is a procedure's or no group's.</summary>
    public IEnumerable<string> Members(string name) =>
        ProcedureNames.Contains(name, StringComparer.OrdinalIgnoreCase)
            ? [name]
            : Procedures
                .Where(each => name.Equals(each.Group, StringComparison.OrdinalIgnoreCase))
                .Select(each => each.Name)
                .DefaultIfEmpty(name);

    public ProcedureSettings Procedure(string name) =>
        Procedures.FirstOrDefault(procedure =>
            procedure.Name.Equals(name, StringComparison.OrdinalIgnoreCase)
        )
        ?? throw new InputException(
            Source,
            null,
            $"there is no procedure {Spelling.Quote(name)}. "
                + (
                    ProcedureNames.Count == 0
                        ? "The config has no [procedures]."
                        : Spelling.Suggest(name, ProcedureNames)
                )
        );

    public ProgramSettings? Program(string name) =>
        Programs.FirstOrDefault(program => program.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    public IReadOnlyList<Scenario> Choose(IReadOnlyList<string> scenarios) =>
        [
            .. scenarios
                .SelectMany(name =>
                    Scenarios
                        .Where(each =>
                            name.Equals(each.Name, StringComparison.OrdinalIgnoreCase)
                            || name.Equals(Scenario.All, StringComparison.OrdinalIgnoreCase)
                        )
                        .ToArray()
                        is [_, ..] found
                        ? found
                        : throw new InputException(
                            Source,
                            null,
                            Scenarios.Count == 0
                                ? "there are no [scenarios]. Write some in a file, and give it with --config."
                                : $"there is no scenario {Spelling.Quote(name)}. {Spelling.Suggest(name, [.. Scenarios.Select(each => each.Name)])}"
                        )
                )
                .Distinct(),
        ];

    /// <summary>Throws unless the procedure can run on these data.</summary>
    public void Check(ProcedureSettings procedure, Simulation.ProcedureData data)
    {
        Demand(procedure.Unstated);
        if (procedure.FaultWith(data) is { } fault)
            throw new InputException(Source, null, $"procedure {Spelling.Quote(procedure.Name)}: {fault}.");
    }

    public static SimulationConfig Read(
        ConfigReader root,
        string source,
        LoopDefinition loop,
        bool isSablefish
    )
    {
        var stock = new StockKeys(isSablefish);
        ConfigReader simulation = root.Table(SimulationKeys.Section);
        int years = simulation.Read(SimulationKeys.YearsOf(loop));
        bool yearsAwaitFit = loop.DerivesYears && stock.Withhold(simulation, SimulationKeys.YearsOf(loop));
        if (!loop.DerivesYears)
            stock.Require(simulation, SimulationKeys.YearsOf(loop));
        int replicates = simulation.Read(SimulationKeys.ReplicatesOf(loop));
        string start = simulation.Read(SimulationKeys.StartOf(loop));
        ConfigReader objectives = root.Table(SimulationKeys.Objectives);
        ISimulationFamily family = loop.Read(simulation, objectives, stock);
        (IReadOnlyList<ProcedureSettings> procedures, IReadOnlyList<ProgramSettings> programs) =
            ProcedureKeys.Read(root, loop, isSablefish);

        ConfigReader tune = simulation.Table(SimulationKeys.Tune);
        string? tuned = TuneKeys.ReadProcedure(tune, [.. procedures.Select(procedure => procedure.Name)]);
        TuningBracket bracket = TuneKeys.ReadBracket(tune, isSablefish);
        DecisionTable? decisions = simulation.Has(SimulationKeys.Decisions)
            ? DecisionKeys.Read(simulation.Table(SimulationKeys.Decisions))
            : null;
        IReadOnlyList<Scenario> scenarios = Scenario.ReadAll(root, simulation.Resolved, keys =>
            loop.Read(keys, objectives, new(isSablefish))
        );

        var resolved = new ConfigTable(new(source))
        {
            Entries = new(root.Resolved.Entries.Where(entry => Sections.Contains(entry.Key))),
        };
        return new(source, loop, family, years, replicates, procedures, tuned, bracket, resolved)
        {
            FromMode = start == "mode",
            Programs = programs,
            Scenarios = scenarios,
            DecisionTable = decisions,
            YearsAwaitFit = yearsAwaitFit || family.TargetAwaitsFit,
            Stock = stock,
        };
    }

    private void Demand(IReadOnlyList<string> keys)
    {
        if (keys.Count > 0)
            throw new InputException(
                Source,
                null,
                $"these keys describe the stock, and their defaults are for sablefish alone. Give your own: {string.Join(", ", keys.Distinct())}."
            );
    }
}
