using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Sampling.Importance;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Reports.Review;

/// <summary>How much each prior and each data source moves each status quantity of one model, from the draws that it already has.</summary>
internal sealed class PowerSensitivity
{
    private const string Prior = "prior",
        Process = "process",
        Data = "data",
        All = "all";

    // A term with many observations varies so widely over the draws that chance alone can pass the usual threshold.
    private const double TimesNoise = 2.5;

    private readonly ReviewedFit fit;
    private readonly string[] quantities;
    private readonly Term[] terms;

    public PowerSensitivity(ReviewedFit fit, int mostDraws)
    {
        this.fit = fit;
        ThinnedDraws sample = fit.Thin(mostDraws);
        Draws = sample.Points.Length;
        quantities =
        [
            .. fit
                .Status.Where(e => e.Kind == QuantityKind.Status && Moments.Vary(sample.Draws[e.Quantity]))
                .Select(e => e.Quantity),
        ];
        RankedDraws[] ranked = Array.ConvertAll(quantities, name => new RankedDraws(sample.Draws[name]));
        ObjectiveParts[] parts = [.. sample.Points.Select(fit.Model.Model.CreateObjectiveParts())];

        Term? Scale(string kind, string name, Func<ObjectiveParts, IEnumerable<ObjectiveTerm>> select)
        {
            double[] logDensity = Array.ConvertAll(parts, part =>
                -select(part).Sum(term => term.Weight * term.Value)
            );
            if (ranked.Length == 0 || !Moments.Vary(logDensity))
                return null;
            PowerScaling scaling = new(logDensity);
            double noise = ranked
                .Select(
                    (draws, i) => scaling.Sensitivity(draws, (int)((i + 1L) * Draws / (ranked.Length + 1)))
                )
                .Average();
            return new(
                kind,
                name,
                [.. ranked.Select(draws => scaling.Sensitivity(draws))],
                noise,
                scaling.ParetoK
            );
        }

        Term?[] all =
        [
            Scale(Prior, All, part => part.Prior.Where(term => !fit.Rules.IsProcess(term.Component))),
            .. parts[0]
                .Prior.Select(
                    (term, i) =>
                        Scale(fit.Rules.IsProcess(term.Component) ? Process : Prior, term.Component, part =>
                            [part.Prior[i]]
                        )
                )
                .OrderBy(term => term?.Kind == Process),
            Scale(Data, All, part => part.Likelihood),
            .. parts[0]
                .Likelihood.Select(
                    (term, i) =>
                        Scale(Data, $"{term.Component} {term.Fleet}".TrimEnd(), part => [part.Likelihood[i]])
                ),
        ];
        terms = [.. all.OfType<Term>()];
    }

    public int Draws { get; }

    /// <summary>The priors that drive the answer, and what they drive, in words.</summary>
    public IReadOnlyList<string> Findings
    {
        get
        {
            List<string> findings =
            [
                .. terms
                    .Where(term => term is { Kind: Prior, Name: not All })
                    .OrderByDescending(term => term.Sensitivity.Max())
                    .Select(Describe)
                    .OfType<string>(),
            ];
            if (findings.Count == 0)
                findings.Add($"{fit.Name}: no prior on a parameter drives a status quantity.");
            if (
                terms
                    .Where(term => !(term.ParetoK < Psis.LimitOfK(Draws)))
                    .Select(term => $"{term.Kind} {term.Name}")
                    .ToArray()
                is [_, ..] unsure
            )
                findings.Add(
                    $"{fit.Name}: the Pareto k is high for {string.Join(", ", unsure)}, so those rows are unreliable."
                );
            return findings;
        }
    }

    /// <summary>The parameters whose priors drive any of these quantities.</summary>
    public IEnumerable<string> PriorsDriving(IEnumerable<string> names) =>
        terms
            .Where(term => term is { Kind: Prior, Name: not All })
            .Where(term => quantities.Where((_, i) => term.Drives(i)).Intersect(names).Any())
            .Select(term => term.Name);

    /// <summary>A row for each model, term and quantity.</summary>
    public static Table Long(IEnumerable<PowerSensitivity> models)
    {
        Table table = new(
            "Power-scaling sensitivity",
            "model",
            "kind",
            "term",
            "quantity",
            "sensitivity",
            "noise",
            "drives",
            "pareto_k"
        );
        foreach (PowerSensitivity model in models)
        {
            foreach (Term term in model.terms)
            {
                foreach ((int i, string quantity) in model.quantities.Index())
                    table.Add(
                        model.fit.Name,
                        term.Kind,
                        term.Name,
                        quantity,
                        term.Sensitivity[i],
                        term.Noise,
                        term.Drives(i),
                        term.ParetoK
                    );
            }
        }
        return table;
    }

    /// <summary>A row for each term and a column for each quantity, with a star where the one drives the other.</summary>
    public Table Wide()
    {
        Table table = new($"Power-scaling sensitivity of {fit.Name}", ["term", .. quantities, "noise"]);
        foreach (Term term in terms)
        {
            IEnumerable<string> cells = term.Sensitivity.Select(
                (value, i) => Invariant($"{value:F2}{(term.Drives(i) ? "*" : "")}")
            );
            table.Add([$"{term.Kind}: {term.Name}", .. cells, Invariant($"{term.Noise:F2}")]);
        }
        return table;
    }

    public string Key =>
        Invariant(
            $"A star marks a sensitivity of at least {PowerScaling.Threshold} that is also {TimesNoise} times the noise, "
        ) + Invariant($"which is what chance gives with these {Draws} draws.");

    private string? Describe(Term prior)
    {
        int[] driven =
        [
            .. Enumerable
                .Range(0, quantities.Length)
                .Where(prior.Drives)
                .OrderByDescending(i => prior.Sensitivity[i]),
        ];
        if (driven.Length == 0)
            return null;
        bool opposed = terms.Any(term => term.Kind == Data && term.Drives(driven[0]));
        string most = quantities[driven[0]];
        string list = string.Join(
            ", ",
            driven.Select(i => Invariant($"{quantities[i]} ({prior.Sensitivity[i]:F2})"))
        );
        return $"{fit.Name}: the prior on {prior.Name} drives {list}. "
            + (
                opposed
                    ? $"Data move {most} too, so they and the prior may conflict."
                    : $"No data source clearly moves {most}."
            );
    }

    private sealed record Term(string Kind, string Name, double[] Sensitivity, double Noise, double ParetoK)
    {
        public bool Drives(int quantity) =>
            Sensitivity[quantity] >= Math.Max(PowerScaling.Threshold, TimesNoise * Noise);
    }
}
