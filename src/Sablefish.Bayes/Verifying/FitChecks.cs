using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;
using Sablefish.Bayes.Storage.Runs;
using static System.FormattableString;

namespace Sablefish.Bayes.Verifying;

/// <summary>The checks of one fit. Each says what it found to hold, or throws what does not.</summary>
internal sealed class FitChecks(PublishedFit fit, IStockModel model, FamilyJobs family, Workers workers)
{
    private const int SampledDraws = 200;

    // Not through the checksum, so that changed draws are caught by each check on its own.
    private readonly Lazy<StoredDraws> stored = new(() => ParquetDraws.Read(fit.Folder.Draws));

    public string Checksums()
    {
        string[] files = fit.Record.ModeOnly ? [fit.Folder.Mode] : [.. fit.Folder.Results];
        return
            files.FirstOrDefault(file =>
                !fit.Record.Files.ContainsKey(Path.GetFileName(file)) || !FitFolder.IsIntact(fit.Record, file)
            )
                is { } changed
            ? throw Damage.Of(changed, Damage.RepeatRun)
            : $"{string.Join(", ", files.Select(Path.GetFileName))} as written";
    }

    public string AtMode()
    {
        double[] values = new double[model.Quantities.Count];
        model
            .Target(fit.Name)
            .CreateDerivation()(PointFile.Read(fit.Folder.Mode, model.ParameterNames), values);
        Dictionary<string, double> recomputed = model
            .Quantities.Select(quantity => quantity.Name)
            .Zip(values)
            .ToDictionary();
        double? Stored(string name) =>
            fit.Record.Estimates.FirstOrDefault(each => each.Quantity == name)?.Value;
        foreach (Estimate estimate in fit.Record.Estimates)
        {
            if (StoppedAtOldBound(estimate.Quantity, Stored))
                continue;
            double? value = recomputed.TryGetValue(estimate.Quantity, out double found) ? found : null;
            Agreement.Require(
                fit.Folder.Record,
                null,
                estimate.Quantity,
                estimate.Value,
                value,
                Agreement.OfSolvers
            );
        }
        return Invariant($"{fit.Record.Estimates.Count} quantities recomputed at the mode");
    }

    public string Densities()
    {
        Draws draws = ReadDraws().Draws;
        SamplingTarget target = model.Target(fit.Name);
        (ILogDensity density, DeriveQuantities derive) = (target.CreateDensity(), target.CreateDerivation());
        (double[] gradient, double[] values) = (
            new double[density.Dimension],
            new double[model.Quantities.Count]
        );
        int count = Math.Min(SampledDraws, draws.Count);
        for (int i = 0; i < count; i++)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            int draw = (int)((long)i * draws.Count / count);
            void Require(string column, double value, double tolerance) =>
                Agreement.Require(
                    fit.Folder.Draws,
                    null,
                    Invariant($"{column} of draw {draw + 1}"),
                    draws[column][draw],
                    value,
                    tolerance
                );

            double[] point = draws.Row(draw, model.ParameterNames);
            Require("lp__", density.Evaluate(point, gradient), Agreement.OfSolvers);
            derive(point, values);
            foreach ((Quantity quantity, double value) in model.Quantities.Zip(values))
            {
                if (
                    !StoppedAtOldBound(quantity.Name, name => draws.Contains(name) ? draws[name][draw] : null)
                )
                    Require(quantity.Name, value, Agreement.OfSolvers);
            }
        }
        return Invariant(
            $"log density and {values.Length} quantities recomputed at {count} of {draws.Count} draws"
        );
    }

    public async Task<string> SummariesAsync()
    {
        StoredDraws draws = await workers.Run(ReadDraws);
        Diagnosis diagnosis = await Diagnosis.OfAsync(draws, workers);
        Agreement.Require(fit.Folder.Diagnostics, diagnosis.ToTable());
        Agreement.Require(
            fit.Folder.Record,
            fit.Record.Estimates,
            PosteriorEstimates.Of(model.Quantities, draws.Draws, diagnosis)
        );
        return diagnosis.Verdict.Converged == fit.Record.Converged
            ? Invariant(
                $"diagnostics of {diagnosis.Variables.Count} variables, estimates and verdict recomputed from all draws"
            )
            : throw new InputException(
                fit.Folder.Record,
                null,
                "its verdict on convergence is not that of the draws."
            );
    }

    /// <summary>Today's search goes further, so only the checksum can vouch for such a value.</summary>
    private bool StoppedAtOldBound(string quantity, Func<string, double?> stored) =>
        fit.Record.NumericalCode is null && family.IsOutdated(quantity, stored);

    private StoredDraws ReadDraws() =>
        model
            .ParameterNames.Concat(model.Quantities.Select(quantity => quantity.Name))
            .Append("lp__")
            .FirstOrDefault(column => !stored.Value.Draws.Contains(column))
            is { } missing
            ? throw new InputException(
                fit.Folder.Draws,
                null,
                $"there is no column {Spelling.Quote(missing)}."
            )
            : stored.Value;
}
