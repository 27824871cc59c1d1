using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Advising;

/// <summary>Serves the procedures whose first estimate is that of a fitted run.</summary>
internal static class RunEstimates
{
    /// <summary>The procedure with its estimate: that of the run's one model, or of the mixture of its ensemble.</summary>
    public static ProcedureSettings Give(ProcedureSettings procedure, FinishedRun run)
    {
        if (procedure.Assessment.RunQuantity is not { } quantity)
            return procedure;
        InputException Fault(string cause) =>
            new(
                run.Folder.Root,
                null,
                $"{Spelling.Quote(procedure.Name)} starts from this run's {quantity}, but {cause}."
            );

        PublishedFit[] members =
            run.Fits.Count == 1 ? [run.Fits[0]] : [.. run.Fits.Where(fit => fit.Weight > 0)];
        if (members.FirstOrDefault(fit => fit.Record is { ModeOnly: true, ModeFound: false }) is { } stalled)
            throw Fault($"no mode of {Spelling.Quote(stalled.Name)} was found");
        IEnumerable<Estimate> estimates = members is [var only]
            ? only.Record.Estimates
            : run.Ensemble.Mixture;
        if (estimates.FirstOrDefault(estimate => estimate.Quantity == quantity) is not { Value: > 0 } found)
            throw Fault("it has no one positive value of that. Fit one model, or sample them all");
        return procedure with { Assessment = procedure.Assessment with { RunEstimate = found.Value } };
    }

    /// <summary>Opens a run, which must be the fit of a config's models to its data as they are now.</summary>
    public static FinishedRun OpenFitOf(Assessment assessment, string path)
    {
        FinishedRun run = FinishedRun.Open(path);
        Assessment kept = ChangesSinceRun.Load(path, assessment);
        InputException Stale(string cause) =>
            new(
                path,
                null,
                $"this run is not the fit of {assessment.Source}: {cause}. Fit that with `sablefish run`."
            );

        string[] fitted = [.. run.Fits.Select(fit => fit.Name)];
        if (!fitted.ToHashSet().SetEquals(assessment.Models.Select(model => model.Name)))
            throw Stale($"its models are {string.Join(", ", fitted)}");
        foreach (PublishedFit fit in run.Fits)
        {
            ConfiguredModel then = FittedModel.Require(run, fit, kept.Model(fit.Name));
            ConfiguredModel now = assessment.Models.First(model => model.Name == fit.Name);
            if (then.DataHash != now.DataHash)
                throw Stale($"the data of {Spelling.Quote(fit.Name)} differ");
            ConfigTable[] settings = [then.Definition.Table, now.Definition.Table];
            if (ConfigHash.Of(settings[0]) != ConfigHash.Of(settings[1]))
            {
                IEnumerable<string> keys = Differences
                    .OfTables(settings)
                    .Select(difference => difference.Key);
                throw Stale($"{Spelling.Quote(fit.Name)} differs in {string.Join(", ", keys)}");
            }
            if (run.Fits.Count > 1 && Math.Abs(fit.Weight - now.Weight) > 1e-9)
                throw Stale($"the weight of {Spelling.Quote(fit.Name)} differs");
        }
        return run;
    }
}
