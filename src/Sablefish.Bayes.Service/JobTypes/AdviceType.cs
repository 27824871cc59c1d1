using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Service.Jobs;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Service.JobTypes;

/// <summary>The job of <c>sablefish advise</c>, on a run's config and data. What the command prints is kept as a table and a page.</summary>
internal sealed class AdviceType()
    : JobType(
        JobKind.Advice,
        "advice",
        typeof(AdviceSubmission),
        "Work out next year's catch limit by one procedure, from a run's data."
    )
{
    public override bool IsQuick => true;

    public override Task<JobRecord> CheckAsync(JobInputs inputs, CancellationToken cancellation)
    {
        (Assessment assessment, AdviceRequest request) = Plan(inputs);
        ProcedureSettings procedure = assessment.Simulation.Procedure(request.Procedure!);
        // Advice from the data alone takes a moment, so whatever it would refuse is refused now.
        if (procedure.Assessment.RunQuantity is null)
            Give(inputs, assessment, request);
        return Task.FromResult(
            inputs.Job with
            {
                Seed = assessment.Sampler.Seed,
                Notice = assessment.Notice,
                Procedures = [procedure.Name],
            }
        );
    }

    public override Task<JobOutcome> RunAsync(JobInputs inputs, Workplace place)
    {
        (Assessment assessment, AdviceRequest request) = Plan(inputs);
        Advice advice = Give(inputs, assessment, request);
        string[] caveats =
        [
            .. advice
                .Warnings.Append(assessment.Caveat ?? "")
                .Where(text => text.Length > 0)
                .Select(inputs.Text.Of)
                .Distinct(),
        ];
        string answer = Invariant(
            $"By {advice.Procedure}, the catch limit for {advice.Year} is {advice.Tonnes:N0} t."
        );
        List<Part> parts =
        [
            new(
                "limit",
                "The limit",
                Markup.Of(
                    $"{Blocks.Alerts(caveats)}{Blocks.Paragraph(answer)}{Blocks.Tabulate(advice.Steps)}"
                )
            ),
        ];
        (string Name, Table? Table)[] further =
        [
            ("forecast", advice.Forecast),
            ("decisions", advice.Decisions),
            ("priors", advice.Priors),
            ("biomass", advice.Biomass),
        ];
        foreach ((string name, Table? table) in further)
        {
            if (table?.Rows.Count > 0)
                parts.Add(new(name, table.Title, Blocks.Tabulate(name, table)));
        }

        CsvFile.Save(advice.Steps, Path.Combine(inputs.Folder, "advice.csv"));
        string title = Invariant($"Advice for {advice.Year}: {inputs.RecordOf(inputs.Job.RunId!).Title()}");
        new Reports.Html.Page(title, parts) { Notice = assessment.Notice }.Save(
            new RunFolder(inputs.Folder).Report
        );
        bool isOfRun = assessment.Simulation.Procedure(advice.Procedure).Assessment.RunQuantity is not null;
        return Task.FromResult(
            new JobOutcome(!isOfRun || inputs.OpenRun().Converged, advice.Converged, caveats)
        );
    }

    private static (Assessment, AdviceRequest) Plan(JobInputs inputs)
    {
        AdviceSubmission asked = inputs.Job.RequestAs<AdviceSubmission>();
        Assessment assessment = inputs.LoadOfRun(asked.Model is { } model ? [model] : null, "model");
        string procedure = asked.Procedure
            ?? AdviceJob.UsualProcedure(assessment)
            ?? throw RefusalException.Field("procedure", "name one of the config's.");
        var request = new AdviceRequest(procedure)
        {
            PreviousTac = asked.PreviousLimits(),
            Run = inputs.RunFolder,
            RunIsOptional = true,
            OfPastYear = inputs.RecordOf(inputs.Job.RunId!).Run!.LastYear is not null,
        };
        return (assessment, request);
    }

    private static Advice Give(JobInputs inputs, Assessment assessment, AdviceRequest request)
    {
        try
        {
            return AdviceJob.Run(assessment, request);
        }
        catch (NoAdviceException failure)
        {
            throw RefusalException.Field("procedure", inputs.Text.Of(failure.Message));
        }
    }
}
