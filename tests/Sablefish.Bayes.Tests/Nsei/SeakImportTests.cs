using System.Text.RegularExpressions;
using Sablefish.Bayes.Models.Nsei;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.Nsei;

/// <summary>The authors' files of a year after the paper's are imported with that year's values.</summary>
public sealed class SeakImportTests : IDisposable
{
    private const string Curves = """
        fleet,a,b,a50,k
        srv_f,0,0,1.5,1.1
        srv_m,0,0,1.25,1.2
        fsh_t2_f,0,0,2,1.3
        fsh_t2_m,0,0,2.25,1.4
        fsh_t1_f,0,0,1,1.5
        fsh_t1_m,0,0,4,1.6

        """;

    private readonly ScratchFolder scratch = new();

    public SeakImportTests()
    {
        Directory.CreateDirectory(scratch["seak"]);
        foreach (string file in Directory.GetFiles(Places.Repository("tests/faults/seak-later-year/files")))
            File.Copy(file, scratch[$"seak/{Path.GetFileName(file)}"]);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task ThePreviousAbcIsDemandedAndLimitsTheAdvice()
    {
        Outcome untold = await Shell.Sablefish("import", "seak", scratch["seak"], "--out", scratch["new"]);
        Assert.Contains("the ABC adopted for 2021", untold.Exits(2).Error);
        Assert.False(Directory.Exists(scratch["new"]));

        (await Import()).Exits(0);
        NseiFolder.Edit(
            scratch["new/config.toml"],
            @"\[abc\]",
            "[abc]\nsensitivity = false",
            RegexOptions.None
        );
        Outcome run = await Shell.Sablefish("run", scratch["new"], "--mode-only", "--out", scratch["run"]);

        Assert.Contains("Selectivity of 2019", run.Exits(0).Output);
        var advice = Csv.Rows(File.ReadAllText(scratch["run/abc.csv"]));
        Assert.Equal(
            805_000,
            advice.Single(row => row["quantity"] == "recommended_ABC_lb").Number("value"),
            1e-6
        );
    }

    [Theory]
    [InlineData(2021)]
    [InlineData(2020)]
    public async Task TheirSelectivityCountsAgesFromTheRecruits(int year)
    {
        File.WriteAllText(scratch["seak/fed_selectivity_transformed_2018.csv"], "superseded");
        File.WriteAllText(scratch[$"seak/fed_selectivity_transformed_{year}.csv"], Curves);

        Outcome outcome = await Import();

        Assert.DoesNotContain("no selectivity", outcome.Exits(0).Error);
        Assert.Null(Load().Caveat);
        Assert.Equal(
            [
                "fishery,female,1982,1994,3,1.5",
                "fishery,female,1995,2021,4,1.3",
                "fishery,male,1982,1994,6,1.6",
                "fishery,male,1995,2021,4.25,1.4",
                "survey,female,1982,2021,3.5,1.1",
                "survey,male,1982,2021,3.25,1.2",
            ],
            File.ReadLines(scratch["new/data/selectivity.csv"]).Skip(1).Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("fed_selectivity_transformed_2021.csv", "fleet,a50,k\nsrv_f,1,2\n", "no row for fsh_t1_m")]
    [InlineData("fed_selectivity_transformed_2021.csv", "fleet,a50,k\nfsh_t3_f,1,2\n", "line 2")]
    [InlineData("selectivity.csv", Curves, "does not know selectivity.csv")]
    [InlineData("waa_2021 (1).csv", "", "does not know waa_2021 (1).csv")]
    [InlineData(
        "agecomps_2021.csv",
        "year,Source,n,effn,2,3\n2004,Fishery,400,80,0.5,0.5\n",
        "line 2: effn is not"
    )]
    public async Task WhatWouldBeLeftOutIsRefused(string file, string text, string cause)
    {
        File.WriteAllText(scratch[$"seak/{file}"], text);

        Assert.Contains(cause, (await Import()).Exits(2).Error);
    }

    [Fact]
    public async Task FilesThatAreNotNeededAreNamed()
    {
        string[] others =
        [
            "waa_2019.csv",
            "waa.csv",
            "inits_for_2021.csv",
            "tuned_agecomps_2018.csv",
            "README.txt",
        ];
        foreach (string file in others)
            File.WriteAllText(scratch[$"seak/{file}"], "");

        string said = (await Import()).Exits(0).Error;

        Assert.All(others, file => Assert.Matches($"not imported.*{Regex.Escape(file)}", said));
    }

    [Fact]
    public async Task ALaterYearKeepsItsOwnCvAndItsOwnLastMarking()
    {
        string indices = scratch["seak/abd_indices_2021.csv"];
        File.WriteAllLines(
            indices,
            [.. File.ReadAllLines(indices).Select((line, i) => line + (i == 0 ? ",sigma_mr" : ",0.11"))]
        );

        (await Import()).Exits(0);

        NseiLayout without = ((NseiModel)Load().Model("no_2021_mark_recapture").Model).Layout;
        Assert.Equal(2020, without.Index(NseiFleets.MarkRecapture)[^1].Year);
        Assert.All(without.Index(NseiFleets.MarkRecapture), row => Assert.Equal(0.11, row.Cv));
    }

    private Task<Outcome> Import() =>
        Shell.Sablefish(
            "import",
            "seak",
            scratch["seak"],
            "--out",
            scratch["new"],
            "--previous-abc",
            "700000"
        );

    private Assessment Load() => AssessmentLoader.Load(new(scratch["new/config.toml"]));
}
