using System.Globalization;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.General;

/// <summary>Turns Stock Synthesis's files of the 2020 Pacific hake assessment into a data folder and a point. It knows no other model.</summary>
internal static class HakeFiles
{
    private const int FirstYear = 1966;
    private const int Ages = 21;
    private const int Bins = 15;

    private static readonly string[] Fleets = ["", "fishery", "survey"];

    public static string PathOf(string file) => Places.Reference($"data/ss3/hake_2020/{file}");

    public static void WriteData(string folder)
    {
        Directory.CreateDirectory(folder);
        void Write(string table, string header, IEnumerable<string> rows) =>
            File.WriteAllLines(Path.Combine(folder, $"{table}.csv"), rows.Prepend(header));

        // Each table of the file has rows of its own width.
        double[][] data = Rows("hake_data.ss");
        IEnumerable<double[]> Dated(int width) =>
            data.Where(row => row.Length == width && row[0] >= FirstYear && row[2] > 0);
        ILookup<bool, double[]> isCatch = Dated(5).ToLookup(row => row[2] == 1);
        Write(
            "catch",
            "year,fleet,landed_t",
            isCatch[true].Select(row => Invariant($"{row[0]},fishery,{row[3]}"))
        );

        // The file has the sd of the logarithm.
        static double Cv(double sd) => Math.Sqrt(Math.Exp(sd * sd) - 1);
        Write(
            "indices",
            "year,fleet,value,cv",
            isCatch[false].Select(row => Invariant($"{row[0]},survey,{row[3]},{Cv(row[4])}"))
        );

        double[][] samples = [.. Dated(9 + Bins)];
        string bins = Join(Enumerable.Range(1, Bins).Select(age => (double)age));
        Write(
            "ages",
            $"year,fleet,sample_size,{bins}",
            samples.Select(row => Invariant($"{row[0]},{Fleets[(int)row[2]]},{row[8]},{Join(row[9..])}"))
        );

        // A definition is a row of means and a row of sds.
        double[][][] definitions = [.. data.Where(row => row.Length == Ages).Chunk(2)];
        Write(
            "ageing_error",
            $"from_year,fleet,true_age,{bins}",
            from sample in samples
            let definition = definitions[(int)sample[5] - 1]
            from age in Enumerable.Range(0, Ages)
            select Invariant(
                $"{sample[0]},{Fleets[(int)sample[2]]},{age},{Join(Misread(definition[0][age], definition[1][age]))}"
            )
        );

        // A negative year holds from the start. Fleet 0 is the stock, and -2 is fecundity.
        double[][] weights =
        [
            .. Rows("wtatage.ss").Where(row => row.Length == 6 + Ages && row[0] > -9999 && row[0] <= 2020),
        ];
        static double From(double[] row) => Math.Max(row[0], FirstYear);
        string ages = Join(Enumerable.Range(0, Ages).Select(age => (double)age));
        Write(
            "weights",
            $"from_year,fleet,{ages}",
            weights
                .Where(row => row[5] >= 0)
                .Select(row => Invariant($"{From(row)},{Fleets[(int)row[5]]},{Join(row[6..])}"))
        );
        Write(
            "fecundity",
            $"from_year,{ages}",
            weights.Where(row => row[5] == -2).Select(row => Invariant($"{From(row)},{Join(row[6..])}"))
        );
    }

    /// <summary>The estimates, each mapped from between the control file's bounds to the number that the vector holds.</summary>
    public static Dictionary<string, double> Point()
    {
        string[] lines = File.ReadAllLines(PathOf("ss.par"));
        double[] Values(string name) => Numbers(lines[Array.IndexOf(lines, $"# {name}:") + 1]);
        double One(string name) => Values(name)[0];
        static double Logit(double x, double lower, double upper) => Math.Log((x - lower) / (upper - x));
        static double LogitOfExp(double x, double lower, double upper) =>
            Logit(Math.Exp(x), Math.Exp(lower), Math.Exp(upper));

        Dictionary<string, double> point = new()
        {
            ["logit_R0"] = LogitOfExp(One("SR_parm[1]"), 13, 17),
            ["logit_h"] = Logit(One("SR_parm[2]"), 0.2, 1),
            ["logit_M"] = Logit(One("MGparm[1]"), 0.05, 0.4),
            ["logit_extra_sd_survey"] = Logit(One("Q_parm[2]"), 0.05, 1.2),
            ["logit_age_theta_fishery"] = LogitOfExp(One("selparm[43]"), -5, 20),
            ["logit_age_theta_survey"] = LogitOfExp(One("selparm[44]"), -5, 20),
        };
        double[] deviations =
        [
            .. Values("recdev_early"),
            .. Values("recdev2"),
            .. Values("Fcast_recruitments")[..2],
        ];
        foreach ((int i, double deviation) in deviations.Index())
            point[$"rec_dev_{1946 + i}"] = deviation;

        for (int age = 2; age <= 6; age++)
        {
            point[$"logit_step_{age}_fishery"] = Logit(One($"selparm[{age + 1}]"), -5, 9);
            foreach ((int i, double deviation) in Values($"parm_dev[{age - 1}]").Index())
                point[$"step_{age}_fishery_dev_{1991 + i}"] = deviation;
            if (age > 2)
                point[$"logit_step_{age}_survey"] = Logit(One($"selparm[{Ages + age + 1}]"), -5, 9);
        }
        return point;
    }

    /// <summary>The chance of each bin. The outer ones take the tails.</summary>
    private static IEnumerable<double> Misread(double mean, double sd)
    {
        double Below(int edge) =>
            edge == 1 ? 0
            : edge > Bins ? 1
            : NormalCdf((edge - mean) / sd);
        return Enumerable.Range(1, Bins).Select(bin => Below(bin + 1) - Below(bin));
    }

    /// <summary>Abramowitz and Stegun's formula 26.2.17, which is the one that Stock Synthesis uses.</summary>
    private static double NormalCdf(double z)
    {
        double t = 1 / (1 + 0.2316419 * Math.Abs(z));
        double series =
            t * (0.319381530 + t * (-0.356563782 + t * (1.781477937 + t * (-1.821255978 + t * 1.330274429))));
        double tail = 0.3989422804 * Math.Exp(-z * z / 2) * series;
        return z >= 0 ? 1 - tail : tail;
    }

    private static double[][] Rows(string file) => [.. File.ReadLines(PathOf(file)).Select(Numbers)];

    private static double[] Numbers(string line) =>
        [
            .. line.Split('#')[0]
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    double.TryParse(word, CultureInfo.InvariantCulture, out double value) ? value : double.NaN
                ),
        ];

    private static string Join(IEnumerable<double> values) =>
        string.Join(',', values.Select(value => Invariant($"{value}")));
}
