using System.Collections.Concurrent;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>Finds among a config's models those that its procedures fit. Procedures that fit the same one share its first fit.</summary>
/// <param name="assessment">Has the models.</param>
/// <param name="config">Has the procedures, and may have been changed since.</param>
internal sealed class RefitModels(Assessment assessment, SimulationConfig config)
{
    private readonly Dictionary<(string, string), RefitModel> found = [];

    /// <summary>The procedure with its model. One that fits none is returned as it is.</summary>
    public ProcedureSettings Give(ProcedureSettings procedure)
    {
        if (procedure.Assessment is not NamedRefit refit)
            return procedure;

        string name = NameOf(refit);
        if (!found.TryGetValue((name, refit.ChangesAsWritten), out RefitModel? model))
            model = found[(name, refit.ChangesAsWritten)] = Make(assessment.Model(name), refit.Changes);
        bool needsError = procedure.Rules.Any(rule =>
            rule is FRule { Policy.Buffer.NeedsAssessedSigma: true }
        );
        return procedure with { Assessment = refit with { Model = model, NeedsError = needsError } };
    }

    /// <summary>
    /// A model's keys as its assessors would have them some years on. The last years of recruitment and of each source move with the
    /// data, as in a peel, and so do the end of the bias ramp and any deviations that ran to the model's end.
    /// </summary>
    private static ConfigTable MovedOn(ConfigTable table, string name, int lastYear, int years)
    {
        ConfigNode Later(ConfigNode node) =>
            node switch
            {
                ConfigValue { Value: long year } value => value with
                {
                    Value = Math.Min(year + years, Limits.LatestYear),
                },
                ConfigValue { Value: double year } value => value with
                {
                    Value = Math.Min(year + years, Limits.LatestYear),
                },
                _ => node,
            };

        ConfigNode Moved(string key, ConfigNode node) =>
            (name, key, node) switch
            {
                (_, _, ConfigTable inner) => MovedOn(inner, key, lastYear, years),
                ("last_years", _, _) or (_, "last_rec_year", _) => Later(node),
                ("bias_ramp", "years", ConfigList ramp) => ramp with
                {
                    Items = [.. ramp.Items[..2], .. ramp.Items[2..].Select(Later)],
                },
                (_, "last_year", ConfigValue { Value: long year }) when year >= lastYear => Later(node),
                _ => node,
            };

        return table with
        {
            Entries = new(
                table.Entries.Select(entry => KeyValuePair.Create(entry.Key, Moved(entry.Key, entry.Value)))
            ),
        };
    }

    private string NameOf(NamedRefit refit)
    {
        if (refit.From is not { } from)
            return assessment.Models.MaxBy(model => model.Weight)!.Name;

        string[] names = [.. assessment.MemberNames, .. assessment.CaseNames];
        return names.FirstOrDefault(name => name.Equals(from, StringComparison.OrdinalIgnoreCase))
            ?? throw refit.Origin.Error(
                $"there is no model {Spelling.Quote(from)} to fit. {Spelling.Suggest(from, names)}"
            );
    }

    private RefitModel Make(ConfiguredModel named, ConfigTable changes)
    {
        ConfiguredModel model =
            changes.Entries.Count > 0 ? assessment.Derive(named, named.Name, changes) : named;
        int realLastYear = model.Model.LastYear;

        // Keys are read once for each year, and by one thread at a time, since reading them may open the data folder.
        ConcurrentDictionary<int, IModelSettings> byYear = [];
        IModelSettings SettingsOf(int lastYear)
        {
            ConfigTable moved = MovedOn(
                model.Definition.Table,
                "model",
                realLastYear,
                lastYear - realLastYear
            );
            moved.Entries[ModelKeys.LastYear.Name] = new ConfigValue(moved.Origin, (long)lastYear);
            lock (found)
                return assessment.Family.Read(new(moved, "model"), model.Definition.Folder, []);
        }

        AgeStructuredModel Through(int lastYear, ContinuedData data) =>
            (AgeStructuredModel)byYear.GetOrAdd(lastYear, SettingsOf).Continue(model.Bound, data);

        AgeStructuredSimulation family = (AgeStructuredSimulation)config.Family;
        return new(model.Name, family.StockOf(model), Through, assessment.Sampler.Seed)
        {
            Hash = model.Hash,
            ProxySpr = family.ProxySpr,
        };
    }
}
