using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Writes <c>wtatage.ss</c> as the tables of weights and fecundity, with a row wherever a year differs from the one before.</summary>
internal sealed class WeightTables(Ss3Import import, Ss3Weights weights)
{
    public static string SexName(int sex) => sex == 0 ? "female" : "male";

    public void Add()
    {
        Ss3Data data = import.Data;
        string[] ages = [.. import.Ages.Select(age => Invariant($"{age}"))];
        IEnumerable<object?[]> Rows(int number, string? name, int sexes) =>
            from period in Periods(number, sexes)
            from sex in Enumerable.Range(0, sexes)
            select (object?[])
                [
                    period.From,
                    name,
                    sexes == 2 ? SexName(sex) : null,
                    .. period.BySex[sex].Skip(import.FirstAge).Cast<object>(),
                ];

        // A fleet with no rows has the stock's weights.
        double[] Flat(int number) =>
            [
                .. Periods(number, data.Sexes)
                    .SelectMany(period => period.BySex.SelectMany(row => row).Prepend(period.From)),
            ];
        double[] ofStock = Flat(Ss3Weights.Stock);
        IEnumerable<object?[]> ofFleets = data
            .Fleets.Where(fleet => Weighs(fleet) && !Flat(fleet.Number).SequenceEqual(ofStock))
            .SelectMany(fleet => Rows(fleet.Number, fleet.Name, data.Sexes));

        string[] columns = ["from_year", "fleet", "sex", .. ages];
        import.AddTable("weights", columns, Rows(Ss3Weights.Stock, null, data.Sexes).Concat(ofFleets));
        import.AddTable("fecundity", columns, Rows(Ss3Weights.Fecundity, null, sexes: 1));
        import.RefuseIf(
            import.FirstAge == 0 && weights.Of(Ss3Weights.Fecundity, 0).Any(year => year.Values[0] > 0),
            import.Control.ReadsWeights.Place,
            "fish that spawn at age 0"
        );
    }

    private static bool Weighs(Ss3Fleet fleet) =>
        fleet.IsFishery || (fleet.Index.Count > 0 && fleet.IndexUnits.Code == 1);

    private IEnumerable<(int From, double[][] BySex)> Periods(int fleet, int sexes)
    {
        double[][] before = [];
        foreach (
            ((int year, double[] females), (int _, double[] males)) in weights
                .Of(fleet, 0)
                .Zip(weights.Of(fleet, sexes - 1))
        )
        {
            double[][] bySex = sexes == 1 ? [females] : [females, males];
            if (!bySex.SelectMany(row => row).SequenceEqual(before.SelectMany(row => row)))
                yield return (year, bySex);
            before = bySex;
        }
    }
}
