using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The BC model with other settings, and no other code, so that data can be simulated from it.</summary>
internal sealed class BcGenerativeModel : IGenerativeModel
{
    private const double ScaleSd = 0.3,
        RateSd = 0.2,
        SelectivitySd = 0.1;
    private const double ObservationSd = 0.2,
        CompositionSd = 0.5,
        MostSigmaF = 0.15,
        FirstF = 0.05;
    private const int MostFish = 2000,
        MostAttempts = 1000;

    private readonly FisheryData pattern;

    /// <param name="fitted">The model of the real data.</param>
    /// <param name="years">How many of its last years make the whole history.</param>
    public BcGenerativeModel(BcModel fitted, int years)
    {
        (BcSettings real, FisheryData data) = (fitted.Layout.Settings, fitted.Data);
        int last = fitted.LastYear,
            first = Math.Max(fitted.FirstYear, last - years + 1);
        static CompositionSample Whole(CompositionSample sample) =>
            sample.SampleSize is double size
                ? sample with
                {
                    SampleSize = Math.Clamp(Math.Round(size), 1, MostFish),
                }
                : sample;
        pattern = data with
        {
            Catches = [.. data.Catches.Where(record => record.Year >= first)],
            Ages = [.. SampleSizes.Fill(data.Ages).Select(sample => Whole(sample.Within(real.Ages)))],
            Lengths = [.. SampleSizes.Fill(data.Lengths).Select(Whole)],
        };

        static Prior Narrow(Prior prior, double centre, double sd) =>
            prior is FixedValue
                ? prior
                : new LogNormalPrior(
                    centre,
                    prior is NormalPrior normal ? Math.Min(sd, normal.Sd / centre) : sd
                );
        static SelectivityChoice Curves(FleetSettings fleet) =>
            fleet.Selectivity.WithPriors(
                (slot, prior) =>
                    prior is FixedValue ? prior
                    : slot.Range.Lower >= 0 && double.IsInfinity(slot.Range.Upper)
                        ? Narrow(
                            prior,
                            Math.Max(BcLayout.Typical(prior, fleet), 1.5 * slot.Range.Lower),
                            SelectivitySd
                        )
                    : throw new InvalidModelException(
                        $"The simulator draws only positive parameters, and {slot.Key} of fleet '{fleet.Name}' is not one."
                    )
            );
        static CompositionChoice Samples(CompositionChoice choice) =>
            choice with
            {
                Priors = [.. choice.Priors.Select(prior => Option(prior)!)],
            };
        static Prior? Option(Prior? prior) =>
            prior?.Centre is double centre ? Narrow(prior, centre, ScaleSd) : prior;
        BcSettings settings = real with
        {
            Generative = new(
                ObservationSd,
                CompositionSd,
                LogQ: new(0, ScaleSd),
                FirstLogF: new(Math.Log(FirstF), ScaleSd)
            ),
            Fixed = new Dictionary<string, double>(),
            FurtherPriors = new Dictionary<string, Prior>(),
            FirstRecruitmentYear = first + 1,
            LastRecruitmentYear = last - 1,
            SigmaF = Math.Min(real.SigmaF ?? MostSigmaF, MostSigmaF),
            BinThreshold = 0,
            B0Min = 0,
            Steepness = real.Steepness is FixedValue or BetaPrior ? real.Steepness : new BetaPrior(10, 5),
            B0 = Narrow(real.B0, real.B0.Centre ?? fitted.Layout.TypicalB0, ScaleSd),
            Fleets =
            [
                .. real.Fleets.Select(fleet =>
                    fleet with
                    {
                        Selectivity = Curves(fleet),
                        InitialF = Option(fleet.InitialF),
                        ExtraSd = Option(fleet.ExtraSd),
                        AgeLikelihood = Samples(fleet.AgeLikelihood),
                        LengthLikelihood = Samples(fleet.LengthLikelihood),
                        ReleaseSd = fleet.ReleaseSd ?? ObservationSd,
                        IndexWeight = 1,
                        AgeWeight = 1,
                        LengthWeight = 1,
                    }
                ),
            ],
        };

        // Where male mortality is tied to female, a prior on it would be a second prior on the same parameter.
        BcLayout probe = new BcModel(settings, pattern).Layout;
        Prior Mortality(SexSettings sex) =>
            !probe.IsTied(sex) ? Narrow(sex.M, probe.TypicalMortality(sex), RateSd) : new JeffreysPrior(0);
        Layout = new BcModel(
            settings with
            {
                Sexes = [.. real.Sexes.Select(sex => sex with { M = Mortality(sex) })],
            },
            pattern
        ).Layout;
    }

    public BcLayout Layout { get; }

    public IReadOnlyList<string> Differences =>
        [
            (
                Layout.Options.Any(option => option.Term == BcLayout.InitialF)
                    ? "The stock is at its initial F"
                    : "The stock is unfished"
            )
                + Invariant(
                    $" in {Layout.Observed.FirstYear}, and has the real pattern of observations from then to {Layout.Observed.LastYear}."
                ),
            Invariant(
                $"Priors are log-normal, with log sds of at most {ScaleSd} for B0, {RateSd} for M and {SelectivitySd} for selectivity. "
            ) + "Steepness has a beta prior.",
            Invariant(
                $"A fishery's first ln F is normal about ln {FirstF}, and an index's first ln q about 0, each with sd {ScaleSd}. "
            ) + Invariant($"Yearly steps in ln F have sd {Layout.Settings.SigmaF}."),
            Invariant(
                $"Nothing is concentrated out: a constant q is 1, and the sds are {ObservationSd} for indices "
            ) + Invariant($"and estimated releases and {CompositionSd} for compositions."),
            "Every age or length class is a bin of its own, every data weight is 1, "
                + "and every year but the first and the last has a recruitment deviation.",
            .. Layout.Options.Length > 0 || Layout.Settings.Fleets.Any(fleet => fleet.IndexCv)
                ? [OfOptions]
                : (string[])[],
        ];

    private static string OfOptions =>
        Invariant(
            $"Stated CVs and sample sizes, of at most {MostFish} fish, replace those sds where a fleet uses them. "
        )
        + Invariant(
            $"An initial F, extra sd or theta has a log-normal prior with a log sd of at most {ScaleSd}."
        );

    public Trial Simulate(RandomStream random)
    {
        // The prior has no mass where the initial F loses the stock, so all the parameters are then drawn again.
        BcSimulator simulator = Enumerable
            .Range(0, MostAttempts)
            .Select(_ => new BcSimulator(Layout, random))
            .FirstOrDefault(each => each.Persists)
            ?? throw new InvalidModelException(
                "The initial F loses nearly every stock that the priors allow. Lower it."
            );
        BcModel model = new(Layout.Settings, simulator.Observe(pattern));
        return new(model, [.. model.ParameterNames.Select(name => simulator.Truth[name])]);
    }
}
