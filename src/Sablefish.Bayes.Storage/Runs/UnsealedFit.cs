using System.Collections.Concurrent;
using System.Text.Json;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>A <c>fit.json</c> of format 1 has no checksum. It is held to the fit's other files, which have, so far as they are whole.</summary>
internal sealed class UnsealedFit(PublishedFit fit)
{
    // By the hash of the record. Reading the draws is slow, and the service opens a run for many a request.
    private static readonly ConcurrentDictionary<string, bool> Passed = [];

    /// <summary>Throws at the first number that the other files contradict.</summary>
    public void Check()
    {
        string contents = Provenance.HashOfFile(fit.Folder.Record);
        if (!Passed.ContainsKey(contents))
            CheckAgainstOthers();
        Passed[contents] = true;
    }

    private void CheckAgainstOthers()
    {
        if (fit.Record.Verdict is not { } verdict)
        {
            if (IsWhole(fit.Folder.Mode))
                CheckAgainstMode();
            return;
        }
        if (IsWhole(fit.Folder.Diagnostics))
            CheckAgainstDiagnostics(verdict);
        if (IsWhole(fit.Folder.Draws))
            CheckAgainstDraws(verdict);
    }

    private bool IsWhole(string file) => File.Exists(file) && FitFolder.IsIntact(fit.Record, file);

    private void CheckAgainstMode()
    {
        using JsonDocument mode = JsonFile.Parse(fit.Folder.Mode);
        bool found = mode.RootElement.GetProperty("mode_found").GetBoolean();
        Require("mode_found", fit.Record.ModeFound ? 1 : 0, found ? 1 : 0);
        JsonElement quantities = mode.RootElement.GetProperty("quantities");
        foreach (Estimate estimate in fit.Record.Estimates)
        {
            if (!quantities.TryGetProperty(estimate.Quantity, out JsonElement stored))
                throw Unknown(estimate.Quantity);
            if (stored.GetProperty("value") is { ValueKind: JsonValueKind.Number } value)
                Require(estimate.Quantity, estimate.Value, value.GetDouble());
            if (stored.GetProperty("sd") is { ValueKind: JsonValueKind.Number } sd)
                Require($"the sd of {estimate.Quantity}", estimate.Sd, sd.GetDouble());
        }
    }

    private void CheckAgainstDiagnostics(Verdict verdict)
    {
        Dictionary<string, Func<string, double>> rows = fit.ReadDiagnostics().ToDictionary();
        foreach (Estimate estimate in fit.Record.Estimates)
        {
            Func<string, double> row = rows.GetValueOrDefault(estimate.Quantity)
                ?? throw Unknown(estimate.Quantity);
            bool isShare = estimate.Kind == QuantityKind.Probability;
            Require(estimate.Quantity, estimate.Value, row(isShare ? "mean" : "q50"));
            if (isShare)
                continue;
            Require($"the sd of {estimate.Quantity}", estimate.Sd, row("sd"));
            Require($"the mcse of {estimate.Quantity}", estimate.Mcse, row("sd") == 0 ? 0 : row("mcse_q50"));
        }

        void RequireWorst(string column, Worst worst)
        {
            if (worst.Name is { } name && rows.TryGetValue(name, out Func<string, double>? row))
                Require($"the worst {column}", worst.Value, row(column));
        }
        RequireWorst("rhat", verdict.WorstRhat);
        RequireWorst("ess_bulk", verdict.LeastBulkEss);
        RequireWorst("ess_tail", verdict.LeastTailEss);
    }

    private void CheckAgainstDraws(Verdict verdict)
    {
        const string Divergent = "divergent__";
        Estimate[] intervals =
        [
            .. fit.Record.Estimates.Where(estimate => estimate.Kind != QuantityKind.Probability),
        ];
        Draws draws = fit.ReadDraws([Divergent, .. intervals.Select(estimate => estimate.Quantity)]);
        Require("the number of draws", verdict.Chains * verdict.Iterations, draws.Count);
        Require("the number of divergences", verdict.Divergences, draws.Column(Divergent).Sum());
        foreach (Estimate estimate in intervals)
        {
            double[] tails = Convergence.Quantiles(draws[estimate.Quantity], draws.Chains, 0.025, 0.975);
            Require($"q025 of {estimate.Quantity}", estimate.Q025, tails[0]);
            Require($"q975 of {estimate.Quantity}", estimate.Q975, tails[1]);
        }
    }

    private void Require(string what, double? stored, double elsewhere) =>
        Agreement.Require(fit.Folder.Record, null, what, stored, elsewhere, Agreement.OfRounding);

    private InputException Unknown(string quantity) =>
        new(
            fit.Folder.Record,
            null,
            $"it lists {Spelling.Quote(quantity)}, which the fit's other files do not."
        );
}
