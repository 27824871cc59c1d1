using System.Globalization;
using CsCheck;
using Sablefish.Bayes.Storage.Output;

namespace Sablefish.Bayes.Storage.Tests;

public sealed class OutputTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void CsvKeepsTextAsTextAndNumbersWhole()
    {
        var table = new Table("", "=name", "value", "flag");
        table.Add("=1+1", -0.1, true);
        table.Add("a,\"b\"", double.NaN, null);
        table.Add("-x", 1 / 3.0, double.NegativeInfinity);

        Assert.Equal(
            "'=name,value,flag\n'=1+1,-0.1,true\n\"a,\"\"b\"\"\",NA,\n'-x,0.3333333333333333,-Inf\n",
            CsvFile.Text(table)
        );
    }

    [Fact]
    public void JsonHasNoBareNaNOrInfinity()
    {
        var table = new Table("", "a", "b", "c");
        table.Add(double.NaN, double.PositiveInfinity, 2);

        Assert.Equal("""[{"a":null,"b":"Inf","c":2}]""", table.ToJson().ToJsonString());
    }

    [Fact]
    public void AFailedWriteLeavesTheOldFileAndNothingElse()
    {
        AtomicFile.WriteText(scratch["a.txt"], "old");

        Assert.Throws<IOException>(() => AtomicFile.Write(scratch["a.txt"], stream =>
            {
                stream.WriteByte(1);
                throw new IOException("The disk is full.");
            }));

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Root))));
    }

    [Fact]
    public void AnyChangedOrMissingByteOfACheckpointIsNoticed()
    {
        ChecksummedFile.Save(scratch["saved"], "key", "contents"u8);
        var whole = File.ReadAllBytes(scratch["saved"]);
        Assert.Equal("contents"u8.ToArray(), ChecksummedFile.TryLoad(scratch["saved"], "key", Assert.Fail));
        Assert.Null(
            ChecksummedFile.TryLoad(scratch["saved"], "other key", message =>
                Assert.Contains("other inputs", message)
            )
        );

        foreach (
            var damaged in whole.SelectMany(
                (value, i) => new[] { whole[..i], [.. whole[..i], (byte)(value ^ 1), .. whole[(i + 1)..]] }
            )
        )
        {
            File.WriteAllBytes(scratch["saved"], damaged);
            var messages = new List<string>();

            Assert.Null(ChecksummedFile.TryLoad(scratch["saved"], "key", messages.Add));
            Assert.Contains(scratch["saved"], Assert.Single(messages));
        }
    }

    [Fact]
    public async Task ALockWaitsForItsHolder()
    {
        var waited = new TaskCompletionSource();
        var first = await FileLock.AcquireAsync(scratch["lock"], null, default);

        var second = FileLock.AcquireAsync(scratch["lock"], waited.SetResult, default);

        Assert.True(waited.Task.IsCompleted && !second.IsCompleted);
        first.Dispose();
        (await second).Dispose();
        Assert.Empty(Directory.GetFiles(scratch.Root));
    }

    [Fact]
    public void RoundingKeepsFourDigits() =>
        Gen.Double[1e-6, 1e11]
            .Sample(x =>
                Math.Abs(double.Parse(Table.Rounded(x), CultureInfo.InvariantCulture) / x - 1) <= 5.01e-4
            );
}
