using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage;

namespace Sablefish.Bayes.Tests.Nsei;

public sealed class NseiInputTests : IDisposable
{
    private readonly NseiFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("ages", "^(2005,survey,.*,)500$", "$1", "the 2005 survey sample (both) has no sample_size")]
    [InlineData("ages", "^(2005,survey,both,9,.*,)500$", "${1}400", "sample_size is 400, but an earlier row")]
    [InlineData("ages", ",(sample_size|500)$", "", "there is no column sample_size")]
    [InlineData("ages", "^2005,survey,both", "2005,survey,male", "both sexes together")]
    [InlineData("ages", "^2005,survey,both,31", "2005,survey,both,32", "beyond the plus group, 31")]
    [InlineData("lengths", "^2005,survey,male", "2005,survey,both", "must be male or female")]
    [InlineData("lengths", "^2005,survey,male,41", "2005,survey,male,42", "not the midpoint of a bin")]
    [InlineData("lengths", "^2005,survey", "2005,mark_recapture", "is an index alone")]
    [InlineData("catch", "^1990,.*\n", "", "no landings for 1990")]
    [InlineData("catch", "^1990,fishery", "1990,survey", "all removals count as the fishery's")]
    [InlineData("indices", "^(1990,fishery,.*,)0.1$", "$1", "cv is missing")]
    [InlineData(
        "selectivity",
        "survey,male,1980",
        "survey,male,1970",
        "1970-2019 reaches outside the years of the catch, 1980-2019"
    )]
    [InlineData(
        "selectivity",
        "survey,male,1980,2019",
        "survey,male,1980,2018",
        "no block of survey males covers 2019"
    )]
    [InlineData("selectivity", "fishery,male,1995", "fishery,male,1994", "overlaps the one on line 2")]
    [InlineData(
        "selectivity",
        "fishery,male,1995",
        "fishery,male,1997",
        "no block of fishery males covers 1995"
    )]
    [InlineData(
        "selectivity",
        "1994(,7.12.*\nfishery,male,)1995",
        "1995${1}1996",
        "both sexes must have the same years"
    )]
    [InlineData("biology", "^female,9,.*\n", "", "no row for females of age 9")]
    [InlineData("biology", "^(female,9,.*,)[0-9.]+$", "${1}1.2", "must be from 0 to 1")]
    [InlineData("age_length_key", "^female,9,.*\n", "", "no lengths for females of age 9")]
    [InlineData("ageing_error", "^9,.*\n", "", "no rows for true age 9")]
    public void AnInconsistentTableNamesItsFileAndCause(
        string table,
        string pattern,
        string replacement,
        string cause
    )
    {
        folder.Edit($"data/{table}.csv", pattern, replacement);

        var error = Assert.Throws<InputException>(folder.Load);

        Assert.EndsWith($"{table}.csv", error.File);
        Assert.Contains(cause, error.Cause);
    }

    [Theory]
    [InlineData("model.last_year = 1990", "must be from 1995 to 2019")]
    [InlineData("model.priors.log_M = { kind = \"fixed\", value = 0 }", "name it in model.fixed")]
    [InlineData("model.cap = 0.1", "belongs under [abc]")]
    [InlineData("abc.previous_abc_lb = 1e6", "which year it was for")]
    [InlineData("procedures.a = { assessment.kind = \"abc\", rule.max_rate = 0.1 }", "unknown key")]
    public void ABadSettingNamesItsCause(string toml, string cause)
    {
        folder.Configure(toml);

        Assert.Contains(cause, Assert.Throws<InputException>(folder.Load).Cause);
    }

    [Fact]
    public void AMissingTableIsNamed()
    {
        File.Delete(folder["data/biology.csv"]);

        Assert.Contains("no biology.csv", Assert.Throws<InputException>(folder.Load).Cause);
    }

    [Fact]
    public void ProportionsAreUsedAsReadButCountsAreScaled()
    {
        var hash = folder.Load().DataHash;
        var rows = Csv.Rows(File.ReadAllText(folder["data/ages.csv"]))
            .Where(row => row.Number("proportion") > 0)
            .Reverse();
        var counts = rows.Select(row =>
            FormattableString.Invariant(
                $"{row["year"]},{row["fleet"]},{row["age"]},{Math.Round(500 * row.Number("proportion"))},500"
            )
        );
        File.WriteAllLines(folder["data/ages.csv"], ["year,fleet,age,count,sample_size", .. counts]);
        Assert.Equal(hash, folder.Load().DataHash);

        folder.Edit("data/lengths.csv", "^2005,survey,male,41,[^,]*", "2005,survey,male,41,0.03");
        Assert.Contains("used as it is", Assert.Single(folder.Load().Warnings));
        Assert.Equal(
            0.03,
            folder
                .Model()
                .Layout.Samples("survey", Models.Data.Sex.Male, classes: 30)
                .Single(sample => sample.Year == 2005)
                .Proportions[0]
        );
    }

    [Fact]
    public void ASampleThatIsPooledBeforeThePlusGroupIsRefused()
    {
        folder.Edit(
            "data/ages.csv",
            "(^2005,survey,.*\n)+",
            "2005,survey,both,8,0.3,500\n2005,survey,both,9,0.7,500\n"
        );

        Assert.Matches(
            "2005 survey sample .* ends at age 9 .* plus group is 31",
            Assert.Throws<InputException>(folder.Load).Cause
        );
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(4, true)]
    public async Task TheAuthorsLayoutOfAnyYearImports(int yearsLater, bool laterWeights)
    {
        WriteAuthorsFiles(yearsLater, laterWeights);

        var outcome = await Shell.Sablefish(
            "import",
            "seak",
            folder["seak"],
            "--out",
            folder["new"],
            "--previous-abc",
            "900000"
        );

        Assert.Contains("no selectivity", outcome.Exits(0).Error);
        var imported = (await Shell.Sablefish("check", folder["new/config.toml"], "--format", "json"))
            .Exits(0)
            .Json;
        Assert.Null(imported["notice"]);
        Assert.Equal(
            (1980 + yearsLater, 2019 + yearsLater),
            ((int)imported["models"][0]["first_year"], (int)imported["models"][0]["last_year"])
        );
        if (yearsLater == 0)
            Assert.Equal(folder.Load().DataHash, (string)imported["data_hash"]);
    }

    [Theory]
    [InlineData("lencomps_2019.csv", null, "there is no such file")]
    [InlineData("waa_2019.csv", "^Fishery.*,Female,9,.*\n", "no row for fishery females of age 9")]
    [InlineData("agelen_key_fem.txt", " [^ ]+\\z", "cut short")]
    [InlineData("agecomps_2019.csv", "(?<=^2005,Survey,)500", "n is missing")]
    public async Task AFaultyImportNamesTheFileAndWritesNothing(string file, string? remove, string cause)
    {
        WriteAuthorsFiles(0, false);
        if (remove is null)
            File.Delete(folder[$"seak/{file}"]);
        else
            folder.Edit($"seak/{file}", remove, "");

        var outcome = await Shell.Sablefish("import", "seak", folder["seak"], "--out", folder["new"]);

        Assert.Matches($"{Regex.Escape(file)}.*{cause}", outcome.Exits(2).Error.ReplaceLineEndings(" "));
        Assert.False(Directory.Exists(folder["new"]));
    }

    // The simulated example, laid out as the authors lay out theirs.
    private void WriteAuthorsFiles(int shift, bool laterWeights)
    {
        Directory.CreateDirectory(folder["seak"]);
        List<Dictionary<string, string>> Rows(string table) =>
            Csv.Rows(File.ReadAllText(folder[$"data/{table}.csv"]));
        void Write(string name, string header, IEnumerable<string> lines) =>
            File.WriteAllText(
                folder[$"seak/{name.Replace("YEAR", $"{2019 + shift}")}"],
                string.Join('\n', lines.Prepend(header))
                    + (name.EndsWith("csv", StringComparison.Ordinal) ? "\n" : "")
            );
        int Year(Dictionary<string, string> row) => (int)row.Number("year") + shift;
        static string Title(string word) => CultureInfo.InvariantCulture.TextInfo.ToTitleCase(word);

        var (indices, biology) = (Rows("indices"), Rows("biology"));
        string Index(string year, string fleet) =>
            indices.Find(row => row["year"] == year && row["fleet"] == fleet) is { } row
                ? $"{row["value"]},{row["cv"]}"
                : "NA,NA";
        // The importer must not read sigma_mr, so it is given another value.
        string Marks(string year) => Index(year, "mark_recapture").Replace(",0.05", ",0.057");
        Write(
            "abd_indices_YEAR.csv",
            "year,catch,sigma_catch,fsh_cpue,sigma_fsh_cpue,srv_cpue,sigma_srv_cpue,mr,sigma_mr,index",
            from row in Rows("catch")
            let year = row["year"]
            select $"{Year(row)},{row["landed_t"]},{row["cv"]},{Index(year, "fishery")},{Index(year, "survey")},{Marks(year)},0"
        );
        Write(
            "agecomps_YEAR.csv",
            $"year,Source,n,effn,{string.Join(',', Enumerable.Range(2, 30))}",
            Rows("ages")
                .Chunk(30)
                .Select(rows =>
                    $"{Year(rows[0])},{Title(rows[0]["fleet"])},500,22,{string.Join(',', rows.Select(row => row["proportion"]))}"
                )
        );
        Write(
            "lencomps_YEAR.csv",
            "year,Source,Sex,length_bin,n,proportion",
            Rows("lengths")
                .Select(row =>
                    $"{Year(row)},{(row["fleet"] == "survey" ? "srv" : "fsh")}_len,{Title(row["sex"])},{row["length_cm"]},1000,{row["proportion"]}"
                )
                .Append("2005,srv_len,Sex combined,41,9,1")
                .Reverse()
        );
        Write(
            "waa_YEAR.csv",
            laterWeights ? "age,Sex,round_kg,Source,Age" : "Source,Sex,age,weight,Age",
            from fleet in new[] { "survey", "fishery" }
            from row in biology
            select laterWeights
                ? $"{row["age"]},{Title(row["sex"])},{row[$"{fleet}_weight_kg"]},LL {fleet},{row["age"]}"
                : $"{Title(fleet)} ({row["sex"]}s),{Title(row["sex"])},{row["age"]},{row[$"{fleet}_weight_kg"]},{row["age"]}"
        );
        Write(
            "maturity_sexratio_YEAR.csv",
            "age,prop_fem,prop_mature",
            biology.Skip(30).Select(row => $"{row["age"]},0.5,{row["maturity"]}")
        );
        Write(
            "retention_probs.csv",
            "Sex,age,price,p",
            biology
                .Select(row => $"{Title(row["sex"])},{row["age"]},$1.00,{row["retention"]}")
                .Append("Male,42,$2,1")
        );

        var data = folder.Model().Layout.Data;
        string Numbers(Func<int, int, double> cell) =>
            string.Join(
                ' ',
                Enumerable
                    .Range(0, 900)
                    .Select(i => cell(i / 30, i % 30).ToString(CultureInfo.InvariantCulture))
            );
        Write(
            "ageing_error_fed.txt",
            Numbers(
                (a, b) =>
                    data.Observed.AgeingError.FirstOrDefault(cell =>
                        (cell.TrueAge, cell.ReadAge) == (a + 2, b + 2)
                    )?.Probability
                    ?? 0
            ),
            []
        );
        Write("agelen_key_male.txt", "# males", [Numbers((age, bin) => data.LengthKey[age, bin])]);
        Write("agelen_key_fem.txt", "# females", [Numbers((age, bin) => data.LengthKey[30 + age, bin])]);
    }
}
