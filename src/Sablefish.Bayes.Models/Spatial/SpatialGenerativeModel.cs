using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>
/// Simulates indices and ages, in the pattern of the real ones, from parameters drawn from the prior. The catches stay as they are, so
/// their likelihood is part of that prior: it turns away populations that could not have supplied them.
/// </summary>
internal sealed class SpatialGenerativeModel : IGenerativeModel
{
    private const int MostTries = 10_000;

    private readonly SpatialModel pattern;

    public SpatialGenerativeModel(SpatialLayout layout, int years)
    {
        int first = Math.Max(layout.FirstYear, layout.LastYear - years + 1);
        pattern = new(
            layout.Settings with
            {
                LastYear = layout.LastYear,
            },
            layout.Data with
            {
                FirstYear = first,
                Catches = [.. layout.Data.Catches.Skip(first - layout.FirstYear)],
                Ages =
                [
                    .. layout.Data.Ages.Select(sample =>
                        sample with
                        {
                            SampleSize = Math.Ceiling(sample.SampleSize),
                        }
                    ),
                ],
            }
        );
        Differences =
        [
            Invariant($"The population is unfished in {first}."),
            "Sample sizes are rounded up to whole fish.",
        ];
    }

    public IReadOnlyList<string> Differences { get; }

    public Trial Simulate(RandomStream random)
    {
        SpatialLayout layout = pattern.Layout;
        SpatialObjective model = pattern.Objective;
        double[] truth = DrawTruth(random);
        TapePlayer player = new Replay(model, model.Fits.SelectMany(fit => fit.Described).Append(0)).At(
            truth
        );
        Queue<double> values = new(model.Fits.SelectMany(fit => fit.Simulate(player, random)));

        SpatialIndex[] indices = [.. layout.Indices.Select(index => index with { Value = values.Dequeue() })];
        SpatialAgeSample[] ages =
        [
            .. from series in model.Ages
            from sample in series.Samples
            select sample with
            {
                Proportions = [.. sample.Proportions.Select(_ => values.Dequeue())],
            },
        ];
        SpatialData data = layout.Data with
        {
            Indices = indices,
            Ages = [.. ages.OrderBy(sample => (sample.Fleet, sample.Year))],
        };
        return new(new SpatialModel(layout.Settings, data), truth);
    }

    /// <summary>An unconstrained value from its prior. It is not finite if a config's prior gave one outside the parameter's range.</summary>
    private double Draw(Parameter parameter, string column, RandomStream random)
    {
        SpatialParameters declared = pattern.Layout.Declared;
        BetaPrior beta = pattern.Layout.Settings.Steepness;
        if (declared.BetaSteepness.Contains(parameter))
            return -Math.Log(1 / Beta.InvCDF(beta.A, beta.B, random.Uniform()) - 1);

        double value = (declared.Set.PriorOf(column) ?? parameter.Prior) switch
        {
            NormalPrior normal => normal.Mean + normal.Sd * random.Normal(),
            LogNormalPrior logNormal => logNormal.Median * Math.Exp(logNormal.Sd * random.Normal()),
            BetaPrior own => Beta.InvCDF(own.A, own.B, random.Uniform()),
            _ => throw new InvalidModelException(
                $"the prior of {parameter.Name} is not proper, so no value can be drawn from it."
            ),
        };
        return parameter.PriorScale == PriorScale.Unconstrained
            ? value
            : parameter.Range.ToUnconstrained(value);
    }

    private double[] DrawTruth(RandomStream random)
    {
        SpatialLayout layout = pattern.Layout;
        ParameterSet parameters = layout.Declared.Set;
        Func<double[], SpatialDraw> read = pattern.CreateDrawReader();
        for (int attempt = 0; attempt < MostTries; attempt++)
        {
            double[] point =
            [
                .. from parameter in parameters.All
                from column in parameter.Columns
                where parameters.IsFree(column)
                select Draw(parameter, column, random),
            ];
            if (!point.All(double.IsFinite))
                continue;

            double misfit = read(point)
                .Catches.SelectMany((year, t) => year.Zip(layout.Data.Catches[t]))
                .Sum(pair =>
                    pair.Second > 0
                        ? Math.Pow(Math.Log(pair.First / pair.Second) / layout.Settings.CatchSd, 2)
                        : 0
                );
            if (random.Uniform() < Math.Exp(-misfit / 2))
                return point;
        }

        throw new InvalidModelException(
            $"None of {MostTries} populations from the prior could supply the catches. Check them, and s0_guess_t."
        );
    }
}
