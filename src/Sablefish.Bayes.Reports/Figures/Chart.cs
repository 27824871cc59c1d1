using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Reports.Figures;

/// <summary>A figure as data: a grid of panels under one legend. It can be drawn as SVG or PNG, or saved as a table.</summary>
/// <param name="Name">Of its files, without an extension. It must differ from the others on its page.</param>
/// <param name="Caption">What a reader needs to understand it.</param>
/// <param name="Panels">Row by row.</param>
internal sealed record Chart(string Name, string Caption, params IReadOnlyList<Panel> Panels)
{
    public const int Width = 860;

    /// <summary>The most panels in a row, up to 4. A narrow screen has fewer.</summary>
    public int Columns { get; init; } = 2;

    /// <summary>In the units of <see cref="Width"/>. Null suits the number of columns.</summary>
    public int? PanelHeight { get; init; }

    /// <summary>A warning drawn in the figure itself, so that it travels with the file.</summary>
    public string? Stamp { get; init; }

    public int PanelsInRow => Math.Clamp(Panels.Count, 1, Columns);

    public int RowHeight =>
        PanelHeight
        ?? PanelsInRow switch
        {
            1 => Panels.Count == 1 ? 360 : 220,
            2 => 260,
            3 => 210,
            _ => 175,
        };

    /// <summary>Every number that is drawn.</summary>
    public Table Data()
    {
        var table = new Table(
            Name,
            "panel",
            "x_axis",
            "y_axis",
            "series",
            "mark",
            "x",
            "y",
            "lower",
            "upper",
            "size",
            "warning"
        );
        foreach (Panel panel in Panels)
        {
            foreach (Layer layer in panel.Layers.Where(layer => layer.Mark != Mark.Text))
            {
                string mark = layer.Mark.ToString().ToLowerInvariant();
                for (int i = 0; i < layer.X.Length; i++)
                {
                    table.Add(
                        panel.Title,
                        panel.X.Title,
                        panel.Y.Title,
                        layer.Name,
                        mark,
                        panel.X.Cell(layer.X[i]),
                        panel.Y.Cell(layer.Y[i]),
                        layer.Lower?[i],
                        layer.Upper?[i],
                        layer.Size?[i],
                        Stamp
                    );
                }
            }
        }
        return table;
    }
}
