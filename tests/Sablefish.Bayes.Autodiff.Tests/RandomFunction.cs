using Sablefish.Bayes.Autodiff.Operations;
using static Sablefish.Bayes.Autodiff.Functions;

namespace Sablefish.Bayes.Autodiff.Tests;

/// <summary>A seeded tangle of every smooth operation, with shared subexpressions, views, stacks and every kind of repetition.</summary>
internal static class RandomFunction
{
    public const int Dimension = 11;

    public static Tape Record(int seed) => Tape.Record(Dimension, x =>
        {
            var random = new Random(seed);
            int rows = random.Next(1, 13),
                segment = random.Next(2, 10),
                columns = 2 * segment;
            Var Gather(int r, int c) =>
                x.Arrange(r, c, (_, _) => random.Next(8) == 0 ? null : random.Next(Dimension));
            double[,] Data(int r, int c)
            {
                var data = new double[r, c];
                for (int i = 0; i < r * c; i++)
                    data[i / c, i % c] = Math.Abs(i / c - i % c) > 3 ? 0 : random.NextDouble() - 0.5;
                return data;
            }

            List<Var> pool =
            [
                Gather(rows, columns),
                Gather(rows, columns),
                Gather(1, columns),
                Gather(rows, 1),
                x[3],
                Data(rows, columns),
            ];
            Var Any() => pool[random.Next(pool.Count)];
            Var Full() =>
                random.Next(2) == 0 ? Any() + pool[1] : pool.Last(each => each.Length == rows * columns);
            Var OneRow() => Full().Row(random.Next(rows));
            IEnumerable<RowLink> Links(int lefts) =>
                Enumerable
                    .Range(0, rows + 1)
                    .Select(_ => new RowLink(random.Next(rows), random.Next(lefts), random.Next(rows)));
            for (int step = 0; step < 25; step++)
            {
                var next = random.Next(21) switch
                {
                    0 => Any() + Any(),
                    1 => Any() - Any(),
                    2 => Any() * Any(),
                    3 => Any() / (1.5 + Square(Any())),
                    4 => Exp(-0.3 * Logistic(Any())),
                    5 => Log(1 + Square(Any())),
                    6 => Sqrt(2 + Square(Any())),
                    7 => LogGamma(1 + Logistic(Any())),
                    8 => Multiply(Full(), Data(columns, columns)),
                    9 => Multiply(
                        Dot(Full(), Stack(OneRow(), OneRow(), OneRow())) / columns,
                        Stack(OneRow(), OneRow(), OneRow())
                    ),
                    10 => Stack([.. Enumerable.Range(0, rows).Select(_ => OneRow() * Any()[0])]),
                    11 => ShiftSegments(OneRow(), segment, Any()[0]),
                    12 => SumOfSquares(Any()) / 50,
                    13 => RowSums(Full()) / columns,
                    14 => Multiply(Gather(rows, rows), Full()) / rows,
                    15 => Full()
                        .SumGroups(
                            1,
                            [
                                .. Enumerable
                                    .Range(0, columns)
                                    .Select(i => random.GetItems<int>([0, 1, rows * columns - 1], i % 3)),
                            ],
                            fill: 1
                        ),
                    16 when rows > 1 => Stack(
                        Full().RowRange(1, rows - 1) - Full().RowRange(0, rows - 1),
                        OneRow()
                    ),
                    17 => ShiftSegments(Full(), segment, Any()[0]),
                    18 => RowProducts(rows, Full(), Full(), Links(rows)),
                    19 => RowMultiples(rows, Full(), Full(), Links(rows * columns)),
                    _ => OneRow(),
                };
                // Keeping values near 1 keeps finite differences accurate.
                pool.Add(random.Next(3) == 0 ? next : 2 * Logistic(next) - 1);
            }

            return Total(
                pool.Where(_ => random.Next(3) == 0)
                    .Append(pool[^1])
                    .Select(each => Sum(Logistic(each) * Data(each.Rows, each.Columns)))
            );
        });
}
