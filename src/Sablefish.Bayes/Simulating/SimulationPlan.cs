using System.Globalization;
using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Simulating;

/// <summary>A simulation's inputs, read and checked. Any process that is given the same request makes the same plan.</summary>
internal sealed record SimulationPlan(
    FinishedRun Run,
    SimulationConfig Config,
    SimulationFolder Folder,
    SimulationManifest Manifest,
    IReadOnlyList<ConditionedModel> Models,
    IReadOnlyList<Candidate> Candidates,
    TrajectoryLayout Layout,
    Scorecard Scorecard
)
{
    /// <summary>Small enough that an interruption loses little, and large enough that a block's file costs nothing beside its fits.</summary>
    private const int BlockSize = 20;

    /// <summary>Tells apart the blocks of the trials of a tuning, which share a folder.</summary>
    public string Trial { get; init; } = "";

    /// <summary>Null unless a procedure fits an age-structured model.</summary>
    public RefitErrors? RefitErrors { get; private init; }

    public int Replicates => Manifest.Replicates;

    /// <summary>By model, and then by replicate. They are independent, and can run in any order or place.</summary>
    public IReadOnlyList<BlockUnit> Units =>
        [
            .. Enumerable
                .Range(0, Models.Count)
                .SelectMany(
                    _ => Enumerable.Range(0, Replicates).Chunk(BlockSize),
                    (model, block) => new BlockUnit(this, model, block[0], block.Length)
                ),
        ];

    public JobFolder Job => new(Folder.Root, Units, Trial);

    public static Task<SimulationPlan> MakeAsync(
        SimulationRequest request,
        Workers workers,
        Action<string> warn
    ) =>
        MakeAsync(request, workers, (config, assessment) =>
            request.Config is { } other ? config.Override(other, assessment, warn) : config
        );

    /// <summary>The plan of a prepared folder, for a process that has nothing else.</summary>
    public static async Task<SimulationPlan> OpenAsync(SimulationFolder folder, string trial, Workers workers)
    {
        SimulationManifest manifest = folder.ReadManifest()!;
        var request = new SimulationRequest(Path.GetFullPath(Path.Combine(folder.Root, manifest.Run)))
        {
            Folder = folder.Root,
            Procedures = manifest.DecisionTable ? null : manifest.Procedures,
            Scenarios = manifest.Scenarios,
            DecisionTable = manifest.DecisionTable,
            Replicates = manifest.Replicates,
            Seed = manifest.Seed,
            PreviousTacByRegion = manifest.PreviousTacT,
            Tune = trial.Length > 0,
            AllowUnconverged = !manifest.Converged,
        };
        SimulationPlan plan = await MakeAsync(request, workers, (_, assessment) =>
            SimulationConfig.ReadSaved(folder.Settings, assessment)
        );
        return request.Tune ? plan.AtRate(double.Parse(trial, CultureInfo.InvariantCulture)) : plan;
    }

    private static async Task<SimulationPlan> MakeAsync(
        SimulationRequest request,
        Workers workers,
        Func<SimulationConfig, Assessment, SimulationConfig> settle
    )
    {
        FinishedRun run = SimulatedFits.Open(request.Run);
        Assessment assessment = run.Folder.LoadInputs();
        SimulationConfig config = settle(assessment.Simulation, assessment);
        (IReadOnlyList<PublishedFit> fits, IReadOnlyList<string> notes) = SimulatedFits.Of(run);

        // Cases can be compared only if all start alike.
        bool ofCases = run.Manifest.Study is not null;
        if (ofCases && fits.Any(fit => fit.Record.ModeOnly))
            config = config with { FromMode = true };
        bool converged = CheckRun(run with { Fits = fits }, request, config.FromMode);
        ConfiguredModel[] fitted =
        [
            .. fits.Select(fit => FittedModel.Require(run, fit, assessment.Model(fit.Name))),
        ];
        config = config.Derive(
            fits.Zip(fitted, (fit, model) =>
                new FittedMode(model, fit.Weight, fit.ReadMode(model.Model.ParameterNames))
            )
        );
        IReadOnlyList<Scenario> scenarios = config.Choose(request.Scenarios);
        DecisionTable? decisions = request.DecisionTable
            ? RequestedCandidates.DecisionTableOf(config, request)
            : null;
        (int replicates, long seed) = (
            request.Replicates ?? config.Replicates,
            request.Seed ?? run.Manifest.Seed
        );
        ArgumentOutOfRangeException.ThrowIfLessThan(replicates, 1, nameof(request.Replicates));
        if (!config.FromMode)
            RequireDraws(run, fits, replicates);
        Candidate[] candidates = decisions?.Candidates() ?? RequestedCandidates.ProceduresOf(config, request);
        RefitModels refits = new(assessment, config);
        candidates = Array.ConvertAll(candidates, candidate =>
            candidate.Settings is { } procedure
                ? Candidate.Of(refits.Give(RunEstimates.Give(procedure, run with { Fits = fits })))
                : candidate
        );
        ProcedureSettings[] builtIn =
        [
            .. candidates.Select(candidate => candidate.Settings).OfType<ProcedureSettings>(),
        ];
        config.DemandStockKeys(builtIn);

        double[]? previous = request.PreviousTacs is { } given
            ? PreviousTac.ByRegion(given, config.Family.History(fitted[0]))
            : JobsByFamily.Of(assessment.Family).PreviousLimits(assessment, fitted[0]);
        ConditionedModel[] models = await workers.Map(fitted.Length, m => new ConditionedModel(
            fits[m],
            fitted[m].Model.ParameterNames,
            config.Family.OperatingModel(fitted[m], config.Years),
            config.Years,
            replicates,
            seed,
            config.FromMode
        )
        {
            Reference = ofCases && m > 0 ? fits[0].Name : null,
            PreviousLimits = previous,
        });
        models =
        [
            .. models,
            .. scenarios.Select(scenario => Condition(scenario, models, fitted, config.Years)),
        ];
        TrajectoryLayout layout = SharedLayout(models, config);
        if (decisions?.Years[^1] >= layout.Years - layout.SettledYears)
        {
            throw new InputException(
                config.Source,
                null,
                FormattableString.Invariant(
                    $"simulation.decision_table.after_years must be under the {layout.Years - layout.SettledYears} years that have a limit."
                )
            );
        }
        foreach (ConditionedModel model in models)
            RequestedCandidates.Check(config, builtIn, model.Model);

        SimulationFolder folder = request.Folder is { } path
            ? new(path)
            : SimulationFolder.Of(run.Folder, request.Kind);
        var manifest = new SimulationManifest
        {
            NumericalCode = NumericalCode.OfSimulations,
            Hash = Provenance.Hash(
                NumericalCode.OfSimulations,
                run.Manifest.Hash,
                fits.Select(fit =>
                    fit.Record.Files[Path.GetFileName(config.FromMode ? fit.Folder.Mode : fit.Folder.Draws)]
                ),
                TomlWriting.Inline(config.Resolved),
                candidates.Select(candidate => candidate.Name),
                replicates,
                seed,
                previous,
                request.Kind,
                scenarios.Select(scenario => scenario.Name),
                candidates
                    .Select(candidate => config.Program(candidate.Name))
                    .OfType<ProgramSettings>()
                    .SelectMany(ProgramHost.FileHashes),
                builtIn.Select(procedure => (procedure.Assessment as RefitSettings)?.Model!.Hash),
                request.OwnProcedures?.Count > 0 ? Guid.NewGuid() : null
            ),
            Run = Path.GetRelativePath(folder.Root, run.Folder.Root)
                .Replace(Path.DirectorySeparatorChar, '/'),
            Procedures = [.. candidates.Select(candidate => candidate.Name)],
            Scenarios = [.. scenarios.Select(scenario => scenario.Name)],
            DecisionTable = decisions is not null,
            PreviousTacT = request.PreviousTacs,
            Notes =
            [
                .. notes,
                .. previous is null ? RequestedCandidates.NotesOnStart(candidates, layout) : [],
            ],
            RunHash = run.Manifest.Hash,
            Converged = converged,
            FromMode = config.FromMode,
            Notice = run.Manifest.Notice,
            Caveat = run.Manifest.Caveat,
            Seed = seed,
            Replicates = replicates,
            FirstYear = layout.FirstYear,
            LastYear = layout.LastYear,
            Models =
            [
                .. models.Select(model => new SimulatedModel(model.Fit.Name, model.Fit.Weight)
                {
                    Reference = model.Reference,
                    Label = model.Fit.Member.Label,
                }),
            ],
            Timings = new(DateTimeOffset.UtcNow),
        };
        RefitErrors? errors = builtIn.Any(procedure => procedure.Assessment is RefitSettings)
            ? new(layout)
            : null;
        Scorecard scorecard = config
            .Family.Scorecard(layout, models[0].Model.History)
            .With(Counts.OfFits(layout))
            .With(decisions?.Statistics(layout) ?? []);
        scorecard = errors?.AddTo(scorecard) ?? scorecard;
        if (request.Tune && scorecard.Objectives.Count == 0)
            throw new InputException(
                "--tune",
                null,
                $"the {assessment.Family.Name} family has no objectives to meet, so nothing can be tuned."
            );
        return new(run, config, folder, manifest, models, candidates, layout, scorecard)
        {
            RefitErrors = errors,
        };
    }

    /// <summary>The plan of one trial of a tuning: its procedure at this harvest rate, under a name that says it has changed.</summary>
    public SimulationPlan AtRate(double rate) =>
        this with
        {
            Candidates =
            [
                Candidate.Of(
                    Candidates[0].Settings!.WithMaxRate(rate) with
                    {
                        Name = $"{Candidates[0].Name}-tuned",
                    }
                ),
            ],
            Trial = rate.ToString(CultureInfo.InvariantCulture),
        };

    // Returns whether the points that the replicates start from can be trusted.
    private static bool CheckRun(FinishedRun run, SimulationRequest request, bool fromMode)
    {
        if (!fromMode && run.Fits.FirstOrDefault(fit => fit.Record.ModeOnly) is { } modeOnly)
        {
            throw new InputException(
                request.Run,
                null,
                $"{Spelling.Quote(modeOnly.Name)} was fitted at the mode only, and a simulation needs posterior draws, "
                    + "unless simulation.start is \"mode\"."
            );
        }
        bool converged = fromMode ? run.Fits.All(fit => fit.Record.ModeFound) : run.Converged;
        string fault = fromMode
            ? "this run found no proper mode to start from"
            : "this run did not converge, so its draws cannot be trusted";
        return converged || request.AllowUnconverged
            ? converged
            : throw new InputException(
                request.Run,
                null,
                $"{fault}. To simulate all the same, add --allow-unconverged."
            );
    }

    // Each replicate has a draw of its own.
    private static void RequireDraws(FinishedRun run, IReadOnlyList<PublishedFit> fits, int replicates)
    {
        PublishedFit smallest = fits.MinBy(fit => fit.Record.Verdict!.Iterations)!;
        int chains = smallest.Record.Verdict!.Chains;
        int draws = chains * smallest.Record.Verdict.Iterations;
        if (replicates <= draws)
            return;

        int each = (replicates + chains - 1) / chains;
        string remedy = run.Manifest.Study is null
            ? FormattableString.Invariant(
                $"extend the run: sablefish run \"{run.Folder.Config}\" --out \"{run.Folder.Root}\" --min-draws {each}"
            )
            : FormattableString.Invariant($"fit the cases again with --draws {each}.");
        throw new InputException(
            smallest.Folder.Draws,
            null,
            FormattableString.Invariant(
                $"{replicates} replicates need as many draws, and {Spelling.Quote(smallest.Name)} has {draws}, so it needs {replicates - draws} more. "
            ) + $"Ask for fewer, or {remedy}"
        );
    }

    private static ConditionedModel Condition(
        Scenario scenario,
        ConditionedModel[] models,
        ConfiguredModel[] fitted,
        int years
    )
    {
        int Find(string name) =>
            Array.FindIndex(fitted, model => model.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        string subject = $"scenario {Spelling.Quote(scenario.Name)}";
        if (
            Find(scenario.Name) >= 0
            || scenario.Name.Equals(ProcedureScores.Composite, StringComparison.OrdinalIgnoreCase)
        )
            throw scenario.Origin.Error($"{subject} has the name of a model. Give it another.");
        string from = scenario.From ?? models.MaxBy(model => model.Fit.Weight)!.Fit.Name;
        return Find(from) is >= 0 and int m
            ? new(models[m], scenario, scenario.Family.OperatingModel(fitted[m], years))
            : throw scenario.Origin.Error(
                $"{subject}: the run has no model {Spelling.Quote(from)}. {Spelling.Suggest(from, [.. fitted.Select(model => model.Name)])}"
            );
    }

    private static TrajectoryLayout SharedLayout(ConditionedModel[] models, SimulationConfig config)
    {
        TrajectoryLayout layout = ClosedLoop.LayoutOf(models[0].Model, config.Years);
        foreach (ConditionedModel model in models)
        {
            TrajectoryLayout own = ClosedLoop.LayoutOf(model.Model, config.Years);
            if (own.FirstYear == layout.FirstYear && own.Series.SequenceEqual(layout.Series))
                continue;
            throw new InputException(
                config.Source,
                null,
                $"{Spelling.Quote(model.Fit.Name)} and {Spelling.Quote(models[0].Fit.Name)} differ in their last year, fleets or surveys, "
                    + "so they cannot be simulated together."
            );
        }
        return layout;
    }
}
