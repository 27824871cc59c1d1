namespace Sablefish.Bayes.Models;

/// <summary>What a fit says of the year classes after its last year, as multiples of the recruitment curve.</summary>
/// <param name="Sd">Of each year's new deviation: σ.</param>
/// <param name="Autocorrelation">ρ.</param>
/// <param name="Carried">What is left in the last year of the last fitted deviation.</param>
/// <param name="CarriedVariance">The variance that the process gives that.</param>
/// <param name="Mean">Their mean in the long run.</param>
internal sealed record YearClassOutlook(
    double Sd,
    double Autocorrelation = 0,
    double Carried = 0,
    double CarriedVariance = 0,
    double Mean = 1
)
{
    /// <summary>The numbers that <see cref="Of"/> needs: σ, ρ and the last deviation up to the last year.</summary>
    public static Var Record(Recording recording, YearlyProcess process)
    {
        Var rho = process.Autocorrelation is null ? 0 : recording.Value(process.Autocorrelation);
        Var last = LastFitted(process, recording.Frame) is int year
            ? process.Unit(recording) * process.Values(recording, [year])
            : 0;

        // A covariate's future is unknown, so its share of the variance joins the deviations'.
        Var sd = recording.Value(process.Sd);
        if (process.Covariate is { } covariate)
            sd = Sqrt(Square(sd) + (1 - Square(rho)) * covariate.Variance(recording));
        return Stack(sd, rho, last);
    }

    public static YearClassOutlook Of(ModelParts parts, ReadOnlySpan<double> recorded)
    {
        YearlyProcess process = parts.Recruitment.Deviations;
        double sd = recorded[0];
        double rho = recorded[1];
        double priorMean = process.Mean * sd * sd / 2;

        // A random walk has no variance of its own to settle at, so its last level is taken as it stands.
        double variance = Math.Abs(rho) < 1 ? sd * sd / (1 - rho * rho) : 0;

        // Reference points take a curve as the mean. Without one, R0 is only a constant, and the mean is that of the fitted process.
        double adjusted = process.BiasAdjustment is null ? 0 : 1;
        double mean =
            parts.Recruitment.Steepness is null || parts.Recruitment.CurveIsMedian
                ? Math.Exp(priorMean + (1 - adjusted) * variance / 2)
                : 1;
        if (LastFitted(process, parts.Frame) is not int year || rho == 0)
            return new(sd, rho, Mean: mean);

        double left = Math.Pow(rho, parts.Frame.LastYear - year);
        return new(sd, rho, left * (recorded[2] - priorMean), left * left * variance, mean);
    }

    /// <summary>The last year of the history that has a deviation, if any has.</summary>
    public static int? LastFitted(YearlyProcess process, Frame frame) =>
        process.Deviations.Indices!.Where(year => year <= frame.LastYear).Max(year => (int?)year);

    /// <summary>The year classes that follow, from a standard normal number for each. Half its variance is taken off each effect.</summary>
    public double[] Strengths(ReadOnlySpan<double> normals)
    {
        double[] strengths = new double[normals.Length];
        double left = 1;

        // What has been drawn so far, and its variance, in units of σ.
        double drawn = 0;
        double drawnVariance = 0;
        for (int t = 0; t < strengths.Length; t++)
        {
            left *= Autocorrelation;
            drawn = Autocorrelation * drawn + normals[t];
            drawnVariance = Autocorrelation * Autocorrelation * drawnVariance + 1;
            double ofPast = left * Carried - left * left * CarriedVariance / 2;
            strengths[t] = Mean * Math.Exp(ofPast + Sd * (drawn - Sd * drawnVariance / 2));
        }
        return strengths;
    }

    /// <summary>The mean of <see cref="Strengths"/> in each of some years.</summary>
    public double[] Expected(int years) => (this with { Sd = 0 }).Strengths(new double[years]);
}
