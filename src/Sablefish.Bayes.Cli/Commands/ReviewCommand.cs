using System.CommandLine;
using Sablefish.Bayes.Reports;
using Sablefish.Bayes.Reports.Sections;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Cli.Commands;

internal static class ReviewCommand
{
    private static readonly Dictionary<string, ReviewStep> Steps = Enum.GetValues<ReviewStep>()
        .ToDictionary(step => step.ToString().ToLowerInvariant());

    public static Command Create(Terminal terminal)
    {
        Command command = new(
            "review",
            "Run all that a review panel needs, and write it up as one document."
        );
        ConfigOptions config = new(command);
        SamplingOptions sampling = new(command);
        Option<string?> reuse = Options.Path(
            "--reuse",
            "DIR",
            "Copy the fits of an earlier run or review that have not changed."
        );
        Option<int?> peels = Options.Integer(
            "--peels",
            1,
            Limits.Years,
            "How many years to peel, in place of the config's retro.first_year."
        );
        Option<NameList?> procedures = Options.Names(
            "--procedures",
            "The procedures to simulate. By default, all that are in no group."
        );
        Option<int?> replicates = Options.Integer(
            "--replicates",
            1,
            Limits.Draws,
            "Projections of each model."
        );
        Option<NameList?> skip = Options.Names(
            "--skip",
            $"Leave out some of: {string.Join(", ", Steps.Keys)}."
        );
        Option<bool> sampleStudies = new("--sample-studies")
        {
            Description = "Sample the peels and cases, which are otherwise fitted at their modes.",
        };
        Option<bool> png = new("--png")
        {
            Description = "Also save each figure as a 300-dpi PNG, with its data as CSV.",
        };
        foreach (Option option in (Option[])[reuse, peels, procedures, replicates, skip, sampleStudies, png])
            command.Add(option);

        command.SetAction(
            async (parsed, cancellation) =>
            {
                RunRequest run = sampling.Request(parsed, config.Request(parsed), "_review");
                ReviewRequest request = new(run.Folder)
                {
                    ModeOnly = run.ModeOnly,
                    SampleStudies = parsed.GetValue(sampleStudies),
                    Peels = parsed.GetValue(peels),
                    Replicates = parsed.GetValue(replicates),
                    Procedures = parsed.GetValue(procedures)?.Names,
                    Reuse = parsed.GetValue(reuse),
                    Skipped = [.. parsed.GetValue(skip)?.Names.Select(StepNamed) ?? []],
                    ForPrint = parsed.GetValue(png),
                };
                Assessment assessment = run.Load();
                terminal.Warn(assessment.Warnings);
                Workers workers = new(run.Threads ?? Environment.ProcessorCount, cancellation);
                FinishedReview review = await ProgressBars.ShowAsync(terminal, observer =>
                    ReviewJob.RunAsync(assessment, request, workers, observer)
                );

                terminal.Warn([.. RunTables.Remarks(review.Run), .. review.Run.Caveats]);
                foreach (Finding finding in review.Findings)
                    terminal.PrintLine($"{finding.Heading}: {finding.Words}");
                if (review.Run.Manifest.Notice is { Length: > 0 } notice)
                    terminal.Say(notice);
                terminal.Say(
                    $"The review is {review.Folder.Report}, and its tables are in {review.Folder.Workbook}."
                );
                return review.Run.Succeeded ? ExitCode.Done : ExitCode.NotConverged;
            }
        );
        return command;
    }

    private static ReviewStep StepNamed(string name) =>
        Steps.TryGetValue(name, out ReviewStep step)
            ? step
            : throw new InputException(
                "--skip",
                null,
                $"there is no step {Spelling.Quote(name)}. {Spelling.Suggest(name, [.. Steps.Keys])}"
            );
}
