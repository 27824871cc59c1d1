using System.Text;
using CsCheck;
using Parquet;
using Parquet.Schema;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Posterior;

namespace Sablefish.Bayes.Storage.Tests;

public sealed class DrawsReaderTests : IDisposable
{
    private const string Stan = """
        # stan_version_major = 2
        #     num_samples = 2
        #     num_warmup = 1
        #     save_warmup = true
        #             max_depth = 7
        lp__,treedepth__,sel.2.3
        -9,1,99
        # Adaptation terminated
        # 1, 1
        -1,7,0.5
        -2,3,inf
        #  Elapsed Time: 0.01 seconds (Warm-up)

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void ParquetKeepsEveryBitAndName()
    {
        string[] names = ["sel[2,3]", "P(B2022>0.4Bmsy)", "B2022/Bmsy", "a.b", "é"];
        var shapes = Gen.Select(Gen.Int[1, 4], Gen.Int[1, 9]);
        shapes
            .SelectMany((chains, n) => Gen.Double.Array[chains * n].Select(values => (chains, values)))
            .Sample(
                (chains, values) =>
                {
                    var draws = new Draws(chains, names.Select(name => KeyValuePair.Create(name, values)));
                    var stored = new StoredDraws(draws) { Parameters = ["a.b"], MaxTreeDepth = 7 };
                    ParquetDraws.Save(scratch["draws.parquet"], stored, new Dictionary<string, string>());

                    var read = DrawsReader.Read([scratch["draws.parquet"]]);

                    Assert.Equal(names, read.Draws.Names);
                    Assert.Equal(
                        (chains, "a.b", 7),
                        (read.Draws.Chains, read.Parameters.Single(), read.MaxTreeDepth)
                    );
                    Assert.All(names, name => Assert.Equal(values, read.Draws.Column(name)));
                },
                iter: 20,
                threads: 1
            );
    }

    [Fact]
    public async Task ForeignParquetMayBeNullableUnsortedAndInRowGroups()
    {
        DataField chain = new DataField<long?>("chain"),
            x = new DataField<float?>("x"),
            label = new DataField<string>("label");
        await using (var file = File.Create(scratch["foreign"]))
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(chain, x, label), file))
        {
            foreach (var values in new float?[][] { [3, 1], [null, 2] })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<long>(chain, new long?[] { 1, 0 }.AsMemory());
                await group.WriteAsync<float>(x, values.AsMemory());
                await group.WriteAsync(label, ["a", "b"]);
            }
        }

        var read = DrawsReader.Read([scratch["foreign"]]);

        Assert.Equal([1, 2, 3, double.NaN], read.Draws.Column("x"));
        Assert.Equal(["label"], read.Labels);
    }

    [Fact]
    public void ANewerParquetFormatIsRefused()
    {
        ParquetFile.Save(
            scratch["draws.parquet"],
            [("x", new[] { 1.0 })],
            new Dictionary<string, string> { ["sablefish.format"] = "2" }
        );

        Assert.Contains(
            "format 2",
            Assert.Throws<InputException>(() => DrawsReader.Read([scratch["draws.parquet"]])).Message
        );
    }

    [Theory]
    [InlineData(".chain,.iteration,\"x[1,2]\"\n1,1,0.5\n1,2,1\n2,1,NA\n2,2,-Inf\n", "utf-8")]
    [InlineData(
        "\"\",\"x[1,2]\",\".chain\"\r\n\"1\",0.5,1\r\n\"2\",NA,2\r\n\"3\",1,1\r\n\"4\",-Inf,2",
        "utf-8"
    )]
    [InlineData("My draws;;\n\nChain;Draw;x[1,2]\n1;1;-inf\n1;0;\n;;\n0;1; 1,0\n0;0;0,5\n", "utf-8")]
    [InlineData("chain\tx[1,2]\tremark\n1\t5e-1\tgood\n1\t1\t\n2\tNaN\tbad\n2\t-Infinity\t\n", "utf-16")]
    public void CsvReadsTheSameHoweverItIsSaved(string text, string encoding)
    {
        File.WriteAllText(scratch["draws.csv"], text, Encoding.GetEncoding(encoding));

        var draws = DrawsReader.Read([scratch["draws.csv"]]).Draws;

        Assert.Equal(2, draws.Chains);
        Assert.Equal(
            [0.5, 1, double.NaN, double.NegativeInfinity],
            draws.Column(Assert.Single(draws.Names, name => name == "x[1,2]"))
        );
    }

    [Theory]
    [InlineData("", "no draws")]
    [InlineData("x,y\n", "no draws")]
    [InlineData("1,2\n3,4\n", "line 1: the first row must name")]
    [InlineData("x,y\n1,2\n3,abc\n", "line 3: 'abc' in column 'y'")]
    [InlineData("x\nabc\n1\n", "line 2: 'abc' in column 'x'")]
    [InlineData("x,y\n1,2\n3", "line 3: the row has 1 cells")]
    [InlineData("h;N\n0,59;987\n0,61;59.757\n", "line 3: some numbers have a point and others a comma")]
    [InlineData("h\tN\n0.59\t59,757\n", "line 2: some numbers have a point and others a comma")]
    [InlineData("x,x\n1,2\n", "two columns are named 'x'")]
    [InlineData(".chain,x\n1,2\n1,3\n2,4\n", "differ in length")]
    [InlineData(".chain,x\n1.5,2\n", "whole number")]
    [InlineData(".iteration,x\n1,2\n1,3\n", "appears twice")]
    [InlineData(".log_weight,x\n1,2\n", "weighted")]
    public void BadCsvNamesItsCause(string text, string expected)
    {
        File.WriteAllText(scratch["draws.csv"], text);

        Assert.Contains(
            expected,
            Assert.Throws<InputException>(() => DrawsReader.Read([scratch["draws.csv"]])).Message
        );
    }

    [Fact]
    public void CmdStanFilesAreChainsWithoutTheirWarmUp()
    {
        File.WriteAllText(scratch["1.csv"], Stan);
        File.WriteAllText(scratch["2.csv"], Stan.Replace("0.5", "0.25"));

        var read = DrawsReader.Read([scratch["1.csv"], scratch["2.csv"]]);

        Assert.Equal((2, 7), (read.Draws.Chains, read.MaxTreeDepth));
        Assert.Equal(
            [0.5, double.PositiveInfinity, 0.25, double.PositiveInfinity],
            read.Draws.Column("sel[2,3]")
        );
    }

    [ReferenceFact]
    public void AdmbDrawsGiveThePublishedUnfishedBiomass()
    {
        var draws = DrawsReader.Read([Places.Reference("data/bc-admb-2018/sableOpMod.psv")]).Draws;

        Assert.Equal(
            (1, 2000, 257, "log_M[2]"),
            (draws.Chains, draws.Iterations, draws.Names.Count, draws.Names[3])
        );
        Assert.Equal(54.086, draws.Column("log_SSB0").Average(Math.Exp), tolerance: 5e-4);
    }

    [Theory]
    [InlineData("draws.parquet")]
    [InlineData("draws.csv")]
    [InlineData("draws.psv")]
    public void DamagedBytesGiveDrawsOrAMessage(string name)
    {
        var path = scratch[name];
        ParquetDraws.Save(
            scratch["draws.parquet"],
            new StoredDraws(new Draws(2, [new("x", [1, 2, 3, 4])])),
            new Dictionary<string, string>()
        );
        File.WriteAllText(scratch["draws.csv"], Stan);
        File.WriteAllBytes(scratch["draws.psv"], [2, 0, 0, 0, .. new byte[64]]);
        var whole = File.ReadAllBytes(path);
        var random = new RandomStream(1, name, "damage");

        for (int trial = 0; trial < 300; trial++)
        {
            var bytes = whole[..(trial % 5 == 0 ? 1 + random.Below(whole.Length) : whole.Length)];
            bytes[random.Below(bytes.Length)] = (byte)random.Below(256);
            File.WriteAllBytes(path, bytes);

            var error = Record.Exception(() => DrawsReader.Read([path]));

            Assert.True(error is null or InputException, error?.ToString());
        }
    }
}
