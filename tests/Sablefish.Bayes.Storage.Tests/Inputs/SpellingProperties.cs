using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using CsCheck;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class SpellingProperties
{
    private static readonly BcFamily Family = new();
    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false),
        Encoding.UTF8,
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
        Encoding.Latin1,
    ];

    [Fact]
    public void AnySpellingOfTextFilesHasTheHashOfCleanOnes() =>
        Gen.Int.Sample(
            seed =>
            {
                var random = new Random(seed);
                var tables = Tables(random);
                CultureInfo.CurrentCulture = new CultureInfo("")
                {
                    NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" },
                };

                Assert.Equal(
                    Hash(tables.Select(Clean)),
                    Hash(tables.Select(table => AsText(table.Name, Rearrange(table, random), random)))
                );
            },
            iter: 300,
            threads: 1,
            seed: "0000000000001"
        );

    [Fact]
    public void AWorkbookHasTheHashOfCleanFiles() =>
        Gen.Int.Sample(
            seed =>
            {
                var random = new Random(seed);
                var tables = Tables(random);

                Assert.Equal(Hash(tables.Select(Clean)), Hash([AsWorkbook(tables, random)]));
            },
            iter: 15,
            threads: 1,
            seed: "0000000000002"
        );

    [Fact]
    public void DamagedTextGetsAMessage() =>
        Gen.Int.Sample(
            seed =>
            {
                var random = new Random(seed);
                var files = Tables(random)
                    .Select(table => AsText(table.Name, Rearrange(table, random), random))
                    .ToArray();
                var place = random.Next(files.Length);
                files[place] = files[place] with { Bytes = Damage.Bytes(files[place].Bytes, random) };

                Damage.ReadsOrIsRefused(() => Hash(files));
            },
            iter: 1000,
            threads: 1,
            seed: "0000000000003"
        );

    [Fact]
    public void ADamagedWorkbookGetsAMessage()
    {
        var whole = AsWorkbook(Tables(new(1)), new(1));

        Gen.Int.Sample(
            seed =>
                Damage.ReadsOrIsRefused(() =>
                    Hash([
                        whole with
                        {
                            Bytes =
                                seed % 2 == 0
                                    ? Damage.Bytes(whole.Bytes, new(seed))
                                    : Damage.Within(whole.Bytes, new(seed)),
                        },
                    ])
                ),
            iter: 60,
            threads: 1,
            seed: "0000000000004"
        );
    }

    [Fact]
    public void ADamagedConfigGetsAMessage()
    {
        using var stock = new Stock(
            "cases.a.model.priors.M = { kind = \"fixed\", value = 0.1 }\n[ensemble.\"b c\"]\nweight = 1\n"
        );
        byte[][] configs =
        [
            File.ReadAllBytes(stock.Config),
            Encoding.UTF8.GetBytes(stock.Load().ResolvedToml),
        ];

        Gen.Int.Sample(
            seed =>
            {
                File.WriteAllBytes(stock.Config, Damage.Bytes(configs[seed & 1], new(seed)));
                Damage.ReadsOrIsRefused(() => stock.Load());
            },
            iter: 600,
            threads: 1,
            seed: "0000000000005"
        );
    }

    private static string Hash(IEnumerable<InputFile> files) =>
        Family.ReadData(new DataFolder("data", [.. files], Family.TableNames), new BcSettings()).Hash;

    // Every table has a value with four decimals, so that none leaves in doubt what 1,234 means.
    private static List<(string Name, List<object[]> Rows)> Tables(Random random)
    {
        List<object[]> catches =
        [
            ["year", "fleet", "landed_t", "released_t"],
            [1999, "trap", 1000.0625, null],
        ];
        List<object[]> indices =
        [
            ["year", "fleet", "value"],
            [1999, "std", 3.0625],
        ];
        List<object[]> ages =
        [
            ["year", "fleet", "sex", "age", "proportion"],
        ];
        for (var year = 2000; year < 2004; year++)
        {
            foreach (var fleet in new[] { "trap", "hook" })
                catches.Add([
                    year,
                    fleet,
                    random.Next(100_000, 5_000_000) / 1000.0,
                    random.Next(2) == 0 ? null : random.Next(10, 900) / 10.0,
                ]);
            indices.Add([year, "std", random.Next(4) == 0 ? null : random.Next(1000, 50_000) / 1000.0]);
            var (sex, youngest) = (Pick(random, "male", "female", "both"), random.Next(2, 5));
            ages.AddRange(
                Enumerable
                    .Range(youngest, 13 - youngest)
                    .Select(age =>
                        new object[]
                        {
                            year,
                            "trap",
                            sex,
                            age,
                            (double)random.Next(age == youngest ? 1 : 0, 60),
                        }
                    )
            );
        }
        return [("catch", catches), ("indices", indices), ("ages", ages)];
    }

    private static InputFile Clean((string Name, List<object[]> Rows) table) =>
        new(
            $"{table.Name}.csv",
            Encoding.UTF8.GetBytes(
                string.Concat(
                    table.Rows.Select(row =>
                        string.Join(
                            ',',
                            row.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))
                        ) + "\n"
                    )
                )
            )
        );

    private static List<object[]> Rearrange((string Name, List<object[]> Rows) table, Random random)
    {
        var rows = table.Name == "ages" ? Recompose(table.Rows, random) : table.Rows;
        var (order, body) = (Enumerable.Range(0, rows[0].Length).ToArray(), rows.Skip(1).ToArray());
        random.Shuffle(order);
        random.Shuffle(body);
        var rowNames = random.Next(3) == 0;
        object Recase(object cell) =>
            cell is string text ? Pick(random, text, text.ToUpperInvariant(), $" {text}  ") : cell;
        return
        [
            .. body.Prepend(rows[0])
                .Select(
                    (row, line) =>
                        (object[])
                            [
                                .. rowNames ? [line == 0 ? "" : $"{line}"] : Array.Empty<object>(),
                                .. order.Select(place => Recase(row[place])),
                            ]
                ),
        ];
    }

    // Counts become proportions or percentages, and may be spread with a column for each age.
    private static List<object[]> Recompose(List<object[]> counts, Random random)
    {
        var whole = Pick(random, 0, 1, 100);
        var samples = counts
            .Skip(1)
            .GroupBy(row => row[0])
            .Select(sample =>
                sample
                    .Select(row =>
                        (object[])
                            [
                                .. row[..4],
                                whole == 0
                                    ? row[4]
                                    : whole * (double)row[4] / sample.Sum(other => (double)other[4]),
                            ]
                    )
                    .ToList()
            )
            .ToList();
        if (random.Next(2) == 0)
            return [counts[0], .. samples.SelectMany(sample => sample)];
        var (prefix, ages) = (Pick(random, "", "X", "age_", "Age "), Enumerable.Range(1, 12).ToArray());
        return
        [
            [.. counts[0][..3], .. ages.Select(age => $"{prefix}{age}")],
            .. samples.Select(sample =>
                (object[])
                    [.. sample[0][..3], .. ages.Select(age => sample.Find(row => (int)row[3] == age)?[4])]
            ),
        ];
    }

    private static InputFile AsText(string name, List<object[]> rows, Random random)
    {
        var (delimiter, mark) = Pick(
            random,
            (",", "."),
            (";", ","),
            ("\t", "."),
            ("\t", ","),
            (";", "."),
            (",", ",")
        );
        var (missing, ending, quoteAll) = (
            Pick(random, "", "NA", "#N/A"),
            Pick(random, "\n", "\r\n", "\r"),
            random.Next(2) == 0
        );
        string Cell(object cell)
        {
            var text = cell is double number
                ? number
                    .ToString(name == "ages" ? "0.0000#############" : "R", CultureInfo.InvariantCulture)
                    .Replace(".", mark)
                : cell?.ToString() ?? missing;
            return quoteAll || text.Contains(delimiter) ? $"\"{text}\"" : text;
        }

        var lines = rows.SelectMany(row =>
                new[]
                {
                    string.Join(delimiter, row.Select(Cell)),
                    Pick(random, null, null, null, "", delimiter + delimiter),
                }
            )
            .OfType<string>();
        var title = Pick(
            random,
            "",
            $"Table 1: \"catch by year, fleet and âge{ending}{ending}",
            $"# year and fleet{ending}"
        );
        var encoding = Pick(random, Encodings);
        return new(
            $"{Pick(random, name, name.ToUpperInvariant())}.csv",
            [.. encoding.GetPreamble(), .. encoding.GetBytes(title + string.Join(ending, lines) + ending)]
        );
    }

    private static InputFile AsWorkbook(List<(string Name, List<object[]> Rows)> tables, Random random)
    {
        using var workbook = new XLWorkbook();
        foreach (var table in tables)
        {
            var sheet = workbook.AddWorksheet(Pick(random, table.Name, table.Name.ToUpperInvariant()));
            var (top, left) = (random.Next(2, 5), random.Next(1, 3));
            sheet.Cell(1, 1).Value = Pick(random, "", "Our data");
            foreach (var (line, row) in Rearrange(table, random).Index())
            {
                foreach (var (place, cell) in row.Index())
                    sheet.Cell(top + line, left + place).Value = XLCellValue.FromObject(
                        cell,
                        CultureInfo.InvariantCulture
                    );
            }
        }
        using var bytes = new MemoryStream();
        workbook.SaveAs(bytes);
        return new("stock.xlsx", bytes.ToArray());
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
