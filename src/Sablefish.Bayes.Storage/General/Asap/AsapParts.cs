using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>The shapes of ASAP's selectivity, by their codes.</summary>
internal enum AsapShape
{
    ByAge = 1,
    Logistic = 2,
    DoubleLogistic = 3,
}

/// <summary>A penalty on the logarithm of a ratio r: λ ½ (ln r)² / ln(1 + cv²).</summary>
/// <param name="Weight">λ.</param>
/// <param name="Cv">As ASAP uses it.</param>
/// <param name="Place">Of the weight.</param>
internal sealed record AsapPenalty(double Weight, double Cv, Origin Place)
{
    /// <summary>That of the normal distribution which gives the same penalty. Null if there is none.</summary>
    public double? Sd => Weight > 0 ? SdOf(Cv) / Math.Sqrt(Weight) : null;

    public static double SdOf(double cv) => Math.Sqrt(Math.Log(1 + cv * cv));
}

/// <summary>A parameter of selectivity. Its penalty is on its ratio to the guess.</summary>
internal sealed record AsapValue(double Guess, bool IsEstimated, AsapPenalty Penalty);

/// <summary>A block of the fleets' selectivity, or that of an index, with only the values that its shape uses.</summary>
internal sealed class AsapCurve(AsapShape shape, AsapValue[] values)
{
    public AsapShape Shape => shape;

    public IReadOnlyList<AsapValue> Values => values;
}

/// <summary>A year of a fleet's catch or of an index.</summary>
/// <param name="Year">Its calendar year.</param>
/// <param name="Total">Tonnes, or the index. There was none unless it is above 0.</param>
/// <param name="AtAge">On any scale.</param>
/// <param name="Place">Of its row.</param>
internal sealed record AsapRow(int Year, double Total, double[] AtAge, Origin Place)
{
    public double Cv { get; set; }

    public double SampleSize { get; set; }
}

/// <summary>What fleets and indices share. Their parts are far apart in the file, and are set as they are met.</summary>
internal abstract class AsapSource
{
    public string Name { get; set; } = "";

    /// <summary>By year and age, in kg.</summary>
    public double[][] Weights { get; set; } = [];

    /// <summary>Of those that its totals and samples count.</summary>
    public int FirstAge { get; set; }

    public int LastAge { get; set; }

    public Origin LastAgePlace { get; set; }

    public AsapRow[] Rows { get; set; } = [];

    /// <summary>Multiplies the likelihood of its totals.</summary>
    public double Weight { get; set; }

    /// <summary>Of its F or its q, in the first year.</summary>
    public double Guess { get; set; }

    /// <summary>On the ratio of that first value to the guess.</summary>
    public AsapPenalty OfFirst { get; set; } = null!;

    /// <summary>On the ratio of each later value to the one before it.</summary>
    public AsapPenalty OfSteps { get; set; } = null!;

    /// <summary>Those that have a total.</summary>
    public IEnumerable<AsapRow> Observed => Rows.Where(row => row.Total > 0);
}

internal sealed class AsapFleet : AsapSource
{
    /// <summary>By year.</summary>
    public AsapCurve[] Curves { get; set; } = [];

    public Origin CurvesPlace { get; set; }

    public AsapRow[] Discards { get; set; } = [];

    public double DiscardWeight { get; set; }

    public bool IsDirected { get; set; }
}

internal sealed class AsapIndex : AsapSource
{
    public bool IsUsed { get; set; }

    public bool InNumbers { get; set; }

    /// <summary>Where its proportions at age are said to be of biomass. Null if they are of numbers.</summary>
    public Origin? AgesByWeight { get; set; }

    public bool FitsAges { get; set; }

    /// <summary>The fraction of the year gone. Null sees the year's mean numbers.</summary>
    public double? Timing { get; set; }

    /// <summary>The fleet whose selectivity it has in place of its own.</summary>
    public AsapFleet? Link { get; set; }

    public Origin LinkPlace { get; set; }

    public AsapShape Shape { get; set; }

    public AsapCurve Curve { get; set; } = null!;
}
