using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Simulation.AgeStructured;
using Sablefish.Bayes.Simulation.Monitoring;
using static System.FormattableString;

namespace Sablefish.Bayes.Simulation.Refit;

/// <summary>Makes a model as its config would, were these its data and this its last year.</summary>
internal delegate AgeStructuredModel ModelThrough(int lastYear, ContinuedData data);

/// <summary>The model that a procedure fits again and again. It is safe to share among threads.</summary>
internal sealed class RefitModel
{
    private readonly ModelThrough through;
    private readonly FisheryData realData;
    private readonly Lazy<WarmSearch?> firstFit;

    public RefitModel(string name, LoopStock real, ModelThrough through, long seed)
    {
        Name = name;
        Real = real;
        Seed = seed;
        this.through = through;

        // Sizes that the real samples imply must not be inferred again from simulated ones.
        realData = real.Data with
        {
            Ages = SampleSizes.Fill(real.Data.Ages),
            Lengths = SampleSizes.Fill(real.Data.Lengths),
        };
        firstFit = new(() => SearchAfresh(real.Model));
    }

    public string Name { get; }

    /// <summary>With the real data alone.</summary>
    public LoopStock Real { get; }

    /// <summary>Of the search from several starts.</summary>
    public long Seed { get; }

    /// <summary>Of its data and settings.</summary>
    public required string Hash { get; init; }

    /// <inheritdoc cref="Future.ProxySpr"/>
    public double? ProxySpr { get; init; }

    /// <summary>A search that stands at the mode of the real data, which is found once. Null if there is none.</summary>
    public WarmSearch? FirstFit() => firstFit.Value?.Copy();

    /// <summary>From several starts, as <c>run</c> searches. Null if it finds no mode.</summary>
    public WarmSearch? SearchAfresh(AgeStructuredModel model)
    {
        try
        {
            Mode mode = ModeFinder.Find(model.Target(Name), Seed, CancellationToken.None);
            return mode.Converged ? new(model.ParameterNames, mode.Point, mode.CovarianceFactor!) : null;
        }
        catch (SamplingException)
        {
            return null;
        }
    }

    /// <summary>The model of the real data, followed by those of the simulated years up to one.</summary>
    public AgeStructuredModel Through(int lastYear, SimulatedRows rows)
    {
        FisheryData simulated = rows.Yearly;

        // A model that ends before its data do must not meet the real rows of the years that are now simulated.
        T[] Joined<T>(IEnumerable<T> real, IEnumerable<T> later, Func<T, (string Fleet, int Year)> key) =>
            [
                .. real.Where(row => key(row).Year <= Real.Model.LastYear || key(row).Year > lastYear)
                    .Concat(later)
                    .OrderBy(row => key(row).Fleet, StringComparer.Ordinal)
                    .ThenBy(row => key(row).Year),
            ];

        // The model may have an earlier plus group than the stock.
        int ages = Real
            .Model.Parts.Observations.OfType<Compositions>()
            .First(each => each.Source == "age")
            .Classes.Count;
        IEnumerable<CompositionSample> aged = simulated.Ages.Select(sample =>
            sample.IsJoint ? sample : sample.Within(ages)
        );
        FisheryData all = realData with
        {
            Catches = Joined(realData.Catches, simulated.Catches, row => (row.Fleet, row.Year)),
            Indices = Joined(realData.Indices, simulated.Indices, row => (row.Fleet, row.Year)),
            Ages = Joined(realData.Ages, aged, row => (row.Fleet, row.Year)),
            Lengths = Joined(realData.Lengths, simulated.Lengths, row => (row.Fleet, row.Year)),
        };

        try
        {
            return through(lastYear, new(Real.Model.LastYear, all, rows.Measured));
        }
        catch (InvalidModelException error)
        {
            throw new InvalidModelException(
                Invariant(
                    $"'{Name}' cannot be fitted to the data simulated up to {lastYear}: {error.Message}"
                )
            );
        }
    }

    /// <summary>Says why it cannot assess the stock of an operating model, or returns null if it can.</summary>
    public string? FaultWith(LoopStock truth)
    {
        ModelParts own = Real.Model.Parts;
        ModelParts other = truth.Model.Parts;
        if (own.Frame.LastYear != other.Frame.LastYear)
            return Invariant(
                $"the data of '{Name}' end in {own.Frame.LastYear}, and those of the stock that it is to assess in {other.Frame.LastYear}"
            );

        if (own.Observations.OfType<CountedCatch>().FirstOrDefault() is { } counted)
            return $"'{Name}' fits the catch of '{counted.Fleet}' in numbers, which cannot be simulated";

        if (own.Recruitment.Steepness is null && ProxySpr is null)
            return $"'{Name}' has no recruitment curve, and so no Bmsy. Give simulation.proxy_spr";

        return
            other
                .Fisheries.Select(fishery => fishery.Name)
                .Except(own.Fisheries.Select(fishery => fishery.Name))
                .FirstOrDefault()
                is { } unknown
            ? $"'{Name}' has no fishery '{unknown}', whose landings it would have to fit"
            : null;
    }

    /// <summary>Says, in a sentence, why it would not get the samples that an operating model's stock gives. Null if it would.</summary>
    public string? FaultWith(AgeStructuredOperatingModel truth) =>
        truth.Programme.Gap
        ?? truth
            .Programme.Samples.Select(series => FaultWith(series.Observed, series.Design))
            .FirstOrDefault(fault => fault is not null);

    private string? FaultWith(Compositions simulated, SampleDesign design)
    {
        ModelParts own = Real.Model.Parts;
        string what = $"the {simulated.Source} data of '{simulated.Fleet}'";
        foreach (
            Compositions fitted in own
                .Observations.OfType<Compositions>()
                .Where(each => each.Source == simulated.Source && each.Fleet == simulated.Fleet)
        )
        {
            if (design.Sexes[0] != Sex.Both && own.Frame.Cohorts.Sexes == 1)
                return $"{what} are sampled by sex, but '{Name}' has one sex.";

            bool agree =
                simulated.Source == "length" || design.IsJoint
                    ? fitted.Classes.SequenceEqual(simulated.Classes)
                    : fitted.Classes.Zip(simulated.Classes).All(pair => pair.First == pair.Second);
            if (!agree)
                return $"{what} are sampled in other classes than '{Name}' has.";
        }
        return null;
    }
}
