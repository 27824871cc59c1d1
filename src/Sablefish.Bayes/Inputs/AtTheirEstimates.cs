using System.Text;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Points;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.Inputs;

/// <summary>An imported model at the other program's estimates, where the two must agree.</summary>
internal sealed class AtTheirEstimates
{
    // Both are far above what the rounding of the other program's files can cause.
    private const double MostObjectiveGap = 0.01;
    private const double MostBiomassGap = 0.001;

    // A value that was rounded onto its bound is moved inside, by e to the minus this of its range.
    private const double FarthestInside = 30;

    private readonly TheirFit fit;
    private readonly IStockModel model;
    private readonly double[] point;
    private readonly double objective;
    private readonly (int Year, double Theirs, double Ours)[] biomass;

    public AtTheirEstimates(ConfiguredModel chosen, TheirFit fit)
    {
        this.fit = fit;
        model = chosen.Model;
        point = PointOf((AgeStructuredModel)model, fit.Estimates);

        ObjectiveParts parts = model.CreateObjectiveParts()(point);
        objective = parts.Objective + parts.LogJacobian;
        double[] values = new double[model.Quantities.Count];
        model.Target(chosen.Name).CreateDerivation()(point, values);
        Dictionary<string, double> ours = model
            .Quantities.Select(each => each.Name)
            .Zip(values)
            .ToDictionary();
        biomass =
        [
            .. from theirs in fit.SpawningBiomass
            let name = Invariant($"spawning_biomass_{theirs.Key}")
            where theirs.Key <= model.LastYear && ours.ContainsKey(name)
            orderby theirs.Key
            select (theirs.Key, theirs.Value, ours[name]),
        ];
    }

    public InputFile PointFile()
    {
        JsonObject json = new() { ["parameters"] = PointJson.Named(model.ParameterNames, point) };
        return new("start.json", Encoding.UTF8.GetBytes(JsonFile.Text(json)));
    }

    /// <summary>Null if the other program left no results.</summary>
    public Table? Comparison()
    {
        Table table = new($"At the estimates of {fit.Program}", "quantity", fit.Program, "here");
        if (fit.Objective is { } theirs)
            table.Add("objective", Invariant($"{theirs:F6}"), Invariant($"{objective:F6}"));
        foreach ((int year, double their, double our) in biomass.Take(1).Union(biomass.TakeLast(1)))
            table.Add(
                Invariant($"spawning biomass in {year}"),
                Table.Rounded(their, 6),
                Table.Rounded(our, 6)
            );
        if (biomass.Length > 0)
            table.Notes.Add(
                Invariant(
                    $"In no year do the spawning biomasses differ by more than {100 * BiomassGap:0.####}%."
                )
            );
        return table.Rows.Count > 0 ? table : null;
    }

    public IEnumerable<string> Warnings()
    {
        // NaN fails every comparison, and so counts as a difference.
        bool agrees =
            (
                fit.Objective is not { } theirs
                || Math.Abs(objective - theirs) <= MostObjectiveGap + fit.ObjectiveRounding * Math.Abs(theirs)
            )
            && BiomassGap <= MostBiomassGap;
        if (!agrees)
        {
            yield return $"this model does not give the results of {fit.Program} at its estimates. "
                + $"If those come from other inputs or another version, run {fit.Program} and import again. Until they agree, do not rely on the import.";
        }
    }

    private double BiomassGap =>
        biomass.Aggregate(0.0, (most, year) => Math.Max(most, Math.Abs(year.Ours / year.Theirs - 1)));

    /// <summary>A parameter that has no estimate is at its start.</summary>
    public static double[] PointOf(AgeStructuredModel model, IReadOnlyDictionary<string, double> estimates)
    {
        Dictionary<string, double> held = model
            .ParameterNames.Zip(model.Parameters.Vector.Start)
            .ToDictionary();
        foreach (Parameter parameter in model.Parameters.All)
        {
            ParameterRange range = parameter.Range;
            foreach (string column in parameter.Columns)
            {
                if (!estimates.TryGetValue(column[range.Prefix.Length..], out double value))
                    continue;
                double unconstrained = range.ToUnconstrained(Math.Clamp(value, range.Lower, range.Upper));
                held[column] = double.IsFinite(unconstrained)
                    ? unconstrained
                    : Math.CopySign(FarthestInside, unconstrained);
            }
        }
        return [.. model.ParameterNames.Select(name => held[name])];
    }
}
