using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>A row of the control file that declares a parameter.</summary>
internal sealed class Ss3Parameter
{
    public Ss3Parameter(Ss3Row row)
    {
        Place = row.Place;
        Lower = row[0];
        Upper = row[1];
        Value = row[2];
        PriorMean = row[3];
        PriorSd = row[4];
        PriorType = Math.Max(0, row.Integer(5, "the prior's type", -Ss3Stream.Largest, 6));
        Phase = row.Integer(6, "the phase", -Ss3Stream.Largest, Ss3Stream.Largest);
    }

    public Origin Place { get; }

    public double Lower { get; }

    public double Upper { get; }

    /// <summary>Where the search starts, or what it is fixed at.</summary>
    public double Value { get; set; }

    public double PriorMean { get; }

    public double PriorSd { get; }

    /// <summary>0 is none.</summary>
    public int PriorType { get; }

    public int Phase { get; set; }

    public bool IsEstimated { get; set; }

    public bool HasSoftBounds { get; set; }

    /// <summary>From the parameter file. Null if there is none.</summary>
    public double? Estimate { get; set; }

    /// <summary>0 multiplies by the exponential of a block's parameter, 1 adds it, 2 replaces, and 3 adds it to the previous block.</summary>
    public int BlockFunction { get; set; }

    public List<Ss3Block> Blocks { get; } = [];

    public Ss3Deviations? Deviations { get; set; }

    public bool Varies => Blocks.Count > 0 || Deviations is not null;

    /// <summary>Whether it is one known number in every year.</summary>
    public bool IsConstant => !IsEstimated && !Varies;

    public bool IsFixedAt(double value) => IsConstant && Value == value;
}

/// <summary>The years, both included, in which a parameter of its own acts on the usual one.</summary>
internal sealed record Ss3Block(Ss3Years Years, Ss3Parameter Parameter);

/// <summary>Standardised yearly deviations of a parameter.</summary>
/// <param name="Link">1 multiplies by the exponential, 2 adds, and 3 adds the running sum.</param>
/// <param name="Years">Those that have one.</param>
/// <param name="Phase">Of the deviations themselves.</param>
/// <param name="Sd">Multiplies them.</param>
internal sealed record Ss3Deviations(int Link, Ss3Years Years, int Phase, Ss3Parameter Sd)
{
    public bool AreEstimated { get; set; }

    /// <summary>From the parameter file, for each year. Empty if there is none.</summary>
    public double[] Estimates { get; set; } = [];
}
