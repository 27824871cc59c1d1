using System.Text.Json.Nodes;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Nsei;

/// <summary>What <c>eval</c> shows of an NSEI model beyond what it shows of any.</summary>
internal static class NseiEvaluation
{
    public static void Add(JsonObject json, NseiModel model, AbcSettings abc, double[] point)
    {
        ObjectiveParts parts = model.CreateObjectiveParts()(point);
        static JsonObject Terms(IReadOnlyList<ObjectiveTerm> terms, IEnumerable<string> names) =>
            PointJson.Named(names, terms.Select(term => term.Weight * term.Value));
        json["likelihood"] = Terms(parts.Likelihood, NseiSettings.Components);
        json["priors"] = Terms(parts.Prior, parts.Prior.Select(term => term.Component));
        json.Remove("prior");

        AbcRule rule = model.CreateAbcRule().At(point);
        double[] maxAbc = rule.MaxAbcByYear();
        JsonNode derived = json["derived"] = json["status"]!.DeepClone();
        json.Remove("status");
        if (abc.PreviousOf(model.LastYear) is double previous)
        {
            double Limited(AbcProcedure procedure) =>
                (abc.Limit with { Procedure = procedure }).Apply(maxAbc[^1], previous);
            derived["ABC_capped_lb"] = Table.Node(Limited(AbcProcedure.MaxChange));
            derived["ABC_slow_up_fast_down_lb"] = Table.Node(Limited(AbcProcedure.SlowUpFastDown));
            derived["F_ABC_capped"] = Table.Node(rule.RateOfAbc(Limited(AbcProcedure.MaxChange)));
        }

        double[] Read(Var array) => new Replay(model.Objective, [array]).At(point).Read(array);
        JsonObject Arrays(IEnumerable<(string Name, Var Values)> arrays) =>
            PointJson.Object(
                arrays.Select(array => (array.Name, (JsonNode?)PointJson.List(Read(array.Values))))
            );
        foreach ((int a, double share) in Read(SharesOfNextSpawners(model.Objective)).Index())
            derived[Invariant($"share_of_SB_next_age_{model.Parts.Frame.Cohorts.AgeOf(a)}")] = Table.Node(
                share
            );

        JsonObject series = Arrays(Series(model.Objective, model.Layout.Settings));
        series.Insert(0, "first_year", model.FirstYear);
        series["max_ABC_lb"] = PointJson.List(maxAbc);
        json["series"] = series;
        json["by_bin"] = Arrays(ByBin(model.Objective.History));
    }

    /// <summary>By age. Only females spawn.</summary>
    private static Var SharesOfNextSpawners(RecordedModel model)
    {
        History history = model.History;
        Var alive = history.Equations.AtSpawning(history.Numbers.Row(history.Frame.Years), history.NextZ);
        Var spawners = (alive * model.LastRates.Fecundity)[history.Frame.Cohorts.Ages..];
        return spawners / Sum(spawners);
    }

    private static IEnumerable<(string, Var)> Series(RecordedModel model, NseiSettings settings)
    {
        History history = model.History;
        Var weight = model.LastRates.StockWeight;
        double tonnes = history.Parts.Units.Tonnes;
        yield return ("SB_kg", history.SpawningBiomass);
        yield return ("biomass_kg", NseiOutputs.Biomass(model, settings));
        yield return ("exploitable_biomass_kg", Dot(NseiOutputs.Exploitable(model), weight));
        yield return ("exploitable_numbers", RowSums(NseiOutputs.Exploitable(model)));
        yield return ("recruitment", history.Recruitment[..^1]);
        yield return ("F", history.F);
        yield return ("landed_t", tonnes * history.Landings);
        yield return ("dead_releases_t", tonnes * settings.DiscardMortality * history.Releases);
        foreach (AbundanceIndex index in history.Parts.Observations.OfType<AbundanceIndex>())
        {
            Var q = ((GivenCatchability)index.Catchability)
                .Q.In(model.Recording)
                .In([.. Enumerable.Range(0, history.Frame.Years + 1)]);
            yield return (
                $"index_{index.Fleet}",
                (q * index.Vulnerable(NseiOutputs.SeenBy(model, index), weight))[..^1]
            );
        }
    }

    private static IEnumerable<(string, Var)> ByBin(History history)
    {
        Frame frame = history.Frame;
        int ages = frame.Cohorts.Ages;
        foreach (int t in (int[])[0, frame.Years])
        {
            yield return (Invariant($"N_male_{frame.FirstYear + t}"), history.Numbers.Row(t)[..ages]);
            yield return (Invariant($"N_female_{frame.FirstYear + t}"), history.Numbers.Row(t)[ages..]);
        }

        foreach (SharesByKey samples in history.Parts.Observations.OfType<SharesByKey>())
        {
            FleetView view = history.ViewOf(samples.Fleet, [frame.LastYear]);
            Var expected = samples.Expect(samples.Sampling.Seen(view), view, frame.Cohorts, []);
            yield return (Invariant($"{samples.Source}_{samples.Label}_{frame.LastYear}"), expected);
        }
    }
}
