using MathNet.Numerics.LinearAlgebra;

namespace Sablefish.Bayes.Simulation.Regional.DelayDifference;

/// <summary>Areas of the assessment that share one harvest rate, and the fisheries whose catches set it.</summary>
internal sealed record HarvestBlock(int[] Areas, int[] Fisheries);

/// <summary>One fitted series: the sum of some indices that lie side by side in the same areas of the assessment.</summary>
/// <param name="Areas">Of the assessment.</param>
/// <param name="Indices">Their places in the data.</param>
/// <param name="IsWhole">Whether together they cover all of those areas.</param>
internal sealed record SummedSurvey(int[] Areas, int[] Indices, bool IsWhole);

/// <summary>The range as one assessment sees it. Areas and stocks are its own, and may each hold several of the operating model's.</summary>
internal sealed class DelayDifferenceLayout
{
    public DelayDifferenceLayout(DelayDifferenceSettings settings, ProcedureData data)
    {
        Geography range = data.Areas!.Geography;
        static int Group(Grouping by, KnownArea area, int own) =>
            by switch
            {
                Grouping.All => own,
                Grouping.Regions => area.Region,
                _ => 0,
            };
        int[] areaOf = [.. range.Areas.Select((area, i) => Group(settings.Areas, area, i))];
        int[] stockOf = [.. range.Areas.Select(area => Group(settings.Stocks, area, area.Stock))];
        KnownArea[][] Members(int[] groupOf) =>
            [
                .. range
                    .Areas.Index()
                    .GroupBy(area => groupOf[area.Index], area => area.Item)
                    .OrderBy(group => group.Key)
                    .Select(Enumerable.ToArray),
            ];

        KnownArea[][] members = Members(areaOf);
        (Settings, Areas) = (settings, members.Length);
        Stocks = [.. Members(stockOf).Select(areas => DelayDifferenceStock.Of(areas, settings.RecruitAge))];
        StockOf = [.. Enumerable.Range(0, Areas).Select(i => stockOf[Array.IndexOf(areaOf, i)])];
        AreasOf =
        [
            .. Stocks.Select((_, k) => Enumerable.Range(0, Areas).Where(i => StockOf[i] == k).ToArray()),
        ];
        RegionOf = settings.Areas == Grouping.One ? null : [.. members.Select(areas => areas[0].Region)];
        GuessedRecruits =
        [
            .. members.Select(
                (areas, i) => areas.Sum(area => area.UnfishedGuess) / Biology(i).BiomassPerRecruit(0)
            ),
        ];
        Movement =
            !settings.Movement || Areas == 1
                ? Matrix<double>.Build.DenseIdentity(Areas).ToRowArrays()
                : Matrix<double>
                    .Build.DenseOfArray(
                        settings.Areas == Grouping.All ? range.Movement : range.RegionMovement!
                    )
                    .ToRowArrays();

        Blocks = LinkedByFisheries(range, areaOf);
        BlockOf =
        [
            .. Enumerable
                .Range(0, Areas)
                .Select(i => Array.FindIndex(Blocks, block => block.Areas.Contains(i))),
        ];
        Surveys = SideBySide(range, areaOf, settings.FittedIndices(data));
        Initial = Equilibrium(settings.InitialRate);
        double[][] unfished = Equilibrium(0)[Areas..];
        UnfishedPerRecruit =
        [
            .. AreasOf.Select(areas =>
                Enumerable.Range(0, Areas).Select(j => areas.Sum(i => unfished[i][j])).ToArray()
            ),
        ];
    }

    public DelayDifferenceSettings Settings { get; }

    public int Areas { get; }

    public DelayDifferenceStock[] Stocks { get; }

    public int[] StockOf { get; }

    /// <summary>By stock.</summary>
    public int[][] AreasOf { get; }

    /// <summary>By area. Null where one area spans the regions.</summary>
    public int[]? RegionOf { get; }

    /// <summary>Each area's unfished recruits at the centre of the priors, in thousands.</summary>
    public double[] GuessedRecruits { get; }

    public double[][] Movement { get; }

    public HarvestBlock[] Blocks { get; }

    public int[] BlockOf { get; }

    public SummedSurvey[] Surveys { get; }

    /// <summary>The first year's numbers and then biomasses, each as a linear function of the areas' unfished recruits.</summary>
    public double[][] Initial { get; }

    /// <summary>Each stock's unfished biomass, immigrants included, as such a function.</summary>
    public double[][] UnfishedPerRecruit { get; }

    public int Catchabilities => Settings.CatchabilitySd is null ? 0 : Surveys.Length;

    /// <summary>The parameters that hold for all years: ln of each area's unfished recruits, then each ln q.</summary>
    public int Constants => Areas + Catchabilities;

    public DelayDifferenceStock Biology(int area) => Stocks[StockOf[area]];

    // Sorted by name, so that the order of the files does not matter.
    private static SummedSurvey[] SideBySide(Geography range, int[] areaOf, int[] indices)
    {
        List<(int[] Areas, List<int> Indices, HashSet<int> Covered)> sums = [];
        foreach (int g in indices.OrderBy(g => range.Indices[g].Fleet, StringComparer.Ordinal))
        {
            int[] own = range.Indices[g].Areas,
                areas = [.. own.Select(i => areaOf[i]).Distinct().Order()];
            int place = sums.FindIndex(sum => sum.Areas.SequenceEqual(areas) && !sum.Covered.Overlaps(own));
            if (place < 0)
                sums.Add((areas, [], []));
            Index at = place < 0 ? ^1 : place;
            sums[at].Indices.Add(g);
            sums[at].Covered.UnionWith(own);
        }
        return
        [
            .. sums.Select(sum => new SummedSurvey(
                sum.Areas,
                [.. sum.Indices],
                sum.Covered.Count == areaOf.Count(sum.Areas.Contains)
            )),
        ];
    }

    private HarvestBlock[] LinkedByFisheries(Geography range, int[] areaOf)
    {
        int[] label = [.. Enumerable.Range(0, Areas)];
        foreach (Coverage fishery in range.Fisheries)
        {
            int[] joined = [.. fishery.Areas.Select(i => label[areaOf[i]])];
            label = Array.ConvertAll(label, old => joined.Contains(old) ? joined[0] : old);
        }
        return
        [
            .. Enumerable
                .Range(0, Areas)
                .GroupBy(i => label[i])
                .Select(block => new HarvestBlock(
                    [.. block],
                    [
                        .. Enumerable
                            .Range(0, range.Fisheries.Count)
                            .Where(f => block.Contains(areaOf[range.Fisheries[f].Areas[0]])),
                    ]
                )),
        ];
    }

    // N = r (I - s X)⁻¹ and B = (N s α X + r w) (I - s ρ X)⁻¹, for one recruit r to each area in turn.
    private double[][] Equilibrium(double harvestRate)
    {
        MatrixBuilder<double> build = Matrix<double>.Build;
        Matrix<double> Moved(Func<DelayDifferenceStock, double> factor) =>
            build.Dense(Areas, Areas, (i, j) =>
                Biology(i).Survival * (1 - harvestRate) * factor(Biology(i)) * Movement[i][j]
            );
        Matrix<double> identity = build.DenseIdentity(Areas),
            numbers = (identity - Moved(_ => 1)).Inverse();
        Matrix<double> biomass =
            (
                numbers * Moved(stock => stock.Alpha)
                + build.DenseDiagonal(Areas, Areas, i => Biology(i).RecruitWeight)
            ) * (identity - Moved(stock => stock.Rho)).Inverse();
        return [.. numbers.ToColumnArrays(), .. biomass.ToColumnArrays()];
    }
}
