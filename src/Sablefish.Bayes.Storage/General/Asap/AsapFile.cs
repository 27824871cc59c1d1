using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>
/// The input file of ASAP 3 (Legault and Restrepo 1998; NOAA Fisheries Toolbox 2012), read in the order of its numbers. Its ages
/// count from 1, and its fish are in thousands.
/// </summary>
internal sealed class AsapFile
{
    private const int EndMarker = -23456;
    private const double LeastCv = 1e-6;

    // Indices that are not used, and blocks, take no place among the model's fleets.
    private const int MostListed = 1000;

    private readonly AdmbNumbers numbers;
    private readonly Refusals refusals;
    private double[][][] matrices = [];

    public AsapFile(InputFile input, Refusals refusals)
    {
        numbers = new(input);
        this.refusals = refusals;
        Years = numbers.Integer("the number of years", 2, Limits.Years);
        FirstYear = numbers.Integer("the first year", Limits.EarliestYear, Limits.LatestYear - Years);
        Ages = numbers.Integer("the number of ages", 3, Limits.Ages);
        Fleets = Many(numbers.Integer("the number of fleets", 1, Limits.Fleets), () => new AsapFleet());
        int blocks = numbers.Integer("the number of selectivity blocks", 1, MostListed);
        AllIndices = Many(numbers.Integer("the number of indices", 1, MostListed), () => new AsapIndex());

        ReadBiology();
        ReadSelectivity(blocks);
        ReadCatch();
        ReadIndices();
        ReadPhases();
        ReadDataWeights();
        ReadPenalties();
        ReadGuesses();
        ReadProjections();
        numbers.Integer("the test value that ends the file", EndMarker, EndMarker);
        AsapNames.Give([.. Fleets, .. AllIndices], input.Text(), numbers.Here.Line!.Value);
    }

    public int Years { get; }

    public int FirstYear { get; }

    public int LastYear => FirstYear + Years - 1;

    public int Ages { get; }

    public AsapFleet[] Fleets { get; }

    public AsapIndex[] AllIndices { get; }

    public IEnumerable<AsapIndex> Indices => AllIndices.Where(index => index.IsUsed);

    public AsapCurve[] Blocks { get; private set; } = [];

    /// <summary>By year and age, like the two that follow.</summary>
    public double[][] Mortality { get; private set; } = [];

    /// <summary>Maturity included.</summary>
    public double[][] Fecundity { get; private set; } = [];

    public double[][] JanuaryWeights { get; private set; } = [];

    /// <summary>Whether fecundity is given as it is, in any unit, and is not weight times maturity.</summary>
    public bool CountsEggs { get; private set; }

    public double SpawningTime { get; private set; }

    /// <summary>Those over which F is reported.</summary>
    public int[] FAges { get; private set; } = [];

    public bool WeighsF { get; private set; }

    /// <summary>Where the likelihood's constants are asked for. Null if they are not.</summary>
    public Origin? Constants { get; private set; }

    public bool EstimatesRecruits { get; private set; }

    public bool EstimatesNumbers { get; private set; }

    public bool EstimatesQ { get; private set; }

    public bool EstimatesQSteps { get; private set; }

    public double[] RecruitCvs { get; private set; } = [];

    public double RecruitWeight { get; private set; }

    /// <summary>Of the first year, by age.</summary>
    public double[] Numbers { get; private set; } = [];

    public AsapPenalty OfNumbers { get; private set; } = null!;

    /// <summary>Whether that penalty is about the guesses, and not about an equilibrium.</summary>
    public bool NumbersAboutGuesses { get; private set; }

    /// <summary>Unfished recruitment, or spawning biomass.</summary>
    public AsapValue Size { get; private set; } = null!;

    public bool SizeIsR0 { get; private set; }

    public AsapValue Steepness { get; private set; } = null!;

    public double MaxF { get; private set; }

    public bool Projects { get; private set; }

    private static T[] Many<T>(int count, Func<T> read) =>
        [.. Enumerable.Range(0, count).Select(_ => read())];

    private static void Each<T>(IEnumerable<T> items, Action<T> read)
    {
        foreach (T item in items)
            read(item);
    }

    private double NonNegative(string what) => numbers.Number(what, 0, Limits.Value);

    /// <summary>ASAP takes one of 0 or less as 100.</summary>
    private double Cv(string what) =>
        numbers.Number(what) switch
        {
            <= 0 => 100,
            < LeastCv => throw numbers.Error($"{what} is too small to compute with."),
            double cv => cv,
        };

    private bool IsOn(string what) => numbers.Integer($"the phase of {what}", -1000, 1000) > 0;

    private double[][] ByYearAndAge(string what, double most = Limits.Value) =>
        Many(Years, () => Many(Ages, () => numbers.Number(what, 0, most)));

    private double[][] Pointed(string whose) =>
        matrices[numbers.Integer($"the weight matrix of {whose}", 1, matrices.Length) - 1];

    private void ByYearAndFleet(Action<AsapFleet, int> read) =>
        Each(Enumerable.Range(0, Years), t => Each(Fleets, fleet => read(fleet, t)));

    private void ReadBiology()
    {
        Mortality = ByYearAndAge("natural mortality");
        CountsEggs = numbers.Flag("the fecundity option");
        SpawningTime = numbers.Number("the fraction of the year before spawning", 0, 1);
        double[][] maturity = ByYearAndAge("maturity");
        matrices = Many(numbers.Integer("the number of weight matrices", 1, MostListed), () =>
            ByYearAndAge("a weight at age")
        );
        foreach (AsapFleet fleet in Fleets)
        {
            fleet.Weights = Pointed("a fleet's catch");
            Pointed("a fleet's discards");
        }
        Pointed("all catch");
        Pointed("all discards");
        double[][] ofSpawners = Pointed("the spawners");
        JanuaryWeights = Pointed("the stock on 1 January");
        Fecundity = CountsEggs
            ? maturity
            : [.. maturity.Zip(ofSpawners, (mature, kg) => mature.Zip(kg, (a, b) => a * b).ToArray())];
    }

    private void ReadSelectivity(int blocks)
    {
        List<int[]> assigned = [];
        foreach (AsapFleet fleet in Fleets)
        {
            assigned.Add(numbers.Integers("a year's selectivity block", Years, 1, blocks));
            fleet.CurvesPlace = numbers.Here;
        }
        Blocks = [.. Many(blocks, ReadShape).Select(ReadCurve)];
        foreach ((AsapFleet fleet, int[] byYear) in Fleets.Zip(assigned))
            fleet.Curves = [.. byYear.Select(block => Blocks[block - 1])];
        ReadAges(Fleets, "a fleet");

        int youngest = numbers.Integer("the first age of the reported F", 1, Ages);
        FAges = [youngest, numbers.Integer("the last age of the reported F", youngest, Ages)];
        WeighsF = numbers.Integer("the weighting of the reported F", 1, 3) > 1;
        Constants = numbers.Flag("the flag for likelihood constants") ? numbers.Here : null;
        Each(Fleets, _ => numbers.Number("a fleet's release mortality", 0, 1));
    }

    private AsapShape ReadShape() => (AsapShape)numbers.Integer("a selectivity option", 1, 3);

    /// <summary>The file has rows for every shape: one for each age, two of the logistic, and four of the double logistic.</summary>
    private AsapCurve ReadCurve(AsapShape shape)
    {
        AsapValue Read()
        {
            double guess = numbers.Number("a guess of selectivity");
            bool isEstimated = IsOn("a selectivity parameter");
            double weight = NonNegative("the lambda of a selectivity parameter");
            return new(
                guess,
                isEstimated,
                new(weight, Cv("the CV of a selectivity parameter"), numbers.Here)
            );
        }

        AsapValue[] all = Many(Ages + 6, Read);
        return new(
            shape,
            shape switch
            {
                AsapShape.ByAge => all[..Ages],
                AsapShape.Logistic => all[Ages..^4],
                _ => all[^4..],
            }
        );
    }

    private void ReadAges(AsapSource[] sources, string whose)
    {
        Each(sources, source => source.FirstAge = numbers.Integer($"the start age of {whose}", 1, Ages));
        foreach (AsapSource source in sources)
        {
            source.LastAge = numbers.Integer($"the end age of {whose}", source.FirstAge, Ages);
            source.LastAgePlace = numbers.Here;
        }
    }

    private void ReadCatch()
    {
        AsapRow[] Rows(string what) =>
            [
                .. Enumerable
                    .Range(FirstYear, Years)
                    .Select(year =>
                    {
                        double[] atAge = numbers.Numbers(Invariant($"the {what} at age in {year}"), Ages);
                        return new AsapRow(
                            year,
                            NonNegative(Invariant($"the total {what} in {year}")),
                            atAge,
                            numbers.Here
                        );
                    }),
            ];

        Each(Fleets, fleet => fleet.Rows = Rows("catch"));
        Each(Fleets, fleet => fleet.Discards = Rows("discards"));
        for (int cell = 0; cell < Fleets.Length * Years * Ages; cell++)
        {
            if (numbers.Number("a proportion released", 0, 1) > 0)
                refusals.Add(
                    numbers.Here,
                    "proportions released at age (give the dead discards as a fleet's catch)"
                );
        }
    }

    private void ReadIndices()
    {
        Each(AllIndices, index => index.InNumbers = numbers.Integer("the units of an index", 1, 2) == 2);
        Each(AllIndices, index =>
            index.AgesByWeight =
                numbers.Integer("the units of an index's ages", 1, 2) == 1 ? numbers.Here : null
        );
        Each(AllIndices, index => index.Weights = Pointed("an index"));
        Each(AllIndices, index => index.Timing = ReadTiming());
        foreach (AsapIndex index in AllIndices)
        {
            int fleet = numbers.Integer("the fleet that an index is linked to", -1000, Fleets.Length);
            index.Link = fleet > 0 ? Fleets[fleet - 1] : null;
            index.LinkPlace = numbers.Here;
        }
        Each(AllIndices, index => index.Shape = ReadShape());
        ReadAges(AllIndices, "an index");
        Each(AllIndices, index => index.FitsAges = numbers.Flag("whether an index's ages are fitted"));
        Each(AllIndices, index => index.IsUsed = numbers.Flag("whether an index is used"));
        Each(AllIndices, index => index.Curve = ReadCurve(index.Shape));
        Each(AllIndices, index => index.Rows = ReadValues());
    }

    private double? ReadTiming() =>
        numbers.Number("the month of an index") switch
        {
            -1 => null,
            >= 1 and <= 13 and double month => (month - 1) / 12,
            _ => throw numbers.Error("the month of an index must be from 1 to 13, or -1 for the whole year."),
        };

    private AsapRow[] ReadValues()
    {
        HashSet<int> observed = [];
        AsapRow Read()
        {
            int year = numbers.Integer("the year of an index", FirstYear, LastYear);
            double value = numbers.Number("an index");
            if (value > 0 && !observed.Add(year))
                throw numbers.Error(Invariant($"this index has a second value in {year}."));
            double cv = Cv("the CV of an index");
            return new(year, value, numbers.Numbers("an index at age", Ages), numbers.Here)
            {
                Cv = cv,
                SampleSize = numbers.Number("the sample size of an index"),
            };
        }

        return Many(Years, Read);
    }

    private void ReadPhases()
    {
        if (!IsOn("the first year's F"))
            refusals.Add(numbers.Here, "a first year's F that is not estimated");
        if (!IsOn("the deviations of F"))
            refusals.Add(numbers.Here, "an F that is the same in every year");
        EstimatesRecruits = IsOn("the recruitment deviations");
        EstimatesNumbers = IsOn("the first year's numbers");
        EstimatesQ = IsOn("catchability");
        EstimatesQSteps = IsOn("the deviations of catchability");
        Size = new(0, IsOn("the unexploited stock"), null!);
        Steepness = new(0, IsOn("steepness"), null!);
    }

    private void ReadDataWeights()
    {
        RecruitCvs = Many(Years, () => Cv("a CV of recruitment"));
        Each(AllIndices, index => index.Weight = NonNegative("the lambda of an index"));
        Each(Fleets, fleet => fleet.Weight = NonNegative("the lambda of a fleet's catch"));
        Each(Fleets, fleet => fleet.DiscardWeight = NonNegative("the lambda of a fleet's discards"));
        ByYearAndFleet((fleet, t) => fleet.Rows[t].Cv = Cv("a CV of the catch"));
        ByYearAndFleet((fleet, t) => fleet.Discards[t].Cv = Cv("a CV of the discards"));
        ByYearAndFleet((fleet, t) => fleet.Rows[t].SampleSize = NonNegative("a sample size of the catch"));
        numbers.Skip("a sample size of the discards", Years * Fleets.Length);
    }

    /// <summary>All the lambdas come before all the CVs.</summary>
    private AsapPenalty[] Penalties(string what, int count = 1)
    {
        AsapPenalty[] weights = Many(count, () =>
            new AsapPenalty(NonNegative($"the lambda of {what}"), 0, numbers.Here)
        );
        return [.. weights.Select(penalty => penalty with { Cv = Cv($"the CV of {what}") })];
    }

    private void ReadPenalties()
    {
        void OfWalks(AsapSource[] sources, string what)
        {
            Each(sources.Zip(Penalties($"the first {what}", sources.Length)), each =>
                each.First.OfFirst = each.Second
            );
            Each(sources.Zip(Penalties($"the deviations of {what}", sources.Length)), each =>
                each.First.OfSteps = each.Second
            );
        }

        OfWalks(Fleets, "F");
        OfNumbers = Penalties("the first year's numbers")[0];
        RecruitWeight = NonNegative("the lambda of the recruitment deviations");
        OfWalks(AllIndices, "catchability");
        Steepness = Steepness with { Penalty = Penalties("steepness")[0] };
        Size = Size with { Penalty = Penalties("the unexploited stock")[0] };
    }

    private void ReadGuesses()
    {
        double Positive(string what) =>
            NonNegative(what) is > 0 and double value
                ? value
                : throw numbers.Error($"{what} must be above 0.");

        NumbersAboutGuesses = numbers.Integer("the flag for the first year's numbers", 1, 2) == 2;
        Numbers = Many(Ages, () => Positive("a number at age in the first year"));
        Each(Fleets, fleet => fleet.Guess = Positive("the guess of the first year's F"));
        Each(AllIndices, index =>
            index.Guess = index.IsUsed
                ? Positive("a guess of catchability")
                : numbers.Number("a guess of catchability")
        );
        SizeIsR0 = numbers.Flag("the flag for the unexploited stock");
        Size = Size with { Guess = Positive("the guess of the unexploited stock") };
        Steepness = Steepness with { Guess = numbers.Number("the guess of steepness", 0.20001, 1) };
        MaxF = Positive("the largest F");
        if (numbers.Flag("the flag that ignores the guesses"))
            refusals.Add(numbers.Here, "ignoring the guesses, which leaves fixed parameters to a .pin file");
    }

    private void ReadProjections()
    {
        Projects = numbers.Flag("the flag for projections");
        Each(Fleets, fleet => fleet.IsDirected = numbers.Flag("whether a fleet is directed"));
        int last = numbers.Integer("the final year of the projections", 0, LastYear + Limits.Years);
        numbers.Skip("the projections", 5 * Math.Max(0, last - LastYear));
        numbers.Skip("the settings of MCMC and of the output", 9);
    }
}
