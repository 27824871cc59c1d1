using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Tests;

/// <summary>A random model with the general family's recruitment, first year and F, whose chains move as that family's do.</summary>
internal sealed class RandomDynamics(ModelParts parts) : AgeStructuredModel(parts)
{
    public const string Name = "random dynamics";

    public static RandomDynamics Draw(RandomStream random)
    {
        bool Toss() => random.Below(2) == 0;
        ModelParts parts = new RandomModel(random).Parts();
        Frame frame = parts.Frame;
        bool hasNumbers = Toss();
        int first = frame.FirstYear - (hasNumbers ? 0 : random.Below(5));
        int[] years = [.. Enumerable.Range(first, frame.LastYear + 2 - first)];
        YearlyProcess usual = parts.Recruitment.Deviations;
        YearlyProcess yearClasses = usual with
        {
            Deviations = usual.Deviations with { Indices = years },
            IsStandardised = false,
            IsStationary = true,
            Bounds = Toss() ? new(-1, 2) : null,
            SumToZero = random.Below(4) == 0 ? years[2..^2] : [],
            SdMultiples = Toss() ? [.. years.Select(year => 1 + year % 2 / 2.0)] : null,
            Covariate = Toss()
                ? new(
                    new("slope", "") { Prior = new NormalPrior(0.2, 1) },
                    years[..^1].ToDictionary(year => year, _ => random.Normal())
                )
                : null,
        };

        IReadOnlyList<Fleet> fisheries = parts.Fisheries;
        CatchUnits units = Toss()
            ? CatchUnits.ByWeight
            : new(
                [.. parts.Fleets.Select(fleet => fleet.Name)],
                [.. fisheries.Select(fleet => fleet.Name)],
                new Dictionary<string, double[]> { [fisheries[1].Name] = fisheries[1].Landings }
            );
        Pulse pope = random.Below(4) == 0 ? new(0.9, time: 0.5) : null;
        YearlyF[] rates =
        [
            .. fisheries.Select(fishery => Toss() ? Estimated(fishery, frame, Toss(), Toss()) : null),
        ];
        HybridRates hybrid = new(fisheries, parts.Units, maxF: 3, iterations: 4)
        {
            CatchUnits = units,
            Estimated = [.. Enumerable.Range(0, rates.Length).Where(g => rates[g] is not null)],
        };
        FishingRates fishing = pope is null
            ? new YearlyRates(rates, hybrid, maxF: 3)
            : new CatchOverBiomass(fisheries) { Pulse = pope, CatchUnits = units };

        int[] ages = [.. Enumerable.Range(frame.Cohorts.FirstAge + 1, frame.Cohorts.Ages - 1)];
        InitialState initial = hasNumbers
            ? new InitialNumbers(
                [.. ages.Select(age => 80 * Math.Exp(-0.3 * age))],
                new("initial_dev", "") { Indices = ages, Range = new(-5, 5) }
            )
            {
                Fishing = fishing as YearlyRates,
            }
            : new EarlyYearClasses(yearClasses)
            {
                F = parts.InitialState.F,
                KeepsR0 = Toss(),
                Catches = [new(Fishery: 1, Amount: 0.5, Sd: 0.3, Weight: 1, units)],
            };
        return new(
            parts with
            {
                Recruitment = parts.Recruitment with
                {
                    Deviations = yearClasses,
                    YearsInForecast = null,
                    IsScaledInLastYear = Toss(),
                },
                InitialState = initial,
                Removal = (Removal)pope ?? new Baranov(),
                Fishing = fishing,
            }
        );
    }

    public override SamplingTarget Target(string name) =>
        base.Target(name) with
        {
            Coordinates = mode => new DeviationCoordinates(Objective, mode).ForSampler(),
        };

    public override AgeStructuredModel With(ModelParts parts) => new RandomDynamics(parts);

    private static YearlyF Estimated(Fleet fishery, Frame frame, bool isFlatInF, bool walks) =>
        new(
            new($"F_{fishery.Name}", "")
            {
                Range = ParameterRange.Positive,
                PriorScale = isFlatInF ? PriorScale.Natural : PriorScale.Unconstrained,
                Indices = [.. frame.YearsThroughNext[..^1].Where((_, t) => fishery.Landings[t] > 0)],
                Start = [Math.Log(0.03)],
            },
            walks ? new(0.3) : null
        );
}
