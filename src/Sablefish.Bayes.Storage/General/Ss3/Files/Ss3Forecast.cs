using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>A first and a last year.</summary>
internal readonly record struct Ss3Years(int First, int Last);

/// <summary>A catch that is given for a year of the forecast.</summary>
/// <param name="Year">After the model's last.</param>
/// <param name="Fleet">A fishery.</param>
/// <param name="Amount">In the fleet's unit.</param>
/// <param name="Basis">2 is dead catch, 3 is retained catch and 99 is F.</param>
internal sealed record Ss3GivenCatch(int Year, Ss3Fleet Fleet, double Amount, Ss3Option Basis);

/// <summary><c>forecast.ss</c>: the reference points and the harvest rule.</summary>
internal sealed class Ss3Forecast
{
    public const string FileName = "forecast.ss";

    private const int ByFactor = -12345;

    private readonly Ss3Stream file;
    private readonly Ss3Data data;

    public Ss3Forecast(Ss3Stream file, Ss3Data data)
    {
        this.file = file;
        this.data = data;
        ReadBenchmarks();
        Target = file.Option("the forecast's option", -1, 5);
        Ss3Years last = new(data.LastYear, data.LastYear);
        (SelectivityYears, ShareYears, RecruitmentYears) = (last, last, last);
        if (Target.Code <= 0)
            return;

        Years = file.Integer("the number of forecast years", 1, Limits.Years);
        GivenF = file.Number("the forecast's F");
        ReadYears();
        ReadRule();
        ReadLoops();
        ReadShares();
        ReadGivenCatches();
        file.End();
    }

    /// <summary>What it uses that has no counterpart here. The model is imported all the same.</summary>
    public List<(Origin Place, string Feature)> Unsupported { get; } = [];

    /// <summary>2 finds the F of MSY. In its place, 0 and 1 take that of the SPR target, 3 of the biomass target and 4 the last year's.</summary>
    public int MsyOption { get; private set; }

    public double SprTarget { get; private set; }

    public double BiomassTarget { get; private set; }

    public Ss3Years BenchmarkBiology { get; private set; }

    public Ss3Years BenchmarkSelectivity { get; private set; }

    /// <summary>Null if the benchmarks have the forecast's shares of F.</summary>
    public Ss3Years? BenchmarkShares { get; private set; }

    /// <summary>1 is the F of the SPR target, 2 of MSY, 3 of the biomass target, 4 a recent mean and 5 given. Less is no forecast.</summary>
    public Ss3Option Target { get; }

    public int Years { get; } = 1;

    public double GivenF { get; }

    public Ss3Years SelectivityYears { get; private set; }

    public Ss3Years ShareYears { get; private set; }

    public Ss3Years RecruitmentYears { get; private set; }

    /// <summary>0 is none. 1 and 3 ramp the catch, and 2 and 4 ramp F. The buffer is on F in 1 and 2, and on the catch in 3 and 4.</summary>
    public int RuleMethod { get; private set; }

    /// <summary>The share of unfished spawning biomass above which the rule takes the full rate.</summary>
    public double Top { get; private set; }

    /// <summary>That below which it takes nothing.</summary>
    public double Bottom { get; private set; }

    /// <summary>For each year of the forecast.</summary>
    public double[] Buffers { get; private set; } = [1];

    /// <summary>Whether the rule is measured against the first year's unfished biomass, and not that of the benchmarks.</summary>
    public bool AnchorsOnVirgin { get; private set; }

    /// <summary>0 is the curve, 1 a multiple of it, 2 a multiple of R0, and 3 or 4 the mean of the years of recruitment.</summary>
    public Ss3Option RecruitmentBasis { get; private set; }

    /// <summary>Each fishery's share of F, if they are given and not taken from past years.</summary>
    public Dictionary<Ss3Fleet, double> GivenShares { get; } = [];

    public List<Ss3GivenCatch> GivenCatches { get; } = [];

    private void Note(bool isUsed, string feature)
    {
        if (isUsed && !Unsupported.Exists(each => each.Feature == feature))
            Unsupported.Add((file.Here, feature));
    }

    private void ReadBenchmarks()
    {
        int option = file.Integer("the benchmarks' option", 0, 3);
        Note(option == 2, "F0.1");
        MsyOption = file.Integer("the option for MSY", 0, 5);
        if (MsyOption == 5)
        {
            Note(true, "maximum economic yield");
            file.Skip("the units of yield");
            _ = file.List("the list of costs and prices", 4, first => first <= -9999).Count();
        }
        SprTarget = file.Numbers.Number("the target of SPR", 0, 1);
        BiomassTarget = file.Numbers.Number("the target of biomass", 0, 1);
        if (option == 3)
            file.Skip("the limit of biomass");
        BenchmarkBiology = ReadPair("the benchmarks' years of biology");
        BenchmarkSelectivity = ReadPair("the benchmarks' years of selectivity");
        Ss3Years shares = ReadPair("the benchmarks' years of relative F");
        file.Skip("the benchmarks' years of recruitment", 4);
        BenchmarkShares = file.Integer("the benchmarks' basis of relative F", 0, 2) == 2 ? null : shares;
    }

    private Ss3Years ReadPair(string what) => PairOf(file.Integer(what), file.Integer(what));

    /// <summary>-999 is the first year, and other values up to 0 count back from the last.</summary>
    private Ss3Years PairOf(int first, int last)
    {
        int YearOf(int written) =>
            Math.Clamp(
                written == -999 ? data.FirstYear
                    : written <= 0 ? data.LastYear + written
                    : written,
                data.FirstYear,
                data.LastYear
            );
        return new(YearOf(first), Math.Max(YearOf(first), YearOf(last)));
    }

    private void ReadYears()
    {
        const string What = "the forecast's years";
        int first = file.Integer(What);
        if (first != ByFactor)
        {
            SelectivityYears = PairOf(first, file.Integer(What));
            ShareYears = ReadPair(What);
            RecruitmentYears = ReadPair(What);
            AveragesSelectivity = !file.Flag("whether selectivity varies in the forecast");
            return;
        }
        foreach (Ss3Row row in file.List(What, 4, factor => factor is -9999 or > 12))
        {
            int factor = row.Integer(0, "the factor", 1, 12);
            bool isMean = row.Integer(1, "the method", 0, 1) == 1;

            // In this list, a last year of -999 is the model's last.
            int last = row.Integer(3, "the last year", -9998, 9999);
            Ss3Years years = PairOf(row.Integer(2, "the first year", -9998, 9999), last == -999 ? 0 : last);
            if (factor == 10)
                (SelectivityYears, AveragesSelectivity) = (years, isMean);
            else if (factor == 11)
                ShareYears = years;
            else if (factor == 12)
                RecruitmentYears = years;
        }
    }

    /// <summary>If not, the forecast's selectivity follows its parameters' own blocks.</summary>
    public bool AveragesSelectivity { get; private set; }

    private void ReadRule()
    {
        RuleMethod = file.Integer("the method of the control rule", 0, 4);
        Top = file.Number("the top of the control rule");
        Note(Top < 0, "a control rule that is anchored on Bmsy");
        Bottom = file.Number("the bottom of the control rule");
        if (Bottom < 0)
        {
            Note(true, "a control rule with a cut-off");
            file.Skip("the cut-off of the control rule");
        }

        double buffer = file.Number("the buffer");
        Buffers = [.. Enumerable.Repeat(Math.Max(buffer, 0), Years)];
        foreach (Ss3Row row in buffer < 0 ? file.List("the list of buffers", 2, year => year < 0) : [])
        {
            int from = Math.Clamp(row.Integer(0, "the year", 0, 9999) - data.LastYear - 1, 0, Years - 1);
            Array.Fill(Buffers, row.NonNegative(1, "the buffer"), from, Years - from);
        }
    }

    private void ReadLoops()
    {
        file.Skip("the forecast's loops", 2);
        RecruitmentBasis = file.Option("the basis of the forecast's recruitment", -1, 4);
        double multiplier = file.Number("the multiplier of the forecast's recruitment");
        Note(
            RecruitmentBasis.Code == 2 || (RecruitmentBasis.Code == 1 && multiplier != 1),
            "a multiple of recruitment in the forecast"
        );
        int anchor = file.Integer("the anchor of the control rule", -1, 3);
        Note(anchor == 3, "a control rule that is anchored on Bmsy");
        AnchorsOnVirgin = anchor == 1;
        file.Skip("the first year of caps");
        Note(file.Number("the implementation error") > 0, "implementation error");
        file.Skip("the options of the rebuilder", 3);
    }

    private void ReadShares()
    {
        bool areGiven = file.Integer("the option for relative F", 1, 2) == 2;
        file.Integer("the basis of caps", 2, 6);
        foreach (Ss3Row row in areGiven ? file.List("the list of relative F", 3) : [])
        {
            if (data.FleetOf(row, 1) is { IsFishery: true } fishery)
                GivenShares[fishery] = row.NonNegative(2, "relative F");
        }

        foreach (Ss3Row row in file.List("the list of caps by fleet", 2))
            Note(row[1] > 0, "caps on the catch");
        foreach (Ss3Row row in file.List("the list of caps by area", 2))
            Note(row[1] > 0, "caps on the catch");
        int groups = 0;
        foreach (Ss3Row row in file.List("the list of allocation groups", 2))
            groups = Math.Max(
                groups,
                data.FleetOf(row, 0).IsFishery ? row.Integer(1, "the group", 0, Limits.Fleets) : 0
            );

        // One group is given all of the catch, which constrains nothing.
        Note(groups > 1, "allocations of the catch");
        if (groups > 0)
            _ = file.List("the list of allocations", 1 + groups).Count();
    }

    private void ReadGivenCatches()
    {
        int basis = file.Integer("the basis of given catches", -1, 99);
        foreach (Ss3Row row in file.List("the list of given catches", basis == -1 ? 5 : 4))
        {
            int year = row.Integer(0, "the year", -9998, 9999);
            Ss3Fleet fleet = data.FleetOf(row, 2);
            if (year <= data.LastYear || year > data.LastYear + Years || !fleet.IsFishery || row[3] < 0)
                continue;
            GivenCatches.RemoveAll(earlier => earlier.Year == year && earlier.Fleet == fleet);
            GivenCatches.Add(
                new(
                    year,
                    fleet,
                    row[3],
                    new(basis == -1 ? row.Integer(4, "the basis", 2, 99) : basis, row.Place)
                )
            );
        }
    }
}
