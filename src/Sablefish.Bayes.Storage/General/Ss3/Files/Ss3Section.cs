namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>
/// The parameters of one section of the control file, in the order of the parameter file: the long rows, and then the short rows of
/// those that vary over time.
/// </summary>
/// <param name="file">The control file.</param>
/// <param name="name">Of the section, for messages.</param>
/// <param name="designs">The blocks of each design.</param>
/// <param name="years">The model's and its forecast's.</param>
/// <param name="generation">1 if the short rows are written out, 0 if Stock Synthesis makes them, and 2 if it makes some.</param>
internal sealed class Ss3Section(
    Ss3Stream file,
    string name,
    IReadOnlyList<Ss3Years[]> designs,
    Ss3Years years,
    Ss3Option generation
)
{
    private const double MakeThisRow = -12345;

    private readonly List<(Ss3Parameter Parameter, Ss3Row Row)> longRows = [];

    public List<Ss3Parameter> Parameters { get; } = [];

    public Ss3Parameter Long()
    {
        Ss3Row row = file.Row($"a parameter of {name}", 14);
        Ss3Parameter parameter = Add(row);
        row.Integer(12, "the design of blocks", -Ss3Stream.Largest, designs.Count);
        row.Integer(13, "the function of blocks", 0, 3);
        longRows.Add((parameter, row));
        return parameter;
    }

    public Ss3Parameter[] Long(int count) => [.. Enumerable.Range(0, count).Select(_ => Long())];

    public Ss3Parameter Short() => Add(file.Row($"a short row of {name}", 7));

    /// <summary>Reads the short rows that follow the long ones.</summary>
    public void ReadVariation()
    {
        foreach ((Ss3Parameter parameter, Ss3Row row) in longRows)
        {
            ReadBlocks(parameter, row);

            int environment = row.Integer(7, "the environmental link", -Ss3Stream.Largest, Ss3Stream.Largest);
            file.RefuseIf(
                environment != 0,
                row.Place,
                environment > 0 ? "an environmental link" : "density dependence of a parameter"
            );
            int effects =
                environment == 0 ? 0
                : Math.Abs(environment) / 100 == 4 ? 2
                : 1;
            for (int i = 0; i < effects; i++)
                Varying(row);

            ReadDeviations(parameter, row);
        }
    }

    private Ss3Parameter Add(Ss3Row row)
    {
        Parameters.Add(new(row));
        return Parameters[^1];
    }

    /// <summary>A row that Stock Synthesis would make is refused, and the usual one stands for it so that the reading can go on.</summary>
    private Ss3Parameter Varying(Ss3Row usual)
    {
        Ss3Parameter parameter = generation.Code == 0 ? Add(usual) : Short();
        file.RefuseIf(
            generation.Code == 0 || parameter.Lower == MakeThisRow,
            generation.Place,
            "time-varying parameters that are generated; use control.ss_new, which has them written out"
        );
        return parameter;
    }

    private void ReadBlocks(Ss3Parameter parameter, Ss3Row row)
    {
        int design = (int)row[12];
        file.RefuseIf(design < 0, row.Place, "a trend or cycle in a parameter");
        for (int i = 0; design < 0 && i < 3; i++)
            Varying(row);

        parameter.BlockFunction = (int)row[13];
        foreach (Ss3Years block in design > 0 ? designs[design - 1] : [])
            parameter.Blocks.Add(new(block, Varying(row)));
    }

    private void ReadDeviations(Ss3Parameter parameter, Ss3Row row)
    {
        int link = row.Integer(8, "the link of deviations", 0, 99);
        if (link == 0)
            return;
        file.RefuseIf(link > 3, row.Place, $"deviations with link {link}");
        int first = Math.Max(years.First, row.Integer(9, "the first year of deviations", 0, years.Last));
        int last = Math.Min(
            years.Last,
            row.Integer(10, "the last year of deviations", first, Ss3Stream.Largest)
        );
        int phase = (int)Math.Clamp(row[11], -Ss3Stream.Largest, Ss3Stream.Largest);
        parameter.Deviations = new(link, new(first, last), phase, Varying(row));

        // These links make no use of the autocorrelation.
        Varying(row).Phase = -1;
    }
}
