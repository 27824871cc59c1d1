using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>The precision of a value, which its row gives as a <c>cv</c> or as an <c>sd</c>.</summary>
internal static class StatedErrors
{
    private const double LargestUsualLogSd = 3;
    private const double LargestLogSd = 20;

    /// <param name="row">With one of the two.</param>
    /// <param name="value">That they are of.</param>
    /// <param name="ofLogarithm">Whether the sd, as given and as returned, is that of the value's logarithm.</param>
    public static double Sd(InputTable.Row row, double value, bool ofLogarithm)
    {
        if (!HasSd(row))
        {
            double cv = LikelySlips.Cv(row, "cv");
            return ofLogarithm ? Math.Sqrt(double.LogP1(cv * cv))
                : value != 0 ? cv * Math.Abs(value)
                : throw row.Error("a value of 0 needs an sd, since its cv gives none.");
        }

        const string IsOfLogarithm =
            "is too large for the sd of a logarithm. Is it in the value's own unit? Then give sd / value as the cv.";
        double sd = row.Positive("sd");
        if (ofLogarithm && sd > LargestLogSd)
            throw row.Error($"sd {Spelling.Quote(row.Text("sd"))} {IsOfLogarithm}");
        if (ofLogarithm && sd > LargestUsualLogSd)
            row.Doubt("sd", IsOfLogarithm);
        return sd;
    }

    /// <summary>Of a log-normal value.</summary>
    public static double Cv(InputTable.Row row) =>
        HasSd(row)
            ? Math.Sqrt(double.ExpM1(Math.Pow(Sd(row, 1, ofLogarithm: true), 2)))
            : LikelySlips.Cv(row, "cv");

    private static bool HasSd(InputTable.Row row) =>
        row.Number("sd") is not null
        && (
            row.Number("cv", mayBePercent: true) is null
                ? true
                : throw row.Error("it has both a cv and an sd. Keep one.")
        );
}
