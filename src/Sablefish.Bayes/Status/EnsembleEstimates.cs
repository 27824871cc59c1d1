using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Status;

/// <summary>One model's part in an ensemble. It has no draws if it was fitted at the mode only.</summary>
internal sealed record EnsembleMember(double Weight, IReadOnlyList<Estimate> Estimates, Draws? Draws)
{
    public Estimate? this[string quantity] =>
        Estimates.FirstOrDefault(estimate => estimate.Quantity == quantity);
}

/// <summary>Combines the models' status quantities with weights that sum to 1.</summary>
internal static class EnsembleEstimates
{
    public static async Task<EnsembleRecord> CombineAsync(IReadOnlyList<PublishedFit> fits, Workers workers)
    {
        EnsembleMember[] members = await workers.Map(fits.Count, i =>
        {
            Estimate[] status =
            [
                .. fits[i].Record.Estimates.Where(estimate => estimate.Kind != QuantityKind.Series),
            ];
            return new EnsembleMember(
                fits[i].Weight,
                status,
                fits[i].Record.ModeOnly ? null : fits[i].ReadDraws([.. status.Select(e => e.Quantity)])
            );
        });
        return await CombineAsync(members, workers);
    }

    public static async Task<EnsembleRecord> CombineAsync(IReadOnlyList<EnsembleMember> all, Workers workers)
    {
        EnsembleMember[] members = [.. all.Where(member => member.Weight > 0)];
        // Models that end in different years have different quantities, and only those common to all can be combined.
        Estimate[] composite =
        [
            .. members
                .Take(1)
                .SelectMany(first => first.Estimates)
                .Where(estimate => members.All(member => member[estimate.Quantity] is not null))
                .Select(estimate => Composite(estimate, members)),
        ];
        bool sampled = members.All(member => member.Draws is not null);
        return new EnsembleRecord(
            composite,
            await workers.Map(sampled ? composite.Length : 0, i => Mixture(composite[i], members))
        );
    }

    private static Estimate Composite(Estimate first, EnsembleMember[] members)
    {
        string name = first.Quantity;
        // About the first value, so that models that agree give exactly that value, whatever the rounding of the weights.
        double origin = double.IsFinite(first.Value) ? first.Value : 0;
        double mean = origin + members.Sum(member => member.Weight * (member[name]!.Value - origin));
        return new Estimate(name, first.Kind, first.Unit, mean)
        {
            Mcse = members.All(member => member[name]!.Mcse is not null)
                ? ErrorOfSum(members, member => member[name]!.Mcse!.Value)
                : null,
        };
    }

    private static Estimate Mixture(Estimate composite, EnsembleMember[] members)
    {
        if (composite.Kind == QuantityKind.Probability)
            return composite;
        string name = composite.Quantity;
        var mixture = new WeightedDraws([
            .. members.Select(member => (member.Weight, member.Draws!.Column(name))),
        ]);
        double median = mixture.Quantile(0.5);

        // The error of the share of draws below the median, carried through the quantile function.
        double shareError = ErrorOfSum(members, member =>
            PosteriorEstimates.ErrorOfShare(
                Array.ConvertAll(member.Draws!.Column(name), draw => draw <= median ? 1.0 : 0),
                member.Draws.Chains
            )
        );
        double error = (mixture.Quantile(0.5 + shareError) - mixture.Quantile(0.5 - shareError)) / 2;
        return composite with
        {
            Value = median,
            Sd = mixture.Sd,
            Mcse = error,
            Q025 = mixture.Quantile(0.025),
            Q975 = mixture.Quantile(0.975),
        };
    }

    /// <summary>Each model has random streams of its own, so their errors are independent.</summary>
    private static double ErrorOfSum(EnsembleMember[] members, Func<EnsembleMember, double> error) =>
        Math.Sqrt(members.Sum(member => Math.Pow(member.Weight * error(member), 2)));
}
