using Sablefish.Bayes.Cli;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("frobnicate", "frobnicate")]
    [InlineData("diagnose", "FILE")]
    [InlineData("diagnose x.csv --format xml", "table, csv or json")]
    [InlineData("diagnose x.csv --threads 0", "--threads")]
    [InlineData("diagnose x.csv --threads", "--threads")]
    [InlineData("diagnose @absent.csv", "@absent.csv: there is no such file")]
    public async Task BadUsageExitsTwoWithOnlyAMessage(string line, string expected)
    {
        var outcome = (await Shell.Sablefish(line.Split(' '))).Exits(2);

        Assert.Contains(expected, outcome.Error);
        Assert.Equal("", outcome.Output);
    }

    [Fact]
    public async Task DiagnoseAgreesWithPosteriorOnEveryGoldenFile()
    {
        var folder = Places.Repository("tests/golden/diagnostics");
        foreach (
            var file in Csv.Rows(File.ReadAllText(Path.Combine(folder, "expected.csv")))
                .GroupBy(row => row["file"])
        )
        {
            var outcome = await Shell.Sablefish(
                "diagnose",
                Path.Combine(folder, file.Key),
                "--format",
                "csv"
            );

            Assert.Equal(outcome.Error.Contains("NOT CONVERGED") ? 3 : 0, outcome.Code);
            Assert.Equal(file.Select(row => row["variable"]), outcome.Rows.Select(row => row["variable"]));
            foreach (var (expected, actual) in file.Zip(outcome.Rows))
            {
                Assert.Equal(expected.Keys.Skip(1), actual.Keys);
                Assert.All(actual.Keys.Skip(1), column =>
                    Assert.True(
                        expected[column] == actual[column]
                            || Math.Abs(actual.Number(column) / expected.Number(column) - 1) <= 1e-8,
                        $"{file.Key} {actual["variable"]} {column}: {actual[column]}, not {expected[column]}"
                    )
                );
            }
        }
    }

    [Fact]
    public async Task DrawsInWhichNothingMovesHaveNotConverged()
    {
        File.WriteAllLines(scratch["stuck.csv"], ["x,y", .. Enumerable.Repeat("1,2", 500)]);

        Assert.Contains("stuck", (await Shell.Sablefish("diagnose", scratch["stuck.csv"])).Exits(3).Output);
    }

    [Fact]
    public async Task NamesStayTextInEveryFormat()
    {
        File.WriteAllText(scratch["draws.csv"], "[red]x[/],=cmd(),a\u001b[2Jb\n1,2,3\n2,3,4\n");

        var table = (await Shell.Sablefish("diagnose", scratch["draws.csv"])).Output;
        var csv = (await Shell.Sablefish("diagnose", scratch["draws.csv"], "--format", "csv")).Output;
        var json = (await Shell.Sablefish("diagnose", scratch["draws.csv"], "--format", "json")).Json;

        Assert.Contains("[red]x[/]", table);
        Assert.Contains("\n'=cmd(),", csv);
        Assert.DoesNotContain('\u001b', table + csv);
        Assert.Equal("=cmd()", (string)json[1]["variable"]);
    }

    [Fact]
    public void AWideTableIsContinuedBelowWithItsNumbersWhole()
    {
        var table = new Table("", ["name", .. Enumerable.Range(1, 9).Select(i => $"model{i}")]);
        table.Add(["row", .. Enumerable.Repeat("1.234 (0.567)", 9)]);
        using var output = new StringWriter();

        new Terminal(output, TextWriter.Null) { Width = 60 }.Print(table);

        Assert.All(output.ToString().Split('\n'), line => Assert.InRange(line.Length, 0, 60));
        Assert.Equal(9, output.ToString().AsSpan().Count("1.234 (0.567)"));
    }
}
