using MathNet.Numerics.Distributions;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models;

/// <summary>How values of stated sds scatter about what is expected of them.</summary>
/// <param name="OfLogarithms">Whether the residuals and sds are of their logarithms.</param>
/// <param name="Df">The degrees of freedom of Student's t, of which the sd is then the scale. Null is normal.</param>
internal sealed record ErrorDistribution(bool OfLogarithms, double? Df = null)
{
    public static ErrorDistribution LogNormal { get; } = new(OfLogarithms: true);

    public static ErrorDistribution Normal { get; } = new(OfLogarithms: false);

    /// <summary>Whether what is expected is the mean of log-normal values, and not their median.</summary>
    public bool IsOfMean { get; init; }

    public Scatter Scatter => OfLogarithms ? Scatter.LogNormal : Scatter.Normal;

    /// <summary>The negative log-likelihood, less its constant, with a variance for each residual.</summary>
    public SeriesFit Score(Var residuals, Var variances)
    {
        SeriesFit normal = Likelihoods.Normal(residuals, variances);
        return Df is double df
            ? normal with
            {
                Value = 0.5 * Sum((df + 1) * Log(1 + Square(residuals) / (df * variances)) + Log(variances)),
            }
            : normal;
    }

    /// <summary>Writes what is expected of each value, from three arrays on the scale of the residuals. One sd may serve all.</summary>
    public void Describe(FittedWriter writer, Var centres, Var residuals, Var sds)
    {
        double[] sd = writer.Player.Read(sds);
        foreach (
            (int i, (double centre, double residual)) in writer
                .Player.Read(centres)
                .Zip(writer.Player.Read(residuals))
                .Index()
        )
        {
            double own = sd[sd.Length == 1 ? 0 : i];
            writer.PutLogProbability(
                Df is double df
                    ? StudentT.PDFLn(0, own, df, residual)
                    : Likelihoods.LogDensityOfResiduals(residual * residual, 1, own)
            );
            if (Df is not null)
                writer.PutDf(Df.Value);
            writer.Put(Natural(centre), own, residual);
        }
    }

    public IEnumerable<double> Simulate(TapePlayer player, Var centres, Var sds, RandomStream random)
    {
        double[] sd = player.Read(sds);
        foreach ((int i, double centre) in player.Read(centres).Index())
            yield return Natural(centre + sd[sd.Length == 1 ? 0 : i] * Draw(random));
    }

    private double Natural(double x) => OfLogarithms ? Math.Exp(x) : x;

    /// <summary>Student's t is by Bailey's (1994) polar method.</summary>
    private double Draw(RandomStream random) =>
        Df is double df
            ? Math.Sqrt(df * double.ExpM1(-2 / df * Math.Log(1 - random.Uniform())))
                * Math.Cos(2 * Math.PI * random.Uniform())
            : random.Normal();
}
