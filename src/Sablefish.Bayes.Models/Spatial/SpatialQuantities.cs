using static System.FormattableString;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>The status table's quantities and the yearly series. Each is named for its scope, as in <c>S0_region_AK</c>.</summary>
internal sealed class SpatialQuantities
{
    public const string Biomass = "spawning_biomass",
        Depletion = "depletion",
        DynamicUnfished = "dynamic_B0",
        Recruitment = "recruitment";
    public const string FishingMortality = "fishing_mortality",
        Index = "index";

    private const string Tonnes = "t",
        Rate = "per year";

    private readonly SpatialLayout layout;
    private readonly List<(Quantity Quantity, Func<Results, double> Value)> columns = [];

    public SpatialQuantities(SpatialLayout layout)
    {
        this.layout = layout;
        Scope[] judged = [layout.Range, .. layout.Regions, .. layout.Stocks];
        foreach (Scope scope in judged)
            AddStatus(scope);
        foreach (Scope area in layout.Areas)
            Add(area.Of("S0"), Tonnes, at => area.Sum(at.Draw.UnfishedBiomass));
        foreach (Scope scope in SpatialReferencePoints.FishedRegions(layout).Prepend(layout.Range))
            AddMsy(scope);
        Add("Fcrash", Rate, at => at.CrashRate);
        AddChance("P(Fcrash at bound)", at => double.IsInfinity(at.CrashRate));

        foreach (Scope scope in judged.Concat(layout.Areas))
            AddSeries(scope.Of(Biomass), Tonnes, (at, t) => at.Biomass(scope, t));
        foreach (Scope scope in judged)
            AddSeries(scope.Of(Depletion), "ratio", (at, t) =>
                at.Biomass(scope, t) / scope.Sum(at.Draw.UnfishedBiomass)
            );
        foreach (Scope scope in judged)
            AddSeries(scope.Of(DynamicUnfished), Tonnes, (at, t) =>
                scope.Sum(at.Draw.DynamicUnfishedBiomass[t])
            );
        AddSeries(Recruitment, "thousands", (at, t) => at.Draw.Recruits[t].Sum());
        foreach ((int k, Scope stock) in layout.Stocks.Index())
            AddSeries(stock.Of(Recruitment), "thousands", (at, t) => at.Draw.Recruits[t][k]);
        foreach ((int f, SpatialFleet fishery) in layout.Data.Fleets.Take(layout.Data.Fisheries).Index())
            AddSeries($"{FishingMortality}_{fishery.Name}", Rate, (at, t) => at.Draw.F[t][f]);
        foreach ((int i, SpatialIndex index) in layout.Indices.Index())
            Add(
                Invariant($"{Index}_{layout.Data.Fleets[index.Fleet].Name}_{index.Year}"),
                "",
                at => at.Draw.Indices[i],
                QuantityKind.Series
            );
        All = [.. columns.Select(column => column.Quantity)];
    }

    public IReadOnlyList<Quantity> All { get; }

    public void Derive(SpatialDraw draw, SpatialEquilibria equilibria, Span<double> quantities)
    {
        SpatialReferencePoints points = new(layout, equilibria, draw);
        Results results = new(
            draw,
            SpatialReferencePoints
                .FishedRegions(layout)
                .Append(layout.Range)
                .ToDictionary(scope => scope, points.Msy),
            points.CrashRate()
        );
        for (int i = 0; i < columns.Count; i++)
            quantities[i] = columns[i].Value(results);
    }

    private void AddStatus(Scope scope)
    {
        (string last, int t) = (Invariant($"S{layout.LastYear}"), layout.Years - 1);
        Add(scope.Of("S0"), Tonnes, at => scope.Sum(at.Draw.UnfishedBiomass));
        Add(scope.Of(last), Tonnes, at => at.Biomass(scope, t));
        Add(scope.Of($"{last}/S0"), "ratio", at => at.Biomass(scope, t) / scope.Sum(at.Draw.UnfishedBiomass));
        Add(scope.Of($"{last}/{DynamicUnfished}"), "ratio", at =>
            at.Biomass(scope, t) / scope.Sum(at.Draw.DynamicUnfishedBiomass[t])
        );
        Add(scope.Of("Slow"), Tonnes, at => at.Draw.SpawningBiomass.Min(year => scope.Sum(year)));
    }

    private void AddMsy(Scope scope)
    {
        Add(scope.Of("MSY"), Tonnes, at => at.Msy[scope].Yield);
        Add(scope.Of("Smsy"), Tonnes, at => at.Msy[scope].SpawningBiomass);
        Add(scope.Of("Fmsy"), Rate, at => at.Msy[scope].F);
        AddChance($"P({scope.Of("Fmsy")} at bound)", at => double.IsInfinity(at.Msy[scope].F));
    }

    private void Add(
        string name,
        string unit,
        Func<Results, double> value,
        QuantityKind kind = QuantityKind.Status
    ) => columns.Add((new(name, kind, unit), value));

    private void AddChance(string name, Func<Results, bool> holds) =>
        Add(name, "probability", at => holds(at) ? 1 : 0, QuantityKind.Probability);

    private void AddSeries(string name, string unit, Func<Results, int, double> value)
    {
        foreach (int t in Enumerable.Range(0, layout.Years))
            Add(Invariant($"{name}_{layout.FirstYear + t}"), unit, at => value(at, t), QuantityKind.Series);
    }

    private sealed record Results(SpatialDraw Draw, Dictionary<Scope, MaximumYield> Msy, double CrashRate)
    {
        public double Biomass(Scope scope, int t) => scope.Sum(Draw.SpawningBiomass[t]);
    }
}
