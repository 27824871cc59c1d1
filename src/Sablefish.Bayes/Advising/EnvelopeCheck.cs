using Sablefish.Bayes.Inputs;
using Sablefish.Bayes.Reviewing;
using Sablefish.Bayes.Simulating;
using Sablefish.Bayes.Simulation;
using Sablefish.Bayes.Simulation.Loop;
using Sablefish.Bayes.Simulation.Performance;
using Sablefish.Bayes.Status;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using static System.FormattableString;

namespace Sablefish.Bayes.Advising;

/// <summary>The check for exceptional circumstances: whether new data are among those under which a procedure was tested.</summary>
/// <param name="Table">A row for each new year of the landings and of each simulated survey.</param>
/// <param name="Findings">The rows that are not inside their envelope, and whatever voids the comparison, in words.</param>
/// <param name="Warnings">Why the comparison may not hold.</param>
/// <param name="Converged">Whether the simulation rests on converged draws.</param>
internal sealed record EnvelopeCheck(
    Table Table,
    IReadOnlyList<string> Findings,
    IReadOnlyList<string> Warnings,
    bool Converged
)
{
    private const string Inside = "inside",
        Missing = "missing";

    // The most by which revisions may move the mean logarithm of an index. It is small beside a survey's error.
    private const double SameScale = 0.05;

    public bool Exceptional => Findings.Count > 0;

    public string Verdict =>
        Exceptional
            ? $"EXCEPTIONAL CIRCUMSTANCES: {string.Join("; ", Findings)}. The limit is still the procedure's: review it before it is used."
            : "No exceptional circumstances: every new value lies inside the simulated envelope.";

    /// <param name="assessment">With the new data.</param>
    /// <param name="procedure">The procedure in force.</param>
    /// <param name="against">A run that has been simulated, or a simulation's own folder.</param>
    /// <param name="newRun">The fit of the new data, if it is to be checked too.</param>
    public static EnvelopeCheck Of(
        Assessment assessment,
        string procedure,
        string against,
        string? newRun = null
    )
    {
        SimulationConfig config = assessment.Simulation;
        (FinishedSimulation simulation, string run) = Open(against);
        SimulationManifest manifest = simulation.Manifest;
        Assessment before = ChangesSinceRun.Load(run, assessment);
        string[] names = [.. simulation.Summary.Procedures.Select(each => each.Name)];
        string tested = names.FirstOrDefault(name =>
            name.Equals(procedure, StringComparison.OrdinalIgnoreCase)
        )
            ?? throw new InputException(
                simulation.Folder.Root,
                null,
                $"this simulation did not test {Spelling.Quote(procedure)}. It has {string.Join(", ", names)}."
            );

        ProcedureData data = config.Family.History(assessment.Models[0]);
        if (data.LastYear < manifest.FirstYear || data.LastYear > manifest.LastYear)
        {
            throw new InputException(
                against,
                null,
                Invariant(
                    $"its simulation covers {manifest.FirstYear}-{manifest.LastYear}, and the data end in {data.LastYear}, outside those years."
                )
            );
        }
        Dictionary<string, double[]> observed = Series(data);
        // A scenario has no say in the envelope, and one that skips a survey must not hide that survey from the check.
        SimulatedModel[] weighted =
        [
            .. manifest.Models.Where(model => model is { Weight: > 0, Reference: null }),
        ];
        ILookup<(string Series, int Year), SimulatedValue> simulated = TrajectoryFile
            .Read(simulation, tested, [.. observed.Keys], data.LastYear)
            .Where(each => weighted.Any(model => model.Name == each.Model))
            .ToLookup(each => (each.Series, each.Year));

        EnvelopeSettings rule = assessment.Envelope;
        var table = new Table(
            Invariant(
                $"New data against the central {100 * rule.Probability:0.##}% of the simulation of {tested}"
            ),
            "series",
            "year",
            "observed",
            "lower",
            "median",
            "upper",
            "share_below",
            "verdict"
        );
        table.Notes.Add(
            Invariant($"The ends for landings are {100 * rule.CatchTolerance:0.##}% beyond those simulated.")
        );
        List<string> findings = [];
        foreach (var cell in simulated.Where(cell => cell.All(each => double.IsFinite(each.Value))))
        {
            (string series, int year) = cell.Key;
            (double Weight, double[] Draws)[] models =
            [
                .. weighted.Select(model =>
                    (
                        model.Weight,
                        cell.Where(each => each.Model == model.Name).Select(each => each.Value).ToArray()
                    )
                ),
            ];
            var pooled = new WeightedDraws(models);
            double value = observed[series][year - data.FirstYear],
                slack = series == ClosedLoop.Landings ? rule.CatchTolerance : 0;
            double lower = (1 - slack) * pooled.Quantile((1 - rule.Probability) / 2);
            double upper = (1 + slack) * pooled.Quantile((1 + rule.Probability) / 2);
            string verdict =
                double.IsNaN(value) ? Missing
                : value < lower ? "below"
                : value > upper ? "above"
                : Inside;
            double below = models.Sum(model =>
                model.Weight * model.Draws.Count(draw => draw < value) / model.Draws.Length
            );
            table.Add(
                series,
                year,
                verdict == Missing ? null : value,
                lower,
                pooled.Quantile(0.5),
                upper,
                verdict == Missing ? null : below,
                verdict
            );
            if (verdict != Inside)
                findings.Add(
                    Invariant($"{series} of {year} is {verdict}{(verdict == Missing ? "" : " the envelope")}")
                );
        }

        SimulationConfig then = SimulationConfig.ReadSaved(simulation.Folder.Settings, before);
        ProcedureData history = then.Family.History(before.Models[0]);
        if (Describe(then, tested) != Describe(config, tested))
            findings.Add(
                $"the settings of {tested} have changed, so this is not the procedure that was tested"
            );
        findings.AddRange(Rescalings(history, data));

        FinishedRun? refitted = newRun is null ? null : RunEstimates.OpenFitOf(assessment, newRun);
        if (refitted is null)
            table.Notes.Add("The fit of the new data is not checked. Give it with --run.");
        else if (
            BiomassRevision.Of(
                SimulatedFits.Of(SimulatedFits.Open(run)).Fits,
                refitted.Fits,
                rule.Probability
            ) is
            { } revision
        )
            AddRevision(revision, table, findings);
        else
            findings.Add("the new fit has no spawning biomass for the earlier one's last year");

        return new(
            table,
            findings,
            [.. ListWarnings(simulation, history, data, rule), .. refitted?.Caveats ?? []],
            manifest.Converged && refitted?.Succeeded is not false
        );
    }

    private static void AddRevision(BiomassRevision revision, Table table, List<string> findings)
    {
        (int year, string unit, double now, double lower, double median, double upper, double below) =
            revision;
        string verdict =
            now < lower ? "below"
            : now > upper ? "above"
            : Inside;
        table.Add($"spawning_biomass_{unit}", year, now, lower, median, upper, below, verdict);
        table.Notes.Add(
            "The row for spawning biomass sets the new fit's median against the earlier fit's interval."
        );
        if (verdict != Inside)
            findings.Add(
                Invariant($"the new fit puts the spawning biomass of {year} {verdict} its earlier interval")
            );
    }

    private static (FinishedSimulation Simulation, string Run) Open(string path)
    {
        if (FinishedSimulation.TryOpen(new(path)) is { } own)
            return (own, Path.GetFullPath(Path.Combine(path, own.Manifest.Run)));
        FinishedRun run = FinishedRun.Open(path);
        return
            FinishedSimulation.TryOpen(SimulationFolder.Of(run.Folder, SimulationKind.Simulation))
                is { } simulation
            && simulation.Manifest.RunHash == run.Manifest.Hash
            ? (simulation, path)
            : throw new InputException(
                path,
                null,
                "this run has no finished simulation to compare with. Use `sablefish simulate` on it first."
            );
    }

    /// <summary>The real data under the names that trajectories give them.</summary>
    private static Dictionary<string, double[]> Series(ProcedureData data) =>
        data
            .IndexNames.Select(name => ($"index_{name}", data.Index(name).ToArray()))
            .Append(
                (
                    ClosedLoop.Landings,
                    [
                        .. Enumerable
                            .Range(0, data.Years)
                            .Select(t =>
                                Enumerable
                                    .Range(0, data.Regions.Count)
                                    .Sum(region => data.Landings(region)[t])
                            ),
                    ]
                )
            )
            .ToDictionary();

    // An index that has been put on another scale would be outside its envelope, or inside it, for no good reason.
    private static IEnumerable<string> Rescalings(ProcedureData then, ProcedureData now)
    {
        int first = Math.Max(then.FirstYear, now.FirstYear);
        foreach (string name in then.IndexNames.Intersect(now.IndexNames))
        {
            double[] old = then.Index(name).ToArray().Skip(first - then.FirstYear).ToArray();
            double change = old.Zip(now.Index(name).ToArray().Skip(first - now.FirstYear), (was, @is) =>
                    Math.Log(@is / was)
                )
                .Where(double.IsFinite)
                .DefaultIfEmpty()
                .Average();
            if (Math.Abs(change) > SameScale)
                yield return Invariant(
                    $"the earlier values of index_{name} are now {Math.Exp(change):G3} times those on which its envelope rests"
                );
        }
    }

    private static IEnumerable<string> ListWarnings(
        FinishedSimulation simulation,
        ProcedureData history,
        ProcedureData data,
        EnvelopeSettings rule
    )
    {
        foreach (string caveat in simulation.Caveats)
            yield return caveat;
        if (simulation.Manifest.FromMode)
            yield return "The simulation started from the mode, so its envelope leaves out the parameters' uncertainty.";
        if (simulation.Manifest.Replicates * (1 - rule.Probability) < 2)
            yield return Invariant(
                $"With {simulation.Manifest.Replicates} replicates of each model, the ends of the envelope are rough."
            );

        Dictionary<string, double[]> current = Series(data);
        foreach ((string series, double[] old) in Series(history))
        {
            double Now(int year) =>
                year >= data.FirstYear && current.TryGetValue(series, out double[]? values)
                    ? values[year - data.FirstYear]
                    : double.NaN;
            int[] revised =
            [
                .. Enumerable
                    .Range(history.FirstYear, history.Years)
                    .Where(year =>
                        old[year - history.FirstYear] is var value
                        && (
                            double.IsNaN(value) != double.IsNaN(Now(year))
                            || Math.Abs(Now(year) - value) > 1e-9 * value
                        )
                    ),
            ];
            if (revised.Length > 0)
            {
                yield return Invariant(
                    $"Since the run, {series} has changed in {revised.Length} of its earlier years "
                ) + $"({Statistic.Span(revised[0], revised[^1])}). The envelope rests on the old values.";
            }
        }
    }

    // Settings hold lists, which a record compares by reference. Of a program, only the command is known.
    private static string Describe(SimulationConfig config, string procedure) =>
        string.Concat(
            config
                .Procedures.Where(each => each.Name.Equals(procedure, StringComparison.OrdinalIgnoreCase))
                .SelectMany(each => (object[])[each.Assessment, .. each.Rules, .. each.Limits])
                .Concat(config.Program(procedure)?.Command ?? [])
                .Select(part => part.GetType().Name + JsonFile.Text(part))
        );
}
