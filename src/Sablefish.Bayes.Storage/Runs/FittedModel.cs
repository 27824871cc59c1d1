using System.Text.Json;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Runs;

/// <summary>Whether a model, made today from a finished run's config and data, is the one that the run fitted.</summary>
internal static class FittedModel
{
    /// <summary>The run's models, in the order of its fits. They have yet to be checked.</summary>
    public static IReadOnlyList<ConfiguredModel> AllOf(RunManifest manifest, Assessment inputs) =>
        manifest.Study?.Bind(inputs) ?? [.. manifest.Models.Select(member => inputs.Model(member.Name))];

    /// <summary>The config and data that a folder kept. Throws if they are no longer those of its finished fits.</summary>
    public static Assessment InputsOf(RunFolder folder)
    {
        RunManifest manifest = folder.ReadManifest();
        Assessment inputs = folder.LoadInputs();
        if (manifest.State != RunState.Finished || folder.HasInputsAsWritten(manifest))
            return inputs;
        var run = new FinishedRun(folder, manifest, FinishedRun.ReadFits(folder, manifest), new([], []));
        foreach ((PublishedFit fit, ConfiguredModel model) in run.Fits.Zip(AllOf(manifest, inputs)))
            Require(run, fit, model);
        return inputs;
    }

    /// <summary>Returns the model, or throws if it is not the fit's.</summary>
    public static ConfiguredModel Require(FinishedRun run, PublishedFit fit, ConfiguredModel model)
    {
        RunManifest manifest = run.Manifest;
        string hash = RunMember.HashOf(model, fit.Member.ModeOnly, manifest.NumericalCode);
        if (hash == fit.Member.Hash && manifest.IsOfThisCode)
            return model;

        // A later version may write out more keys, and so reach another hash from the very same files.
        bool sameInputs = hash == fit.Member.Hash || run.Folder.HasInputsAsWritten(manifest);
        string changed = $"the config or its data have changed since {Spelling.Quote(fit.Name)} was fitted";
        if (!sameInputs && manifest.HasChecksums)
            throw new InputException(run.Folder.Config, null, $"{changed}.");

        // Only the hash knows a part that one member alone has, and a change to it need not show at the mode.
        if (PartsInUse.HasOwn && manifest.IsOfThisCode)
            throw new InputException(
                run.Folder.Config,
                null,
                $"a part in OwnParts is not the one that {Spelling.Quote(fit.Name)} was fitted with."
            );
        if (HasObjectiveOf(fit, model))
            return model;

        string equations = $"version {manifest.ProductVersion} had other equations for it";
        throw new InputException(
            run.Folder.Config,
            null,
            (
                sameInputs
                    ? $"{Spelling.Quote(fit.Name)} is not today's model: {equations}"
                    : $"{changed}, or {equations}"
            ) + ". Its stored results stand as they are. For more, fit it again in another folder."
        );
    }

    /// <summary>The objective at the mode depends on every datum, prior and equation of a fit.</summary>
    public static bool HasObjectiveOf(PublishedFit fit, ConfiguredModel model)
    {
        if (fit.Record.Failure is not null)
            return true;
        using JsonDocument mode = JsonFile.Parse(fit.Intact(fit.Folder.Mode));
        IEnumerable<string> fitted = mode
            .RootElement.GetProperty("parameters")
            .EnumerateObject()
            .Select(parameter => parameter.Name);
        if (!fitted.ToHashSet().SetEquals(model.Model.ParameterNames))
            return false;
        if (mode.RootElement.GetProperty("objective") is not { ValueKind: JsonValueKind.Number } stored)
            return true;
        double objective = model
            .Model.CreateObjectiveParts()(fit.ReadMode(model.Model.ParameterNames))
            .Objective;
        return Math.Abs(objective - stored.GetDouble()) <= 1e-8 * (1 + Math.Abs(objective));
    }
}
