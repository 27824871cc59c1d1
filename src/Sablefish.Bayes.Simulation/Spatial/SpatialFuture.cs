using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using Sablefish.Bayes.Models.Spatial;

namespace Sablefish.Bayes.Simulation.Spatial;

internal enum GrowthScheme
{
    /// <summary>A migrant takes on the mean length of its new area.</summary>
    Local,

    /// <summary>It keeps its length, and grows on from there.</summary>
    Carried,
}

internal enum FutureRecruitment
{
    /// <summary>With the correlations of the data, if they have any.</summary>
    Correlated,

    Independent,

    /// <summary>With the variances and covariances of each draw's own deviations.</summary>
    FromDraw,
}

/// <summary>What the projection of a spatial model assumes beyond the model itself.</summary>
internal sealed record SpatialFuture
{
    public GrowthScheme Growth { get; init; }

    public FutureRecruitment Recruitment { get; init; }

    /// <summary>The years whose deviations <see cref="FutureRecruitment.FromDraw"/> takes. Null is all that are fitted.</summary>
    public (int First, int Last)? DrawYears { get; init; } = (1980, 2015);

    /// <summary>Null is the model's.</summary>
    public double? SigmaR { get; init; }

    /// <summary>Added to each survey's last sd. Null is the model's.</summary>
    public double? SurveyAddedSd { get; init; }

    /// <summary>A region's limit is shared by its fisheries' catches in this many last fitted years.</summary>
    public int SharingYears { get; init; } = 1;

    public int HybridSteps { get; init; } = 10;

    public (int First, int Last) DrawYearsOf(SpatialLayout layout) =>
        DrawYears ?? (layout.FirstYear, layout.LastYear);

    /// <summary>That of the stocks' future deviations.</summary>
    public Matrix<double> Covariance(SpatialLayout layout, SpatialDraw draw)
    {
        int stocks = layout.Stocks.Length;
        double[,]? correlation =
            Recruitment == FutureRecruitment.Correlated ? layout.Data.RecruitmentCorrelation : null;
        double variance = Math.Pow(SigmaR ?? layout.Settings.SigmaR, 2);
        (int first, int last) = DrawYearsOf(layout);
        IEnumerable<double> Own(int stock) =>
            draw.Deviations[(first - layout.FirstYear)..(last - layout.FirstYear + 1)]
                .Select(year => year[stock]);
        return Matrix<double>.Build.Dense(stocks, stocks, (j, k) =>
            Recruitment == FutureRecruitment.FromDraw
                ? Own(j).Covariance(Own(k))
                : variance * (correlation?[j, k] ?? (j == k ? 1 : 0))
        );
    }

    /// <summary>
    /// ln of each year's recruitment over the curve, by stock, such that the factor has a mean of 1. The root of the covariance is
    /// the symmetric one, which exists even if it is singular, and does not depend on the order of the stocks.
    /// </summary>
    /// <param name="covariance">Of the deviations.</param>
    /// <param name="normals">Standard normal numbers, by stock and then by year.</param>
    public static double[][] LogMultipliers(Matrix<double> covariance, double[][] normals)
    {
        var spectrum = covariance.Evd(Symmetricity.Symmetric);
        Matrix<double> root =
            spectrum.EigenVectors
            * spectrum.D.Map(value => Math.Sqrt(Math.Max(0, value)))
            * spectrum.EigenVectors.Transpose();
        return
        [
            .. Enumerable
                .Range(0, normals[0].Length)
                .Select(t =>
                    Enumerable
                        .Range(0, normals.Length)
                        .Select(k =>
                            normals.Select((stream, j) => root[k, j] * stream[t]).Sum() - covariance[k, k] / 2
                        )
                        .ToArray()
                ),
        ];
    }
}
