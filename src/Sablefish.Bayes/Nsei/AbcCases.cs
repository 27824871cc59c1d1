using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Nsei;

/// <summary>The modes of a config's cases. They move the ABC by more than its posterior interval, so reports show them too.</summary>
internal static class AbcCases
{
    public static async Task<AbcCase[]> FindAsync(FinishedRun run, Assessment assessment, Workers workers)
    {
        PublishedFit main = run.Fits.MaxBy(fit => fit.Weight)!;
        if (
            !AbcSettings.Of(assessment).Sensitivity
            || !assessment.MemberNames.Contains(main.Name)
            || assessment.CaseNames.Count == 0
        )
            return [];
        ConfiguredModel reference = assessment.Model(main.Name);
        double[] mode = PointFile.Read(main.Folder.Mode, reference.Model.ParameterNames);
        Dictionary<string, double> start = reference.Model.ParameterNames.Zip(mode).ToDictionary();
        IReadOnlyList<AbcCase> known = AbcRecord.Of(run.Folder)?.Cases ?? [];

        AbcCase? Find(string name)
        {
            try
            {
                ConfiguredModel model = assessment.Model(name);
                if (model.Model.WhyNoPosterior is not null)
                    return null;
                string hash = Provenance.Hash(name, model.Hash, reference.Hash, Provenance.Version);
                if (known.FirstOrDefault(each => each.Hash == hash) is { } same)
                    return same with { Label = model.Label };
                return Search(model, hash, start, assessment.Sampler.Seed, workers.Cancellation);
            }
            catch (InputException error)
            {
                return new(name, null, "", new Dictionary<string, double>(), error.Message);
            }
        }

        AbcCase?[] cases = await workers.Map(assessment.CaseNames.Count, i => Find(assessment.CaseNames[i]));
        return [At(reference, "", mode, main.Record.ModeFound), .. cases.OfType<AbcCase>()];
    }

    /// <summary>A model at the mode found from another's, or the reason that it has none.</summary>
    public static AbcCase Search(
        ConfiguredModel model,
        string hash,
        Dictionary<string, double> start,
        long seed,
        CancellationToken cancellation
    )
    {
        SamplingTarget target = model.Model.Target(model.Name);
        target = target with
        {
            Start = [.. target.ParameterNames.Zip(target.Start, start.GetValueOrDefault)],
        };
        try
        {
            Mode found = ModeFinder.Find(target, seed, cancellation);
            return At(model, hash, found.Point, found.Converged);
        }
        catch (SamplingException error)
        {
            return Without(model, hash, error.Message);
        }
    }

    private static AbcCase Without(ConfiguredModel model, string hash, string fault) =>
        new(model.Name, model.Label, hash, new Dictionary<string, double>(), fault);

    private static AbcCase At(ConfiguredModel model, string hash, double[] mode, bool found)
    {
        if ((model.Model.FaultOfMode(mode) ?? (found ? null : "no proper mode was found.")) is { } fault)
            return Without(model, hash, fault);
        double[] derived = new double[model.Model.Quantities.Count];
        model.Model.Target(model.Name).CreateDerivation()(mode, derived);
        var values = model
            .Model.Quantities.Zip(derived)
            .Where(each => each.First.Kind == QuantityKind.Status)
            .ToDictionary(each => each.First.Name, each => each.Second);
        if (double.IsNaN(values[NseiOutputs.MaxAbc]))
            return Without(
                model,
                hash,
                "no rate of fishing halves its spawning biomass per recruit, so it has no F50."
            );
        values[AbcRecord.Objective] = model.Model.CreateObjectiveParts()(mode).Objective;
        return new(model.Name, model.Label, hash, values, null);
    }
}
