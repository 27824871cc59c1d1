using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The two-sex, age-structured operating model of Johnson et al. (2025), bound to its data.</summary>
internal sealed class BcModel : IStockModel
{
    private readonly ObjectiveTapes<BcObjective> tapes;

    public BcModel(BcSettings settings, FisheryData data, BcCoordinates coordinates = BcCoordinates.Scaled)
    {
        Data = data;
        Layout = new(settings, new(settings, data), coordinates);
        Quantities = BcQuantities.Describe(Layout);
        tapes = new(Layout.Parameters, point => new(Layout, point));
    }

    public FisheryData Data { get; }

    public BcLayout Layout { get; }

    /// <summary>The recorded equations, from which a tape can be made for any of their arrays.</summary>
    public BcObjective Objective => tapes.Objective;

    public int FirstYear => Layout.Observed.FirstYear;

    public int LastYear => Layout.Observed.LastYear;

    public IReadOnlyList<string> ParameterNames => Layout.Parameters.Names;

    public IReadOnlyList<Quantity> Quantities { get; }

    public SamplingTarget Target(string name) =>
        tapes.Target(name, Quantities, () => new BcQuantities(Layout, Objective).Derive) with
        {
            // The start is undefined if its stock is too small for the catches, and is fished to nothing.
            SaferStarts = Enumerable
                .Range(1, 6)
                .Select(doublings =>
                    Layout
                        .Parameters.Start.Select(
                            (start, i) => start + doublings * Math.Log(2) * Safer(ParameterNames[i])
                        )
                        .ToArray()
                ),
            Coordinates = mode => BcSampling.Around(mode, Layout, Objective),
        };

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => tapes.CreateParts();

    public IStockDescription Describe() => new BcDescription(Layout, Objective);

    public IGenerativeModel Generative(int years) => new BcGenerativeModel(this, years);

    public string? FaultOfMode(double[] mode) => AtFloor(mode) ?? FittedExactly(mode);

    /// <summary>A logistic-normal's sd is estimated, so its likelihood has no bound where the model can match the samples.</summary>
    private string? FittedExactly(double[] mode)
    {
        // Even a census of 10,000 fish in ten classes scatters by more.
        const double LeastSd = 0.02;
        (string Source, string Fleet, Kernels.LogisticNormal Fit)[] series =
        [
            .. from fleet in Objective.Fleets
            from each in fleet
                .Ages.Select(fit => ("age", fit))
                .Concat(fleet.Lengths.Select(fit => ("length", fit)))
            where each.fit is Kernels.LogisticNormal
            select (each.Item1, fleet.Fleet.Name, (Kernels.LogisticNormal)each.fit),
        ];
        if (series.Length == 0)
            return null;

        TapePlayer player = Tape.ForValues([Objective.Point], [.. series.Select(each => each.Fit.Fit.Sd)])
            .CreatePlayer();
        player.Set(Objective.Point, mode);
        player.Forward();
        foreach (
            (string source, string fleet, Kernels.LogisticNormal fit) in series.Where(each =>
                player.Read(each.Fit.Fit.Sd)[0] < LeastSd
            )
        )
        {
            return $"the {source}s of '{fleet}' in {string.Join(", ", fit.Samples.Select(sample => sample.Year))} can be fitted exactly, "
                + $"so the logistic-normal cannot estimate their sd. Give that fleet {source}_likelihood = \"dirichlet_multinomial\".";
        }
        return null;
    }

    private string? AtFloor(double[] mode)
    {
        double floor = Layout.Settings.B0Min;
        return
            Layout.Settings.B0 is not Kernels.FixedValue && CreateStockReader().Read(mode).B0 < 1.01 * floor
            ? FormattableString.Invariant(
                $"B0 fell to its floor of {floor} kt. If the stock is that small, lower B0_min. "
            )
                + "If not, the data cannot hold B0 against its prior: weaken that prior, or add data on the stock's size."
            : null;
    }

    /// <summary>For one thread.</summary>
    public BcStockReader CreateStockReader() => new(Layout, Objective);

    /// <summary>The same model with ln F and ln q as its yearly parameters, and a function for one thread that maps a point to it.</summary>
    public (BcModel Model, Func<double[], double[]> Convert) InLevels()
    {
        BcObjective scaled = Objective;
        // A yearly parameter that is fixed in these coordinates has no one value in the others.
        Dictionary<string, double> stillFixed = Layout
            .Settings.Fixed.Where(held => !IsScaled(held.Key))
            .ToDictionary();
        BcModel levels = new(Layout.Settings with { Fixed = stillFixed }, Data, BcCoordinates.Levels);
        Var[] walks =
        [
            .. scaled.Fleets.Select(fit => fit.LogF).OfType<Var>(),
            .. scaled
                .Fleets.Where(fit => fit.Fleet.Catchability == Catchability.RandomWalk)
                .Select(fit => fit.LogQ)
                .OfType<Var>(),
        ];
        TapePlayer player = Tape.ForValues([scaled.Point], walks).CreatePlayer();
        int shared = ParameterNames.Count(name => !IsScaled(name));
        double[] Convert(double[] point)
        {
            player.Set(scaled.Point, point);
            player.Forward();
            return [.. point[..shared], .. walks.SelectMany(player.Read)];
        }

        return (levels, Convert);
    }

    private static int Safer(string parameter) =>
        parameter == BcLayout.LogB0 ? 1
        : parameter.StartsWith($"log_{OptionParameter.InitialF}_", StringComparison.Ordinal) ? -1
        : 0;

    private static bool IsScaled(string parameter) =>
        parameter.StartsWith("log_harvest_", StringComparison.Ordinal)
        || parameter.StartsWith("log_index_", StringComparison.Ordinal);
}
