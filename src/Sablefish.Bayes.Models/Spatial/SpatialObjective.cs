using MathNet.Numerics;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>One fleet's samples that have the same bins, with their expected proportions, a row for each.</summary>
internal sealed record AgeSeries(int Fleet, SpatialAgeSample[] Samples, Var Expected, Var Theta)
{
    /// <summary>Of some consecutive samples, under the Dirichlet-multinomial.</summary>
    public Var NegativeLogLikelihood(int first, int count) =>
        CountLikelihoods.DirichletMultinomial(
            Matrices.Of(count, Expected.Columns, (row, bin) => Samples[first + row].Proportions[bin]),
            Expected.RowRange(first, count),
            Matrices.Of(count, 1, (row, _) => Samples[first + row].SampleSize),
            Theta,
            SpatialObjective.ProportionFloor
        );
}

/// <summary>The negative log posterior, with every normalising constant. Indices and catches are densities of their logarithms.</summary>
internal sealed class SpatialObjective : IRecordedObjective
{
    /// <summary>Added to each expected proportion, so that an age that the model hardly expects cannot rule the fit.</summary>
    public const double ProportionFloor = 1e-5;

    private readonly SpatialLayout layout;
    private readonly List<RecordedTerm> likelihood = [],
        prior = [];

    /// <param name="layout">The model.</param>
    /// <param name="point">The parameters.</param>
    /// <param name="inLevels">
    /// Whether the point holds each ln q less its <see cref="BestLogQ"/>, and deviations from R0, as the chains need.
    /// </param>
    public SpatialObjective(SpatialLayout layout, Var point, bool inLevels = false)
    {
        (this.layout, Point, History) = (layout, point, new(layout, point, inLevels));
        AddCatches();
        if (layout.Indices.Length > 0)
            (LogIndices, BestLogQ) = AddIndices(inLevels);
        Ages =
        [
            .. layout.Ages.GroupBy(
                sample => (sample.Fleet, sample.FirstAge, sample.Proportions.Count),
                (_, alike) => Expect([.. alike])
            ),
        ];
        foreach (IGrouping<int, AgeSeries> fleet in Ages.GroupBy(series => series.Fleet))
        {
            Var value = Total(fleet.Select(series => series.NegativeLogLikelihood(0, series.Samples.Length)));
            likelihood.Add(new("age", layout.Data.Fleets[fleet.Key].Name, value));
        }

        LogJacobian = AddPriors();
        Value = Total(likelihood.Concat(prior).Select(term => term.Value)) - LogJacobian;
    }

    public Var Point { get; }

    public SpatialHistory History { get; }

    /// <summary>The logarithm of what each of the layout's indices should be; null if there are none.</summary>
    public Var? LogIndices { get; }

    /// <summary>For each index fleet, the most likely ln q given the population, or 0 if it is fixed.</summary>
    public Var BestLogQ { get; } = 0;

    public AgeSeries[] Ages { get; }

    public IReadOnlyList<RecordedTerm> Likelihood => likelihood;

    public IReadOnlyList<RecordedTerm> Prior => prior;

    public Var LogJacobian { get; }

    public Var Value { get; }

    /// <summary>The chance that a fish of each true age is read into each bin of a sample.</summary>
    public static double[,] Readings(int ages, AgeReading error, int firstAge, int bins)
    {
        double[][] shares =
        [
            .. Enumerable
                .Range(0, ages)
                .Select(age =>
                    SpatialBiology.BinShares(age + 0.5, error.Intercept + error.Slope * age, firstAge, bins)
                ),
        ];
        return Matrices.Of(ages, bins, (age, bin) => shares[age][bin]);
    }

    private static Var Normal(Var residuals, double[] sds) =>
        0.5 * SumOfSquares(residuals * sds.Select(sd => 1 / sd).ToArray())
        + sds.Sum(sd => Math.Log(sd) + Constants.LogSqrt2Pi);

    // This is flat unless F nears its cap, where the stock cannot supply the catch.
    private void AddCatches()
    {
        Var taken = Stack(History.Years.Select(year => year.Catch));
        IReadOnlyList<double[]> catches = layout.Data.Catches;
        for (int fishery = 0; fishery < taken.Columns; fishery++)
        {
            int[] years = [.. Enumerable.Range(0, layout.Years).Where(t => catches[t][fishery] > 0)];
            if (years.Length == 0)
                continue;
            Var residuals = Log(
                taken.Take(years.Select(t => t * taken.Columns + fishery))
                    / years.Select(t => catches[t][fishery]).ToArray()
            );
            likelihood.Add(
                new(
                    "catch",
                    layout.Data.Fleets[fishery].Name,
                    Normal(residuals, [.. years.Select(_ => layout.Settings.CatchSd)])
                )
            );
        }
    }

    private (Var LogIndices, Var BestLogQ) AddIndices(bool centred)
    {
        List<int> years = [.. History.IndexBiomass.Keys];
        Var biomass = Stack(History.IndexBiomass.Values)
            .Take(
                layout.Indices.Select(index =>
                    years.IndexOf(index.Year) * layout.IndexFleets.Length
                    + Array.IndexOf(layout.IndexFleets, index.Fleet)
                )
            );
        double[] observed = [.. layout.Indices.Select(index => Math.Log(index.Value))];
        double[] sds = [.. layout.Indices.Select(index => index.SdLog + layout.Settings.IndexAddedSd)];

        NormalPrior belief = layout.Settings.LogQ;
        double[,] precisions = Matrices.Of(layout.IndexFleets.Length, sds.Length, (f, i) =>
            layout.Indices[i].Fleet == layout.IndexFleets[f] ? Math.Pow(sds[i], -2) : 0
        );
        double[] estimated =
        [
            .. layout.IndexFleets.Select(fleet =>
                layout.Settings.Fixed.ContainsKey(layout.LogQ(fleet)) ? 0.0 : 1
            ),
        ];
        Var logBiomass = Log(biomass),
            variances = estimated / (RowSums(precisions)[..] + Math.Pow(belief.Sd, -2));
        Var best =
            variances * (Dot(observed - logBiomass, precisions) + belief.Mean * Math.Pow(belief.Sd, -2));
        Var logQ =
            layout.Parameters.Read(Point, [.. layout.IndexFleets.Select(layout.LogQ)]) + (centred ? best : 0);
        prior.Add(new("q", null, Normal(logQ - belief.Mean, [.. layout.IndexFleets.Select(_ => belief.Sd)])));

        Var expected =
            logBiomass
            + logQ.Take(layout.Indices.Select(index => Array.IndexOf(layout.IndexFleets, index.Fleet)));
        Var residuals = observed - expected;
        foreach (
            IGrouping<int, (int Index, SpatialIndex Item)> fleet in layout
                .Indices.Index()
                .GroupBy(each => each.Item.Fleet)
        )
        {
            int[] own = [.. fleet.Select(each => each.Index)];
            likelihood.Add(
                new(
                    "index",
                    layout.Data.Fleets[fleet.Key].Name,
                    Normal(residuals.Take(own), [.. own.Select(i => sds[i])])
                )
            );
        }

        return (expected, best);
    }

    private AgeSeries Expect(SpatialAgeSample[] samples)
    {
        SpatialAgeSample first = samples[0];
        AgeReading error = layout.Data.AgeingError[layout.Data.Fleets[first.Fleet].Region];
        Var read = Multiply(
            Stack(samples.Select(sample => History.AgesSampled[(sample.Year, sample.Fleet)])),
            Readings(layout.Biology.Ages, error, first.FirstAge, first.Proportions.Count)
        );
        return new(
            first.Fleet,
            samples,
            read / RowSums(read),
            Exp(layout.Parameters.Read(Point, layout.LogTheta(first.Fleet)))
        );
    }

    /// <summary>Returns the log Jacobian, which only steepness needs: every other prior is on the sampled scale.</summary>
    private Var AddPriors()
    {
        (SpatialSettings settings, int[] stocks) = (
            layout.Settings,
            [.. Enumerable.Range(0, layout.Stocks.Length)]
        );
        prior.Add(
            new(
                "recruitment",
                null,
                0.5 * SumOfSquares(History.Deviations) + History.Deviations.Length * Constants.LogSqrt2Pi
            )
        );
        foreach (
            IGrouping<string, NormalParameter> kind in layout
                .NormalParameters.Where(each => each.Kind != "q")
                .GroupBy(each => each.Kind)
        )
        {
            Var values = layout.Parameters.Read(Point, [.. kind.Select(each => each.Name)]);
            prior.Add(
                new(
                    kind.Key,
                    null,
                    Normal(
                        values - kind.Select(each => each.Mean).ToArray(),
                        [.. kind.Select(each => each.Sd)]
                    )
                )
            );
        }

        if (!settings.EstimateSteepness)
            return 0;

        var share = Bounded.Between(
            0,
            1,
            layout.Parameters.Read(Point, [.. stocks.Select(layout.LogitSteepness)])
        );
        BetaPrior beta = settings.Steepness;
        prior.Add(
            new(
                "h",
                null,
                Sum(beta.Penalty(share.Value)) + stocks.Length * SpecialFunctions.BetaLn(beta.A, beta.B)
            )
        );
        return Sum(share.LogJacobian);
    }
}
