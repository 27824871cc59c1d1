using System.Text.Json.Nodes;
using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Nsei;

/// <summary>What <c>eval</c> shows of an NSEI model beyond what it shows of any.</summary>
internal static class NseiEvaluation
{
    public static void Add(JsonObject json, NseiModel model, AbcSettings abc, double[] point)
    {
        (NseiLayout layout, NseiHistory history) = (model.Layout, model.Objective.History);
        ObjectiveParts parts = model.CreateObjectiveParts()(point);
        static JsonObject Terms(IReadOnlyList<ObjectiveTerm> terms, Func<ObjectiveTerm, string> name) =>
            PointJson.Named(terms.Select(name), terms.Select(term => term.Weight * term.Value));
        json["likelihood"] = Terms(parts.Likelihood, term =>
            NseiObjective.NameOf(term.Component, term.Fleet)
        );
        json["priors"] = Terms(parts.Prior, term => term.Component);
        json.Remove("prior");

        NseiQuantities quantities = model.CreateQuantities();
        double[] maxAbc = quantities.MaxAbcByYear(point);
        JsonNode derived = json["derived"] = json["status"]!.DeepClone();
        json.Remove("status");
        if (abc.PreviousOf(model.LastYear) is double previous)
        {
            double capped = (abc.Limit with { Procedure = AbcProcedure.MaxChange }).Apply(
                maxAbc[^1],
                previous
            );
            derived["ABC_capped_lb"] = Table.Node(capped);
            derived["ABC_slow_up_fast_down_lb"] = Table.Node(
                new AbcLimit(AbcProcedure.SlowUpFastDown).Apply(maxAbc[^1], previous)
            );
            derived["F_ABC_capped"] = Table.Node(quantities.RateOfAbc(point, capped));
        }

        JsonObject Arrays(params (string Name, Var Values)[] arrays)
        {
            TapePlayer player = Tape.ForValues([model.Objective.Point], arrays.Select(array => array.Values))
                .CreatePlayer();
            player.Set(model.Objective.Point, point);
            player.Forward();
            return PointJson.Object(
                arrays.Select(array => (array.Name, (JsonNode?)PointJson.List(player.Read(array.Values))))
            );
        }

        // A row for each age, which keeps only the forecast year's fish of that age.
        int ages = layout.Biology.Ages;
        Var ofEachAge =
            history.Numbers.Row(layout.Years)
            * Matrices.Of(ages, 2 * ages, (a, cell) => cell % ages == a ? 1 : 0);
        Var spawners = history.Dynamics.SpawningBiomass(ofEachAge, history.Z.Row(layout.Years));
        JsonArray shares = Arrays(("shares", spawners / history.SpawningBiomass.Row(layout.Years)))[
            "shares"
        ]!.AsArray();
        foreach ((int a, JsonNode? share) in shares.Index())
            derived[Invariant($"share_of_SB_next_age_{layout.Biology.AgeOf(a)}")] = share?.DeepClone();

        JsonObject series = Arrays([
            ("SB_kg", history.SpawningBiomass),
            ("biomass_kg", history.Biomass),
            ("exploitable_biomass_kg", history.ExploitableBiomass),
            ("exploitable_numbers", history.ExploitableNumbers),
            ("recruitment", history.Recruitment[..^1]),
            ("F", history.F[..^1]),
            ("landed_t", history.Landings[..^1]),
            ("dead_releases_t", history.DeadReleases[..^1]),
            .. NseiFleets.All.Select(fleet => ($"index_{fleet}", history.Indices[fleet][..^1])),
        ]);
        series.Insert(0, "first_year", model.FirstYear);
        series["max_ABC_lb"] = PointJson.List(maxAbc);
        json["series"] = series;
        json["by_bin"] = Arrays([
            .. from t in new[] { 0, layout.Years }
            from sex in AgeSchedules.Sexes
            let numbers = history.Numbers.Row(t)[sex == Sex.Male ? ..ages : ages..]
            select (Invariant($"N_{AgeSchedules.Name(sex)}_{model.FirstYear + t}"), numbers),
            .. from each in model.Objective.Compositions
            select (
                Invariant($"{each.Component}_{each.Source}_{model.LastYear}"),
                each.Expected([model.LastYear])
            ),
        ]);
    }
}
