using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Nsei;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;

namespace Sablefish.Bayes.Nsei;

/// <summary>The advice of an NSEI run. The limit on change is applied once, to the median of the draws' maximum ABCs.</summary>
internal sealed class AbcJob(FinishedRun run, Assessment assessment)
{
    private const string Risk = "P(F>F50)",
        Rate = "F_ABC";

    private readonly AbcSettings settings = AbcSettings.Of(assessment);

    /// <summary>Refuses, before anything is fitted, an NSEI run that could give no advice.</summary>
    public static void Require(Assessment assessment)
    {
        foreach (ConfiguredModel configured in assessment.Models)
        {
            if (configured.Model is not NseiModel model)
                continue;
            AbcSettings.Of(assessment).RequirePrevious(model.Layout);
            AbcRule atStart = model.CreateAbcRule().At(model.Parameters.Vector.Start);
            if (!double.IsFinite(atStart.RateAt(AbcRule.Target)))
                throw new InputException(
                    assessment.Source,
                    null,
                    $"model {Spelling.Quote(configured.Name)} has no F50, and so no ABC: females spawn before the fishery selects them, "
                        + "so that no rate of fishing halves their spawning. Check M, maturity and selectivity."
                );
        }
    }

    /// <summary>A search that found no mode ended at a point that means nothing.</summary>
    public static bool HasResult(PublishedFit fit) => !fit.Record.ModeOnly || fit.Record.ModeFound;

    /// <summary>Writes <c>abc.json</c> and <c>abc.csv</c>, unless the run is of another family.</summary>
    public static async Task SaveAsync(FinishedRun run, Workers workers)
    {
        if (!run.Fits[0].Record.Estimates.Any(estimate => estimate.Quantity == NseiOutputs.MaxAbc))
            return;
        Assessment assessment = await workers.Run(run.Folder.LoadInputs);
        AbcJob job = new(run, assessment);
        Task<AbcCase[]> cases = AbcCases.FindAsync(run, assessment, workers);
        Task<string?[]> gaps = workers.Map(run.Fits.Count, i =>
            CatchEquationGap.Describe(run.Fits[i], assessment, workers.Cancellation)
        );
        await Task.WhenAll(cases, gaps);
        AbcAdvice[] advice =
        [
            .. await workers.Map(run.Fits.Count, i => job.Advise(run.Fits[i])),
            .. await workers.Run(job.AdviseFromMixture),
        ];
        AbcRecord record = new(
            advice,
            [.. advice.SelectMany(Notes), .. (await gaps).OfType<string>()],
            await cases
        );
        JsonFile.Save(record, run.Folder.Abc);
        CsvFile.Save(record.ToTable(), run.Folder.AbcTable);
    }

    private static Estimate MaxAbc(IEnumerable<Estimate> estimates) =>
        estimates.Single(estimate => estimate.Quantity == NseiOutputs.MaxAbc);

    private static Estimate Pounds(string name, double value) => new(name, QuantityKind.Status, "lb", value);

    private static Estimate RiskOf(PublishedFit fit, double recommended)
    {
        Draws draws = fit.ReadDraws([NseiOutputs.MaxAbc]);
        double[] above = Array.ConvertAll(draws.Column(NseiOutputs.MaxAbc), most =>
            most < recommended ? 1.0 : 0
        );
        double error = PosteriorEstimates.ErrorOfShare(above, draws.Chains);
        return new(Risk, QuantityKind.Probability, "probability", above.Average()) { Mcse = error };
    }

    private AbcAdvice Advise(PublishedFit fit)
    {
        var model = (NseiModel)assessment.Model(fit.Name).Model;
        if (!HasResult(fit))
            return new(fit.Name, model.LastYear + 1, Converged: false, []);
        List<Estimate> estimates = Recommend(MaxAbc(fit.Record.Estimates), fit);
        double recommended = estimates[^1].Value;
        AbcRule rule = model.CreateAbcRule();
        Quantity rate = new(Rate, QuantityKind.Status, "per year");
        if (fit.Record.ModeOnly)
        {
            double[] mode = PointFile.Read(fit.Folder.Mode, model.ParameterNames);
            estimates.Add(new(rate.Name, rate.Kind, rate.Unit, rule.At(mode).RateOfAbc(recommended)));
        }
        else
        {
            Draws draws = fit.ReadDraws([.. model.ParameterNames]);
            double RateAt(int draw) => rule.At(draws.Row(draw, model.ParameterNames)).RateOfAbc(recommended);
            double[] rates = [.. Enumerable.Range(0, draws.Count).Select(RateAt)];
            Draws ofRate = new(draws.Chains, [KeyValuePair.Create(Rate, rates)]);
            estimates.Add(PosteriorEstimates.Of(rate, ofRate, Convergence.Summarise(rates, draws.Chains)));
            estimates.Add(RiskOf(fit, recommended));
            estimates.Add(
                fit.Record.Estimates.Single(estimate => estimate.Quantity == NseiOutputs.BelowTarget)
            );
        }

        return new(fit.Name, model.LastYear + 1, fit.Record.Converged, estimates);
    }

    private AbcAdvice[] AdviseFromMixture()
    {
        PublishedFit[] members = [.. run.Fits.Where(fit => fit.Weight > 0)];
        int[] years = [.. members.Select(fit => assessment.Model(fit.Name).Model.LastYear).Distinct()];
        if (members.Length < 2 || run.Ensemble.Mixture.Count == 0 || years.Length > 1)
            return [];
        List<Estimate> estimates = Recommend(MaxAbc(run.Ensemble.Mixture), members[0]);
        (double Weight, Estimate Risk)[] risks =
        [
            .. members.Select(fit => (fit.Weight, RiskOf(fit, estimates[^1].Value))),
        ];
        estimates.Add(
            risks[0].Risk with
            {
                Value = risks.Sum(each => each.Weight * each.Risk.Value),
                Mcse = Math.Sqrt(risks.Sum(each => Math.Pow(each.Weight * each.Risk.Mcse!.Value, 2))),
            }
        );
        estimates.Add(run.Ensemble.Mixture.Single(estimate => estimate.Quantity == NseiOutputs.BelowTarget));
        return [new(FinishedRun.Mixture, years[0] + 1, run.Converged, estimates)];
    }

    // The recommendation comes last.
    private List<Estimate> Recommend(Estimate most, PublishedFit fit)
    {
        if (!(most.Value > 0))
            throw new InputException(
                run.Folder.Config,
                null,
                $"model {Spelling.Quote(fit.Name)} has no ABC: "
                    + (
                        double.IsNaN(most.Value)
                            ? "at its estimate of M, no rate of fishing halves the spawning. Check M, maturity and selectivity."
                            : "at F50 the released fish that die outweigh the landings. Check retention and discard_mortality."
                    )
            );
        NseiLayout layout = ((NseiModel)assessment.Model(fit.Name).Model).Layout;
        if (settings.RequirePrevious(layout) is not { } previous)
            return [most, Pounds(AbcRecord.Recommended, most.Value)];
        double recommended = settings.Limit.Apply(most.Value, previous);
        return [most, Pounds(AbcRecord.Previous, previous), Pounds(AbcRecord.Recommended, recommended)];
    }

    private static IEnumerable<string> Notes(AbcAdvice advice)
    {
        if (advice.Estimates.Count == 0)
        {
            yield return $"{advice.Model}: there is no ABC, since no mode was found.";
            yield break;
        }

        Dictionary<string, Estimate> estimates = advice.Estimates.ToDictionary(estimate => estimate.Quantity);
        if (estimates[AbcRecord.Recommended].Value > estimates[NseiOutputs.MaxAbc].Value)
            yield return $"{advice.Model}: the limit on change holds back a fall, so the recommended ABC EXCEEDS the maximum permissible ABC.";
        if (estimates.TryGetValue(Rate, out Estimate? rate) && double.IsInfinity(rate.Q975 ?? rate.Value))
            yield return $"{advice.Model}: where {Rate} is infinite, no rate of fishing can take the recommended ABC from the stock.";
    }
}
