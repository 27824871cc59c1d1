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
        Var In(Var byYear, int[] sampled) => byYear.TakeRows(sampled.Select(Row));
        Ages = FitCompositions(
            Observed.Ages,
            parameters.Option(OptionParameter.AgeTheta, Fleet),
            ages,
            (sampled, sexes) =>
                Classify(In(available, sampled), sexes, ages, (cell, read) =>
                    Reported(cell) * layout.Observed.AgeingError[cell % ages, read]
                )
        );

        // The paper takes the lengths of each age as they are in the stock. In truth a fleet selects among them too.
        BcSettings settings = layout.Settings;
        bool selectsWithinAges = settings is { LengthSums: LengthSums.Fine, SelectivityAtMeanLength: false };
        Var present = selectsWithinAges
            ? Cohorts.Survivors(history.Numbers.TakeRows(rows), history.Z.TakeRows(rows), Fleet.Timing)
            : available;
        Lengths = FitCompositions(
            Observed.Lengths,
            parameters.Option(OptionParameter.LengthTheta, Fleet),
            settings.LengthBins.Count,
            (sampled, sexes) =>
                ByLengthBin(
                    In(present, sampled),
                    sexes,
                    selectsWithinAges ? parameters.SelectivityAtSizeOf(Fleet, sampled) : default(Var?)
                )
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

    /// <summary>Fits each sex's samples, given the numbers expected in some years, with a set of classes for each sex in turn.</summary>
    private ICompositionFit[] FitCompositions(
        IReadOnlyList<BinnedSample> samples,
        Var? theta,
        int classes,
        Func<int[], Sex[], Var> expect
    )
    {
        if (samples.Count == 0)
            return [];
        BcSettings settings = layout.Settings;
        Sex[] sexes = [.. samples.Select(sample => sample.Sex).Distinct().Order()];
        int[] years = [.. samples.Select(sample => sample.Year).Distinct()];
        Var expected = expect(years, sexes);

        int Place(BinnedSample sample) =>
            Array.IndexOf(years, sample.Year) * expected.Columns + Array.IndexOf(sexes, sample.Sex) * classes;
        ICompositionFit Fit(BinnedSample[] series) =>
            theta is Var precision
                ? new DirichletMultinomial(series, expected, Place, precision, settings.LeastProportion)
                : new LogisticNormal(series, expected, Place, settings.Generative?.CompositionSd);
        return [.. sexes.Select(sex => Fit([.. samples.Where(sample => sample.Sex == sex)]))];
    }

    /// <summary>Sorts numbers by age and sex into classes, given the chance that each is recorded in each. One product serves all the sexes.</summary>
    private Var Classify(Var numbers, Sex[] sexes, int classes, Func<int, int, double> chance)
    {
        BcSettings settings = layout.Settings;
        bool Counts(int cell, Sex sampled) =>
            sampled == Sex.Both || sampled == settings.Sexes[cell / settings.Ages].Sex;
        double Chance(int cell, int column) =>
            Counts(cell, sexes[column / classes]) ? chance(cell, column % classes) : 0;
        return Multiply(numbers, Matrices.Of(numbers.Columns, sexes.Length * classes, Chance));
    }

    /// <summary>Spreads numbers over the grid of lengths, selects among them if a curve is given, and sums them into the data's bins.</summary>
    private Var ByLengthBin(Var numbers, Sex[] sexes, Var? selectivity)
    {
        BcBiology biology = layout.Biology;
        int steps = biology.Midpoints.Length;
        Var byStep = Classify(numbers, sexes, steps, (cell, step) => biology.LengthKey[cell][step]);
        if (layout.Settings.LengthSums == LengthSums.Bins)
            return byStep;
        if (selectivity is Var curve)
            byStep *= curve.Arrange(curve.Rows, byStep.Columns, (row, column) =>
                row * steps + column % steps
            );

        int bins = layout.Settings.LengthBins.Count;
        bool Holds(int column, int step) =>
            column / bins == step / steps && column % bins == biology.Grid.BinOf(step % steps);
        return Multiply(
            byStep,
            Matrices.Of(byStep.Columns, sexes.Length * bins, (step, column) => Holds(column, step) ? 1 : 0)
        );
    }
}
