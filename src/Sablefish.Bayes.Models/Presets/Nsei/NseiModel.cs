using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>The model of Sullivan et al. (2020) for Northern Southeast Inside Alaska, as a preset of the age-structured model.</summary>
internal sealed class NseiModel(NseiLayout layout, ModelParts parts) : AgeStructuredModel(parts)
{
    public NseiModel(NseiLayout layout)
        : this(layout, new NseiParts(layout).Choose()) { }

    public NseiModel(NseiSettings settings, NseiData data)
        : this(new NseiLayout(settings, data)) { }

    public NseiLayout Layout => layout;

    public override string? WhyNoPosterior =>
        layout.Settings.Preset == NseiPreset.Published && EstimatesSigma
            ? "the published preset has no proper posterior: it counts the recruitment penalty twice, so its density cannot be integrated "
                + "near sigma_R = 0. The paper's estimate is a local mode."
            : null;

    protected override ChainOptions? Chains => null;

    private Parameter Sigma => Parameters[Parts.Recruitment.Deviations.Sd];

    private bool EstimatesSigma => Parameters.IsFree(Sigma.Column);

    public override SamplingTarget Target(string name)
    {
        double age50 =
            layout.Block(NseiFleets.Survey, Sex.Female, LastYear).Age50 + layout.Settings.Age50Shift;
        CentredYearClasses yearClasses = new(this, ageSelected: age50 + 1);
        return base.Target(name) with
        {
            Coordinates = yearClasses.Around,
            Rivals = yearClasses.WithLargeOnesMoved,
            StandIn = () => WithSigmaHeld().Target(name),
        };
    }

    public override AgeStructuredModel With(ModelParts parts) => new NseiModel(layout, parts);

    public override IGenerativeModel Generative(int years)
    {
        int first = FirstOfLast(Math.Max(years, NseiLayout.YearsOfMeanRecruitment + 1));
        NseiData data = layout.Data with
        {
            Observed = layout.Data.Observed.Since(first),
            Selectivity =
            [
                .. from block in layout.Data.Selectivity
                where block.LastYear >= first
                select block with
                {
                    FirstYear = Math.Max(block.FirstYear, first),
                },
            ],
        };
        NseiSettings settings = layout.Settings with
        {
            Fixed = new Dictionary<string, double>(),
            FurtherPriors = new Dictionary<string, Prior>(),
        };
        return new GenerativeVariant(this, new NseiModel(settings, data));
    }

    /// <summary>For one thread.</summary>
    public AbcRule CreateAbcRule() => new(Objective, layout.Settings);

    public override string? FaultOfMode(double[] mode) =>
        EstimatesSigma
        && Replay.Value(Objective, Objective.Recording.Value(Sigma), mode) < 1.1 * NseiParts.LeastSigma
            ? "sigma_R collapsed towards 0 at the mode, which is no fit. Fix it, as with model.sigma_R = 1.2, or sample the base preset."
            : base.FaultOfMode(mode);

    // The mode of sigma lies far below its posterior, so it can collapse where the posterior is nowhere near 0.
    private AgeStructuredModel WithSigmaHeld()
    {
        if (!EstimatesSigma)
            return this;
        Dictionary<string, Prior> priors = new(Parts.Choices.Priors)
        {
            [Sigma.Name] = new LogNormalPrior(Math.Exp(Sigma.StartOf(0)), 0.03),
        };
        return With(Parts with { Choices = Parts.Choices with { Priors = priors } });
    }
}
