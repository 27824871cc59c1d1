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
        var shown = new Table(
            "Likelihood components",
            ["component", "fleet", .. view.Fits.Select(fit => fit.Name)]
        );
        void Add(string component, string fleet, Func<ObjectiveParts, double> value) =>
            shown.Add([
                component,
                fleet,
                .. view.Fits.Select(fit => Invariant($"{value(fit.Objective):F2}")),
            ]);

        Add("all data", "total", parts => parts.Likelihood.Sum(term => term.Value));
        // A component with no observations is 0 in every model.
        IEnumerable<ObjectiveTerm> fitted = view
            .Fits.SelectMany(fit => fit.Objective.Likelihood)
            .Where(term => term.Value != 0);
        foreach (IGrouping<string, ObjectiveTerm> terms in fitted.GroupBy(term => term.Component))
        {
            IEnumerable<ObjectiveTerm> Own(ObjectiveParts parts) =>
                parts.Likelihood.Where(term => term.Component == terms.Key);
            string?[] fleets = [.. terms.Select(term => term.Fleet).Distinct()];
            if (fleets.Length > 1)
                Add(terms.Key, "total", parts => Own(parts).Sum(term => term.Value));
            foreach (string? fleet in fleets)
                Add(terms.Key, fleet ?? "", parts =>
                    Own(parts).Where(term => term.Fleet == fleet).Sum(term => term.Value)
                );
        }
        IEnumerable<ObjectiveTerm> priors = view
            .Fits.SelectMany(fit => fit.Objective.Prior)
            .Where(term => term.Value != 0);
        foreach (string prior in priors.Select(term => term.Component).Distinct())
            Add($"prior: {prior}", "", parts =>
                parts.Prior.Where(term => term.Component == prior).Sum(term => term.Value)
            );
        Add("objective", "", parts => parts.Objective);

        static IEnumerable<object?[]> Rows(string part, IEnumerable<ObjectiveTerm> terms) =>
            terms.Select(term => (object?[])[part, term.Component, term.Fleet, term.Value, term.Weight]);
        Table saved = view.Tidy(["part", "component", "fleet", "nll", "weight"], fit =>
            Rows("likelihood", fit.Objective.Likelihood).Concat(Rows("prior", fit.Objective.Prior))
        );
        return Markup.Of(
            $"""
            <p>Negative log-likelihoods and log priors at each model's mode, before weighting and without their constants. Lower is a closer fit.
            The objective applies the weights and subtracts the log Jacobian.</p>
            {view.Tabulate("likelihood", shown, saved)}
            """
        );
    }
}
