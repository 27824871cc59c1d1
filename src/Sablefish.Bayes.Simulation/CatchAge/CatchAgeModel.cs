using Sablefish.Bayes.Models.Bc2009;
using Sablefish.Bayes.Sampling.Algebra;

namespace Sablefish.Bayes.Simulation.CatchAge;

/// <summary>Residuals with one unknown sd, which is at its conditional estimate.</summary>
internal sealed class ResidualSeries(int fleet)
{
    public int Fleet => fleet;

    public int Count { get; set; }

    public double SumOfSquares { get; set; }

    public double Precision => Count / SumOfSquares;

    public double Value => -0.5 * Count * Math.Log(Precision);
}

/// <summary>One fleet's ages in one year, each by age: 1 where it is fitted, ln(proportion / selectivity) there, and the residual.</summary>
internal sealed record AgeSample(
    ResidualSeries Series,
    int Classes,
    double[] Fitted,
    double[] LogRatio,
    double[] Residuals
);

/// <summary>One year's data, and the stock in it at the point last evaluated. The ln index is NaN if there is none.</summary>
internal sealed class CatchAgeYear(int ages, double[] landings, double logIndex, AgeSample[] samples)
{
    public double[] Landings => landings;

    public double LogIndex => logIndex;

    public AgeSample[] Samples => samples;

    public double[] Numbers { get; } = new double[ages];

    public double[] Demand { get; } = new double[ages];

    public double[] Survival { get; } = new double[ages];

    public double[] Intensity { get; } = new double[landings.Length];

    public double SpawningBiomass { get; set; }

    public double IndexResidual { get; set; }
}

/// <summary>
/// The objective of the catch-at-age model, whose years are steps of the operating model's own dynamics, with free recruitment:
/// <code>
/// f = sum over the index and each age series of n/2 ln(SS / n) + sum (ln R - mu)^2 / (2 sigma^2)
/// </code>
/// A point is ln N at each age in the first year, ln R of each later year, and mu, which is also the ln R of the forecast year.
/// The ages of the first year below the plus group count as recruitments, less natural mortality.
/// </summary>
internal sealed class CatchAgeModel
{
    private readonly CatchAgeSettings settings;
    private readonly Bc2009Year step;
    private readonly ResidualSeries[] ageSeries;
    private readonly double[] logNumbers,
        next;

    public CatchAgeModel(CatchAgeSettings settings, FleetRecords fleets)
    {
        (this.settings, Dynamics, step) = (settings, fleets.Dynamics, fleets.Dynamics.CreateYear());
        Index = new(fleets.PlaceOf(settings.Index));
        ageSeries = [.. settings.AgeFleets.Select(name => new ResidualSeries(fleets.PlaceOf(name)))];
        (logNumbers, next) = (new double[Ages], new double[Ages]);
    }

    public Bc2009Dynamics Dynamics { get; }

    public int Ages => Dynamics.Settings.Ages;

    public int Dimension => Ages + Years.Count;

    public List<CatchAgeYear> Years { get; } = [];

    public ResidualSeries Index { get; }

    public double PriorPrecision => 1 / (settings.SigmaR * settings.SigmaR);

    /// <summary>At the start of the year after the data, at the point last evaluated.</summary>
    public ReadOnlySpan<double> NextNumbers => next;

    /// <summary>The reference fleet's vulnerable biomass then.</summary>
    public double Forecast => Vectors.Dot(next, Dynamics.VulnerableWeight[Dynamics.Settings.ReferenceFleet]);

    public double Status => Years[^1].SpawningBiomass / Years[0].SpawningBiomass;

    public void ReadNewYears(ProcedureData data)
    {
        for (int t = settings.FirstYear - data.FirstYear + Years.Count; t < data.Years; t++)
        {
            double logIndex = Math.Log(data.Index(settings.Index)[t]);
            if (!double.IsNaN(logIndex))
                Index.Count++;
            double[][] proportions = data.Fleets!.Ages[t];
            AgeSample[] samples =
            [
                .. ageSeries
                    .Select(series => Sample(series, proportions[series.Fleet]))
                    .Where(sample => sample.Classes > 1),
            ];
            foreach (AgeSample sample in samples)
                sample.Series.Count += sample.Classes - 1;
            Years.Add(new(Ages, [.. data.Fleets.Landings[t]], logIndex, samples));
        }
    }

    /// <summary>Whether an element of a point is the size of one year class.</summary>
    public bool IsYearClass(int i) => i != Ages - 1 && i != Dimension - 1;

    /// <summary>Its ln recruitment, less the mean.</summary>
    public double Deviation(ReadOnlySpan<double> point, int i) =>
        point[i] + (i < Ages ? Dynamics.Settings.M * i : 0) - point[Dimension - 1];

    /// <summary>Returns f, or infinity where it is undefined.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        foreach (ResidualSeries series in ageSeries)
            series.SumOfSquares = 0;
        for (int age = 0; age < Ages; age++)
            next[age] = Math.Exp(point[age]);
        double logQ = 0;
        for (int t = 0; t < Years.Count; t++)
        {
            CatchAgeYear year = Years[t];
            Fish(year, recruits: Math.Exp(point[Ages + t]));
            year.IndexResidual = year.LogIndex - Math.Log(step.VulnerableBiomass[Index.Fleet]);
            if (!double.IsNaN(year.LogIndex))
                logQ += year.IndexResidual / Index.Count;
            FitAges(year);
        }

        Index.SumOfSquares = 0;
        foreach (CatchAgeYear year in Years)
        {
            year.IndexResidual -= logQ;
            if (!double.IsNaN(year.LogIndex))
                Index.SumOfSquares += year.IndexResidual * year.IndexResidual;
        }

        double objective = Index.Value;
        foreach (ResidualSeries series in ageSeries)
            objective += series.Value;
        for (int i = 0; i < Dimension; i++)
            if (IsYearClass(i))
                objective += 0.5 * PriorPrecision * Deviation(point, i) * Deviation(point, i);
        return double.IsFinite(objective) ? objective : double.PositiveInfinity;
    }

    private AgeSample Sample(ResidualSeries series, double[] proportions)
    {
        double[] fitted = Array.ConvertAll(proportions, share => share > 0 ? 1.0 : 0),
            selectivity = Dynamics.Selectivity[series.Fleet];
        double[] logRatio =
        [
            .. proportions.Zip(selectivity, (share, selected) => share > 0 ? Math.Log(share / selected) : 0),
        ];
        return new(
            series,
            Classes: proportions.Count(share => share > 0),
            fitted,
            logRatio,
            Residuals: new double[Ages]
        );
    }

    private void Fish(CatchAgeYear year, double recruits)
    {
        next.CopyTo(year.Numbers, 0);
        step.Fish(next, year.Landings);
        step.Intensity.CopyTo(year.Intensity);
        step.Demand.CopyTo(year.Demand);
        step.Survival.CopyTo(year.Survival);
        step.Aged.CopyTo(next);
        (year.SpawningBiomass, next[0]) = (step.SpawningBiomass, recruits);
    }

    private void FitAges(CatchAgeYear year)
    {
        for (int age = 0; age < logNumbers.Length; age++)
            logNumbers[age] = Math.Log(year.Numbers[age]);
        foreach (
            (
                ResidualSeries series,
                int classes,
                double[] fitted,
                double[] logRatio,
                double[] residuals
            ) in year.Samples
        )
        {
            double sum = 0;
            for (int age = 0; age < residuals.Length; age++)
                sum += residuals[age] = fitted[age] * (logRatio[age] - logNumbers[age]);
            Vectors.AddScaled(fitted, -sum / classes, residuals);
            series.SumOfSquares += Vectors.Dot(residuals, residuals);
        }
    }
}
