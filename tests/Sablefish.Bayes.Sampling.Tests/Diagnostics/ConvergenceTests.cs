using System.Globalization;
using CsCheck;

namespace Sablefish.Bayes.Sampling.Tests;

public class ConvergenceTests
{
    public static TheoryData<string, string> Variables
    {
        get
        {
            var variables = new TheoryData<string, string>();
            foreach (var row in Rows("expected.csv").Skip(1))
                variables.Add(row[0], row[1]);
            return variables;
        }
    }

    [Theory]
    [MemberData(nameof(Variables))]
    public void AgreesWithPosterior(string file, string variable)
    {
        var expected = Rows("expected.csv")
            .Single(row => row[0] == file && row[1] == variable)
            .Skip(2)
            .Select(Number)
            .ToArray();
        var (draws, chains) = (Column(file, variable), (int)Column(file, ".chain").Max());

        var s = Convergence.Summarise(draws, chains);

        double[] actual =
        [
            s.Mean,
            s.Sd,
            s.Mad,
            s.Q5,
            s.Q50,
            s.Q95,
            s.Rhat,
            s.RhatBasic,
            s.EssBulk,
            s.EssTail,
            s.EssMean,
            s.McseMean,
            s.McseSd,
            s.McseQ5,
            s.McseQ50,
            s.McseQ95,
        ];
        for (int i = 0; i < expected.Length; i++)
        {
            bool close =
                double.IsFinite(expected[i])
                && Math.Abs(actual[i] - expected[i]) <= 1e-8 * Math.Abs(expected[i]);
            Assert.True(
                close || expected[i].Equals(actual[i]),
                $"{Rows("expected.csv")[0][i + 2]} is {actual[i]}, not {expected[i]}"
            );
        }
        Assert.Equal(new Mixing(s.Rhat, s.EssBulk, s.EssTail), Convergence.Check(draws, chains));
    }

    [Fact]
    public void EbfmiFollowsItsFormula()
    {
        var energy = Column("energy.csv", "energy__");

        var actual = energy.Chunk(energy.Length / 4).Select(chain => Convergence.Ebfmi(chain));

        Assert.Equal(Column("expected_ebfmi.csv", "ebfmi"), actual, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    [Fact]
    public void DistantLagsAgreeWithThePlainSum()
    {
        const int halves = 4,
            n = 1500;
        var random = new RandomStream(1, "test", "lags");
        var chains = Enumerable
            .Range(0, halves)
            .Select(half => Enumerable.Range(0, n).Select(_ => half + random.Normal()).ToArray())
            .ToArray();
        var means = chains.Select(chain => chain.Average()).ToArray();
        double Covariance(int lag) =>
            chains
                .Zip(means, (x, m) =>
                    Enumerable.Range(0, n - lag).Sum(i => (x[i] - m) * (x[i + lag] - m)) / n
                )
                .Average();
        double within = Covariance(0) * n / (n - 1),
            total = Covariance(0) + Moments.Variance(means);
        var r = Enumerable
            .Range(0, n)
            .Select(lag => lag == 0 ? 1 : 1 - (within - Covariance(lag)) / total)
            .ToArray();
        // The halves are so far apart that no pair turns negative.
        double least = double.MaxValue,
            time = r[n - 4] - 1;
        for (int lag = 0; lag < n - 5; lag += 2)
            time += 2 * (least = Math.Min(least, r[lag] + r[lag + 1]));

        Assert.Equal(
            halves * n / time,
            Convergence.EssOfMean([.. chains.SelectMany(chain => chain)], halves / 2),
            tolerance: 1e-9
        );
    }

    [Fact]
    public void TheMedianOfManyNormalDrawsHasItsTextbookError()
    {
        var draws = new double[200_000];
        new RandomStream(1, "test", "median").FillNormal(draws);

        // The estimate spans about 450 gaps between draws, so its own relative error is about 5%.
        Assert.Equal(
            1,
            Convergence.Summarise(draws, 4).McseQ50 / Math.Sqrt(Math.PI / 2 / draws.Length),
            tolerance: 0.15
        );
    }

    [Fact]
    public void SortsAnyValuesWithTheirLabels()
    {
        var anyValue = Gen.OneOf(
            Gen.Double[-1, 1],
            Gen.Int[0, 3].Select(i => (double)i),
            Gen.Double.Where(x => !double.IsNaN(x))
        );
        anyValue
            .Array[1, 200]
            .Sample(values =>
            {
                var sorted = new SortedDraws(values.Length);

                sorted.Sort(values, [.. Enumerable.Range(0, values.Length)]);

                Assert.Equal(values.Order(), sorted.Values);
                Assert.Equal(sorted.Values, sorted.Labels.Select(label => values[label]));
            });
    }

    [Fact]
    public void DoesNotDependOnAlignment() =>
        Gen.Select(Gen.Int[0, 60].SelectMany(n => Gen.Double[-5, 5].Array[2 * n]), Gen.Int[1, 7])
            .Sample(
                (values, offset) =>
                {
                    double[] shifted = [.. new double[offset], .. values];

                    Assert.Equal(
                        Convergence.Summarise(values, 2),
                        Convergence.Summarise(shifted.AsSpan(offset), 2)
                    );
                }
            );

    private static string[][] Rows(string file) =>
        [
            .. File.ReadLines(Places.Repository("tests/golden/diagnostics/" + file))
                .Select(line => line.Split(',')),
        ];

    internal static double[] Column(string file, string name)
    {
        var rows = Rows(file);
        return [.. rows.Skip(1).Select(row => Number(row[Array.IndexOf(rows[0], name)]))];
    }

    private static double Number(string text) =>
        text switch
        {
            "NA" => double.NaN,
            "Inf" => double.PositiveInfinity,
            _ => double.Parse(text, CultureInfo.InvariantCulture),
        };
}
