using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

/// <summary>Whatever is given is fitted, or refused, unless the config names it as unused.</summary>
public class DroppedDataTests
{
    private const string Haddock = "tests/faults/haddock/stated.toml";

    [Theory]
    [InlineData("unread-file", "index.csv", null, "would not be read")]
    [InlineData("unread-column", "catch.csv", 1, "'discards_t' would not be read")]
    [InlineData("point-or-thousands", "catch.tsv", 2, "'6.474' could have decimals or thousands")]
    [InlineData("kilograms", "catch.csv", 9, "6491000 in 2012")]
    [InlineData("ageing-error-gap", "ageing_error.csv", null, "no rows for true age 3.")]
    [InlineData("missing-years", "catch.csv", null, "no landings given for 2020, 2021")]
    [InlineData("survey-after-catch", "indices.csv", 21, "survey in 2024 would not be used")]
    public void AChangeToTheHaddocksDataIsRefusedButAFinishedRunOfItStillLoads(
        string folder,
        string file,
        int? line,
        string cause
    )
    {
        LoadRequest request = new(Places.Repository(Haddock))
        {
            DataFolder = Places.Repository($"tests/faults/files/{folder}"),
        };

        InputException refusal = Assert.Throws<InputException>(() => AssessmentLoader.Load(request));

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal((file, line), (Path.GetFileName(refusal.File), refusal.Line));
        Assert.Equal(2005, AssessmentLoader.Load(request with { AsFitted = true }).Models[0].Model.FirstYear);
    }

    [Theory]
    [InlineData("unknown-catch", 14, "net has no landings given for 2012-2014")]
    [InlineData("survey-after-catch", 25, "survey in 2025 would not be used")]
    [InlineData("releases-only-fleet", 27, "shrimp has releases but no landings in 2000-2024")]
    [InlineData("survey-catch", 27, "catch of 23000 t would not be removed")]
    public void RemovalsAndSurveysAreNeverDropped(string folder, int line, string cause)
    {
        InputException refusal = Assert.Throws<InputException>(() =>
            AssessmentLoader.Load(new(Places.Repository($"tests/reported/{folder}")))
        );

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(line, refusal.Line);
    }

    [Fact]
    public void TheLastYearMayEndTheModelBeforeALaterSurvey()
    {
        LoadRequest request = new(Places.Repository("tests/reported/survey-after-catch")) { LastYear = 2024 };

        Assert.Equal(2024, AssessmentLoader.Load(request).Models[0].Model.LastYear);
    }

    [Theory]
    [InlineData("catch (1).csv", Stock.Catch, "catch (1).csv")]
    [InlineData("survey.txt", "year fleet value\n2003 std 12\n", "survey.txt")]
    [InlineData("lengths.xls", "", "lengths.xls")]
    [InlineData("lengths.rds", "", "lengths.rds")]
    [InlineData("biology/lengths.csv", "", "Move it up")]
    [InlineData("catch.csv", Stock.Catch + "2003,std,500,\n", "std is a survey")]
    [InlineData("catch.csv", Stock.Catch + "1999,trap,NA,\n", "landings of 1999 are missing")]
    [InlineData("catch.csv", Stock.Catch + "2003,Total,950,\n", "row of totals")]
    [InlineData("indices.csv", Stock.Indices + "1990,std,20\n", "std in 1990 would not be used")]
    [InlineData(
        "indices.csv",
        "year,fleet,value,se\n2000,std,17.661,2\n2001,std,15.5,2\n2002,std,14,2\n",
        "'se'"
    )]
    [InlineData(
        "indices.csv",
        "year,fleet,value,cv\n2000,std,17.661,0.2\n2001,std,15.5,0.2\n2002,std,14,0.3\n",
        "index_cv = true"
    )]
    [InlineData(
        "indices.csv",
        "year,fleet,value,use\n2000,std,17.661,yes\n2001,std,15.5,no\n2002,std,14,yes\n",
        "'use'"
    )]
    [InlineData(
        "indices.csv",
        "year,fleet,,value\n2000,std,3,17.661\n2001,std,4,15.5\n2002,std,3,14\n",
        "column C, which has no header"
    )]
    [InlineData("ages.csv", "year,fleet,gender,3,4,5\n2001,trap,F,0.25,0.35,0.4\n", "'gender'")]
    public void TheLineThatARefusalOffersLeavesOutJustThatPart(string file, string text, string cause)
    {
        using Stock stock = new();
        string clean = stock.Load().DataHash;
        Directory.CreateDirectory(stock["data/biology"]);
        stock.With(file, text);

        Assert.Contains(cause, stock.Refusal().Message);
        Assessment assessment = Refusals.AfterPasting(stock.Config);
        Assert.Equal(clean, assessment.DataHash);

        // A run keeps the resolved config and the files that were read.
        Directory.CreateDirectory(stock["run/data"]);
        File.WriteAllText(stock["run/config.toml"], assessment.ResolvedToml);
        foreach (InputFile copy in assessment.DataFiles)
            File.WriteAllBytes(stock[$"run/{copy.Name}"], copy.Bytes);
        Assert.Equal(clean, AssessmentLoader.Load(new(stock["run"])).DataHash);
    }

    [Theory]
    [InlineData(
        "catch.csv",
        Stock.Catch + "2000,hook,5,\n2001,hook,5,\n",
        "hook has no landings given for 2002, 2003"
    )]
    [InlineData(
        "catch.csv",
        Stock.Catch + "2002,hook,,\n2003,hook,5,\n",
        "hook has no landings given for 2002"
    )]
    [InlineData(
        "ages.csv",
        Stock.Ages + "2001,hook,both,4,0.5\n2001,hook,both,5,0.5\n",
        "hook has no landings given for 2001"
    )]
    [InlineData("catch.csv", "1999,trap,800,\n" + Stock.Catch, "above the header")]
    [InlineData("catch.csv", Stock.Catch + "#REF!\n", "spreadsheet's error")]
    [InlineData("indices.csv", "fleet,year,value\nstd,2000,5\nstd 2001 6\n", "all in one cell")]
    [InlineData("ageing_error.csv", "true_age,read_age,probability\n4,4,1\n5,5,1\n", "true age 3, 6-35")]
    public void WhatIsMissingOrMislaidMustBePutRight(string file, string text, string cause)
    {
        using Stock stock = new Stock().With(file, text);

        Assert.Contains(cause, stock.Refusal().Cause);
    }

    [Fact]
    public void EveryFaultIsInOneMessage()
    {
        using Stock stock = new Stock()
            .With("tags.csv", "year,n\n2001,5\n")
            .With("indices.csv", Stock.Indices + "1990,std,20\n");

        Assert.EndsWith(
            """unused = [{ file = "tags.csv" }, { table = "indices", fleet = "std", years = [1990] }]""",
            stock.Refusal().Cause
        );
    }

    [Theory]
    [InlineData("README.txt", "Data of 2000 2001 2002\n")]
    [InlineData("where from.txt", "The log books were keyed in 2004 by the office, and checked in 2005.\n")]
    [InlineData("catch.R", "x <- c(1, 2, 3)\n")]
    [InlineData("catch.png", "")]
    [InlineData("catch.csv.bak", Stock.Catch)]
    [InlineData(".~lock.catch.csv#", "1,2\n")]
    [InlineData("._catch.csv", "1,2\n")]
    [InlineData("~$catch.xlsx", "")]
    [InlineData("old/lengths.csv", "1,2\n")]
    [InlineData(
        "catch.csv",
        "year,fleet,landed_t,released_t\n,,t,(tonnes)\n2000,trap,1200.5,\n2001,trap,1300,25.25\n2002,trap,900,30\n2003,trap,950,\nTotal,,4350.5,55.25\n"
    )]
    [InlineData("catch.csv", Stock.Catch + ",Grand total,4350.5,55.25\n* 2003 is provisional\n")]
    [InlineData("ages.csv", "year,fleet,3,4,5,Total\n2001,trap,0.25,0.35,0.4,1\n")]
    [InlineData("ages.csv", Stock.Ages + "2001,trap,both,total,1\n")]
    public void WhatIsPlainlyNotDataIsReadPast(string file, string text)
    {
        using Stock stock = new();
        string clean = stock.Load().DataHash;
        Directory.CreateDirectory(stock["data/old"]);

        Assert.Equal(clean, stock.With(file, text).Load().DataHash);
    }

    [Theory]
    [InlineData("remarks", "", "12", "see 2001", "")]
    [InlineData("checked by", "Ann", "Ann", "Bo", "")]
    [InlineData("entered", "2004-01-05", "2004-01-05", "2004-02-01", "2004-02-01")]
    [InlineData("unit", "t", "t", "tonnes", "t")]
    [InlineData("spare", "", "NA", "", "")]
    public void AColumnOfRemarksIsReadPastWithoutAWord(string header, params string[] cells)
    {
        using Stock stock = new();
        string clean = stock.Load().DataHash;

        Assessment assessment = stock
            .With(
                "catch.csv",
                string.Concat(
                    Stock.Catch.Split('\n').Zip([header, .. cells], (line, cell) => $"{line},{cell}\n")
                )
            )
            .Load();

        Assert.Equal(clean, assessment.DataHash);
        Assert.Empty(assessment.Warnings);
    }

    [Fact]
    public void AFisheryNeedsNoRowsBeforeItOpensOrAfterAZero()
    {
        using Stock stock = new Stock().With("catch.csv", Stock.Catch + "2001,hook,5,\n2002,hook,0,\n");

        Assert.Empty(stock.Load().Warnings);
    }

    [Fact]
    public void AnEntryThatHidesUsableDataIsAlwaysShown()
    {
        using Stock stock = new("""unused = [{ table = "indices", column = "value", years = [2001] }]""");

        Assessment assessment = stock.Load();

        Assert.Equal([2000, 2002], assessment.Models[0].Data.Indices.Select(index => index.Year));
        Assert.Contains("line 3: left out", Assert.Single(assessment.Warnings));
    }

    [Fact]
    public void AnEntryThatNamesNothingIsRefused()
    {
        using Stock stock = new("""unused = [{ table = "indices", fleet = "sdt" }]""");

        InputException refusal = stock.Refusal();

        Assert.Contains("no such part", refusal.Cause);
        Assert.Equal(stock.Config, refusal.File);
    }

    [Fact]
    public void ACvThatOneCaseUsesIsNotDropped()
    {
        using Stock stock = new Stock("[cases.weighted]\nmodel.fleets.std.index_cv = true\n").With(
            "indices.csv",
            "year,fleet,value,cv\n2000,std,17,20%\n2001,std,15.5,0.3\n"
        );

        Assert.Equal([0.2, 0.3], stock.Load().Model("weighted").Data.Indices.Select(index => index.Cv));
    }
}
