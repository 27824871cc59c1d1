using Sablefish.Bayes.Models.Data;
using static System.FormattableString;
using static Sablefish.Bayes.Models.Nsei.NseiFleets;
using static Sablefish.Bayes.Models.Nsei.NseiParts;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>Says how each kind of NSEI data sees the stock, and how it scatters.</summary>
internal sealed class NseiObservations(NseiLayout layout)
{
    private readonly NseiSettings settings = layout.Settings;
    private readonly NseiPriors priors = layout.Settings.Priors;
    private readonly NseiBiology fish = layout.Data.Biology;
    private readonly CompositionOptions options = new() { LeastProportion = layout.Settings.SmallConstant };

    /// <summary>In the order of <see cref="NseiSettings.Components"/>.</summary>
    public Observed[] Choose() =>
        [Catch(), .. All.Select(Index), .. Sampled.Select(Ages), .. Sampled.SelectMany(Lengths)];

    private ObservedCatch Catch()
    {
        (Series series, StatedSds sds, double[] added) = Lognormal(layout.Landings());
        return new(Fishery, series, sds)
        {
            Scale = 1 / KgPerTonne,
            Unit = "t",
            Added = added,
            Weight = WeightOf("catch"),
        };
    }

    private AbundanceIndex Index(string fleet)
    {
        (Series series, StatedSds sds, double[] added) = Lognormal(layout.Index(fleet));
        SamplingDesign sampling =
            fleet == Survey
                ? SamplingOf(Survey)
                : new(fleet, settings.Timing.Fishery) { Counted = layout.Counted };
        return new(sampling, series, sds, new GivenCatchability(Catchability(fleet)))
        {
            InNumbers = fleet != Fishery,
            WeighsAsStock = true,
            Scale = fleet == NseiFleets.MarkRecapture ? 1e-6 : 1,
            Added = added,
            Weight = WeightOf($"index_{fleet}"),
        };
    }

    /// <summary>The fishery has one for each block of its selectivity.</summary>
    private InBlocks Catchability(string fleet)
    {
        Parameter From(int year) =>
            Logged(
                Invariant($"q_fishery_{year}"),
                "catchability of the fishery from that year",
                priors.LogQFishery,
                "q_fishery"
            );
        return fleet switch
        {
            Fishery => new([.. layout.BlockStarts(Fishery).Select(year => (year, From(year)))]),
            Survey => new(Logged("q_survey", "catchability of the survey", priors.LogQSurvey)),
            _ => new(
                Logged(
                    "q_mark_recapture",
                    "mark-recapture estimate over exploitable numbers",
                    priors.LogQMarkRecapture
                )
            ),
        };
    }

    private (Series Series, StatedSds Sds, double[] Added) Lognormal(IndexRecord[] rows) =>
        (
            new([.. rows.Select(row => row.Year)], [.. rows.Select(row => row.Value)]),
            new([.. rows.Select(row => row.Cv!.Value)]) { OmitsConstant = true },
            [.. rows.Select(_ => settings.SmallConstant)]
        );

    private SharesByKey Ages(string fleet)
    {
        var listed = layout.Data.Observed.AgeingError.ToDictionary(
            row => (row.TrueAge, row.ReadAge),
            row => row.Probability
        );
        double Chance(int cell, int read) =>
            listed.Count > 0 ? listed.GetValueOrDefault((fish.AgeOf(cell), fish.AgeOf(read)))
            : cell % fish.Ages == read ? 1
            : 0;
        Parameter theta = Logged(
            $"theta_{fleet}",
            "Dirichlet-multinomial precision for each fish aged",
            priors.LogTheta,
            "theta"
        );
        CompositionLikelihood likelihood =
            settings.AgeLikelihood.Kind == CountsAsRead.DirichletMultinomial
                ? CountsAsRead.DirichletMultinomial.Make(options, [theta])
                : settings.AgeLikelihood.Make("age", fleet, options);
        double[] ages = [.. Enumerable.Range(fish.FirstAge, fish.Ages).Select(age => (double)age)];
        return Samples("age", fleet, Sex.Both, ages, likelihood, Chance);
    }

    private IEnumerable<SharesByKey> Lengths(string fleet)
    {
        CompositionLikelihood likelihood = settings.LengthLikelihood.Make("length", fleet, options);
        double Chance(int cell, int bin) => layout.Data.LengthKey[cell, bin];
        return
        [
            Samples("length", fleet, Sex.Male, layout.Data.Lengths, likelihood, Chance),
            Samples("length", fleet, Sex.Female, layout.Data.Lengths, likelihood, Chance),
        ];
    }

    private SharesByKey Samples(
        string source,
        string fleet,
        Sex sex,
        IReadOnlyList<double> classes,
        CompositionLikelihood likelihood,
        Func<int, int, double> key
    )
    {
        string label = sex == Sex.Both ? fleet : $"{fleet}_{sex.ToString().ToLowerInvariant()}";
        IEnumerable<BinnedSample?> binned = layout
            .Samples(fleet, sex, classes.Count)
            .Select(sample => likelihood.Bin(sample, classes.Count));
        return new(
            source,
            SamplingOf(fleet),
            sex,
            [.. binned.OfType<BinnedSample>()],
            classes,
            likelihood,
            key
        )
        {
            Label = label,
            Weight = WeightOf($"{source}_{label}"),
        };
    }

    private SamplingDesign SamplingOf(string fleet) =>
        fleet == Survey
            ? new(Survey, settings.Timing.Survey)
            : new(Fishery, Timing: null) { LandedOnly = true };

    private double WeightOf(string component) => settings.Weights.GetValueOrDefault(component, 1);
}
