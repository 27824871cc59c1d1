using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Fisheries;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Nsei;

/// <summary>The NSEI authors' files as tidy tables. Columns are found by name, and the years, ages and lengths are those in the files.</summary>
internal sealed class SeakData
{
    // The paper's fit took this, and not the sigma_mr of its files.
    private const double PaperMarkRecaptureCv = 0.05;

    private readonly Func<string, InputFile> open;
    private readonly List<InputTable> sources = [];
    private readonly List<string> notes = [];

    /// <param name="open">Reads a file by its name.</param>
    /// <param name="year">The one in the files' names.</param>
    public SeakData(Func<string, InputFile> open, int year)
    {
        this.open = open;
        ReadSeries($"abd_indices_{year}.csv");
        int[] ages = ReadAges($"agecomps_{year}.csv");
        FirstAge = ages[0];
        double[] lengths = ReadLengths($"lencomps_{year}.csv");
        ReadBiology($"waa_{year}.csv", $"maturity_sexratio_{year}.csv", "retention_probs.csv", ages);

        Table error = Add("ageing_error.csv", "true_age", "read_age", "probability");
        Table key = Add("age_length_key.csv", "sex", "age", "length_cm", "probability");
        foreach (
            (int age, int read, double share) in Matrix("ageing_error_fed.txt", ages, ages)
                .Where(cell => cell.Share != 0)
        )
            error.Add(age, read, share);
        foreach (
            (string sex, string file) in new[]
            {
                ("male", "agelen_key_male.txt"),
                ("female", "agelen_key_fem.txt"),
            }
        )
        {
            foreach ((int age, double length, double share) in Matrix(file, ages, lengths))
                key.Add(sex, age, length, share);
        }
    }

    public List<Table> Tables { get; } = [];

    public int FirstYear { get; private set; }

    public int LastYear { get; private set; }

    public int FirstAge { get; }

    public int? LastMarkingYear { get; private set; }

    public IEnumerable<string> Warnings =>
        sources.SelectMany(source => source.Warnings).Concat(notes.Distinct());

    private static string Fleet(InputTable.Row row)
    {
        bool Has(string word) => row.Text("Source").Contains(word, StringComparison.OrdinalIgnoreCase);
        return Has("fishery") || Has("fsh") ? NseiFleets.Fishery
            : Has("survey") || Has("srv") ? NseiFleets.Survey
            : throw row.Error(
                $"Source {Spelling.Quote(row.Text("Source"))} is neither the fishery nor the survey."
            );
    }

    private static Sex SexOf(InputTable.Row row) =>
        row.Text("Sex").Contains("combined", StringComparison.OrdinalIgnoreCase)
            ? Sex.Both
            : SexColumn.MaleOrFemale(row, "Sex");

    private static int Age(InputTable.Row row) => FisheryTables.WholeAge(row, "age", Limits.Ages);

    private void ReadSeries(string file)
    {
        (string Fleet, string Column)[] series =
        [
            (NseiFleets.Fishery, "fsh_cpue"),
            (NseiFleets.Survey, "srv_cpue"),
            (NseiFleets.MarkRecapture, "mr"),
        ];
        TableSchema schema = new(
            "year",
            "catch",
            "sigma_catch",
            "fsh_cpue",
            "sigma_fsh_cpue",
            "srv_cpue",
            "sigma_srv_cpue",
            "mr"
        )
        {
            Optional = ["sigma_mr"],
        };
        InputTable.Row[] rows = [.. Read(file, schema).OrderBy(row => row.Year())];
        (FirstYear, LastYear) = (rows[0].Year(), rows[^1].Year());
        Table catches = Add("catch.csv", "year", "fleet", "landed_t", "released_t", "cv");
        foreach (InputTable.Row row in rows)
        {
            double landed = row.NonNegative("catch") ?? throw row.Error("catch is missing.");
            catches.Add(row.Year(), NseiFleets.Fishery, landed, null, row.Positive("sigma_catch"));
        }

        Table indices = Add("indices.csv", "year", "fleet", "value", "cv");
        foreach ((string fleet, string column) in series)
        {
            double Cv(InputTable.Row row) =>
                fleet == NseiFleets.MarkRecapture ? MarkRecaptureCv(row) : row.Positive($"sigma_{column}");
            foreach (InputTable.Row row in rows.Where(row => row.Number(column) is not null))
                indices.Add(row.Year(), fleet, row.Positive(column), Cv(row));
        }
        LastMarkingYear = rows.Where(row => row.Number("mr") is not null).Max(row => (int?)row.Year());
    }

    private double MarkRecaptureCv(InputTable.Row row)
    {
        if (LastYear != SeakImporter.PaperYear && row.Number("sigma_mr") is not null)
            return row.Positive("sigma_mr");
        string where =
            LastYear == SeakImporter.PaperYear ? "whatever sigma_mr says" : "where there is no sigma_mr";
        notes.Add(
            $"the cv of the mark-recapture index is {Spelling.Number(PaperMarkRecaptureCv)}, as in the paper's fit, {where}."
        );
        return PaperMarkRecaptureCv;
    }

    // The authors' program weights a sample by effn, and ours by the square root of its size, which is what they write there.
    private static double SampleSize(InputTable.Row row)
    {
        double fish = row.Positive("n");
        return Math.Abs(row.Number("effn") / Math.Sqrt(fish) - 1 ?? 0) > 0.05
            ? throw row.Error(
                "effn is not the square root of n, by which the model weights a sample. To keep this weight, write its square as n."
            )
            : fish;
    }

    private int[] ReadAges(string file)
    {
        InputTable.Row[] rows = Read(
            file,
            new("year", "Source", "n", "age", "proportion")
            {
                Optional = ["effn"],
                Spread = ("age", "proportion"),
            }
        );
        Table table = Add("ages.csv", "year", "fleet", "sex", "age", "proportion", "sample_size");
        foreach (
            InputTable.Row row in rows.OrderBy(Fleet, StringComparer.Ordinal)
                .ThenBy(row => (row.Year(), Age(row)))
        )
            table.Add(row.Year(), Fleet(row), "both", Age(row), row.Share("proportion"), SampleSize(row));
        return [.. rows.Select(Age).Distinct().Order()];
    }

    private double[] ReadLengths(string file)
    {
        static double Length(InputTable.Row row) => row.Positive("length_bin");
        TableSchema schema = new("year", "Source", "Sex", "length_bin", "n", "proportion")
        {
            Optional = ["effn"],
        };
        InputTable.Row[] rows = [.. Read(file, schema).Where(row => SexOf(row) != Sex.Both)];
        Table table = Add("lengths.csv", "year", "fleet", "sex", "length_cm", "proportion", "sample_size");
        foreach (
            InputTable.Row row in rows.OrderBy(Fleet, StringComparer.Ordinal)
                .ThenBy(row => (SexOf(row), row.Year(), Length(row)))
        )
            table.Add(
                row.Year(),
                Fleet(row),
                SexColumn.Name(SexOf(row)),
                Length(row),
                row.Share("proportion"),
                SampleSize(row)
            );
        return [.. rows.Select(Length).Distinct().Order()];
    }

    private void ReadBiology(string weightFile, string maturityFile, string retentionFile, int[] ages)
    {
        TableSchema weightSchema = new("Source", "Sex", "age", "weight")
        {
            Aliases = [("round_kg", "weight")],
        };
        var weights = Lookup(weightFile, weightSchema, row => $"{Fleet(row)} {SexOf(row)}");
        var maturity = Lookup(maturityFile, new("age", "prop_mature"), _ => $"{Sex.Female}");
        var retention = Lookup(retentionFile, new("Sex", "age", "p"), row => $"{SexOf(row)}");
        Table table = Add(
            "biology.csv",
            "sex",
            "age",
            "survey_weight_kg",
            "fishery_weight_kg",
            "maturity",
            "retention"
        );
        foreach ((Sex sex, int age) in AgeSchedules.Sexes.SelectMany(sex => ages.Select(age => (sex, age))))
        {
            double surveyWeight = weights($"{NseiFleets.Survey} {sex}", age).Positive("weight");
            double fisheryWeight = weights($"{NseiFleets.Fishery} {sex}", age).Positive("weight");
            double? mature = sex == Sex.Female ? maturity($"{sex}", age).Share("prop_mature") : null;
            table.Add(
                SexColumn.Name(sex),
                age,
                surveyWeight,
                fisheryWeight,
                mature,
                retention($"{sex}", age).Share("p")
            );
        }
    }

    private Func<string, int, InputTable.Row> Lookup(
        string file,
        TableSchema schema,
        Func<InputTable.Row, string> group
    )
    {
        ILookup<(string, int), InputTable.Row> rows = Read(file, schema)
            .ToLookup(row => (group(row), Age(row)));
        string source = sources[^1].Source;
        return (fish, age) =>
            rows[(fish, age)].ToArray() switch
            {
                [var only] => only,
                [var first, var second, ..] => throw second.Error(
                    $"duplicate row: these fish are also on line {first.Line}."
                ),
                _ => throw new InputException(
                    source,
                    null,
                    $"there is no row for {fish.ToLowerInvariant()}s of age {age}."
                ),
            };
    }

    private List<(int Age, T Class, double Share)> Matrix<T>(string file, int[] ages, T[] classes)
    {
        AdmbNumbers numbers = new(open(file));
        List<(int, T, double)> cells =
        [
            .. from age in ages
            from each in classes
            select (age, each, numbers.Number($"the {classes.Length} values of age {age}")),
        ];
        numbers.End();
        return cells;
    }

    private InputTable.Row[] Read(string file, TableSchema schema)
    {
        TableSchema theirs = schema with { Text = ["Source", "Sex"], IgnoreOthers = true };
        InputTable table = TableReader.Read(open(file), theirs, Path.GetFileNameWithoutExtension(file));
        sources.Add(table);
        return table.Rows.ToArray() is [_, ..] rows
            ? rows
            : throw new InputException(table.Source, null, "there are no rows below the header.");
    }

    private Table Add(string name, params IReadOnlyList<string> columns)
    {
        Tables.Add(new(name, columns));
        return Tables[^1];
    }
}
