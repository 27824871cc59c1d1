using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>One definition of ageing error: the mean and sd of the reading of each true age.</summary>
internal sealed record Ss3Reading(double[] Means, double[] Sds);

/// <summary>The data file from its indices on. It hands each fleet its observations, and keeps the bins.</summary>
internal sealed class Ss3Observations
{
    private const double MonthsAhead = 1000;

    private readonly Ss3Stream file;
    private readonly Ss3Data data;
    private readonly Dictionary<(int Year, int Fleet, int Subseason), double?> timings = [];

    public Ss3Observations(Ss3Stream file, Ss3Data data)
    {
        this.file = file;
        this.data = data;
        ReadIndices();
        ReadDiscards();
        ReadMeanSizes();
        ReadLengths();
        ReadAges();
        ReadSizesAtAge();
        SkipOtherData();
        file.End();
    }

    /// <summary>Rows that add nothing to the objective: those of a negative fleet, or of a year outside the model.</summary>
    public int Unfitted { get; private set; }

    /// <summary>Of the Student's t that scores mean body sizes.</summary>
    public double MeanSizeFreedom { get; private set; }

    /// <summary>Lower edges in cm.</summary>
    public double[] PopulationBins { get; private set; } = [];

    /// <summary>Lower edges in cm. Empty if the file has no section of lengths.</summary>
    public double[] LengthBins { get; private set; } = [];

    /// <summary>Lower edges.</summary>
    public double[] AgeBins { get; private set; } = [];

    public Origin PlaceOfAgeBins { get; private set; }

    public List<Ss3Reading> Readings { get; } = [];

    public bool EstimatesAgeingError { get; private set; }

    public int DirichletParameters { get; private set; }

    public int TagGroups { get; private set; }

    private void ReadIndices()
    {
        foreach (Ss3Fleet fleet in data.Fleets)
        {
            file.Integer("the fleet of a row of index units", 1, data.Fleets.Count);
            fleet.IndexUnits = file.Option("the units of an index", 0, 36);
            fleet.IndexError = file.Option("the error type of an index", -2, 1000);
            file.Skip("whether an index is reported");
        }
        foreach (Ss3Row row in file.List("the list of indices", 5))
        {
            (Ss3Fleet fleet, Ss3Time? time) = Observed(row);
            fleet.ListsIndex |= row[0] >= data.FirstYear;
            if (time is null)
                continue;
            double value = fleet.IndexError.Code >= 0 ? row.Positive(3, "a log-normal index") : row[3];
            fleet.Index.Add(new(time, value, row.NonNegative(4, "the error")));
        }
    }

    private void ReadDiscards()
    {
        int count = file.Integer("the number of fleets with discards", 0, data.Fleets.Count);
        for (int i = 0; i < count; i++)
        {
            Ss3Fleet fleet = data.Fleets[file.Integer("a fleet with discards", 1, data.Fleets.Count) - 1];
            fleet.DiscardUnits = file.Option("the units of discards", 1, 3);
            fleet.DiscardError = file.Option("the error type of discards", -3, 1000);
        }
        foreach (Ss3Row row in count > 0 ? file.List("the list of discards", 5) : [])
        {
            // A negative value is an older way to leave a row out.
            if (Observed(row) is not (Ss3Fleet fleet, { } time) || row[3] < 0)
                continue;
            if (fleet.DiscardUnits.Code == 0)
                throw row.Place.Error($"fleet {fleet.Number} is not among the fleets with discards.");
            fleet.Discards.Add(new(time, row[3], row.NonNegative(4, "the error")));
        }
    }

    private void ReadMeanSizes()
    {
        if (!file.Flag("whether there are mean body sizes"))
            return;
        MeanSizeFreedom = file.Numbers.Number("the degrees of freedom of mean body sizes", 1, Limits.Value);
        foreach (Ss3Row row in file.List("the list of mean body sizes", 7))
        {
            if (Observed(row) is not (Ss3Fleet fleet, { } time))
                continue;
            bool isWeight = row.Integer(4, "the type", 1, 2) == 2;
            fleet.MeanSizes.Add(
                new(
                    time,
                    PartitionOf(row, 3),
                    isWeight,
                    row.Positive(5, "the size"),
                    row.NonNegative(6, "the CV")
                )
            );
        }
    }

    private void ReadLengths()
    {
        int method = file.Integer("the method of the population's length bins", 1, 3);
        if (method == 2)
            PopulationBins = ReadEvenBins();
        if (method == 3)
            PopulationBins = ReadBins("the population's length bins", 2, Limits.LengthBins);

        int use = file.Integer("whether there are length data", method == 1 ? 1 : 0, 2);
        if (use == 0)
            return;
        file.RefuseIf(use == 2, "rules for lengths that differ by partition");
        if (use == 2)
        {
            foreach (Ss3Row row in file.List("the rules for lengths", 9))
                DirichletParameters = Math.Max(
                    DirichletParameters,
                    row.Integer(7, "the parameter", 0, 3 * Limits.Fleets)
                );
        }
        foreach (Ss3Fleet fleet in use == 1 ? data.Fleets : [])
            fleet.LengthRules = ReadRules("the rules for lengths");
        LengthBins = ReadBins("the length bins", 2, Limits.LengthBins);
        if (method == 1)
            PopulationBins = LengthBins;

        foreach (Ss3Row row in file.List("the list of lengths", 6 + data.Sexes * LengthBins.Length))
        {
            if (Observed(row) is (Ss3Fleet fleet, { } time))
                fleet.Lengths.Add(SampleOf(row, time, 5));
        }
    }

    private double[] ReadEvenBins()
    {
        double width = file.Numbers.Number(
            "the width of the population's length bins",
            1e-3,
            Ss3Stream.Largest
        );
        double first = file.Numbers.Number("the population's first length bin", 0, Ss3Stream.Largest);
        double last = file.Numbers.Number(
            "the population's last length bin",
            first + width,
            first + (Limits.LengthBins - 1) * width
        );
        return
        [
            .. Enumerable
                .Range(0, (int)((last - first) / width + 1))
                .Select(bin => Math.Round(first + bin * width, 9)),
        ];
    }

    private double[] ReadBins(string what, int least, int most) =>
        file.Rising(what, file.Integer($"the number of {what["the ".Length..]}", least, most));

    private Ss3SampleRules ReadRules(string what)
    {
        Ss3Row row = file.Row(what, 7);
        int likelihood = row.Integer(4, "the error type", 0, 3);
        int parameter = row.Integer(
            5,
            "the number of the parameter",
            Math.Min(likelihood, 1),
            DirichletParameters + 1
        );
        file.RefuseIf(likelihood == 3, row.Place, "the Tweedie likelihood");
        DirichletParameters = Math.Max(DirichletParameters, parameter);
        return new(
            row.Place,
            Tail: row[0],
            Added: row.NonNegative(1, "the added constant"),
            PooledSexBins: Math.Max(0, row.Integer(2, "the bins with sexes combined", -1, Ss3Stream.Largest)),
            PooledTopBins: Math.Max(0, row.Integer(3, "the top bins pooled", -1, Ss3Stream.Largest)),
            likelihood,
            parameter,
            LeastSize: Math.Max(row[6], 0.001)
        );
    }

    private void ReadAges()
    {
        AgeBins = ReadBins("the age bins", 0, Limits.Ages + 1);
        PlaceOfAgeBins = file.Here;
        if (AgeBins.Length == 0)
            return;
        int definitions = file.Integer("the number of definitions of ageing error", 0, Limits.Years);
        for (int i = 0; i < definitions; i++)
        {
            Ss3Row means = file.Row("the means of ageing error", data.LastAge + 1);
            Ss3Row sds = file.Row("the sds of ageing error", data.LastAge + 1);
            bool isEstimated = sds[0] < 0;
            file.RefuseIf(isEstimated, sds.Place, "estimated ageing error");
            EstimatesAgeingError |= isEstimated;
            Readings.Add(
                new(
                    [.. means.Values.Select((mean, age) => mean == -1 ? age + 0.5 : mean)],
                    [.. sds.Values.Select((sd, age) => isEstimated ? sd : sds.NonNegative(age, "an sd"))]
                )
            );
        }
        foreach (Ss3Fleet fleet in data.Fleets)
            fleet.AgeRules = ReadRules("the rules for ages");

        int convention = file.Integer("how a sample's range of lengths is written", 1, 3);
        foreach (Ss3Row row in file.List("the list of ages", 9 + data.Sexes * AgeBins.Length))
        {
            if (Observed(row) is not (Ss3Fleet fleet, { } time))
                continue;
            fleet.Ages.Add(
                SampleOf(row, time, 8) with
                {
                    Reading = row.Integer(5, "the definition of ageing error", 1, definitions),
                    LengthBins = RangeOfLengths(row, convention),
                }
            );
        }
    }

    /// <summary>Each end names one population bin, even where the data's bins are wider.</summary>
    private (int First, int Last)? RangeOfLengths(Ss3Row row, int convention)
    {
        double[] bins = convention == 2 ? LengthBins : PopulationBins;
        int BinOf(int column, int ofEnd)
        {
            double written = row[column];
            double top = convention == 3 ? PopulationBins[^1] : bins.Length;
            int place =
                written <= 0 || (written > top && column == 7) ? ofEnd
                : convention == 3 ? Array.IndexOf(bins, written)
                : (int)Math.Min(written, Ss3Stream.Largest) - 1;
            int bin = place >= 0 && place < bins.Length ? Array.IndexOf(PopulationBins, bins[place]) : -1;
            return bin >= 0
                ? bin
                : throw row.OutOfPlace(
                    column,
                    "each end of the range of lengths",
                    "one of the population's bins"
                );
        }

        (int First, int Last) range = (BinOf(6, 0), BinOf(7, bins.Length - 1));
        if (range.Last < range.First)
            throw row.OutOfPlace(7, "the greatest length", "at least the least");
        return range == (0, PopulationBins.Length - 1) ? null : range;
    }

    private void ReadSizesAtAge()
    {
        if (!file.Flag("whether there are sizes at age"))
            return;
        int bins = data.Sexes * AgeBins.Length;
        foreach (Ss3Row row in file.List("the list of sizes at age", 7 + 2 * bins))
        {
            if (Observed(row) is not (Ss3Fleet fleet, { } time))
                continue;
            int reading = row.Integer(5, "the definition of ageing error", -Readings.Count, Readings.Count);
            if (reading == 0)
                throw row.OutOfPlace(5, "the definition of ageing error", "one that is listed");
            fleet.SizesAtAge.Add(
                new(
                    time,
                    SexesOf(row),
                    PartitionOf(row, 4),
                    Math.Abs(reading),
                    reading < 0,
                    row.Values[7..^bins],
                    row.Values[^bins..]
                )
            );
        }
    }

    /// <summary>Environmental series do nothing unless a parameter is linked to them. The rest is refused.</summary>
    private void SkipOtherData()
    {
        if (file.Integer("the number of environmental variables", 0, Ss3Stream.Largest) > 0)
            _ = file.List("the list of environmental data", 3).Count();
        SkipSizeFrequencies();

        int tags = file.Integer("whether there are tagging data", 0, 2);
        file.RefuseIf(tags > 0, "tagging data");
        if (tags > 0)
        {
            TagGroups = file.Integer("the number of tag groups", 0, Ss3Stream.Largest);
            int recaptures = file.Integer("the number of recaptures", 0, Ss3Stream.Largest);
            file.Skip("the tagging data", 1 + tags + 8 * TagGroups + 5 * recaptures);
        }

        if (file.Flag("whether there are morph compositions"))
        {
            file.RefuseIf(true, "morph compositions");
            int rows = file.Integer("the number of morph compositions", 0, Ss3Stream.Largest);
            file.Skip(
                "the morph compositions",
                1 + rows * (5 + file.Integer("the number of morphs", 0, 100))
            );
        }
        file.RefuseIf(file.Flag("whether there are priors on selectivity"), "selectivity as data");
    }

    private void SkipSizeFrequencies()
    {
        const string What = "the generalised size compositions";
        int written = file.Integer("the number of methods of size composition", -1, 100);
        file.RefuseIf(written != 0, "generalised size compositions");
        int methods = written < 0 ? file.Integer(What, 0, 100) : written;
        int[] bins = file.Numbers.Integers(What, methods, 0, Limits.LengthBins);
        file.Skip(What, 3 * methods);
        int[] samples = file.Numbers.Integers(What, methods, 0, Ss3Stream.Largest);
        if (written < 0)
        {
            file.Skip(What, methods);
            DirichletParameters = file
                .Numbers.Integers(What, methods, 0, 3 * Limits.Fleets)
                .Append(DirichletParameters)
                .Max();
        }
        foreach ((int count, int rows) in bins.Zip(samples))
            file.Skip(What, count + rows * (7 + data.Sexes * count));
    }

    /// <summary>Reads the year, month and fleet that start a row. The time is null for a row that is not fitted.</summary>
    private (Ss3Fleet Fleet, Ss3Time? Time) Observed(Ss3Row row)
    {
        int year = row.Integer(0, "the year", -9998, 9999);
        int number = row.Integer(2, "the fleet", -data.Fleets.Count, data.Fleets.Count);
        if (number == 0)
            throw row.OutOfPlace(2, "the fleet", "one that is listed");
        Ss3Fleet fleet = data.Fleets[Math.Abs(number) - 1];
        bool isInModel = year >= data.FirstYear && year <= data.LastYear;
        file.RefuseIf(isInModel && row[1] < 0, row.Place, "super-periods");

        // Even a row that is not fitted sets the timing of the later rows of its subseason.
        double? timing = isInModel ? TimingOf(row, year, fleet) : null;
        if (isInModel && number > 0)
            return (fleet, new(row.Place, year, timing));
        Unfitted++;
        return (fleet, null);
    }

    private double? TimingOf(Ss3Row row, int year, Ss3Fleet fleet)
    {
        double month = Math.Abs(row[1]);
        bool isTimed = !fleet.SamplesAllYear || month >= MonthsAhead;
        month -= month >= MonthsAhead ? MonthsAhead : 0;
        if (month >= 13)
            throw row.OutOfPlace(1, "the month", "below 13");

        double gone = Math.Max(1e-5, (month - 1) / 12);
        int subseason = isTimed ? (int)((gone + 1e-9) * data.Subseasons) : data.Subseasons / 2;
        timings.TryAdd((year, fleet.Number, subseason), isTimed ? gone : null);
        return timings[(year, fleet.Number, subseason)];
    }

    private Ss3Sample SampleOf(Ss3Row row, Ss3Time time, int sizeColumn)
    {
        Ss3Sexes sexes = SexesOf(row);
        double[] counts =
        [
            .. Enumerable
                .Range(sizeColumn + 1, row.Values.Length - sizeColumn - 1)
                .Select(column => row.NonNegative(column, "a count")),
        ];

        // The bins of a sex that the code leaves out are ignored, whatever they hold.
        int half = counts.Length / data.Sexes;
        if (sexes == Ss3Sexes.Males)
            Array.Clear(counts, 0, half);
        else if (sexes != Ss3Sexes.Joint)
            Array.Clear(counts, half, counts.Length - half);
        return counts.Sum() > 0
            ? new(time, sexes, PartitionOf(row, 4), row.Positive(sizeColumn, "the sample size"), counts)
            : throw row.Place.Error($"in {row.List}, this sample has no fish.");
    }

    private Ss3Sexes SexesOf(Ss3Row row)
    {
        var written = (Ss3Sexes)row.Integer(3, "the sex", 0, 3);
        return data.Sexes == 1 ? Ss3Sexes.Pooled : written;
    }

    private static Ss3Partition PartitionOf(Ss3Row row, int column) =>
        (Ss3Partition)row.Integer(column, "the partition", 0, 2);
}
