using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Reports.Review;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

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
        if (procedure.Assessment is PosteriorAssessment posterior)
            return procedure with { Assessment = WithLatestBiomass(posterior, members, Fault) };
        IEnumerable<Estimate> estimates = members is [var only]
            ? only.Record.Estimates
            : run.Ensemble.Mixture;
        if (estimates.FirstOrDefault(estimate => estimate.Quantity == quantity) is not { Value: > 0 } found)
            throw Fault("it has no one positive value of that. Fit one model, or sample them all");
        return procedure with { Assessment = procedure.Assessment with { RunEstimate = found.Value } };
    }

    /// <summary>The models' spawning biomass in the latest year that they all have: the mean of its logarithm, and the sd of that.</summary>
    private static PosteriorAssessment WithLatestBiomass(
        PosteriorAssessment assessment,
        PublishedFit[] members,
        Func<string, InputException> fault
    )
    {
        Estimate? In(PublishedFit fit, int year)
        {
            string name = Invariant($"{assessment.RunQuantity}_{year}");
            return fit.Record.Estimates.FirstOrDefault(estimate => estimate.Quantity == name);
        }

        int latest = Limits.LatestYear;
        while (latest > Limits.EarliestYear && members.Any(fit => In(fit, latest) is null))
            latest--;
        (double Weight, Estimate Biomass)[] models =
        [
            .. members.Select(fit =>
                (members.Length == 1 ? 1 : fit.Weight, In(fit, latest) ?? throw fault("it has none"))
            ),
        ];
        double mean = models.Sum(model => model.Weight * Math.Log(model.Biomass.Value));
        double Variance(Estimate biomass) =>
            Math.Log(1 + Math.Pow((biomass.Sd ?? double.NaN) / biomass.Value, 2))
            + Math.Pow(Math.Log(biomass.Value) - mean, 2);
        double sd = Math.Sqrt(models.Sum(model => model.Weight * Variance(model.Biomass)));
        if (assessment.ErrorSd is null && !double.IsFinite(sd))
            throw fault("that has no standard error. State error_sd");
        return assessment with { RunYear = latest, RunEstimate = Math.Exp(mean), RunLogSd = sd };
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
