using Sablefish.Bayes.Advising;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Service.Jobs;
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
        (Assessment assessment, Advice advice) = Give(inputs);
        return Task.FromResult(
            inputs.Job with
            {
                Seed = assessment.Sampler.Seed,
                Notice = assessment.Notice,
                Procedures = [advice.Procedure],
            }
        );
    }

    public override Task<Finding> RunAsync(JobInputs inputs, Workplace place)
    {
        (Assessment assessment, Advice advice) = Give(inputs);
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
        foreach (
            (string name, Table table) in ((string, Table)[])
                [("priors", advice.Priors), ("biomass", advice.Biomass)]
        )
        {
            if (table.Rows.Count > 0)
                parts.Add(new(name, table.Title, Blocks.Tabulate(name, table)));
        }

        CsvFile.Save(advice.Steps, Path.Combine(inputs.Folder, "advice.csv"));
        string title = Invariant($"Advice for {advice.Year}: {inputs.RecordOf(inputs.Job.RunId!).Title()}");
        new Reports.Html.Page(title, parts) { Notice = assessment.Notice }.Save(
            new RunFolder(inputs.Folder).Report
        );
        return Task.FromResult(new Finding(advice.Converged, advice.Converged, caveats));
    }

    private static (Assessment, Advice) Give(JobInputs inputs)
    {
        AdviceSubmission asked = inputs.Job.RequestAs<AdviceSubmission>();
        string procedure = asked.Procedure
            ?? throw RefusalException.Field("procedure", "name one of the config's.");
        Assessment assessment = inputs.LoadOfRun(asked.Model is { } model ? [model] : null, "model");
        bool startsFromFit = assessment.Simulation.Procedure(procedure).Assessment.RunQuantity is not null;
        var request = new AdviceRequest(procedure)
        {
            PreviousTac = asked.PreviousLimits(),
            Run = startsFromFit ? inputs.RunFolder : null,
            OfPastYear = inputs.RecordOf(inputs.Job.RunId!).Run!.LastYear is not null,
        };
        try
        {
            return (assessment, AdviceJob.Run(assessment, request));
        }
        catch (NoAdviceException failure)
        {
            throw RefusalException.Field("procedure", inputs.Text.Of(failure.Message));
        }
    }
}
