using System.Text;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class UnicodeNameTests
{
    private const string Composed = "donn\u00e9es";
    private const string Decomposed = "donne\u0301es";

    [Theory]
    [InlineData(Composed, Decomposed)]
    [InlineData(Decomposed, Composed)]
    public void AFolderOrFileIsFoundInEitherForm(string onDisk, string written)
    {
        using Stock stock = new();
        string clean = stock.Load().DataHash;
        Directory.Move(stock["data"], stock[onDisk]);
        File.WriteAllText(stock[$"{onDisk}/{onDisk}.csv"], "1,2\n");
        File.WriteAllText(
            stock[$"{onDisk}.toml"],
            Stock.Opening.Replace("\"data\"", $"\"{written}\"")
                + $"unused = [{{ file = \"{written}.csv\" }}]\nmodel.stock = \"bc-sablefish\"\n"
        );

        LoadRequest request = new(stock[$"{written}.toml"]);

        Assert.Equal(clean, AssessmentLoader.Load(request).DataHash);
        Assert.Equal(clean, AssessmentLoader.Load(request with { DataFolder = stock[written] }).DataHash);
    }

    [Theory]
    [InlineData("\u1ec7", "e\u0323\u0302")]
    [InlineData("\u0439", "\u0438\u0306")]
    [InlineData("\u304c", "\u304b\u3099")]
    [InlineData("\ud55c\uac00", "\u1112\u1161\u11ab\u1100\u1161")]
    public void LettersDecomposeAsUnicodeDefines(string letters, string parts) =>
        Assert.Equal(parts, UnicodeNames.Decomposed(letters));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(65001, false)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void TextIsReadInEveryEncodingThatSpreadsheetsWrite(int codePage, bool isMarked)
    {
        const string Text = "year,fleet\n2000,c\u00f4tier \u2013 \u00eele\n";
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage)
            ?? Encoding.GetEncoding(codePage);

        InputFile file = new(
            "catch.csv",
            [.. isMarked ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text)]
        );

        Assert.Equal(Text, file.Text());
    }
}
