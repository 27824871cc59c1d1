using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Fisheries;

/// <summary>Refuses a size of fish, or of stock, that is plausible only in another unit, and a plus group that is too young.</summary>
internal static class PlausibleSizes
{
    // Fulton's condition factor, 100 grams over cm cubed, is about 1 in fish, 0.1 in eels and under 100 in crabs.
    private const double LeastCondition = 0.01;
    private const double MostCondition = 200;

    /// <param name="table">That holds the key <c>c1</c>.</param>
    /// <param name="length">Of a grown fish, cm.</param>
    /// <param name="scale">Its weight in kg is this times a power of its length.</param>
    /// <param name="power">That power.</param>
    public static void CheckFish(ConfigReader table, double length, double scale, double power)
    {
        double kilograms = scale * Math.Pow(length, power);
        double condition = 100 * 1000 * kilograms / Math.Pow(length, 3);
        if (condition is < LeastCondition or > MostCondition)
        {
            throw table.Error(
                "c1",
                Invariant(
                    $"a fish of {length} cm would weigh {kilograms:G3} kg. c1 must give kilograms from centimetres, "
                ) + "and is then about 1e-5. Divide one for grams by 1,000."
            );
        }
    }

    /// <summary>The plus group has the size of its youngest fish, which is far out if many are older and still growing.</summary>
    public static void CheckPlusGroup(
        ConfigReader model,
        int ages,
        SexSettings sex,
        Func<int, double> maturityAt
    )
    {
        const double MostLeftOut = 0.25;
        if (sex.M.Centre is not (double m and > 0))
            return;

        double LeftOut(int plusGroup) => sex.SpawnersLeftOut(plusGroup, Limits.Ages, m, maturityAt);
        if (LeftOut(ages) > MostLeftOut)
        {
            int enough = Enumerable.Range(ages, Limits.Ages).First(age => LeftOut(age) < 0.05);
            throw model.Error(
                "ages",
                Invariant(
                    $"fish go on growing past age {ages}, so that plus group leaves out {100 * LeftOut(ages):F0}% of "
                )
                    + Invariant(
                        $"the unfished spawning biomass. Raise it to {enough}. The samples may keep their own plus group."
                    )
            );
        }
    }

    /// <param name="b0">Unfished spawning biomass at the centre of its prior, kt.</param>
    /// <param name="data">Whose landings it is held against.</param>
    /// <param name="stated">Says where that value comes from.</param>
    /// <exception cref="InvalidModelException">They cannot be of one stock.</exception>
    public static void CheckStock(double b0, FisheryData data, string stated)
    {
        double mostLanded = data
            .Catches.GroupBy(record => record.Year)
            .Max(year => year.Sum(record => record.LandedTonnes ?? 0));

        // In one year no stock yields 50 times its unfished spawners, and a fishery that takes a 2,000th shows nothing of them.
        if (1000 * b0 / mostLanded is < 1.0 / 50 or > 2000)
        {
            throw new InvalidModelException(
                Invariant($"{stated}, but the most landed in a year is {mostLanded:G6} t. ")
                    + "B0 is in thousands of tonnes, and the catch in tonnes: one of them must be in another unit."
            );
        }
    }
}
