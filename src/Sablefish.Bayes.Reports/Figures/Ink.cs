using OxyPlot;

namespace Sablefish.Bayes.Reports.Figures;

/// <summary>How a series looks. Series differ in dashes and markers as well as colour, for print and for colour-blind readers.</summary>
internal sealed record Ink(
    OxyColor Colour,
    double[]? Dashes = null,
    MarkerType Marker = MarkerType.Circle,
    double Thickness = 1.8
)
{
    // Okabe and Ito's colours, without the yellow that fades on white.
    private static readonly uint[] Colours =
    [
        0xFF0072B2,
        0xFFD55E00,
        0xFF009E73,
        0xFFCC79A7,
        0xFFE69F00,
        0xFF56B4E9,
        0xFF000000,
    ];
    private static readonly double[]?[] Patterns = [null, [4, 2], [1, 1.5], [5, 2, 1, 2], [8, 3]];
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Triangle,
        MarkerType.Square,
        MarkerType.Diamond,
    ];

    public static Ink Black { get; } = new(OxyColor.FromUInt32(0xFF1B1F23));

    public static Ink Grey { get; } = new(OxyColor.FromUInt32(0xFF6E7781), Thickness: 1);

    public static Ink Dashed { get; } = Grey with { Dashes = [5, 4] };

    public static Ink Warning { get; } = new(OxyColor.FromUInt32(0xFFB34700));

    /// <summary>Whether its lines are drawn over the other lines of their panel, whatever their order in the legend.</summary>
    public bool InFront { get; init; }

    /// <summary>The look of the series in this place, counting from 0.</summary>
    public static implicit operator Ink(int series) =>
        new(
            OxyColor.FromUInt32(Colours[series % Colours.Length]),
            Patterns[series % Patterns.Length],
            Markers[series % Markers.Length]
        );

    /// <summary>The look of one of several reference lines, counting from 0.</summary>
    public static Ink Reference(int place) =>
        Black with
        {
            Dashes = Patterns[1 + (place + 1) % (Patterns.Length - 1)],
            Thickness = 1.2,
        };

    public Ink Thin => this with { Dashes = null, Thickness = 0.8 };

    public OxyColor Faded(byte alpha) => OxyColor.FromAColor(alpha, Colour);
}
