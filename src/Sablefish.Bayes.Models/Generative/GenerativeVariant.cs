using Sablefish.Bayes.Sampling;
using static System.FormattableString;

namespace Sablefish.Bayes.Models;

/// <summary>The generative variant of any model of parts: each part gives its proper form, and then simulates its own share.</summary>
internal sealed class GenerativeVariant : IGenerativeModel
{
    private const int MostDoublings = 6;

    /// <param name="real">The model of the real data.</param>
    /// <param name="shortened">The same over the years that are to be simulated. What it chooses by name is not used.</param>
    /// <param name="changes">How else that differs from the real one, in words.</param>
    /// <exception cref="InvalidModelException">With the reason, if no data can be simulated.</exception>
    public GenerativeVariant(
        AgeStructuredModel real,
        AgeStructuredModel shortened,
        params IEnumerable<string> changes
    )
    {
        if (real.WhyNoPosterior is string why)
            throw new InvalidModelException(why);

        List<string> differences =
        [
            Invariant(
                $"The history runs from {shortened.FirstYear} to {shortened.LastYear}, with the real pattern of observations. "
            ) + "The stock starts in the same kind of state as the real one.",
            "Each prior is log-normal, or normal where a parameter can be negative. "
                + Invariant(
                    $"One that was flat, of another kind or wider than an sd of {StandIns.PriorSd} on the parameter's unconstrained scale "
                )
                + "has that sd, about the start of the search for the mode. Yearly deviations keep their distribution.",
            .. changes,
        ];
        Dictionary<string, Prior> priors = ChosenForNumbers(real, shortened);
        if (priors.Count < real.Parts.Choices.Held.Count + real.Parts.Choices.Priors.Count)
            differences.Add(
                "A value or prior that the config gives to a yearly parameter, or to one that these years lack, is not used."
            );

        ModelParts parts = Proper(shortened.Parts, differences) with { Choices = new() { Priors = priors } };
        AgeStructuredModel proper = shortened.With(parts);
        (int doublings, Pattern) = Enumerable
            .Range(0, MostDoublings + 1)
            .Select(times => (times, Model: Narrowed(proper, times)))
            .FirstOrDefault(each => new PriorSampler(each.Model).IsOftenPossible());
        if (Pattern is null)
            throw new InvalidModelException(
                "nearly every stock that the priors allow is impossible: it cannot bear its initial F, or give its catches. "
                    + "Lower that F, or centre the prior of the stock's size higher."
            );
        if (doublings > 0)
            differences.Add(
                "Few stocks about that start could bear their fishing, so the priors are centred on a larger or less fished one."
            );
        Differences = [.. differences.Distinct()];
    }

    /// <summary>The variant, still bound to the real data.</summary>
    public AgeStructuredModel Pattern { get; }

    public IReadOnlyList<string> Differences { get; }

    public Trial Simulate(RandomStream random)
    {
        double[] truth = new PriorSampler(Pattern).Draw(random);
        RecordedModel objective = Pattern.Objective;
        TapePlayer player = new Replay(objective, objective.Fits.Values.SelectMany(fit => fit.Described)).At(
            truth
        );
        return new(Observing(data => objective.Fits[data].Simulate(player, random)), truth);
    }

    /// <summary>The variant bound to other data. The function gives the numbers of each of the pattern's observations, as they are listed.</summary>
    public AgeStructuredModel Observing(Func<Observed, IEnumerable<double>> values)
    {
        HashSet<Observed> known = [.. PriorSampler.KnownLandings(Pattern.Parts)];
        Observed[] observations =
        [
            .. Pattern.Parts.Observations.Select(data =>
                data.Years.Count == 0 || known.Contains(data) ? data : data.With([.. values(data)])
            ),
        ];
        return Pattern.With(Guided(Pattern.Parts with { Observations = observations }));
    }

    private static AgeStructuredModel Narrowed(AgeStructuredModel model, int doublings)
    {
        Dictionary<string, Prior> priors = new(model.Parts.Choices.Priors);
        foreach ((string name, Prior prior) in NarrowPriors.Of(model, doublings))
            priors[name] = prior;
        return model.With(model.Parts with { Choices = new() { Priors = priors } });
    }

    private static ModelParts Proper(ModelParts parts, List<string> differences)
    {
        if (parts.PriorTerms.Any(term => term.Weight != 1))
            differences.Add("Each term of the prior counts once.");
        if (parts.FurtherPriors is not null)
            differences.Add(
                "No prior is put on what the model derives, such as one year's depletion or a tied parameter."
            );
        if (parts.InitialState.Catches.Count > 0)
            differences.Add("No catch is fitted to the first year's equilibrium.");
        if (Enumerable.Range(0, parts.Fisheries.Count).Any(parts.Fishing.IsSolved))
            differences.Add(
                "The landings are the real ones, and are known. Only stocks that could have given them are drawn."
            );

        return parts with
        {
            InitialState = parts.InitialState with { Catches = [] },
            Fishing = parts.Fishing.Proper(differences),
            Observations = [.. parts.Observations.Select(data => data.Proper(differences))],
            PriorTerms = [.. parts.PriorTerms.Select(term => term with { Weight = 1 })],
            FurtherPriors = null,
        };
    }

    /// <summary>What the config says by name of single numbers. A held element would leave the rest of its process with another distribution.</summary>
    private static Dictionary<string, Prior> ChosenForNumbers(
        AgeStructuredModel real,
        AgeStructuredModel shortened
    )
    {
        ParameterChoices chosen = real.Parts.Choices;
        Dictionary<string, Prior> priors = [];
        foreach (Parameter parameter in shortened.Parameters.All.Where(each => each.Indices is null))
        {
            if (chosen.Held.TryGetValue(parameter.Column, out double held))
                priors[parameter.Name] = new FixedValue(parameter.Range.ToNatural(held));
            else if (chosen.Priors.TryGetValue(parameter.Name, out Prior? prior))
                priors[parameter.Name] = prior;
        }
        return priors;
    }

    /// <summary>
    /// Where F or q is scaled, the search starts from the data and the chains' coordinates follow the landings, so these must be the
    /// simulated ones. Neither changes the density.
    /// </summary>
    private static ModelParts Guided(ModelParts parts)
    {
        Dictionary<string, double> starts = [];
        void StartAt(Parameter vector, Series series, double scale)
        {
            foreach ((int year, double value) in series.Years.Zip(series.Values))
                starts[vector.ColumnOf(year)] = Math.Log(value / scale);
        }

        foreach (AbundanceIndex index in parts.Indices)
        {
            if (index.Catchability is WalkingCatchability { IsScaled: true } walk)
                StartAt(walk.ByYear, index.Series, 1);
        }

        Fleet[] fleets = [.. parts.Fleets];
        IEnumerable<HarvestSeries> harvests = parts.Fishing is EstimatedHarvest { IsScaled: true } scaled
            ? scaled.Fisheries
            : [];
        foreach ((Fleet fishery, HarvestSeries harvest) in parts.Fisheries.Zip(harvests))
        {
            double[] landings = [.. fishery.Landings!];
            foreach (
                ObservedCatch landed in parts
                    .Observations.OfType<ObservedCatch>()
                    .Where(each => each.Fleet == fishery.Name && !each.IsOfReleases)
            )
            {
                StartAt(harvest.ByYear, landed.Series, landed.Scale);
                foreach ((int year, double value) in landed.Years.Zip(landed.Series.Values))
                    landings[year - parts.Frame.FirstYear] = value / landed.Scale;
            }
            fleets[parts.PlaceOf(fishery.Name)] = fishery with { Landings = landings };
        }

        return parts with
        {
            Fleets = fleets,
            Choices = parts.Choices with { Starts = starts },
        };
    }
}
