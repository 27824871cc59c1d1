using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Programs;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>What the command line adds to a config when it asks for advice.</summary>
/// <param name="Procedure">One of the config's.</param>
internal sealed record AdviceRequest(string Procedure)
{
    /// <summary>Tonnes by region. Null takes the config's, if it has one.</summary>
    public IReadOnlyDictionary<string, double>? PreviousTac { get; init; }

    /// <summary>The folder of the config's fit, for a procedure that starts from one.</summary>
    public string? Run { get; init; }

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

        if (config.Program(request.Procedure) is { } program)
        {
            OpenRun(assessment, request, quantity: null);
            Func<IProcedure> start = ProgramHost.Procedure(request.Programs, program, config.Source);
            RefuseLaterSurvey(assessment, request, data.IndexNames);
            RefuseOtherData(data.HasSameSeries);
            return Advice.OfProgram(program.Name, start(), data);
        }

        ProcedureSettings settings = config.Procedure(request.Procedure);
        FinishedRun? run = OpenRun(assessment, request, settings.Assessment.RunQuantity);
        if (run is not null)
            settings = RunEstimates.Give(settings, run);
        Advice advice = Advice.Give(config, settings, data);
        double[] limits = Advice.Apply(settings, data).Limits;
        RefuseLaterSurvey(assessment, request, settings.Assessment.IndicesUsed(data));
        RefuseOtherData(other =>
            settings.FaultWith(other) is null && Advice.Apply(settings, other).Limits.SequenceEqual(limits)
        );
        if (run is null)
            return advice;
        advice = advice with { Warnings = [.. advice.Warnings, .. run.Caveats], Converged = run.Succeeded };
        return jobs.SetBeside(advice, run, settings.Assessment.RunEstimate);
    }

    /// <summary>Null for a procedure that takes no quantity from a run.</summary>
    private static FinishedRun? OpenRun(Assessment assessment, AdviceRequest request, string? quantity)
    {
        string name = Spelling.Quote(request.Procedure);
        if (quantity is null)
            return request.Run is null
                ? null
                : throw new InputException("--run", null, $"{name} needs only the data, and takes no run.");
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
