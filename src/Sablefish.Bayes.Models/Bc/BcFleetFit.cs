using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>Log-normal observations and what the model expects of them.</summary>
internal sealed record FittedSeries(Series Observed, Var LogExpected, SeriesFit Fit)
{
    /// <summary>Of the logarithms: one for all, or one for each.</summary>
    public Var Sd { get; init; } = Fit.Sd;
}

/// <summary>The likelihood of one fleet's data. A part with no observations is null or empty.</summary>
internal sealed class BcFleetFit
{
    private readonly BcLayout layout;

    public BcFleetFit(
        BcLayout layout,
        int fleet,
        BcParameters parameters,
        BcDynamics dynamics,
        BcHistory history
    )
    {
        (this.layout, Observed) = (layout, layout.Observed.Fleets[fleet]);
        if (Observed.Landings.Count > 0)
            FitCatch(history);

        int[] years =
        [
            .. Observed
                .Index.Years.Concat(Observed.Ages.Concat(Observed.Lengths).Select(sample => sample.Year))
                .Distinct()
                .Order(),
        ];
        if (years.Length == 0)
            return;
        int[] rows = [.. years.Select(year => year - layout.Observed.FirstYear)];
        Var available = dynamics.Available(
            fleet,
            history.Numbers.TakeRows(rows),
            history.Z.TakeRows(rows),
            parameters.SelectivityOf(Fleet, years)
        );
        int Row(int year) => Array.BinarySearch(years, year);

        if (Observed.Index.Count > 0)
            FitIndex(Log(dynamics.Biomass(available).Take(Observed.Index.Years.Select(Row))), parameters);

        BcBiology biology = layout.Biology;
        int ages = layout.Settings.Ages;
        double Reported(int cell) =>
            Fleet.Reporting is { } curve
                ? Growth.Ogive(biology.MeanLength[cell], curve.Length50, curve.Length95)
                : 1;
        Ages = FitCompositions(
            Observed.Ages,
            parameters.Option(OptionParameter.AgeTheta, Fleet),
            available,
            Row,
            ages,
            (cell, read) => Reported(cell) * layout.Observed.AgeingError[cell % ages, read]
        );
        Lengths = FitCompositions(
            Observed.Lengths,
            parameters.Option(OptionParameter.LengthTheta, Fleet),
            available,
            Row,
            biology.Midpoints.Length,
            (cell, bin) => biology.LengthKey[cell][bin]
        );
    }

    public FleetObservations Observed { get; }

    public FleetSettings Fleet => Observed.Fleet;

    public FittedSeries? Landings { get; private set; }

    public FittedSeries? Releases { get; private set; }

    public FittedSeries? Index { get; private set; }

    /// <summary>One series for each sex sampled.</summary>
    public IReadOnlyList<ICompositionFit> Ages { get; } = [];

    public IReadOnlyList<ICompositionFit> Lengths { get; } = [];

    /// <summary>ln F in the active years.</summary>
    public Var? LogF { get; private set; }

    /// <summary>ln q in each year of a random-walk index, or its one conditional estimate for a constant one.</summary>
    public Var? LogQ { get; private set; }

    private void FitCatch(BcHistory history)
    {
        int fishery = layout
            .Observed.Fisheries.Index()
            .First(item => item.Item.Fleet.Name == Fleet.Name)
            .Index;
        Var LogIn(Series series, Var byYear) =>
            Log(
                byYear.Take(
                    series.Years.Select(year => (year - layout.Observed.FirstYear) * byYear.Columns + fishery)
                )
            );

        LogF = LogIn(Observed.Landings, history.F);
        Var logLandings = LogIn(Observed.Landings, history.Landings);
        // With a count of 0, the constant n ln sd is left out, as in the published likelihoods.
        SeriesFit fit = Likelihoods.Normal(
            SumOfSquares(Log(Observed.Landings.Values) - logLandings),
            count: 0,
            Fleet.CatchSd
        );
        Landings = new(Observed.Landings, logLandings, fit);
        if (Observed.Releases.Count > 0)
            Releases = FitSeries(
                Observed.Releases,
                LogIn(Observed.Releases, history.Releases),
                Fleet.ReleaseSd
            );
    }

    private void FitIndex(Var logVulnerable, BcParameters parameters)
    {
        Series index = Observed.Index;
        Var? variances = Fleet.IndexCv
            ? Observed.IndexVariances + Square(parameters.Option(OptionParameter.ExtraSd, Fleet) ?? 0)
            : default(Var?);
        Var Mean(Var values) =>
            variances is Var each ? Sum(values / each) / Sum(1 / each) : Sum(values) / index.Count;
        Var logExpected;
        if (Fleet.Catchability == Catchability.RandomWalk)
        {
            Var yearly = parameters.Read(index.Years.Select(year => layout.Catchability(Fleet, year)));
            (LogQ, logExpected) =
                layout.Coordinates == BcCoordinates.Scaled
                    ? (yearly - logVulnerable, yearly)
                    : (yearly, yearly + logVulnerable);
        }
        else
        {
            LogQ = layout.Settings.Generative?.LogQ.Mean ?? Mean(Log(index.Values) - logVulnerable);
            logExpected = LogQ.Value + logVulnerable;
        }

        Index = variances is Var stated
            ? new(index, logExpected, Likelihoods.Normal(Log(index.Values) - logExpected, stated))
            {
                Sd = Sqrt(stated),
            }
            : FitSeries(index, logExpected, layout.Settings.Generative?.IndexSd);
    }

    private FittedSeries FitSeries(Series observed, Var logExpected, double? knownSd)
    {
        Var sumOfSquares = SumOfSquares(Log(observed.Values) - logExpected);
        return new(
            observed,
            logExpected,
            knownSd is double sd
                ? Likelihoods.Normal(sumOfSquares, observed.Count, sd)
                : Likelihoods.Concentrated(sumOfSquares, observed.Count, layout.Settings.TauFloor)
        );
    }

    /// <summary>Fits each sex's samples, given the chance that a fish of an age and sex is recorded in a class.</summary>
    private ICompositionFit[] FitCompositions(
        IReadOnlyList<BinnedSample> samples,
        Var? theta,
        Var available,
        Func<int, int> row,
        int classes,
        Func<int, int, double> chance
    )
    {
        if (samples.Count == 0)
            return [];
        BcSettings settings = layout.Settings;
        Sex[] sexes = [.. samples.Select(sample => sample.Sex).Distinct().Order()];
        int[] years = [.. samples.Select(sample => sample.Year).Distinct()];

        // One product serves all the sexes sampled, each of which has its own columns.
        bool Counts(int cell, Sex sampled) =>
            sampled == Sex.Both || sampled == settings.Sexes[cell / settings.Ages].Sex;
        Var expected = Multiply(
            available.TakeRows(years.Select(row)),
            Matrices.Of(available.Columns, sexes.Length * classes, (cell, column) =>
                Counts(cell, sexes[column / classes]) ? chance(cell, column % classes) : 0
            )
        );
        int Place(BinnedSample sample) =>
            Array.IndexOf(years, sample.Year) * expected.Columns + Array.IndexOf(sexes, sample.Sex) * classes;
        ICompositionFit Fit(BinnedSample[] series) =>
            theta is Var precision
                ? new DirichletMultinomial(series, expected, Place, precision)
                : new LogisticNormal(series, expected, Place, settings.Generative?.CompositionSd);
        return [.. sexes.Select(sex => Fit([.. samples.Where(sample => sample.Sex == sex)]))];
    }
}
