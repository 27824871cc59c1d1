using Sablefish.Bayes.Sampling;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The generative variant of the BC model, whose data come from <see cref="BcSimulator"/> wherever that knows all its parts.</summary>
internal sealed class BcGenerativeModel : IGenerativeModel
{
    private readonly BcLayout layout;
    private readonly string? unknown;

    /// <param name="fitted">The model of the real data.</param>
    /// <param name="years">How many of its last years make the whole history.</param>
    public BcGenerativeModel(BcModel fitted, int years)
    {
        BcModel shortened = Since(fitted, fitted.FirstOfLast(years));
        layout = shortened.Layout;
        Variant = new(fitted, shortened);
        unknown = BcSimulator.UnknownParts(fitted.Layout.Settings).FirstOrDefault();
    }

    /// <summary>Its own simulator is that of the parts.</summary>
    public GenerativeVariant Variant { get; }

    public IReadOnlyList<string> Differences =>
        [
            .. Variant.Differences,
            "Every year but the first and the last has a recruitment deviation, and B0 has no floor.",
            unknown is null
                ? "The data are simulated by a second copy of the equations, written apart from the model's."
                : $"The second copy of the equations does not know {unknown}. So the data are simulated by the model's own parts, "
                    + "and a slip in their equations cannot show.",
        ];

    public Trial Simulate(RandomStream random)
    {
        if (unknown is not null)
            return Variant.Simulate(random);

        // The prior has no mass where the initial F loses the stock, so all the parameters are then drawn again.
        BcSimulator simulator;
        do simulator = new(layout, Variant.Pattern.Parameters, random);
        while (!simulator.Persists);
        AgeStructuredModel model = Variant.Observing(simulator.Observe);
        return new(model, [.. model.ParameterNames.Select(name => simulator.Truth[name])]);
    }

    private static BcModel Since(BcModel fitted, int first)
    {
        BcSettings real = fitted.Layout.Settings;

        // One value is too few for a random walk in catchability.
        IEnumerable<DroppedObservation> lone =
            from observed in fitted.Layout.Observed.Fleets
            let years = observed.Index.Years.Where(year => year >= first).ToArray()
            where observed.Fleet.Catchability == CatchabilityKind.RandomWalk && years.Length == 1
            select new DroppedObservation(DataSource.Index, observed.Fleet.Name, years[0]);
        BcSettings settings = real with
        {
            Fixed = new Dictionary<string, double>(),
            FurtherPriors = new Dictionary<string, Prior>(),
            Dropped = [.. real.Dropped, .. lone],
            FirstRecruitmentYear = first + 1,
            LastRecruitmentYear = fitted.LastYear - 1,
            B0Min = 0,
        };
        return new(settings, fitted.Data.Since(first));
    }
}
