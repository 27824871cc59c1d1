using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>A fleet's selectivity by length or by age, with its retention.</summary>
internal sealed class Ss3Curve
{
    public Ss3Curve(Ss3Stream file, bool isByAge)
    {
        IsByAge = isByAge;
        Ss3Row row = file.Row($"the patterns of selectivity by {Axis}", 4);
        Place = row.Place;
        int written = row.Integer(0, "the pattern", 0, 100 * Limits.Ages);
        Pattern = written % 100;
        DiscardOption = row.Integer(1, "the option for discards", -Limits.Fleets, 4);
        SexOption = row.Integer(2, "the option for sexes", 0, 4);
        Special = row.Integer(3, "the special value", -Limits.LengthBins, Limits.LengthBins);

        // In the other patterns Stock Synthesis drops the hundreds.
        file.RefuseIf(
            isByAge && written >= 100 && Pattern is 12 or 20,
            Place,
            "a least selected age in the pattern's number"
        );
    }

    public Origin Place { get; }

    public bool IsByAge { get; }

    public string Axis => IsByAge ? "age" : "length";

    public int Pattern { get; }

    /// <summary>0 keeps all. 1 has a curve of retention, and 2 one of discard mortality too.</summary>
    public int DiscardOption { get; }

    /// <summary>1 and 2 bend the curve of males or females about a knot, and 3 and 4 offset its parameters.</summary>
    public int SexOption { get; }

    /// <summary>The fleet that is mirrored, or the last age of a walk.</summary>
    public int Special { get; }

    public Ss3Parameter[] Shape { get; private set; } = [];

    public Ss3Parameter[] Retention { get; private set; } = [];

    public Ss3Parameter[] DiscardMortality { get; private set; } = [];

    public Ss3Parameter[] SexOffsets { get; private set; } = [];

    public void ReadParameters(Ss3Section section, Ss3Data data)
    {
        Shape = section.Long(CountOfShape(data));
        Retention = section.Long(
            DiscardOption switch
            {
                1 or 2 => 4,
                4 => 7,
                _ => 0,
            }
        );
        DiscardMortality = section.Long(DiscardOption is 2 or 4 ? 4 : 0);
        SexOffsets = section.Long(
            (SexOption, Pattern) switch
            {
                (0, _) => 0,
                (1 or 2, _) => 4,
                (_, 1) => 3,
                (_, 2 or 20 or 24) => 5,
                _ => throw Place.Error(
                    $"Stock Synthesis has no option {SexOption} for the sexes in pattern {Pattern}."
                ),
            }
        );
        if (SexOption > 0 && data.Sexes == 1)
            throw Place.Error("the model has one sex, so its selectivity cannot differ by sex.");
    }

    /// <summary>Patterns that are refused are counted too, so that the reading can go on.</summary>
    private int CountOfShape(Ss3Data data)
    {
        int walk = 1 + (Special == 0 ? data.LastAge : Math.Abs(Special));
        int special = Math.Max(Special, 0);
        return Pattern switch
        {
            0 or 4 or 10 or 15 => 0,
            1 or 5 or 11 or 12 or 16 => 2,
            25 or 26 => 3,
            22 => 4,
            2 or 3 or 9 or 19 or 20 or 23 or 24 => 6,
            7 or 8 or 13 or 18 => 8,
            6 => 2 + special,
            43 => 4 + special,
            21 => 2 * special,
            27 => 3 + 2 * special,
            42 => 5 + 2 * special,
            14 => data.LastAge + 1,
            17 => walk,
            41 => 2 + walk,
            44 or 45 => 2 + data.Sexes * (1 + special),
            _ => throw Place.Error($"Stock Synthesis has no pattern {Pattern} of selectivity."),
        };
    }
}
