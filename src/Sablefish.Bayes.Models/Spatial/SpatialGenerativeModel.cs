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
        (SpatialLayout layout, double[] truth) = (pattern.Layout, DrawTruth(random));
        (double[] expected, double[] sds, _) = pattern.Describe().Fit(truth);
        SpatialIndex[] indices =
        [
            .. layout.Indices.Select(
                (index, i) => index with { Value = expected[i] * Math.Exp(sds[i] * random.Normal()) }
            ),
        ];

        Dictionary<string, double> values = pattern
            .ParameterNames.Zip(truth)
            .Concat(layout.Settings.Fixed.Select(held => (held.Key, held.Value)))
            .ToDictionary();
        (List<SpatialAgeSample> ages, int place) = ([], indices.Length);
        foreach (SpatialAgeSample sample in pattern.Objective.Ages.SelectMany(series => series.Samples))
        {
            double precision = Math.Exp(values[layout.LogTheta(sample.Fleet)]) * sample.SampleSize;
            double[] shares = expected[place..(place += sample.Proportions.Count)];
            ages.Add(sample with { Proportions = DrawAges(shares, precision, sample.SampleSize, random) });
        }

        SpatialData data = layout.Data with
        {
            Indices = indices,
            Ages = [.. ages.OrderBy(sample => (sample.Fleet, sample.Year))],
        };
        return new(new SpatialModel(layout.Settings, data), truth);
    }

    // Polya's urn, in which each fish makes its own age more likely, gives a Dirichlet-multinomial sample.
    private static double[] DrawAges(double[] expected, double precision, double size, RandomStream random)
    {
        double[] counts = new double[expected.Length];
        for (int fish = 0; fish < size; fish++)
        {
            (double left, int bin) = (random.Uniform() * (precision + fish), 0);
            while (bin < counts.Length - 1 && (left -= precision * expected[bin] + counts[bin]) >= 0)
                bin++;
            counts[bin]++;
        }

        return Array.ConvertAll(counts, count => count / size);
    }

    private double[] DrawTruth(RandomStream random)
    {
        (SpatialLayout layout, Func<double[], SpatialDraw> read) = (
            pattern.Layout,
            pattern.CreateDrawReader()
        );
        Dictionary<string, NormalParameter> normal = layout.NormalParameters.ToDictionary(each => each.Name);
        HashSet<string> steepness = [.. layout.Stocks.Select((_, stock) => layout.LogitSteepness(stock))];
        double Draw(string name) =>
            normal.TryGetValue(name, out NormalParameter? prior) ? prior.Mean + prior.Sd * random.Normal()
            : !steepness.Contains(name) ? random.Normal()
            : -Math.Log(
                1 / Beta.InvCDF(layout.Settings.Steepness.A, layout.Settings.Steepness.B, random.Uniform())
                    - 1
            );

        for (int attempt = 0; attempt < MostTries; attempt++)
        {
            double[] point = [.. pattern.ParameterNames.Select(Draw)];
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
