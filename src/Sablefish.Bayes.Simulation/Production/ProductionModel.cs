using System.Numerics;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>
/// The objective of a production model with process and observation error (Johnson et al. 2025, Appendix E):
/// <code>
/// X[0] = K,  P[t] = X[t] + surplus(X[t]) - C[t],  X[t + 1] = P[t] exp(w[t])
/// G = n/2 ln(S / n) + priors,  S = sum e^2 / rho + sum w^2 / (1 - rho)
/// </code>
/// The unknowns are ln X, not w: biomass then stays positive, and the Hessian is a narrow band but for a border.
/// A point is ln X for each year, with ln Umsy and ln MSY beside it. Nothing is allocated after construction.
/// </summary>
internal sealed class ProductionModel
{
    /// <summary>The border's columns: ln Umsy, ln MSY, then each index's ln q.</summary>
    public const int U = 0,
        Y = 1,
        FirstQ = 2;

    private readonly ProductionSettings settings;
    private readonly ProductionProcess process;
    private readonly double[] landings;
    private readonly int[][] observedYears;
    private readonly double[][] logIndex;
    private readonly int[] observations;
    private readonly double[] logQ;

    public ProductionModel(ProductionSettings settings, int indices, int capacity)
    {
        this.settings = settings;
        process = settings is { Shape: 2, Autocorrelation: 0 }
            ? new SchaeferProcess(capacity)
            : new PellaTomlinsonProcess(capacity, settings.Shape, settings.Autocorrelation);
        landings = new double[Padded(capacity)];
        observedYears = [.. Enumerable.Range(0, indices).Select(_ => new int[capacity])];
        logIndex = [.. Enumerable.Range(0, indices).Select(_ => new double[capacity])];
        observations = new int[indices];
        logQ = new double[indices];
    }

    public int Years { get; private set; }

    public ReadOnlySpan<double> Landings => landings.AsSpan(0, Years);

    /// <summary>The number of residuals, n.</summary>
    public int Residuals { get; private set; } = -1;

    // What follows describes the point last evaluated.
    public double Umsy => process.Umsy;

    public double Msy => process.Msy;

    /// <summary>S / n, the square of kappa.</summary>
    public double Variance { get; private set; }

    public ReadOnlySpan<double> Biomass => process.Biomass.AsSpan(0, Years);

    public ReadOnlySpan<double> LogCatchability => logQ;

    /// <summary>The biomass at the start of the year after the data, with no new process error.</summary>
    public double Forecast => process.Forecast;

    public ForecastGradient ForecastGradient => process.ForecastGradient;

    /// <summary>The length of a series of this many years, with room for whole vectors to run past its end.</summary>
    public static int Padded(int years) => years + Vector<double>.Count + 1;

    /// <summary>One that <see cref="Linearise"/> can fill.</summary>
    public BorderedBand CreateSystem(int capacity) =>
        new(capacity, FirstQ + observations.Length, process.IsWide);

    public void AddYear(double landed)
    {
        landings[Years++] = landed;
        Residuals++;
    }

    public void Observe(int index, int year, double value)
    {
        int place = observations[index]++;
        (observedYears[index][place], logIndex[index][place]) = (year, Math.Log(value));
        Residuals++;
    }

    /// <summary>Returns G, or infinity where a year's landings exceed the stock. It sets the first ln X to ln K.</summary>
    public double Evaluate(double logUmsy, double logMsy, double[] logBiomass)
    {
        logBiomass[0] = process.LogCapacityOverBmsy + logMsy - logUmsy;
        double errors = process.Evaluate(Years, Math.Exp(logUmsy), Math.Exp(logMsy), logBiomass, landings),
            observation = 0;
        for (int g = 0; g < observations.Length; g++)
        {
            ReadOnlySpan<int> years = observedYears[g].AsSpan(0, observations[g]);
            double[] observed = logIndex[g];
            double sum = 0;
            for (int i = 0; i < years.Length; i++)
                sum += observed[i] - logBiomass[years[i]];
            double mean = logQ[g] = sum / years.Length;
            for (int i = 0; i < years.Length; i++)
                observation += Square(observed[i] - logBiomass[years[i]] - mean);
        }

        Variance =
            (observation / settings.ObservationShare + errors / (1 - settings.ObservationShare)) / Residuals;
        double objective =
            0.5
            * (
                Residuals * Math.Log(Variance)
                + Square((Umsy - settings.Umsy.Mean) / settings.Umsy.Sd)
                + Square((Msy - settings.Msy.Mean) / settings.Msy.Sd)
            );
        return double.IsFinite(objective) ? objective : double.PositiveInfinity;
    }

    /// <summary>
    /// Writes the Newton equations, H step = -gradient, at the point last evaluated, into rows 1 and up. Each ln q is an
    /// unknown of its own, which keeps the band narrow. Without <paramref name="curvature"/>, H is the Gauss-Newton matrix.
    /// </summary>
    /// <returns>The factor by which both sides are multiplied.</returns>
    public double Linearise(double[] logBiomass, bool curvature, BorderedBand system)
    {
        int right = FirstQ + observations.Length;
        system.Clear(Years);
        process.Linearise(curvature ? 1 : 0, system, right);
        AddObservations(logBiomass, system, right);

        double scale = Variance * (1 - settings.ObservationShare);
        AddPrior(U, Umsy, settings.Umsy.Mean, settings.Umsy.Sd);
        AddPrior(Y, Msy, settings.Msy.Mean, settings.Msy.Sd);
        TieFirstYearToK(system, right);
        return scale;

        void AddPrior(int column, double value, double mean, double sd)
        {
            double weight = scale / (sd * sd),
                slope = weight * (value - mean) * value;
            system.Corner(column)[column] += weight * value * value + (curvature ? slope : 0);
            system.Corner(column)[right] -= slope;
        }
    }

    private void AddObservations(double[] logBiomass, BorderedBand system, int right)
    {
        double[] diagonal = system.Diagonal,
            rows = system.Rows;
        double weight = (1 - settings.ObservationShare) / settings.ObservationShare;
        for (int g = 0, stride = system.Stride; g < observations.Length; g++)
        {
            ReadOnlySpan<int> years = observedYears[g].AsSpan(0, observations[g]);
            (double[] observed, double mean) = (logIndex[g], logQ[g]);
            for (int i = 0; i < years.Length; i++)
            {
                int t = years[i];
                diagonal[t] += weight;
                rows[t * stride + FirstQ + g] = weight;
                rows[t * stride + right] += weight * (observed[i] - logBiomass[t] - mean);
            }
            // An index with no values yet must not make the system singular.
            system.Corner(FirstQ + g)[FirstQ + g] = weight * Math.Max(1, years.Length);
        }
    }

    // b[0] = a constant + ln MSY - ln Umsy, so by the chain rule its row is added to that of MSY and taken from that of Umsy.
    private static void TieFirstYearToK(BorderedBand system, int right)
    {
        Span<double> first = system.Rows,
            second = system.Rows.AsSpan(system.Stride),
            rowU = system.Corner(U),
            rowY = system.Corner(Y);
        double own = system.Diagonal[0];
        rowU[U] += own - 2 * first[U];
        rowU[Y] += first[U] - first[Y] - own;
        rowY[Y] += own + 2 * first[Y];
        for (int j = FirstQ; j <= right; j++)
        {
            rowU[j] -= first[j];
            rowY[j] += first[j];
        }
        second[U] -= system.Upper[0];
        second[Y] += system.Upper[0];
        if (system.SecondUpper is not [double far, ..])
            return;
        system.Rows[2 * system.Stride + U] -= far;
        system.Rows[2 * system.Stride + Y] += far;
    }

    private static double Square(double value) => value * value;
}
