using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The biology of each stock, and the numbers at age of all the areas together.</summary>
internal sealed class SpatialDetails(SpatialLayout layout, SpatialObjective model) : IStockDetails
{
    private const double MillionsPerUnit = 1e-3;

    private double[] Ages => [.. Enumerable.Range(0, layout.Biology.Ages).Select(age => (double)age)];

    public IReadOnlyList<AgeCurve> Biology(double[] point)
    {
        SpatialBiology biology = layout.Biology;
        SizeTables sizes = biology.Sizes(layout.LastYear);
        (string Quantity, double[] ByCell)[] all =
        [
            ("Mean length (cm)", sizes.Length),
            ("Weight (kg)", sizes.Weight),
            ("Share mature", biology.Maturity),
        ];
        return
        [
            .. from each in all
            from stock in layout.Stocks
            from sex in SpatialBiology.BothSexes
            let first = biology.Cell(stock.Areas[0], sex, 0)
            select new AgeCurve(
                each.Quantity,
                $"{stock.Name} {NameOf(sex)}",
                Ages,
                each.ByCell[first..(first + biology.Ages)]
            ),
        ];
    }

    public IReadOnlyList<AgeTable> Numbers(double[] point)
    {
        Var ofSex = Matrices.Of(SpatialBiology.Sexes, layout.Biology.Rows, (sex, row) =>
            (int)SpatialBiology.SexOf(row) == sex ? MillionsPerUnit : 0
        );
        Var[] years = [.. model.History.Years.Select(year => Multiply(ofSex, year.Numbers))];
        TapePlayer player = new Replay(model, years).At(point);
        return
        [
            .. SpatialBiology.BothSexes.Select(sex => new AgeTable(
                NameOf(sex),
                Ages,
                [.. years.Select(year => player.Row(year, (int)sex).ToArray())]
            )),
        ];
    }

    private static string NameOf(Sex sex) => sex == Sex.Male ? "male" : "female";
}
