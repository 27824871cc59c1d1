using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Simulation.Procedures;
using Sablefish.Bayes.Simulation.Refit;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage.Simulations;

namespace Sablefish.Bayes.Simulating;

/// <summary>Keeps what the summaries need of each trajectory as the blocks stream past, which is a small part of it.</summary>
internal sealed class Tally(SimulationPlan plan)
{
    private const int Samples = 3,
        RulePoints = 61;

    private readonly int[] places = [.. plan.Scorecard.Enveloped.Select(plan.Layout.SeriesAt)];
    private readonly int heaviest = plan.Models.Index().MaxBy(model => model.Item.Fit.Weight).Index;
    private readonly Bootstrap bootstrap = new(plan.Manifest.Seed, plan.Replicates);

    // By procedure, model and replicate.
    private readonly Kept[,,] kept = new Kept[plan.Candidates.Count, plan.Models.Count, plan.Replicates];
    private Trajectory[] examples = [];

    /// <summary>Pools the series of several models, each of whose series share its weight. NaN is left out.</summary>
    public static Band BandOf(int firstYear, IReadOnlyList<(double Weight, double[][] Series)> models)
    {
        (double[] lower, double[] median, double[] upper) = (New(), New(), New());
        for (int t = 0; t < median.Length; t++)
        {
            (double, double[])[] values =
            [
                .. from model in models
                let known = model
                    .Series.Select(series => series[t])
                    .Where(value => !double.IsNaN(value))
                    .ToArray()
                where model.Weight > 0 && known.Length > 0
                select (model.Weight, known),
            ];
            WeightedDraws? pooled = values.Length > 0 ? new(values) : null;
            lower[t] = pooled?.Quantile(0.025) ?? double.NaN;
            median[t] = pooled?.Quantile(0.5) ?? double.NaN;
            upper[t] = pooled?.Quantile(0.975) ?? double.NaN;
        }
        return new(firstYear, lower, median, upper);

        double[] New() => new double[models[0].Series[0].Length];
    }

    /// <summary>Different blocks may be added side by side.</summary>
    public void Add(BlockUnit unit, Trajectory[][] paths)
    {
        if (unit.Model == heaviest && unit.FirstReplicate == 0)
            examples = paths[0];
        foreach ((int i, Trajectory[] replicate) in paths.Index())
        {
            foreach ((int p, Trajectory path) in replicate.Index())
                kept[p, unit.Model, unit.FirstReplicate + i] = new(
                    plan.Scorecard.Measure(path),
                    [.. places.Select(s => path[s].ToArray())],
                    path.Constants,
                    IsRefit(p) ? plan.RefitErrors!.Of(path) : []
                );
        }
    }

    public double[] Constants(int model, int replicate) => kept[0, model, replicate].Constants;

    public ProcedureScores Scores(int procedure) =>
        new(
            plan.Scorecard,
            bootstrap,
            [
                .. plan.Models.Select(
                    (model, m) =>
                        new ModelMeasurements(
                            model.Fit.Name,
                            model.Fit.Weight,
                            [.. Of(procedure, m).Select(path => path.Measures)]
                        )
                        {
                            Reference = model.Reference,
                        }
                ),
            ]
        );

    public ProcedureSummary Summary(int procedure)
    {
        Envelope[] envelopes =
        [
            .. plan.Scorecard.Enveloped.Select(
                (name, s) =>
                    new Envelope(
                        name,
                        BandOf(
                            plan.Layout.FirstYear,
                            [
                                .. plan.Models.Select(
                                    (model, m) =>
                                        (
                                            model.Fit.Weight,
                                            Of(procedure, m).Select(path => path.Series[s]).ToArray()
                                        )
                                ),
                            ]
                        ),
                        [.. Of(procedure, heaviest).Take(Samples).Select(path => path.Series[s])]
                    )
            ),
        ];
        ProcedureSettings? settings = plan.Candidates[procedure].Settings;
        ControlRule? rule = settings
            is {
                Assessment: { Basis: AssessmentBasis.Fit, HasReferencePoints: false },
                Rules: [{ SetsHarvestRate: true }, ..]
            }
            ? settings.Rules[0]
            : null;
        return new(
            plan.Candidates[procedure].Name,
            envelopes,
            plan.Layout.Series.Index()
                .Where(series => series.Item.EndsWith("biomass_t", StringComparison.Ordinal))
                .ToDictionary(series => series.Item, series => examples[procedure][series.Index].ToArray()),
            rule is null
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, RulePoints)
                        .Select(i => rule.Rate(new(i * ProcedureSummary.RuleStep, Bmsy: 1))),
                ]
        );
    }

    /// <summary>In the composite and then in each model. A procedure that is no refit has none.</summary>
    public IEnumerable<Bias> Biases(int procedure)
    {
        string name = plan.Candidates[procedure].Name;
        foreach ((int q, string quantity) in IsRefit(procedure) ? RefitErrors.Quantities.Index() : [])
        {
            double[][] Errors(int model) => [.. Of(procedure, model).Select(path => path.Errors[q])];
            (double, double[][])[] weighted =
            [
                .. plan.Models.Select((model, m) => (model.Fit.Weight, Errors(m))),
            ];
            yield return new(
                name,
                ProcedureScores.Composite,
                quantity,
                BandOf(plan.Layout.FirstYear, weighted)
            );
            foreach ((int m, ConditionedModel model) in plan.Models.Index())
                yield return new(
                    name,
                    model.Fit.Name,
                    quantity,
                    BandOf(plan.Layout.FirstYear, [(1, Errors(m))])
                );
        }
    }

    private bool IsRefit(int procedure) => plan.Candidates[procedure].Settings?.Assessment is RefitSettings;

    private IEnumerable<Kept> Of(int procedure, int model) =>
        Enumerable.Range(0, plan.Replicates).Select(replicate => kept[procedure, model, replicate]);

    private readonly record struct Kept(
        double[] Measures,
        double[][] Series,
        double[] Constants,
        double[][] Errors
    );
}
