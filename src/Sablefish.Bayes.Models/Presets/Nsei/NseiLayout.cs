using Sablefish.Bayes.Models.Data;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The years and the observations that settings and data give together.</summary>
internal sealed class NseiLayout
{
    /// <summary>Next year's recruitment is the mean of this many years, which end the year before the last.</summary>
    public const int YearsOfMeanRecruitment = 15;

    public NseiLayout(NseiSettings settings, NseiData data)
    {
        Settings = settings;
        Data = data;
        int first = data.Observed.Catches[0].Year;
        int end = data.Observed.Catches[^1].Year;
        Frame = new(first, settings.LastYear ?? end, new(data.Biology.Ages, sexes: 2, data.Biology.FirstAge));
        if (Frame.LastYear > end || Frame.Years <= YearsOfMeanRecruitment)
            throw new InvalidModelException(
                Invariant(
                    $"the last year, {Frame.LastYear}, must be from {first + YearsOfMeanRecruitment} to {end}: "
                )
                    + Invariant(
                        $"the catch runs from {first} to {end}, and the model needs {YearsOfMeanRecruitment + 1} years."
                    )
            );

        foreach ((string fleet, int year) in settings.DroppedIndices)
        {
            if (
                year <= Frame.LastYear
                && !data.Observed.Indices.Any(row => row.Fleet == fleet && row.Year == year)
            )
                throw new InvalidModelException(
                    Invariant($"the {fleet} index has no value in {year} to drop.")
                );
        }
    }

    public NseiSettings Settings { get; }

    public NseiData Data { get; }

    public Frame Frame { get; }

    /// <summary>The share of the selected fish that are exploitable, or null for all.</summary>
    public double[]? Counted =>
        Settings.Exploitable == NseiExploitable.Retained ? Data.Biology.Retention : null;

    public IndexRecord[] Landings() =>
        [
            .. from row in Data.Observed.Catches.Take(Frame.Years)
            select new IndexRecord(row.Year, row.Fleet, row.LandedTonnes!.Value) { Cv = row.Cv },
        ];

    public IndexRecord[] Index(string fleet) =>
        [
            .. from row in Data.Observed.Indices
            where
                row.Fleet == fleet && Holds(row.Year) && !Settings.DroppedIndices.Contains((fleet, row.Year))
            select row,
        ];

    /// <summary>Each lists every class, since one that the data leave out had no fish.</summary>
    public IEnumerable<CompositionSample> Samples(string fleet, Sex sex, int classes) =>
        from sample in sex == Sex.Both ? Data.Observed.Ages : Data.Observed.Lengths
        where sample.Fleet == fleet && sample.Sex == sex && Holds(sample.Year)
        let all = Enumerable
            .Range(-sample.FirstClass, classes)
            .Select(i => sample.Proportions.ElementAtOrDefault(i))
        select sample with
        {
            FirstClass = 0,
            Proportions = [.. all],
        };

    /// <summary>The years in which a fleet's selectivity changes for either sex, from the first.</summary>
    public IEnumerable<int> BlockStarts(string fleet) =>
        Data
            .Selectivity.Where(block => block.Fleet == fleet)
            .Select(block => block.FirstYear)
            .Where(Holds)
            .Distinct()
            .Order();

    public SelectivityBlock Block(string fleet, Sex sex, int year) =>
        Data.Selectivity.First(block => block.Fleet == fleet && block.Sex == sex && block.LastYear >= year);

    private bool Holds(int year) => year >= Frame.FirstYear && year <= Frame.LastYear;
}
