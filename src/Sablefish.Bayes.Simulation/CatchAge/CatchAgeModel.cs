using Sablefish.Bayes.Models;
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

    /// <summary>The share of each age that the fleets together would take, were there no cap.</summary>
    public double[] Demand { get; } = new double[ages];

    /// <summary>By fleet.</summary>
    public double[] F { get; } = new double[landings.Length];

    /// <summary>The share of next year's plus group that is new to it.</summary>
    public double NewInPlusGroup { get; set; }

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
    private readonly YearStep step;
    private readonly ReadOnlyMemory<double> indexBiomass;
    private readonly ResidualSeries[] ageSeries;
    private readonly double[] logNumbers;
    private readonly double[] earlierSurvivors;

    public CatchAgeModel(CatchAgeSettings settings, FleetRecords fleets)
    {
        this.settings = settings;
        Stock = fleets.Stock;
        step = Stock.CreateStep();
        indexBiomass = step.Vulnerable(settings.Index);
        Index = new(fleets.PlaceOf(settings.Index));
        ageSeries = [.. settings.AgeFleets.Select(name => new ResidualSeries(fleets.PlaceOf(name)))];
        logNumbers = new double[Ages];
        earlierSurvivors = new double[Ages];
    }

    public KnownStock Stock { get; }

    public int Ages => Stock.Ages;

    public int Dimension => Ages + Years.Count;

    public List<CatchAgeYear> Years { get; } = [];

    public ResidualSeries Index { get; }

    public double PriorPrecision => 1 / (settings.SigmaR * settings.SigmaR);

    /// <summary>At the start of the year after the data, at the point last evaluated.</summary>
    public ReadOnlySpan<double> NextNumbers => step.Numbers;

    /// <summary>The reference fleet's vulnerable biomass then.</summary>
    public double Forecast => step.ExploitableBiomass;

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
        point[i] + (i < Ages ? Stock.M * i : 0) - point[Dimension - 1];

    /// <summary>Returns f, or infinity where it is undefined.</summary>
    public double Evaluate(ReadOnlySpan<double> point)
    {
        foreach (ResidualSeries series in ageSeries)
            series.SumOfSquares = 0;

        // Each older age of the first year is last year's survivors of the age before. No recruits come from the curve.
        for (int age = 1; age < Ages; age++)
            earlierSurvivors[age - 1] = Math.Exp(point[age]);
        step.Start(earlierSurvivors, spawningBiomass: [1]);
        step.RecruitExactly(Math.Exp(point[0]));

        double logQ = 0;
        for (int t = 0; t < Years.Count; t++)
        {
            CatchAgeYear year = Years[t];
            Fish(year);
            step.RecruitExactly(Math.Exp(point[Ages + t]));
            year.IndexResidual = year.LogIndex - Math.Log(indexBiomass.Span[0]);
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
        double[] fitted = Array.ConvertAll(proportions, share => share > 0 ? 1.0 : 0);
        double[] selectivity = Stock.Selectivity[series.Fleet];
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

    private void Fish(CatchAgeYear year)
    {
        step.Numbers.CopyTo(year.Numbers);
        Array.Clear(year.Demand);
        ReadOnlySpan<double> landable = step.LandableBiomass;
        for (int g = 0; g < year.F.Length; g++)
        {
            year.F[g] = year.Landings[g] / landable[g];
            if (year.F[g] > 0)
                Vectors.AddScaled(Stock.Deaths[g], year.F[g], year.Demand);
        }

        step.Fish(year.F);
        ReadOnlySpan<double> survivors = step.Survivors;
        year.NewInPlusGroup = survivors[^2] / (survivors[^2] + survivors[^1]);
        year.SpawningBiomass = step.SpawningBiomass;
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
