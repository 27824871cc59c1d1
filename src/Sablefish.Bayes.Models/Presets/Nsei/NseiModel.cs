using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The two-sex catch-at-age model of Sullivan et al. (2020) for Northern Southeast Inside Alaska, bound to its data.</summary>
internal sealed class NseiModel : IStockModel
{
    private readonly ObjectiveTapes<NseiObjective> tapes;
    private readonly NseiCoordinates coordinates;

    public NseiModel(NseiSettings settings, NseiData data)
    {
        Layout = new(settings, data);
        Quantities = NseiQuantities.Describe(Layout);
        tapes = new(Layout.Parameters, point => new(Layout, point));
        coordinates = new(Layout);
    }

    public NseiLayout Layout { get; }

    /// <summary>The recorded equations, from which a tape can be made for any of their arrays.</summary>
    public NseiObjective Objective => tapes.Objective;

    public int FirstYear => Layout.FirstYear;

    public int LastYear => Layout.LastYear;

    public IReadOnlyList<string> ParameterNames => Layout.Parameters.Names;

    public IReadOnlyList<Quantity> Quantities { get; }

    public string? WhyNoPosterior =>
        Layout.Settings.Preset == NseiPreset.Published && ParameterNames.Contains(NseiLayout.LogSigmaR)
            ? "the published preset has no proper posterior: it counts the recruitment penalty twice, so its density cannot be integrated "
                + "near sigma_R = 0. The paper's estimate is a local mode."
            : null;

    public SamplingTarget Target(string name) =>
        tapes.Target(name, Quantities, () => CreateQuantities().Derive) with
        {
            Coordinates = coordinates.Around,
            StandIn = () => WithSigmaHeld().Target(name),
            Rivals = coordinates.WithLargeYearClassesMoved,
        };

    /// <summary>For one thread.</summary>
    public NseiQuantities CreateQuantities() => new(Layout, Objective);

    public Func<double[], ObjectiveParts> CreateObjectiveParts() => tapes.CreateParts();

    public IStockDescription Describe() => new NseiDescription(Layout, Objective);

    public string? FaultOfMode(double[] mode)
    {
        int place = ParameterNames.ToList().IndexOf(NseiLayout.LogSigmaR);
        return place >= 0 && Math.Exp(mode[place]) < 1.1 * NseiObjective.LeastSigma
            ? "sigma_R collapsed towards 0 at the mode, which is no fit. Fix it, as with model.sigma_R = 1.2, or sample the base preset."
            : null;
    }

    // The mode of sigma lies far below its posterior, so it can collapse where the posterior is nowhere near 0.
    private NseiModel WithSigmaHeld()
    {
        NseiPriors priors = Layout.Settings.Priors;
        return new(
            Layout.Settings with
            {
                Priors = priors with { LogSigmaR = priors.LogSigmaR with { Sd = 0.03 } },
            },
            Layout.Data
        );
    }
}
