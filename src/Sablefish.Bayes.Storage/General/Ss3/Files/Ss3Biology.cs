using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>The biological parameters of one sex.</summary>
/// <param name="Mortality">One, one for each breakpoint, or none.</param>
/// <param name="Growth">L1, L2 and K, and a fourth for some curves.</param>
/// <param name="Spread">Of the young and of the old.</param>
/// <param name="Weight">The scale and the power.</param>
internal sealed record Ss3Sex(
    Ss3Parameter[] Mortality,
    Ss3Parameter[] Growth,
    Ss3Parameter[] Spread,
    Ss3Parameter[] Weight
);

/// <summary>The control file's section on mortality, growth and maturity.</summary>
internal sealed class Ss3Biology
{
    private readonly Ss3Stream file;
    private readonly Ss3Data data;
    private readonly int patterns;

    /// <param name="file">At the option for natural mortality.</param>
    /// <param name="data">For its dimensions.</param>
    /// <param name="section">Takes the parameters.</param>
    /// <param name="patterns">The number of growth patterns.</param>
    /// <param name="structureRows">Parameters that share out the recruits, move them or set their platoons.</param>
    public Ss3Biology(Ss3Stream file, Ss3Data data, Ss3Section section, int patterns, int structureRows)
    {
        this.file = file;
        this.data = data;
        this.patterns = patterns;
        int ofMortality = ReadMortality();
        int ofGrowth = ReadGrowth();
        bool changesSex = ReadMaturity();
        Offsets = file.Option("the method of offsets", 1, 3);

        for (int i = 0; i < data.Sexes * patterns; i++)
        {
            Ss3Sex sex = new(
                section.Long(ofMortality),
                section.Long(ofGrowth),
                section.Long(2),
                section.Long(2)
            );
            if (i % patterns == 0)
                Sexes.Add(sex);
            if (i < patterns)
                (Maturity, Fecundity) = (section.Long(2), section.Long(2));
        }

        // With one pattern, area and settlement, only the growth of cohorts could act, and that only if it varies.
        int others =
            (changesSex ? 3 : 0) + structureRows + 1 + (data.Observations.EstimatesAgeingError ? 7 : 0);
        Inert = section.Long(others);
        FemaleShare = section.Long(patterns + data.FurtherBiologyRows)[0];
        section.ReadVariation();

        int seasonal = file
            .Numbers.Integers("the seasonal effects on biology", 10, 0, Ss3Stream.Largest)
            .Count(effect => effect > 0);
        file.RefuseIf(seasonal > 0, "seasonal biology");
        file.Skip("the parameters of seasonal biology", 7 * seasonal * data.Seasons);
    }

    /// <summary>0 is one rate, 1 has breakpoints, 2 and 6 are Lorenzen's, and 3 and 4 are given by age.</summary>
    public Ss3Option MortalityType { get; private set; }

    /// <summary>The breakpoints, or the ages at which Lorenzen's curve is the parameter.</summary>
    public double[] MortalityAges { get; private set; } = [];

    /// <summary>For females and then males.</summary>
    public double[][] MortalityAtAge { get; private set; } = [];

    /// <summary>1 is von Bertalanffy's, 2 is Richards's and 8 is growth cessation.</summary>
    public Ss3Option GrowthModel { get; private set; }

    /// <summary>The age at L1.</summary>
    public double YoungAge { get; private set; }

    /// <summary>The age at L2. Null if L2 is the asymptote.</summary>
    public double? OldAge { get; private set; }

    /// <summary>-999 and -998 are codes. A positive value is the mortality within the plus group.</summary>
    public (double Code, Origin Place) PlusGroup { get; private set; }

    public (double Value, Origin Place) AddedSd { get; private set; }

    /// <summary>0 and 1 are CVs, and 2 and 3 are sds. 0 and 2 follow length, and 1 and 3 follow age.</summary>
    public Ss3Option SpreadPattern { get; private set; }

    /// <summary>1 and 2 are logistic in length and age, 3 and 6 are given by age and length, 4 is fecundity by age, and 5 is in wtatage.ss.</summary>
    public Ss3Option MaturityOption { get; private set; }

    public double[] GivenMaturity { get; private set; } = [];

    public int FirstMatureAge { get; private set; }

    public Ss3Option FecundityOption { get; private set; }

    /// <summary>1 takes the males' values as given, and 2 and 3 take them as the logarithms of ratios.</summary>
    public Ss3Option Offsets { get; }

    /// <summary>Females first.</summary>
    public List<Ss3Sex> Sexes { get; } = [];

    public Ss3Parameter[] Maturity { get; } = [];

    public Ss3Parameter[] Fecundity { get; } = [];

    public Ss3Parameter[] Inert { get; }

    public Ss3Parameter FemaleShare { get; }

    /// <summary>Returns the number of its parameters for each sex.</summary>
    private int ReadMortality()
    {
        MortalityType = file.Option("the type of natural mortality", 0, 6);
        switch (MortalityType.Code)
        {
            case 1:
                MortalityAges = file.Rising(
                    "the breakpoints of mortality",
                    file.Integer("the number of breakpoints", 1, data.LastAge + 1)
                );
                return MortalityAges.Length;
            case 2 or 6:
                MortalityAges =
                [
                    .. file.Numbers.Integers(
                        "a reference age of mortality",
                        MortalityType.Code == 2 ? 1 : 2,
                        0,
                        data.LastAge
                    ),
                ];
                return 1;
            case 3 or 4:
                MortalityAtAge =
                [
                    .. Enumerable
                        .Range(0, patterns * data.Sexes)
                        .Select(_ => file.Numbers.Numbers("mortality at age", data.LastAge + 1)),
                ];
                return 0;
            case 5:
                file.RefuseIf(true, "natural mortality that follows maturity (type 5)");
                return file.Integer("the option of that mortality", 1, 3) == 3 ? 6 : 4;
            default:
                return 1;
        }
    }

    /// <summary>Returns the number of the curve's parameters for each sex.</summary>
    private int ReadGrowth()
    {
        GrowthModel = file.Option("the growth model", 1, 8);
        if (GrowthModel.Code is 6 or 7)
            throw file.Numbers.Error($"Stock Synthesis has no growth model {GrowthModel.Code}.");
        bool ceases = GrowthModel.Code == 8;
        double young = file.Numbers.Number("the age at L1", -data.LastAge, data.LastAge);
        double old = file.Numbers.Number("the age at L2", Math.BitIncrement(young), Ss3Stream.Largest);
        YoungAge = ceases ? 0 : young;
        OldAge = ceases || old > data.LastAge ? null : old;
        PlusGroup = (file.Number("the growth of the plus group"), file.Here);
        file.Skip("an unused option of growth");

        int count = GrowthModel.Code is 2 or 8 ? 4 : 3;
        if (GrowthModel.Code is 3 or 4 or 5)
        {
            file.RefuseIf(true, GrowthModel.Place, "growth with K by age");
            int ages = file.Integer("the number of ages with their own K", 0, data.LastAge);
            file.Skip("the ages with their own K", ages);
            count += ages;
        }
        AddedSd = (file.Number("the sd that is added to length at age"), file.Here);
        SpreadPattern = file.Option("the pattern of the spread of lengths", 0, 4);
        return count;
    }

    /// <summary>Returns whether the fish change sex.</summary>
    private bool ReadMaturity()
    {
        MaturityOption = file.Option("the option for maturity", 1, 6);
        int given = MaturityOption.Code switch
        {
            3 or 4 => data.LastAge + 1,
            6 => data.Observations.PopulationBins.Length,
            _ => 0,
        };
        GivenMaturity = file.Numbers.Numbers("the given maturity", patterns * given)[..given];
        FirstMatureAge = file.Integer("the first mature age", 0, data.LastAge);
        FecundityOption = file.Option("the option for fecundity", 1, 5);

        bool changesSex = file.Integer("the option for hermaphroditism", -1, 1) != 0;
        file.RefuseIf(changesSex, "hermaphroditism");
        file.Skip("the options of hermaphroditism", changesSex ? 2 : 0);
        return changesSex;
    }
}
