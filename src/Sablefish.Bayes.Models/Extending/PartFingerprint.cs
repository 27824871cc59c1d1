using System.Security.Cryptography;
using System.Text;
using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>
/// Identifies an outside part by its parameters and by what it computes at many fixed points. So a change to its equation shows,
/// while a change to the rest of its program, or to the processor, does not. Stored runs hold these: never change the points.
/// </summary>
internal static class PartFingerprint
{
    private const int Trials = 48;

    public static string Of(SelectivityShape shape)
    {
        double[] Grid() => [.. Enumerable.Range(1, 600).Select(step => step / 2.0)];
        return Of(shape.Slots, values => Sized(shape.Name, shape.Curve(Grid(), values), Grid().Length));
    }

    public static string Of(StockRecruitShape shape)
    {
        Slot[] slots =
        [
            new("R0", "", ParameterRange.Positive),
            new("B0", "", ParameterRange.Positive),
            new("h", "", shape.Steepness ?? ParameterRange.Positive),
        ];
        double[] shares = [.. Enumerable.Range(1, 200).Select(step => step / 100.0)];
        return Of(slots, values =>
        {
            StockScale stock = new(R0: values[0], B0: values[1], Steepness: values[2]);
            IStockRecruit curve = shape.Through(stock);
            return Stack(
                Sized(shape.Name, curve.Recruits(shares * stock.B0), shares.Length),
                Sized(shape.Name, curve.EquilibriumRecruits(shares * stock.B0 / stock.R0), shares.Length)
            );
        });
    }

    public static string Of(CountDistribution distribution)
    {
        double[][] samples =
        [
            [0, 1, 2, 0],
            [3, 0, 41, 17],
            [250, 1200, 3.5, 640],
        ];
        double[] expected = [0.001, 0.099, 0.6, 0.3];
        Var OfSample(double[] fish, Var[] values) =>
            Stack(
                Sized(distribution.Name, distribution.LogProbability([.. fish], expected, values), 1),
                Sized(distribution.Name, distribution.EffectiveSize(fish.Sum(), values), 1)
            );
        return Of(distribution.Slots, values => Stack(samples.Select(fish => OfSample(fish, values))));
    }

    private static string Of(IReadOnlyList<Slot> slots, Func<Var[], Var> equation)
    {
        Var[] inputs = [.. slots.Select(_ => Var.Input(1, 1))];
        Var output = equation(inputs);

        // A tape needs an input, and a part may have no parameters.
        TapePlayer player = Tape.ForValues([Var.Input(1, 1), .. inputs], [output]).CreatePlayer();

        List<string> lines =
        [
            .. slots.Select(slot => Invariant($"{slot.Key} {slot.Range.Lower} {slot.Range.Upper}")),
        ];
        for (int trial = 1; trial <= Trials; trial++)
        {
            // From -3 to 5 in the vector, which is from 0.05 to 150 for a positive parameter.
            foreach ((int i, Slot slot) in slots.Index())
                player.Set(inputs[i], [slot.Range.ToNatural(8 * Scattered(trial * trial * (i + 1) + i) - 3)]);
            player.Forward();

            // One rounded sum for each trial, so that the last bits, in which processors differ, hardly ever show.
            double sum = player
                .Read(output)
                .Select(
                    (value, i) => (1 + Scattered(i)) * (double.IsFinite(value) ? Math.Asinh(value) : 1000)
                )
                .Sum();
            lines.Add(Invariant($"{sum + 1:G8}"));
        }
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines))))[
            ..16
        ];
    }

    /// <summary>Multiples of the golden ratio, which spread evenly from 0 to 1.</summary>
    private static double Scattered(int place) => place * 0.6180339887498949 % 1;

    private static Var Sized(string part, Var result, int length) =>
        result.Rows == 1 && result.Length == length
            ? result
            : throw new ArgumentException(
                Invariant(
                    $"'{part}' must give a row of {length} here, but gives {result.Rows} of {result.Columns}."
                )
            );
}
