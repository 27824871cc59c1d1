using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Review;

internal enum StudyKind
{
    Retro,
    Sensitivity,
    Profile,
    Jitter,
}

/// <summary>
/// Fits that are set beside one another and not combined. <c>run.json</c> keeps this, so that any process can make the same models
/// from the folder's config.
/// </summary>
/// <param name="Kind">What the fits are.</param>
/// <param name="Models">The one model studied; or every model of a sensitivity study, with the reference first.</param>
/// <param name="Values">The peels' last years, the values at which the parameter is held, or the sd of each jittered start.</param>
/// <param name="Parameter">The one that is profiled.</param>
internal sealed record Study(
    StudyKind Kind,
    IReadOnlyList<string> Models,
    IReadOnlyList<double> Values,
    string? Parameter = null
)
{
    /// <summary>The study's name in commands, files and folders.</summary>
    public static string Word(StudyKind kind) => kind.ToString().ToLowerInvariant();

    public static string Describe(Study? study) =>
        study?.Kind switch
        {
            null => "a run",
            StudyKind.Retro => "a retrospective",
            StudyKind.Profile => "a likelihood profile",
            StudyKind.Jitter => "a study of jittered starts",
            _ => "a sensitivity study",
        };

    /// <summary>The models to fit, none of which has a weight.</summary>
    public IReadOnlyList<ConfiguredModel> Bind(Assessment assessment)
    {
        ConfiguredModel first = assessment.Model(Models[0]);
        IEnumerable<ConfiguredModel> models = Kind switch
        {
            StudyKind.Retro => Values.Select(year => Peel(assessment, first, (int)year)),
            StudyKind.Profile => Hold(assessment, first),
            StudyKind.Jitter => Values
                .Select((sd, i) => Jitter(first, i + 1, sd, assessment.Sampler.Seed))
                .Prepend(first with { Definition = first.Definition with { ModeOnly = true } }),
            _ => Models.Select(assessment.Model),
        };
        return [.. models.Select(model => model with { Weight = 0 })];
    }

    /// <summary>The keys of <c>[model]</c> that the rules of <c>[retro]</c> give a peel, and those that end its data.</summary>
    public static (ConfigTable Ruled, ConfigTable Ending) PeelKeys(
        Assessment assessment,
        ConfiguredModel model,
        int year
    )
    {
        Cut cut = new(assessment.Retro, year, new(Invariant($"peel {year}")));
        return (cut.Ruled, cut.Ending(model.Definition));
    }

    private static ConfiguredModel Peel(Assessment assessment, ConfiguredModel model, int year)
    {
        string name = Invariant($"peel {year}");
        (ConfigTable ruled, ConfigTable ending) = PeelKeys(assessment, model, year);
        ConfigTable overrides = ruled.Merge(ending);

        // A parameter of a year that the peel lacks is no longer there to fix, or to give a prior. A first try shows which it has.
        IReadOnlySet<string> yearly = ReviewRules.Of(model).Elements;
        ConfiguredModel Derive(IReadOnlyList<string> columns, IReadOnlySet<string> elements) =>
            assessment.Derive(
                model
                    .Keeping("fixed", columns.Contains)
                    .Keeping("priors", key => !yearly.Contains(key) || elements.Contains(key)),
                name,
                overrides
            );
        bool hasYearlyPriors =
            model.Definition.Table.Entries.GetValueOrDefault("priors") is ConfigTable priors
            && priors.Entries.Keys.Any(yearly.Contains);
        ConfiguredModel peel = Derive([], new HashSet<string>());
        if (hasYearlyPriors || model.Definition.Table.Entries.ContainsKey("fixed"))
            peel = Derive(peel.Model.ParameterNames, ReviewRules.Of(peel).Elements);
        return peel with
        {
            Model = new ExtendedModel(peel.Model, [.. ReviewRules.Of(peel).StatusIn(year, "T")]),
        };
    }

    /// <summary>One climb from the usual start, with normal noise on every unconstrained parameter.</summary>
    private static ConfiguredModel Jitter(ConfiguredModel model, int number, double sd, long seed)
    {
        double[] noise = new double[model.Model.ParameterNames.Count];
        new RandomStream(seed, model.Name, "jitter", number).FillNormal(noise);
        double[] Move(double[] start) => [.. start.Zip(noise, (value, normal) => value + sd * normal)];
        return model with
        {
            Definition = model.Definition with
            {
                Name = Invariant($"{model.Name} start {number}"),
                From = model.Name,
                ModeOnly = true,
            },
            Hash = Names.Hash(Invariant($"{model.Hash} jitter {sd}")),
            Model = new ExtendedModel(model.Model, [])
            {
                Search = target =>
                    target with
                    {
                        Start = Move(target.Start),
                        SaferStarts = target.SaferStarts.Select(Move),
                        SingleClimb = true,
                    },
            },
        };
    }

    private IEnumerable<ConfiguredModel> Hold(Assessment assessment, ConfiguredModel model)
    {
        ProfiledParameter held = ProfiledParameter.Find(assessment, model, Parameter!)!;
        return Values
            .Select(value =>
                assessment.Derive(held.Model, $"{Parameter} {TomlWriting.Number(value)}", held.KeysAt(value)!)
            )
            .Select(point => point with { Definition = point.Definition with { ModeOnly = true } });
    }
}
