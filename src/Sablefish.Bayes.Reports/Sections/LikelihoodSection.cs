using Sablefish.Bayes.Models;
using Sablefish.Bayes.Reports.Html;
using Sablefish.Bayes.Reports.Views;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Sections;

internal static class LikelihoodSection
{
    public static Markup? Build(RunView view)
    {
        Dictionary<FitView, ObjectiveParts> all = view.Fits.ToDictionary(fit => fit, Unweighted);
        Table shown = new(
            "Likelihood components",
            ["component", "fleet", "weight", .. view.Fits.Select(fit => fit.Name)]
        );
        void Add(string component, string fleet, Func<ObjectiveParts, IEnumerable<ObjectiveTerm>> terms)
        {
            IEnumerable<double> weights = all.Values.SelectMany(terms).Select(term => term.Weight).Distinct();
            shown.Add([
                component,
                fleet,
                fleet == "total"
                    ? null
                    : string.Join(" or ", weights.Select(weight => Invariant($"{weight:G4}"))),
                .. view.Fits.Select(fit => Invariant($"{terms(all[fit]).Sum(term => term.Value):F2}")),
            ]);
        }

        Add("all data", "total", parts => parts.Likelihood);

        // A component with no observations is 0 in every model.
        IEnumerable<ObjectiveTerm> fitted = all
            .Values.SelectMany(parts => parts.Likelihood)
            .Where(term => term.Value != 0);
        foreach (IGrouping<string, ObjectiveTerm> terms in fitted.GroupBy(term => term.Component))
        {
            IEnumerable<ObjectiveTerm> Own(ObjectiveParts parts) =>
                parts.Likelihood.Where(term => term.Component == terms.Key);
            string?[] fleets = [.. terms.Select(term => term.Fleet).Distinct()];
            if (fleets.Length > 1)
                Add(terms.Key, "total", Own);
            foreach (string? fleet in fleets)
                Add(terms.Key, fleet ?? "", parts => Own(parts).Where(term => term.Fleet == fleet));
        }

        IEnumerable<ObjectiveTerm> priors = all
            .Values.SelectMany(parts => parts.Prior)
            .Where(term => term.Value != 0);
        foreach (string prior in priors.Select(term => term.Component).Distinct())
            Add($"prior: {prior}", "", parts => parts.Prior.Where(term => term.Component == prior));
        shown.Add([
            "objective",
            "",
            null,
            .. view.Fits.Select(fit => Invariant($"{fit.Objective.Objective:F2}")),
        ]);

        static IEnumerable<object?[]> Rows(string part, IEnumerable<ObjectiveTerm> terms) =>
            terms.Select(term => (object?[])[part, term.Component, term.Fleet, term.Value, term.Weight]);
        Table saved = view.Tidy(["part", "component", "fleet", "nll", "weight"], fit =>
            Rows("likelihood", all[fit].Likelihood).Concat(Rows("prior", all[fit].Prior))
        );
        return Markup.Of(
            $"""
            <p>Negative log-likelihoods and log priors at each model's mode, before weighting and without their constants. Lower is a closer fit.
            The objective applies the weights and subtracts the log Jacobian.</p>
            {view.Tabulate("likelihood", shown, saved)}
            """
        );
    }

    /// <summary>A Jeffreys prior holds its weight within its own term, and it is taken out here.</summary>
    private static ObjectiveParts Unweighted(FitView fit)
    {
        ObjectiveTerm Bare(ObjectiveTerm term) =>
            fit.Parameters.FirstOrDefault(each => each.Name == term.Component)?.Prior
                is JeffreysPrior { Weight: > 0 } prior
                ? term with
                {
                    Value = term.Value / prior.Weight,
                    Weight = term.Weight * prior.Weight,
                }
                : term;

        return fit.Objective with
        {
            Prior = [.. fit.Objective.Prior.Select(Bare)],
        };
    }
}
