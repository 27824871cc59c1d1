using Sablefish.Bayes.Models;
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
            !assessment.Section<AbcSettings>().Sensitivity
            || !assessment.MemberNames.Contains(main.Name)
            || assessment.CaseNames.Count == 0
        )
            return [];
        ConfiguredModel reference = assessment.Model(main.Name);
        double[] mode = PointFile.Read(main.Folder.Mode, reference.Model.ParameterNames);
        Dictionary<string, double> start = reference.Model.ParameterNames.Zip(mode).ToDictionary();
        IReadOnlyList<AbcCase> known = AbcRecord.Of(run.Folder)?.Cases ?? [];

        AbcCase? Search(string name)
        {
            try
            {
                ConfiguredModel model = assessment.Model(name);
                if (model.Model.WhyNoPosterior is not null)
                    return null;
                string hash = Provenance.Hash(name, model.Hash, reference.Hash, Provenance.Version);
                if (known.FirstOrDefault(each => each.Hash == hash) is { } same)
                    return same with { Label = model.Label };
                SamplingTarget target = model.Model.Target(name);
                target = target with
                {
                    Start = [.. target.ParameterNames.Zip(target.Start, start.GetValueOrDefault)],
                };
                Mode found = ModeFinder.Find(target, assessment.Sampler.Seed, workers.Cancellation);
                return At(model, hash, found.Point, found.Converged);
            }
            catch (Exception error) when (error is InputException or SamplingException)
            {
                return new(name, null, "", new Dictionary<string, double>(), error.Message);
            }
        }

        AbcCase?[] cases = await workers.Map(assessment.CaseNames.Count, i =>
            Search(assessment.CaseNames[i])
        );
        return [At(reference, "", mode, main.Record.ModeFound), .. cases.OfType<AbcCase>()];
    }

    private static AbcCase At(ConfiguredModel model, string hash, double[] mode, bool found)
    {
        if ((model.Model.FaultOfMode(mode) ?? (found ? null : "no proper mode was found.")) is { } fault)
            return new(model.Name, model.Label, hash, new Dictionary<string, double>(), fault);
        double[] derived = new double[model.Model.Quantities.Count];
        model.Model.Target(model.Name).CreateDerivation()(mode, derived);
        var values = model
            .Model.Quantities.Zip(derived)
            .Where(each => each.First.Kind == QuantityKind.Status)
            .ToDictionary(each => each.First.Name, each => each.Second);
        values[AbcRecord.Objective] = model.Model.CreateObjectiveParts()(mode).Objective;
        return new(model.Name, model.Label, hash, values, null);
    }
}
