namespace Sablefish.Bayes.Models;

/// <summary>The details of a model of parts, read from the same recorded equations as its objective.</summary>
/// <param name="model">The model.</param>
/// <param name="equilibria">Those of its yield curve at a point, with the rates that they rest on.</param>
internal sealed class StockDetails(
    AgeStructuredModel model,
    Func<double[], (RateValues Rates, Equilibrium[] Curve)> equilibria
) : IStockDetails
{
    private readonly Dictionary<string, (Var Array, Replay Replay)> replays = [];

    private LostLandings Lost => field ??= new(model.Objective);

    private ModelParts Parts => model.Parts;

    private History History => model.Objective.History;

    private Cohorts Cohorts => Parts.Frame.Cohorts;

    private int[] Places => [.. Enumerable.Range(0, Parts.Frame.Years)];

    private double[] Ages => [.. Enumerable.Range(Cohorts.FirstAge, Cohorts.Ages).Select(age => (double)age)];

    /// <summary>The fishery that lands most, of those that release fish.</summary>
    private Fleet? Releasing =>
        Parts.Fisheries.Where(fleet => fleet.Retention is not null).MaxBy(fleet => fleet.Landings!.Sum());

    public IReadOnlyList<AgeCurve> Biology(double[] point)
    {
        YearRates rates = model.Objective.LastRates;
        double kg = 1000 * Parts.Units.Tonnes / Parts.Units.Fish;
        double[][] rows = Read("biology", point, () =>
            Stack(kg * rates.StockWeight, kg * rates.Fecundity, rates.M)
        );
        double[]? kept = Releasing is { } fishery
            ? Read("kept", point, () => ByYear(fishery.Retention!))[^1]
            : null;
        (string Quantity, double[]? ByCell)[] all =
        [
            ("Mean length (cm)", Parts.Biology.Lengths?.Mean),
            ("Weight (kg)", rows[0]),
            ("Share mature", Parts.Biology.Maturity),
            ("Spawning biomass for each fish (kg)", rows[1]),
            ("Natural mortality (per year)", rows[2]),
            ("Share kept if caught", kept),
        ];
        return
        [
            .. from each in all
            where each.ByCell is not null
            from sex in Enumerable.Range(0, Cohorts.Sexes)
            select new AgeCurve(each.Quantity, NameOf(sex), Ages, OfSex(each.ByCell!, sex)),
        ];
    }

    public IReadOnlyList<AgeTable> Numbers(double[] point) =>
        [.. BySex(null, Read("numbers", point, () => Parts.Units.Fish / 1e6 * History.Numbers))];

    public IReadOnlyList<AgeTable> ChangingSelectivity(double[] point) =>
        [
            .. Parts
                .Fleets.SelectMany(fleet =>
                    BySex(
                        fleet.Name,
                        Read($"selectivity {fleet.Name}", point, () => ByYear(fleet.Selectivity))
                    )
                )
                .Where(table => table.Values.Any(year => !year.SequenceEqual(table.Values[0]))),
        ];

    public double[]? ApicalF(double[] point) =>
        Parts.Removal is Baranov
            ?
            [
                .. Read("F", point, () => History.Z - ByYear(Parts.Biology.Mortality))
                    .Select(year => Math.Max(year.Max(), 0)),
            ]
            : null;

    public LegalBiomass? Biomass(double[] point)
    {
        if (Releasing is not { } fishery)
            return null;
        Var Split()
        {
            Var tonnes = Parts.Units.Tonnes * History.Numbers.TakeRows(Places) * ByYear(Parts.Biology.Weight);
            Var kept = ByYear(fishery.Retention!);
            return Stack(RowSums(tonnes * kept)[..], RowSums(tonnes * (1 - kept))[..]);
        }
        double[][] rows = Read("biomass", point, Split);
        return new(fishery.Name, rows[0], rows[1]);
    }

    public LegalYield? Yield(double[] point)
    {
        (RateValues values, Equilibrium[] all) = equilibria(point);
        Equilibrium[] curve = [.. all.Where(at => at.SpawningBiomass > 0)];
        if (Releasing is null || curve.Length < 2)
            return null;

        // One recruit's landings and releases at each F, times the recruits that the equilibrium has.
        YearRates rates = model.Objective.LastRates.AsInputs();
        Var f = Matrices.Of(curve.Length, Parts.Fisheries.Count, (row, fishery) => curve[row].F[fishery]);
        FishedYear year = History.Equations.Fish(
            rates,
            Cohorts.PerRecruit(Parts.Removal.Mortality(rates, f)),
            f
        );
        double[] scale =
        [
            .. curve.Select(at => Parts.Units.Tonnes * at.SpawningBiomass / at.SpawningPerRecruit),
        ];
        Var landed = RowSums(year.Landings)[..] * scale;
        Var released = RowSums(year.Releases)[..] * scale;

        TapePlayer player = Tape.ForValues([.. rates.Named.Select(each => each.Array)], [landed, released])
            .CreatePlayer();
        values.CopyTo(player, rates.Named);
        player.Forward();
        return new([.. curve.Select(at => at.HarvestRate)], player.Read(landed), player.Read(released));
    }

    public double[]? LostLandings(double[] point) =>
        Parts.Fisheries.Any(fleet => fleet is { Retention: not null, ReleaseMortality: > 0 })
            ? [.. Lost.At(point).Select(lost => Parts.Units.Tonnes * lost)]
            : null;

    public IReadOnlyList<CorrectedAges> AgeReading(double[] point) =>
        [
            .. Parts
                .Observations.OfType<Compositions>()
                .Where(data => data is { Source: "age", Years.Count: > 0 })
                .Select(data => AgeCorrection.Of(data, model.Objective, point))
                .OfType<CorrectedAges>(),
        ];

    /// <summary>A row for each year, and a column for each age and sex.</summary>
    private Var ByYear(Schedule schedule) =>
        schedule.In(model.Objective.Recording).In(Places)
        * Matrices.Of(Places.Length, Cohorts.Cells, (_, _) => 1);

    /// <summary>The rows of an array, which is recorded when its name is first asked for.</summary>
    private double[][] Read(string name, double[] point, Func<Var> record)
    {
        if (!replays.TryGetValue(name, out (Var Array, Replay Replay) known))
        {
            Var array = record();
            replays[name] = known = (array, new(model.Objective, [array]));
        }
        return [.. known.Replay.At(point).Rows(known.Array).Select(row => row.ToArray())];
    }

    private IEnumerable<AgeTable> BySex(string? fleet, double[][] byYear) =>
        Enumerable
            .Range(0, Cohorts.Sexes)
            .Select(sex => new AgeTable(
                $"{fleet} {NameOf(sex)}".Trim(),
                Ages,
                [.. byYear.Select(year => OfSex(year, sex))]
            ));

    private string NameOf(int sex) =>
        Cohorts.Sexes == 1 ? ""
        : sex == 0 ? "male"
        : "female";

    private double[] OfSex(double[] byCell, int sex) =>
        byCell[(sex * Cohorts.Ages)..((sex + 1) * Cohorts.Ages)];
}
