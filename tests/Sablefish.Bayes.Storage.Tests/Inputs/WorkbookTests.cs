using System.IO.Compression;
using ClosedXML.Excel;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class WorkbookTests
{
    [Fact]
    public void AWorkbookFromOpenxlsxHasTheHashOfItsCsv()
    {
        using ScratchFolder alone = new();
        File.Copy(Places.Repository("configs/data/bc/catch.csv"), alone["catch.csv"]);

        string hash = AssessmentLoader.Load(Request("openxlsx")).DataHash;

        Assert.Equal(AssessmentLoader.Load(new("bc") { DataFolder = alone.Root }).DataHash, hash);
        Assert.StartsWith("38a16371", hash);
    }

    [Fact]
    public void AFormulaThatWasNeverComputedIsRefusedButAFinishedRunKeepsItsZero()
    {
        LoadRequest request = Request("uncomputed-formulas");

        Assert.Contains(
            "uncomputed formula in C227",
            Assert.Throws<InputException>(() => AssessmentLoader.Load(request)).Cause
        );
        Assessment old = AssessmentLoader.Load(request with { AsFitted = true });
        Assert.Equal(
            95_661,
            old.Models[0].Data.Catches.Where(row => row.Fleet == "trap").Sum(row => row.LandedTonnes)
        );
    }

    [Theory]
    [InlineData(
        """<x:c r="C3" t="e"><x:v>#SPILL!</x:v></x:c>""",
        "'#SPILL!' is not a number, but a spreadsheet's error"
    )]
    [InlineData("""<x:c r="C3" t="e"><x:f>1/0</x:f><x:v>#DIV/0!</x:v></x:c>""", "'#DIV/0!'")]
    [InlineData("""<x:c r="C3"><x:f>31/2</x:f><x:v/></x:c>""", "uncomputed formula in C3")]
    [InlineData("""<x:c r="C3" t="str"><x:f>31/2</x:f></x:c>""", "uncomputed formula in C3")]
    public void ACellWithNoValueIsRefusedAtItsRow(string cell, string cause)
    {
        using Stock stock = WithIndices(_ => { }, cell);

        InputException refusal = stock.Refusal();

        Assert.Contains(cause, refusal.Cause);
        Assert.Equal(3, refusal.Line);
    }

    [Theory]
    [InlineData("""<x:c r="C3"><x:f>31/2</x:f><x:v>15.5</x:v></x:c>""", 3)]
    [InlineData(
        """<x:c t="inlineStr"><x:is><x:r><x:t>15</x:t></x:r><x:r><x:t>.5</x:t></x:r></x:is></x:c>""",
        3
    )]
    [InlineData("""<x:c r="C3" t="e"><x:v>#N/A</x:v></x:c>""", 2)]
    [InlineData("""<x:c r="C3" t="str"><x:f>""</x:f><x:v></x:v></x:c>""", 2)]
    public void ASavedValueIsRead(string cell, int years)
    {
        using Stock stock = WithIndices(_ => { }, cell);

        double[] values = [.. stock.Load().Models[0].Data.Indices.Select(index => index.Value)];

        Assert.Equal(years == 3 ? [17.661, 15.5, 14] : [17.661, 14], values);
    }

    [Theory]
    [InlineData("Standard")]
    [InlineData("G/標準")]
    [InlineData("#,##0.00 \"days\"")]
    [InlineData("[Red]0.0E+00")]
    public void ANumbersFormatDoesNotChangeIt(string format)
    {
        using Stock clean = new();
        using Stock stock = WithIndices(sheet => sheet.Range("A2:C4").Style.NumberFormat.Format = format);

        Assert.Equal(clean.Load().DataHash, stock.Load().DataHash);
    }

    [Fact]
    public void ANumberThatBecameADateIsRefused()
    {
        using Stock stock = WithIndices(sheet =>
            sheet.Cell("C3").SetValue(45415).Style.NumberFormat.Format = "dd\\.mmm"
        );

        Assert.Contains("'2024-05-03' is not a number", stock.Refusal().Cause);
    }

    [Fact]
    public void ASheetOfDataIsRefusedAndASheetOfNotesIsNot()
    {
        using Stock clean = new();
        using Stock stock = WithIndices(sheet =>
        {
            sheet.Workbook.AddWorksheet("how").Cell("A1").Value = "Keyed in 2004";
            sheet
                .Workbook.AddWorksheet("autumn")
                .Cell("A1")
                .InsertData(new[] { new object[] { 2003, "std", 12 } });
        });

        Assert.EndsWith("""unused = [{ sheet = "autumn" }]""", stock.Refusal().Cause);
        Assert.Equal(clean.Load().DataHash, Refusals.AfterPasting(stock.Config).DataHash);
    }

    private static LoadRequest Request(string folder) =>
        new("bc") { DataFolder = Places.Repository($"tests/faults/workbooks/{folder}") };

    // The cell, if given, replaces the XML of C3.
    private static Stock WithIndices(Action<IXLWorksheet> change, string? cell = null)
    {
        Stock stock = new();
        File.Delete(stock["data/indices.csv"]);
        using (XLWorkbook workbook = new())
        {
            IXLWorksheet sheet = workbook.AddWorksheet("indices");
            object[][] rows =
            [
                ["year", "fleet", "value"],
                [2000, "std", 17.661],
                [2001, "std", 15.5],
                [2002, "std", 14],
            ];
            sheet.Cell("A1").InsertData(rows);
            change(sheet);
            workbook.SaveAs(stock["data/indices.xlsx"]);
        }
        if (cell is null)
            return stock;

        using ZipArchive zip = ZipFile.Open(stock["data/indices.xlsx"], ZipArchiveMode.Update);
        using Stream part = zip.GetEntry("xl/worksheets/sheet1.xml")!.Open();
        string xml = new StreamReader(part).ReadToEnd();
        int start = xml.IndexOf("<x:c r=\"C3\"", StringComparison.Ordinal);
        int end = xml.IndexOf("</x:row>", start, StringComparison.Ordinal);
        part.SetLength(0);
        part.Write(System.Text.Encoding.UTF8.GetBytes(xml[..start] + cell + xml[end..]));
        return stock;
    }
}
