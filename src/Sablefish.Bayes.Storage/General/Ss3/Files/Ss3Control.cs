namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Stock Synthesis's control file: the model's options and parameters.</summary>
internal sealed class Ss3Control
{
    private readonly Ss3Stream file;
    private readonly Ss3Data data;

    public Ss3Control(Ss3Stream file, Ss3Starter starter, Ss3Data data, Ss3Forecast forecast)
    {
        this.file = file;
        this.data = data;
        ReadsWeights = file.Option("whether to read wtatage.ss", 0, 1);
        int patterns = file.Integer("the number of growth patterns", 1, 100);
        file.RefuseIf(patterns > 1, "several growth patterns");
        int structureRows = ReadPlatoons() + ReadSettlements(patterns) + ReadMovement();

        Ss3Years years = new(data.FirstYear, data.LastYear + forecast.Years);
        Ss3Years[][] designs = ReadDesigns(years);
        KeepsWithinBounds = file.Option("the method of bounds on varying parameters", 1, 3);
        Ss3Option[] generation =
        [
            .. Enumerable.Range(0, 5).Select(_ => file.Option("whether short rows are generated", 0, 2)),
        ];
        Ss3Section Section(string name, int place) => new(file, name, designs, years, generation[place]);

        OfBiology = Section("biology", 0);
        Biology = new(file, data, OfBiology, patterns, structureRows);
        OfRecruitment = Section("recruitment", 1);
        Recruitment = new(file, data, forecast, OfRecruitment);
        OfInitialF = Section("initial F", 3);
        Fishing = new(file, data, OfInitialF);
        OfCatchability = Section("catchability", 2);
        Catchability = Ss3Catchability.Read(file, data, OfCatchability);

        OfSelectivity = Section("selectivity", 4);
        ByLength = data.Fleets.ToDictionary(fleet => fleet, _ => new Ss3Curve(file, isByAge: false));
        ByAge = data.Fleets.ToDictionary(fleet => fleet, _ => new Ss3Curve(file, isByAge: true));
        foreach (Ss3Curve curve in ByLength.Values.Concat(ByAge.Values))
            curve.ReadParameters(OfSelectivity, data);
        Dirichlet = OfSelectivity.Long(data.Observations.DirichletParameters);
        OfSelectivity.ReadVariation();

        SkipSemiparametricSelectivity();
        if (file.Flag("whether parameters of tags follow") && data.Observations.TagGroups > 0)
            file.Skip(
                "the parameters of tags",
                14 * (3 * data.Observations.TagGroups + 2 * data.Fleets.Count(fleet => fleet.IsFishery))
            );
        Weighting = new(file, data);
        SkipToEnd();
        ApplyPhases(starter);
    }

    public Ss3Option ReadsWeights { get; }

    /// <summary>The age on 1 January at which recruits enter: 0 in the year of their spawning, or 1 in the next.</summary>
    public Ss3Option Settlement { get; private set; }

    /// <summary>2 keeps a varying parameter within its bounds by a logistic map.</summary>
    public Ss3Option KeepsWithinBounds { get; }

    public Ss3Biology Biology { get; }

    public Ss3Recruitment Recruitment { get; }

    public Ss3Fishing Fishing { get; }

    public IReadOnlyDictionary<Ss3Fleet, Ss3Catchability> Catchability { get; }

    public IReadOnlyDictionary<Ss3Fleet, Ss3Curve> ByLength { get; }

    public IReadOnlyDictionary<Ss3Fleet, Ss3Curve> ByAge { get; }

    /// <summary>The logarithms of the Dirichlet-multinomials' parameters.</summary>
    public IReadOnlyList<Ss3Parameter> Dirichlet { get; }

    public Ss3Weighting Weighting { get; }

    public Ss3Section OfBiology { get; }

    public Ss3Section OfRecruitment { get; }

    public Ss3Section OfInitialF { get; }

    public Ss3Section OfCatchability { get; }

    public Ss3Section OfSelectivity { get; }

    public IEnumerable<Ss3Parameter> Parameters =>
        new[] { OfBiology, OfRecruitment, OfInitialF, OfCatchability, OfSelectivity }.SelectMany(section =>
            section.Parameters
        );

    /// <summary>Like the next two, this returns the number of rows that it adds to the biology.</summary>
    private int ReadPlatoons()
    {
        int platoons = file.Integer("the number of platoons", 1, 99);
        if (platoons == 1)
            return 0;
        file.RefuseIf(true, "platoons");
        bool isEstimated = file.Number("the ratio of the platoons' sds") < 0;
        file.Skip("the shares of the platoons", platoons);
        return isEstimated ? 1 : 0;
    }

    private int ReadSettlements(int patterns)
    {
        int method = file.Integer("the method of distributing recruits", 2, 4);
        file.Skip("an unused option of recruitment");
        int count = file.Integer("the number of settlements", 0, 1000);
        file.Skip("an unused option of settlement");
        HashSet<(double Month, double Age)> times = [];
        for (int i = 0; i < count; i++)
        {
            Ss3Row row = file.Row("the settlements", 4);
            row.Integer(0, "the growth pattern", 1, patterns);
            row.Integer(2, "the area", 1, data.Areas);
            file.RefuseIf(row[1] != 1, "settlement after 1 January");
            file.RefuseIf(row[3] is not (0 or 1), "settlement after age 1");
            Settlement = new(row[3] == 1 ? 1 : 0, row.Place);
            times.Add((row[1], row[3]));
        }
        file.RefuseIf(count > 1 && patterns * data.Areas == 1, "several settlements");
        return method switch
        {
            2 => patterns + data.Areas + Math.Max(1, times.Count),
            3 => count,
            _ => 0,
        };
    }

    private int ReadMovement()
    {
        int moves = data.Areas > 1 ? file.Integer("the number of movements", 0, 1000) : 0;
        file.Skip("the movements", moves > 0 ? 1 + 6 * moves : 0);
        return 2 * moves;
    }

    private Ss3Years[][] ReadDesigns(Ss3Years years)
    {
        Ss3Years Block()
        {
            int written = file.Integer("the first year of a block", 0, Ss3Stream.Largest);
            int first = written < years.First - 1 ? years.First : written;
            int last = file.Integer("the last year of a block", -2, Ss3Stream.Largest) switch
            {
                -1 => data.LastYear,
                -2 => years.Last,
                int year => year,
            };
            return last >= first
                ? new(first, last)
                : throw file.Numbers.Error(
                    "this block ends before it starts. A number may be missing or extra before it."
                );
        }

        int[] sizes = file.Numbers.Integers(
            "the number of blocks in a design",
            file.Integer("the number of designs of blocks", 0, 1000),
            1,
            Limits.Years
        );
        return [.. sizes.Select(size => Enumerable.Range(0, size).Select(_ => Block()).ToArray())];
    }

    private void SkipSemiparametricSelectivity()
    {
        const string What = "the 2D-AR selectivity";
        if (!file.Flag("whether there is 2D-AR selectivity"))
            return;
        file.RefuseIf(true, "2D-AR selectivity");
        foreach (Ss3Row row in file.List(What, 11, first => first < 0))
        {
            int firstAge = row.Integer(3, "the first age", 0, Limits.LengthBins);
            int sds =
                Math.Max(firstAge, row.Integer(5, "the last age with its own sd", -1, Limits.LengthBins))
                - firstAge
                + 1;
            file.Skip(What, 7 * (sds + (row[6] == 1 ? 2 : 0)));
        }
    }

    /// <summary>The further reports have changed from release to release, and none of them bears on the model.</summary>
    private void SkipToEnd()
    {
        if (file.Integer("the option for further reports", 0, 2) == 0)
            file.End();
        else
            _ = file.List("the end marker", 1, first => first == 999).Count();
    }

    /// <summary>An index of depletion can give R0 a first phase of its own, or make that phase the only one.</summary>
    private void ApplyPhases(Ss3Starter starter)
    {
        if (starter.LastPhase.Code <= 0)
            throw starter.LastPhase.Place.Error(
                "with this last phase nothing is estimated. Give that of the assessment, such as 10."
            );
        int? depletion = Catchability
            .LastOrDefault(each => each.Key.IndexUnits.Code == Ss3Catchability.Depletion)
            .Value?.Detail;
        int delay = depletion < 2 ? 1 : 0;
        int last = depletion == 1 ? 1 : starter.LastPhase.Code;
        bool IsReached(int phase) => phase == 0 || (phase > 0 && phase + delay <= last);

        foreach (Ss3Parameter parameter in Parameters)
        {
            parameter.IsEstimated =
                IsReached(parameter.Phase) || (delay > 0 && parameter == Recruitment.LogR0);
            parameter.Deviations?.AreEstimated = IsReached(parameter.Deviations.Phase);
        }
        foreach (Ss3Parameter parameter in OfSelectivity.Parameters)
            parameter.HasSoftBounds = starter.HasSoftBounds && parameter.IsEstimated && parameter.Phase > 0;
        foreach (Ss3Era era in Recruitment.Eras)
            era.AreEstimated = IsReached(era.Phase);
        foreach (
            Ss3Fleet fishery in Fishing
                .Phases.Keys.Where(fishery => !IsReached(Fishing.Phases[fishery]))
                .ToArray()
        )
            Fishing.Phases.Remove(fishery);
    }
}
