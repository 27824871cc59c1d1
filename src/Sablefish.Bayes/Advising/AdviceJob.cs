using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>What the command line adds to a config when it asks for advice.</summary>
/// <param name="Procedure">One of the config's. Null is that of its <c>[advice]</c>, or its only one.</param>
internal sealed record AdviceRequest(string? Procedure = null)
{
    /// <summary>Tonnes by region. Null takes the config's, if it has one.</summary>
    public IReadOnlyDictionary<string, double>? PreviousTac { get; init; }

    /// <summary>The folder of the config's fit, for a procedure that starts from one.</summary>
    public string? Run { get; init; }

    /// <summary>Whether a procedure that needs no run may pass over <see cref="Run"/>, and not refuse it.</summary>
    public bool RunIsOptional { get; init; }

    /// <summary>The config's fit, in place of <see cref="Run"/>. It is taken on trust, and a procedure that needs none passes over it.</summary>
    public FinishedRun? Fitted { get; init; }

    /// <summary>Whether the data were cut short on purpose, to see the advice of an earlier year.</summary>
    public bool OfPastYear { get; init; }

    /// <summary>Runs a procedure that is another program. Without it that is refused.</summary>
    public ProgramHost? Programs { get; init; }
}

/// <summary>The <c>advise</c> job. It makes sure that a config has one set of data for the procedure, and that they are the newest.</summary>
internal static class AdviceJob
{
    public static Advice Run(Assessment assessment, AdviceRequest request)
    {
        request = request with
        {
            Procedure = request.Procedure ?? UsualProcedure(assessment) ?? throw NoProcedure(assessment),
        };
        try
        {
            return Give(assessment, request.Procedure, request);
        }
        catch (InvalidModelException error)
        {
            throw new InputException(
                assessment.Source,
                null,
                $"procedure {Spelling.Quote(request.Procedure)}: {error.Message}"
            );
        }
    }

    /// <summary>That of the config's <c>[advice]</c>, or its only one. Null if it has neither.</summary>
    public static string? UsualProcedure(Assessment assessment) =>
        assessment.Advice.Procedure ?? (assessment.Simulation.ProcedureNames is [var only] ? only : null);

    private static InputException NoProcedure(Assessment assessment) =>
        new(
            assessment.Source,
            null,
            assessment.Simulation.ProcedureNames is [_, ..] names
                ? $"name a procedure with --procedure: {string.Join(", ", names)}."
                : "the config has no [procedures] to give advice by."
        );

    private static Advice Give(Assessment assessment, string name, AdviceRequest request)
    {
        SimulationConfig config = assessment.Simulation;
        FamilyJobs jobs = JobsByFamily.Of(assessment.Family);
        ProcedureData DataOf(ConfiguredModel model)
        {
            ProcedureData own = config.Family.History(model).WithRoomFor(0);
            double[]? previous = request.PreviousTac is { } given
                ? PreviousTac.ByRegion(given, own)
                : assessment.Advice.PreviousLimits(own) ?? jobs.PreviousLimits(assessment, model);
            if (previous is not null)
                own.SetPreviousLimits(previous);
            return own;
        }

        ProcedureData data = DataOf(assessment.Models[0]);
        void RefuseOtherData(Func<ProcedureData, bool> serves)
        {
            foreach (ConfiguredModel model in assessment.Models.Skip(1))
            {
                ProcedureData other = DataOf(model);
                if (other.LastYear != data.LastYear || !serves(other))
                    throw new InputException(
                        assessment.Source,
                        null,
                        $"{Spelling.Quote(assessment.Models[0].Name)} and {Spelling.Quote(model.Name)} give the procedure different data, "
                            + "and so different limits. Say whose data it is to use with --models NAME."
                    );
            }
        }

        if (config.Program(name) is { } program)
        {
            OpenRun(assessment, request, quantity: null);
            Func<IProcedure> start = ProgramHost.Procedure(request.Programs, program, config.Source);
            RefuseLaterSurvey(assessment, request, data.IndexNames);
            RefuseOtherData(data.HasSameSeries);
            return Advice.OfProgram(program.Name, start(), data);
        }

        ProcedureSettings settings = new RefitModels(assessment, config).Give(config.Procedure(name));
        FinishedRun? run = OpenRun(assessment, request, settings.Assessment.RunQuantity);
        if (run is not null)
            settings = RunEstimates.Give(settings, run);
        if (settings.Assessment is PosteriorAssessment)
        {
            Advice.Require(config, settings, data);
            RefuseLaterSurvey(assessment, request, data.IndexNames);
            PosteriorAdvice ofDraws = new(settings, assessment.Advice.Forecast, data);
            return WithCaveats(
                ofDraws.Give(PosteriorAdvice.ModelsOf(assessment, run!), run!.Manifest.Seed),
                run
            );
        }

        Advice advice = Advice.Give(config, settings, data);
        double[] limits = Advice.Apply(settings, data).Limits;
        RefuseLaterSurvey(assessment, request, settings.Assessment.IndicesUsed(data));
        RefuseOtherData(other =>
            settings.FaultWith(other) is null && Advice.Apply(settings, other).Limits.SequenceEqual(limits)
        );
        return run is null
            ? advice
            : jobs.SetBeside(WithCaveats(advice, run), run, settings.Assessment.RunEstimate);
    }

    private static Advice WithCaveats(Advice advice, FinishedRun run) =>
        advice with
        {
            Warnings = [.. advice.Warnings, .. run.Caveats],
            Converged = run.Succeeded,
        };

    /// <summary>Null for a procedure that takes no quantity from a run.</summary>
    private static FinishedRun? OpenRun(Assessment assessment, AdviceRequest request, string? quantity)
    {
        string name = Spelling.Quote(request.Procedure!);
        if (quantity is null)
            return request.Run is null || request.RunIsOptional
                ? null
                : throw new InputException("--run", null, $"{name} needs only the data, and takes no run.");
        if (request.Fitted is not null)
            return request.Fitted;
        return request.Run is { } path
            ? RunEstimates.OpenFitOf(assessment, path)
            : throw new InputException(
                assessment.Source,
                null,
                $"{name} starts from a fit: `sablefish run` gives its {quantity}. Then name the run's folder with --run."
            );
    }

    // A model's last_year lets it be fitted without the newest survey. Advice must not pass over that survey too.
    private static void RefuseLaterSurvey(
        Assessment assessment,
        AdviceRequest request,
        IReadOnlyList<string> indices
    )
    {
        ConfiguredModel model = assessment.Models[0];
        int last = model.Model.LastYear;
        FisheryData all = model.Data;
        if (request.OfPastYear || all.Catches.Any(row => row.Year > last))
            return;
        foreach (
            IndexRecord later in all.Indices.Where(row => row.Year > last && indices.Contains(row.Fleet))
        )
            throw new InputException(
                assessment.Source,
                null,
                Invariant(
                    $"the index of {Spelling.Quote(later.Fleet)} for {later.Year}, {later.Value}, is later than the catch, "
                )
                    + Invariant(
                        $"which ends in {last}. For the limit of {later.Year + 1}, add the catch that is expected "
                    )
                    + Invariant(
                        $"up to {later.Year} and remove last_year. For that of {last + 1}, without this value, give --last-year {last}."
                    )
            );
    }
}
