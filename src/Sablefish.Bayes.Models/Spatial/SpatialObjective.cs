using MathNet.Numerics;
using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>One fleet's samples that have the same bins.</summary>
internal sealed record AgeSeries(int Fleet, SpatialAgeSample[] Samples, IRecordedFit Fit);

/// <summary>The negative log posterior, with every normalising constant. Indices and catches are densities of their logarithms.</summary>
internal sealed class SpatialObjective : IRecordedObjective
{
    private readonly SpatialLayout layout;
    private readonly Recording recording;
    private readonly List<RecordedTerm> likelihood = [];
    private readonly List<IRecordedFit> fits = [];

    /// <param name="layout">The model.</param>
    /// <param name="point">The parameters.</param>
    /// <param name="inLevels">
    /// Whether the point holds each ln q less its <see cref="BestLogQ"/>, and deviations from R0, as the chains need.
    /// </param>
    public SpatialObjective(SpatialLayout layout, Var point, bool inLevels = false)
    {
        this.layout = layout;
        recording = layout.Declared.Record(point);
        History = new(layout, recording, inLevels);
        AddCatches();
        if (layout.Indices.Length > 0)
            (LogIndices, BestLogQ) = AddIndices(inLevels);

        Ages =
        [
            .. layout.Ages.GroupBy(
                sample => (sample.Fleet, sample.FirstAge, sample.Proportions.Count),
                (_, alike) => FitAges([.. alike])
            ),
        ];
        fits.AddRange(Ages.Select(series => series.Fit));
        foreach (IGrouping<int, AgeSeries> fleet in Ages.GroupBy(series => series.Fleet))
            likelihood.Add(new("age", NameOf(fleet.Key), Total(fleet.Select(series => series.Fit.Value))));

        (Prior, LogJacobian) = layout.Declared.Prior(recording);
        Value = Total(likelihood.Concat(Prior).Select(term => term.Value)) - LogJacobian;
    }

    public Var Point => recording.Point;

    public SpatialHistory History { get; }

    /// <summary>The logarithm of what each of the layout's indices should be; null if there are none.</summary>
    public Var? LogIndices { get; }

    /// <summary>For each index fleet, the most likely ln q given the population, or 0 if it is fixed.</summary>
    public Var BestLogQ { get; } = 0;

    public AgeSeries[] Ages { get; }

    /// <summary>Of each fleet's index, in the layout's order, and then of each of <see cref="Ages"/>.</summary>
    public IReadOnlyList<IRecordedFit> Fits => fits;

    public IReadOnlyList<RecordedTerm> Likelihood => likelihood;

    public IReadOnlyList<RecordedTerm> Prior { get; }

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

    private string NameOf(int fleet) => layout.Data.Fleets[fleet].Name;

    private SeriesFit AddSeries(string source, int fleet, SeriesLikelihood scatter, Var residuals)
    {
        SeriesFit fit = scatter.Score(recording, residuals);
        likelihood.Add(new(source, NameOf(fleet), fit.Value + residuals.Length * Constants.LogSqrt2Pi));
        return fit;
    }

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
            double[] observed = [.. years.Select(t => catches[t][fishery])];
            Var expected = taken.Take(years.Select(t => t * taken.Columns + fishery));
            AddSeries("catch", fishery, new KnownSd(layout.Settings.CatchSd), Log(expected / observed));
        }
    }

    private (Var LogIndices, Var BestLogQ) AddIndices(bool inLevels)
    {
        List<int> years = [.. History.IndexBiomass.Keys];
        int fleets = layout.IndexFleets.Length;
        int PlaceOfFleet(SpatialIndex index) => Array.IndexOf(layout.IndexFleets, index.Fleet);
        Var logBiomass = Log(
            Stack(History.IndexBiomass.Values)
                .Take(
                    layout.Indices.Select(index => years.IndexOf(index.Year) * fleets + PlaceOfFleet(index))
                )
        );
        double[] logObserved = [.. layout.Indices.Select(index => Math.Log(index.Value))];
        double[] sds = [.. layout.Indices.Select(index => index.SdLog + layout.Settings.IndexAddedSd)];

        Parameter[] q = [.. layout.IndexFleets.Select(fleet => layout.Declared.Q[fleet])];
        Var best = MostLikelyLogQ(q, logObserved - logBiomass, sds);
        Var logQ = layout.Declared.Logs(Point, q);
        if (inLevels)
        {
            logQ += best;
            foreach ((int place, Parameter each) in q.Index())
                recording.Shift(each, -best[place]);
        }

        Var logExpected = logBiomass + logQ.Take(layout.Indices.Select(PlaceOfFleet));
        Var allResiduals = logObserved - logExpected;
        foreach (
            IGrouping<int, int> own in Enumerable.Range(0, sds.Length).GroupBy(i => layout.Indices[i].Fleet)
        )
        {
            double[] ownSds = [.. own.Select(i => sds[i])];
            Var residuals = allResiduals.Take(own);
            SeriesFit fit = AddSeries("index", own.Key, new StatedSds(ownSds), residuals);
            fits.Add(new FittedSeries(logExpected.Take(own), residuals, fit, ownSds));
        }

        return (logExpected, best);
    }

    /// <summary>
    /// The mean of each fleet's ln(index / biomass) and of the usual prior's centre, weighted by precision. It only guides the chains,
    /// so it serves under any other prior too.
    /// </summary>
    private Var MostLikelyLogQ(Parameter[] q, Var logRatios, double[] sds)
    {
        NormalPrior belief = layout.Settings.LogQ;
        double priorPrecision = Math.Pow(belief.Sd, -2);
        double[,] precisions = Matrices.Of(q.Length, sds.Length, (place, i) =>
            layout.Indices[i].Fleet == layout.IndexFleets[place] ? Math.Pow(sds[i], -2) : 0
        );
        double[] isFree = [.. q.Select(each => layout.Declared.Set.IsFree(each.Column) ? 1.0 : 0)];
        Var variances = isFree / (RowSums(precisions)[..] + priorPrecision);
        return variances * (Dot(logRatios, precisions) + belief.Mean * priorPrecision);
    }

    private AgeSeries FitAges(SpatialAgeSample[] samples)
    {
        int fleet = samples[0].Fleet;
        int bins = samples[0].Proportions.Count;
        AgeReading error = layout.Data.AgeingError[layout.Data.Fleets[fleet].Region];
        Var read = Multiply(
            Stack(samples.Select(sample => History.AgesSampled[(sample.Year, fleet)])),
            Readings(layout.Biology.Ages, error, samples[0].FirstAge, bins)
        );

        BinnedSample Binned(SpatialAgeSample sample) =>
            BinnedSample.OfCounts(
                new(sample.Year, NameOf(fleet), Sex.Both, FirstClass: 0, sample.Proportions),
                bins,
                sample.SampleSize
            )!;
        BinnedSample[] binned = [.. samples.Select(Binned)];
        CompositionLikelihood distribution = layout.Declared.AgeLikelihoods[fleet];
        return new(
            fleet,
            samples,
            distribution.Fit(recording, binned, read, sample => Array.IndexOf(binned, sample) * bins)
        );
    }
}
