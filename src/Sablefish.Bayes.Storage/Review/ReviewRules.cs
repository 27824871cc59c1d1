using Sablefish.Bayes.Models;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>The parameter that sets the strength of the year class that recruits in a year.</summary>
internal sealed record YearClass(string Parameter, int Year, int BirthYear);

/// <summary>A peel's forecast of an index value that it did not see, and the naive one, which is the last value that it did see.</summary>
internal sealed record IndexForecast(
    string Fleet,
    int LastYear,
    int Year,
    double Observed,
    double Predicted,
    double Naive
);

/// <summary>
/// What retrospectives, sensitivities and comparisons need to know of one model. These defaults serve any family that names its
/// series <c>spawning_biomass_2016</c> . A family refines them in a subclass.
/// </summary>
internal class ReviewRules(IStockModel model)
{
    public const string Biomass = StatusInYear.Biomass,
        Recruitment = "recruitment",
        HarvestRate = StatusInYear.HarvestRate;

    public static ReviewRules Of(ConfiguredModel model) => model.Bound.Review();

    /// <summary>In order of year.</summary>
    public virtual IReadOnlyList<YearClass> YearClasses => [];

    /// <summary>The names by which a config may give a prior to one year or age of a vector, such as <c>rec_dev_2016</c>.</summary>
    public virtual IReadOnlySet<string> Elements => new HashSet<string>();

    /// <summary>The range outside which Mohn's rho of spawning biomass is flagged, if the family has one.</summary>
    public virtual (double Low, double High)? UsualRho => null;

    /// <summary>The median over some points of this peel's forecasts of the full model's later indices. A family may have none.</summary>
    public virtual IEnumerable<IndexForecast> Hindcast(
        ReviewRules full,
        Func<IReadOnlyList<double[]>> points,
        int years
    ) => [];

    /// <summary>Spawning biomass and harvest rate in one year, and their status, with the year written as <paramref name="label"/>.</summary>
    public virtual IEnumerable<Formula> StatusIn(int year, string label) =>
        StatusInYear.Of(model, year, label);

    /// <summary>The estimated parameters by the names that users may give: those of their natural scales, and their own.</summary>
    public Dictionary<string, ParameterScale> Scales() =>
        (model.Describe()?.Parameters ?? [])
            .Where(info => info.Columns.Count == 1)
            .Select(info => (info.Name, new ParameterScale(info.Columns[0], info.Natural)))
            .Concat(model.ParameterNames.Select(name => (Name: name, new ParameterScale(name, null))))
            .DistinctBy(each => each.Name)
            .ToDictionary();

    /// <summary>Whether a term of the prior is the density of yearly deviations given their sd, which is part of the model's dynamics.</summary>
    public virtual bool IsProcess(string prior) => prior is "recruitment" or "F" or "q";

    /// <summary>Whether each observation of a source has a parameter of its own to match it, so that leaving one out tests nothing.</summary>
    public virtual bool IsMatched(string source) => source is "catch";
}
