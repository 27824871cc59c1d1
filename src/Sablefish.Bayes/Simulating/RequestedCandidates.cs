using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Simulating;

/// <summary>What a request puts to the test: procedures of every kind, or the constant catches of a decision table.</summary>
internal static class RequestedCandidates
{
    public static DecisionTable DecisionTableOf(SimulationConfig config, SimulationRequest request)
    {
        if (request.Tune || request.Procedures is not null || request.PreviousTacs is not null)
            throw new InputException(
                "--decision-table",
                null,
                "it projects constant catches, so it takes neither --tune nor --procedures, nor --previous-tac."
            );
        return config.DecisionTable
            ?? throw new InputException(
                config.Source,
                null,
                "there is no simulation.decision_table.catches_t. Write it in a file, and give that with --config."
            );
    }

    public static Candidate[] ProceduresOf(SimulationConfig config, SimulationRequest request)
    {
        IEnumerable<string> names = request.Procedures
            ?? (request.Tune && config.Tuned is { } tuned ? [tuned] : config.Usual);
        Candidate[] candidates =
        [
            .. names
                .SelectMany(config.Members)
                .Distinct(StringComparer.OrdinalIgnoreCase)
                .Select(name => CandidateNamed(name, config, request.Programs)),
            .. request.OwnProcedures?.Select(own => new Candidate(own.Key, _ => own.Value())) ?? [],
        ];
        if (candidates.Length == 0)
            throw new InputException(
                config.Source,
                null,
                "there are no [procedures] to simulate. Write some in a file, and give it with --config."
            );
        if (request.Tune && candidates.Length > 1)
            throw new InputException("--tune", null, "it tunes one procedure. Name that with --procedures.");
        if (request.Tune && candidates[0].Settings is not { HasMaxRate: true })
            throw new InputException(
                "--tune",
                null,
                $"it searches over a rule's max_rate, and {Spelling.Quote(candidates[0].Name)} has none."
            );
        return
            candidates
                .CountBy(candidate => candidate.Name, StringComparer.OrdinalIgnoreCase)
                .FirstOrDefault(name => name.Value > 1)
                .Key
                is { } twice
            ? throw new InputException(
                config.Source,
                null,
                $"there is already a procedure named {Spelling.Quote(twice)}."
            )
            : candidates;
    }

    /// <summary>Throws unless the projection would put each procedure to a test.</summary>
    public static void Check(
        SimulationConfig config,
        IEnumerable<ProcedureSettings> procedures,
        IOperatingModel model
    )
    {
        ProcedureData data = model.History.WithRoomFor(0);
        foreach (ProcedureSettings procedure in procedures)
            Check(config, procedure, model, data);
    }

    private static void Check(
        SimulationConfig config,
        ProcedureSettings procedure,
        IOperatingModel model,
        ProcedureData data
    )
    {
        config.Check(procedure, data);
        InputException Fault(string cause) =>
            new(config.Source, null, $"procedure {Spelling.Quote(procedure.Name)}: {cause}");

        IReadOnlyList<string> followed = procedure.Assessment.IndicesUsed(data);
        string[] projected = [.. data.IndexNames.Where(name => model.SeriesNames.Contains($"index_{name}"))];
        if (followed.Count > 0 && projected.Length > 0 && !followed.Intersect(projected).Any())
            throw Fault(
                $"it follows {string.Join(", ", followed)}, but only {string.Join(", ", projected)} goes on in the projection, "
                    + "so it would never see a new value. Name its index among the surveys of [simulation]."
            );

        if (
            procedure.Assessment is RefitSettings { Model: { } refit }
            && refit.FaultWith((AgeStructuredOperatingModel)model) is { } unreadable
        )
            throw Fault(unreadable);

        // Keeping the last limit stands in for a rare failure. It is no test of an assessment that cannot fit the real data.
        if (
            procedure.Assessment.Basis == AssessmentBasis.Fit
            && Advice.Apply(procedure, data).Procedure.Fit.Status == FitStatus.Failed
        )
            throw Fault(
                "its assessment does not converge on the real data, so it has no first limit. Check its priors and the data."
            );
    }

    /// <summary>How the limits on change begin when no limit is in force.</summary>
    public static IEnumerable<string> NotesOnStart(IEnumerable<Candidate> candidates, TrajectoryLayout layout)
    {
        int first = layout.FirstYear + layout.SettledYears;
        ChangeLimit[] stages = [.. candidates.SelectMany(candidate => candidate.Settings?.Limits ?? [])];
        string start = FormattableString.Invariant($"With no {PreviousTac.Option}, the limit of {first}");
        if (stages.Any(stage => stage is MinRise))
            yield return $"{start} takes a rise of any size.";
        if (stages.Any(stage => stage is MaxChange or Smoothing or SlowUpFastDown))
            yield return FormattableString.Invariant($"{start} changes from the landings of {first - 1}.");
    }

    private static Candidate CandidateNamed(string name, SimulationConfig config, ProgramHost? host)
    {
        if (config.Program(name) is not { } program)
            return Candidate.Of(config.Procedure(name));
        Func<IProcedure> start = ProgramHost.Procedure(host, program, config.Source);
        return new(program.Name, _ => start());
    }
}
