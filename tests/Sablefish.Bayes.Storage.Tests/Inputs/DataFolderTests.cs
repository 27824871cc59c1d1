using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class DataFolderTests
{
    private const string CatchHeader = "year,fleet,landed_t,released_t\n";
    private const string AgeHeader = "year,fleet,sex,age,proportion\n";

    [Fact]
    public void CleanFilesAreReadAsWritten()
    {
        using var stock = new Stock("[model]\nextend_ageing_error = true\n")
            .With(
                "lengths.csv",
                "year,fleet,sex,length_cm,proportion\n2002,trap,female,37.5,30\n2002,trap,female,27.5,10\n"
            )
            .With("ageing_error.csv", "true_age,read_age,probability\n3,4,0.25\n3,3,0.75\n");

        var assessment = stock.Load();

        var data = assessment.Models[0].Data;
        Assert.Empty(assessment.Warnings);
        Assert.Equal(
            [new(2000, "trap", 1200.5, null), new CatchRecord(2001, "trap", 1300, 25.25)],
            data.Catches.Take(2)
        );
        Assert.Equal(new IndexRecord(2000, "std", 17.661), data.Indices[0]);
        Assert.Equal((2, Sex.Both), (data.Ages[0].FirstClass, data.Ages[0].Sex));
        Assert.Equal((2, Sex.Female), (data.Lengths[0].FirstClass, data.Lengths[0].Sex));
        Assert.Equal([0.25, 0, 0.75], data.Lengths[0].Proportions);
        Assert.Equal([new(3, 3, 0.75), new AgeingErrorRecord(3, 4, 0.25)], data.AgeingError);
    }

    [Theory]
    [InlineData(
        "catch.csv",
        CatchHeader + "2000,trap,1,\n\n2000,Trap,2,\n",
        4,
        "duplicate year: trap in 2000 is also on line 2"
    )]
    [InlineData(
        "catch.csv",
        "Title\r\n\r\n" + CatchHeader + "2000,trpa,1,\n",
        4,
        "unknown fleet 'trpa'. Did you mean 'trap'?"
    )]
    [InlineData("catch.csv", CatchHeader + "2000,trap,-1,\n", 2, "is negative")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,12o,\n", 2, "'12o' is not a number")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,Infinity,\n", 2, "not a number")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,1e300,\n", 2, "beyond the limit")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,5,1\n2001,trap,12", 3, "cut short")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,5,1\n2000,hook,5,1\n2001,trap,12,3", 4, "cut short")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,5,1\n2001,\"tr", 3, "cut short")]
    [InlineData(
        "catch.csv",
        CatchHeader + "2000,trap,5,\n2001,trap,12\n2002,trap,5,\n",
        3,
        "only 3 of the header's 4 cells"
    )]
    [InlineData("catch.csv", CatchHeader + "2000,trap,5,\n2001,trap,12,5,3\n", 3, "must be in quotes")]
    [InlineData("catch.csv", CatchHeader + "2000,trap,\"1,200\",\n", 2, "could have decimals or thousands")]
    [InlineData(
        "catch.csv",
        "year;fleet;landed_t\n2000;trap;950\n2001;trap;1.200\n",
        3,
        "could have decimals or thousands"
    )]
    [InlineData("catch.csv", CatchHeader + "2000.5,trap,5,\n", 2, "whole number")]
    [InlineData("catch.csv", CatchHeader + "1066,trap,5,\n2000,trap,5,\n", 3, "limit of 500")]
    [InlineData("catch.csv", "year,fleet,landed_kg\n2000,trap,5\n", 1, "If 'landed_kg' holds it")]
    [InlineData("catch.csv", "year,fleet,landed_t,releases\n2000,trap,5,1\n", 1, "no column released_t")]
    [InlineData(
        "catch.csv",
        "year,fleet,landed_t,Landed (t)\n2000,trap,5,1\n",
        1,
        "two columns give landed_t"
    )]
    [InlineData("catch.csv", "2000,trap,5,1\n", 1, "no column year")]
    [InlineData("catch.csv", CatchHeader, null, "has any landings")]
    [InlineData("catch.csv", "", null, "empty")]
    [InlineData("indices.csv", "value,year,fleet\n5,2000,std\n#DIV/0!,2001,std\n", 3, "not a number")]
    [InlineData("indices.csv", "year,fleet,value\n2000,std,0\n", 2, "leave the cell empty")]
    [InlineData("ages.csv", AgeHeader + "2000,trap,both,36,1\n", 2, "beyond the plus group")]
    [InlineData("ages.csv", AgeHeader + "2000,trap,both,0,1\n", 2, "start at 1")]
    [InlineData("ages.csv", AgeHeader + "2000,trap,femal,3,1\n", 2, "Did you mean 'female'?")]
    [InlineData("ages.csv", AgeHeader + "2000,trap,both,3,1\n2000,trap,both,3,1\n", 3, "also on line 2")]
    [InlineData("ages.csv", AgeHeader + "2000,trap,both,3,0\n", 2, "every value")]
    [InlineData(
        "ages.csv",
        AgeHeader + "2000,trap,both,3,1\n2001,trap,both,3,1\n2002,trap,both,3,0.2",
        4,
        "cut short"
    )]
    [InlineData("ages.csv", "year,fleet,3,4,5-9\n2000,trap,1,2,3\n", 1, "cannot tell which age")]
    [InlineData(
        "lengths.csv",
        "year,fleet,sex,length_cm,proportion\n2000,trap,both,50,1\n",
        2,
        "17.5, 22.5, ... 112.5"
    )]
    [InlineData(
        "ageing_error.csv",
        "true_age,read_age,probability\n3,3,1\n4,3,0.2\n4,4,0.7\n",
        3,
        "true age 4 sum to 0.9"
    )]
    public void AFaultIsReportedAtItsLine(string file, string text, int? line, string cause)
    {
        using var stock = new Stock().With(file, text);

        var error = stock.Refusal();

        Assert.Contains(cause, error.Cause);
        Assert.Equal((file, line), (Path.GetFileName(error.File), error.Line));
    }

    [Theory]
    [InlineData(
        "catch.csv",
        CatchHeader + "2000,trap,900.5,\n2001,trap,\"1,200\",\n2002,trap,800,\n",
        "'1,200' is read as 1200"
    )]
    [InlineData("indices.csv", "year,fleet,value\n2000,strs,5", "not cut short")]
    [InlineData(
        "catch.csv",
        "year,fleet,landed_t\nyr,,tonnes\n2000,trap,9\n2001,trap,8\n2002,trap,8\n",
        "row of units"
    )]
    public void WhatWasAssumedIsSaid(string file, string text, string warning)
    {
        using var stock = new Stock().With(file, text);

        Assert.Contains(warning, Assert.Single(stock.Load().Warnings));
    }

    [Theory]
    [InlineData(
        "catch.csv",
        "\"year\" \"fleet\" \"landed_t\" \"released_t\"\n\"1\" 2000 \"trap\" 1200.5 NA\n\"2\" 2001 \"trap\" 1300 25.25\n"
            + "\"3\" 2002 \"trap\" 900 30\n\"4\" 2003 \"trap\" 950 NA\n"
    )]
    [InlineData(
        "catch.csv",
        "sep=;\nYear;Fleet;Landed (t);Released (t)\n2000;trap;1.200,5\n2001;trap;1 300;25,25\n"
            + "2002;trap;900;30\n2003;trap;950\nSource: the log books\n"
    )]
    [InlineData("indices.csv", "# year,fleet,value\n" + Stock.Indices)]
    [InlineData(
        "indices.csv",
        "Index by year and fleet\n# year fleet value\n2000 std 17.661\n2001 std 15.5\n# year fleet value\n2002  std  14\n"
    )]
    [InlineData(
        "indices.csv",
        "year fleet value\n2000 std 17.661\nyear fleet value\n2001 std 15.5\n2002 std 14\n"
    )]
    [InlineData("catch.csv", Stock.Catch + "# next year\n2004,trap,,\n")]
    [InlineData("ages.csv", "year,fleet,X2,X3,age_4,5+\n2001,trap,,25%,35%,40%\n2002,trap,,,,\n")]
    [InlineData(
        "ages.csv",
        "year,fleet,sex,age,count\n2001,trap,Combined,3,5\n2001,trap,both,4,7\n2001,trap,both,5+,8\n"
    )]
    public void ARarerSpellingHasTheSameHash(string file, string text)
    {
        using var stock = new Stock();
        var clean = stock.Load().DataHash;

        Assert.Equal(clean, stock.With(file, text).Load().DataHash);
    }

    [Fact]
    public void ATableGivenTwiceIsRefused()
    {
        using var stock = new Stock().With("Catch.tsv", Stock.Catch);

        Assert.Contains("given twice", stock.Refusal().Cause);
    }

    [Fact]
    public void AFileBeyondTheLimitIsRefused()
    {
        using var stock = new Stock();
        using (var file = File.OpenWrite(stock["data/ages.csv"]))
            file.SetLength(Limits.DataFileBytes + 1L);

        Assert.Contains("limit of 32 MB", stock.Refusal().Cause);
    }
}
