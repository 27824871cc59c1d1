using System.Collections.Concurrent;
using System.Text.RegularExpressions;
using CsCheck;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.Bc2009;
using Sablefish.Bayes.Tests.Spatial;

namespace Sablefish.Bayes.Tests.Densities;

/// <summary>Whatever is fixed, in every family, the chains sample the density that <c>eval</c> gives.</summary>
public partial class OneDensityTests
{
    private static readonly ConcurrentDictionary<string, Subject> Subjects = new();

    public static TheoryData<string> Families => ["bc", "nsei", "bc-2009", "spatial"];

    [Theory]
    [MemberData(nameof(Families))]
    public async Task WithAllParametersButOneFixedTheDrawsMatchQuadrature(string family)
    {
        Subject subject = Subjects.GetOrAdd(family, Subject.Of);
        RandomStream random = new(1, family, "the free parameter");

        // One of each kind, since the hundreds of yearly parameters would otherwise take every turn.
        foreach (var kind in subject.Names.Index().GroupBy(each => Kind().Match(each.Item).Value))
        {
            (int free, string name) = kind.ElementAt((int)(random.Uniform() * kind.Count()));
            SamplingTarget target = subject.Holding(place => place != free).Target(name) with
            {
                QuantityNames = [],
                CreateDerivation = () => (_, _) => { },
            };

            FitResult fit = await Fit.RunAsync(target, new() { Draws = 400 }, new(1, CancellationToken.None));

            VariableSummary draws = Convergence.Summarise(fit.Draws[name], fit.Draws.Chains);
            (double mean, double sd) = Quadrature(subject, free);
            Assert.True(draws.EssBulk > 100, $"{name} has an ESS of {draws.EssBulk}");
            Assert.True(
                Math.Abs(draws.Mean - mean) < 4 * draws.McseMean,
                $"{name} has mean {draws.Mean}, not {mean}"
            );
            Assert.True(Math.Abs(draws.Sd - sd) < 4 * draws.McseSd, $"{name} has sd {draws.Sd}, not {sd}");
        }
    }

    [Theory]
    [MemberData(nameof(Families))]
    public void WithAnyParametersFixedTheChainsDensityIsEvalsTimesTheJacobian(string family)
    {
        Subject subject = Subjects.GetOrAdd(family, Subject.Of);
        int count = subject.Names.Count;
        Gen.Select(Gen.OneOf(Gen.Const(0.03), Gen.Double[0, 1]), Gen.Long, Gen.Int[0, count - 1])
            .Sample(
                (shareFixed, seed, surelyFree) =>
                {
                    RandomStream random = new(seed, family, "subset");
                    int[] free =
                    [
                        .. Enumerable
                            .Range(0, count)
                            .Where(i => i == surelyFree || random.Uniform() > shareFixed),
                    ];
                    SamplingCoordinates coordinates = subject
                        .Holding(place => !free.Contains(place))
                        .Target("")
                        .Coordinates([.. free.Select(i => subject.Mode[i])]);
                    double[] whole = [.. subject.Mode];
                    foreach (int i in free)
                        whole[i] += 0.02 * (random.Uniform() - 0.5);
                    double[] point = [.. free.Select(i => whole[i])];

                    ChainDensity.AssertIs(subject.LogDensity(whole), coordinates, point);
                },
                iter: 6,
                threads: 1
            );
    }

    /// <summary>A name's first two words, such as <c>rec_dev</c> or <c>log_harvest</c>.</summary>
    [GeneratedRegex("^[^_]+_[^_]+")]
    private static partial Regex Kind();

    /// <summary>The mean and sd of one parameter, with the others at the mode.</summary>
    private static (double Mean, double Sd) Quadrature(Subject subject, int free)
    {
        const int Nodes = 400;
        double centre = subject.Mode[free];
        double top = subject.LogDensity(subject.Mode);
        double LogHeight(double x) =>
            subject.LogDensity([.. subject.Mode.Select((value, i) => i == free ? x : value)]) - top;
        double Tail(double reach) => LogHeight(centre + reach) > -20 ? Tail(1.5 * reach) : centre + reach;

        double low = Tail(-1e-4);
        double high = Tail(1e-4);
        double[] nodes = [.. Enumerable.Range(0, Nodes).Select(i => low + (high - low) * (i + 0.5) / Nodes)];
        double[] heights = [.. nodes.Select(x => Math.Exp(LogHeight(x)))];
        double Expectation(Func<double, double> of) =>
            nodes.Zip(heights, (x, height) => of(x) * height).Sum() / heights.Sum();
        double mean = Expectation(x => x);
        return (mean, Math.Sqrt(Expectation(x => (x - mean) * (x - mean))));
    }

    /// <summary>A model with nothing fixed, whose density is the standard, and its variants with parameters held at its mode.</summary>
    private sealed class Subject
    {
        private readonly Func<Dictionary<string, double>, IStockModel> withFixed;
        private readonly Func<double[], ObjectiveParts> eval;

        private Subject(Func<Dictionary<string, double>, IStockModel> withFixed)
        {
            this.withFixed = withFixed;
            IStockModel whole = withFixed([]);
            eval = whole.CreateObjectiveParts();
            Names = whole.ParameterNames;
            Mode = ModeFinder
                .Find(whole.Target("") with { SingleClimb = true }, 1, CancellationToken.None)
                .Point;
        }

        public IReadOnlyList<string> Names { get; }

        public double[] Mode { get; }

        public static Subject Of(string family)
        {
            switch (family)
            {
                case "bc":
                    var bc = (BcModel)AssessmentLoader.Load(new("bc")).Models[0].Model;
                    return new(held => new BcModel(bc.Layout.Settings with { Fixed = held }, bc.Data));
                case "nsei":
                    NseiLayout nsei = ((NseiModel)AssessmentLoader.Load(new("nsei")).Models[0].Model).Layout;
                    return new(held => new NseiModel(nsei.Settings with { Fixed = held }, nsei.Data));
                case "bc-2009":
                    Bc2009Settings settings = Of2009
                        .Variant("S1", "priors.h = { kind = \"beta\", a = 20, b = 20 }")
                        .Settings;
                    return new(held => new Bc2009Model(
                        settings with
                        {
                            Choices = new() { Held = held },
                        },
                        Of2009.Ready.Models[0].Data
                    ));
                default:
                    return new(held => new SpatialModel(
                        SpatialPosteriorTests.Everything with
                        {
                            Fixed = held,
                        },
                        SpatialPosteriorTests.Aged
                    ));
            }
        }

        public double LogDensity(double[] point) => -eval(point).Objective;

        public IStockModel Holding(Func<int, bool> isHeld) =>
            withFixed(
                Enumerable.Range(0, Names.Count).Where(isHeld).ToDictionary(i => Names[i], i => Mode[i])
            );
    }
}
