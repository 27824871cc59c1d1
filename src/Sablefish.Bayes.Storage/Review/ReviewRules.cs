using System.Globalization;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.Review;

/// <summary>A quantity that is a function of some of a model's own.</summary>
internal sealed record Formula(Quantity Quantity, string[] Inputs, Func<double[], double> Compute);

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
/// series <c>spawning_biomass_2016</c> and its deviations <c>rec_dev_2016</c>. A family refines them in a subclass.
/// </summary>
internal class ReviewRules(ConfiguredModel model)
{
    public const string Biomass = "spawning_biomass",
        Recruitment = "recruitment",
        HarvestRate = "harvest_rate";

    public static ReviewRules Of(ConfiguredModel model) =>
        model.Model switch
        {
            ExtendedModel extended => Of(model with { Model = extended.Inner }),
            BcModel bc => new BcReview(model, bc),
            Models.Nsei.NseiModel nsei => new Nsei.NseiReview(model, nsei),
            Models.Spatial.SpatialModel spatial => new Spatial.SpatialReview(model, spatial.Layout),
            _ => new ReviewRules(model),
        };

    /// <summary>In order of year.</summary>
    public virtual IReadOnlyList<YearClass> YearClasses =>
        [
            .. model
                .Model.ParameterNames.Select(name => (Name: name, Parts: Split(name)))
                .Where(each => each.Parts?.Stem == "rec_dev")
                .Select(each => new YearClass(
                    each.Name,
                    each.Parts!.Value.Year,
                    each.Parts.Value.Year - RecruitmentAge
                )),
        ];

    /// <summary>The range outside which Mohn's rho of spawning biomass is flagged, if the family has one.</summary>
    public virtual (double Low, double High)? UsualRho => null;

    protected virtual int RecruitmentAge => 1;

    /// <summary>The parts of a name such as <c>recruitment_2016</c>.</summary>
    public static (string Stem, int Year)? Split(string name) =>
        name.LastIndexOf('_') is > 0 and int at
        && name.Length - at == 5
        && int.TryParse(name.AsSpan(at + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int year)
            ? (name[..at], year)
            : null;

    /// <summary>The keys of <c>[model]</c>, as TOML, that end the data in a year.</summary>
    /// <param name="year">The peel's last year.</param>
    /// <param name="recruitmentLag">How many of its last years have no recruitment deviation. Null keeps the model's own number.</param>
    public virtual string Peel(int year, int? recruitmentLag) => Invariant($"last_year = {year}");

    /// <summary>The median over some points of this peel's forecasts of the full model's later indices. A family may have none.</summary>
    public virtual IEnumerable<IndexForecast> Hindcast(
        ReviewRules full,
        Func<IReadOnlyList<double[]>> points,
        int years
    ) => [];

    /// <summary>Spawning biomass and harvest rate in one year, and their status, with the year written as <paramref name="label"/>.</summary>
    public virtual IEnumerable<Formula> StatusIn(int year, string label)
    {
        string b = Invariant($"{Biomass}_{year}"),
            u = Invariant($"{HarvestRate}_{year}");
        Dictionary<string, string> units = model.Model.Quantities.ToDictionary(
            quantity => quantity.Name,
            quantity => quantity.Unit
        );
        Formula Copy(string name, string of) =>
            new(new(name, QuantityKind.Status, units.GetValueOrDefault(of, "")), [of], x => x[0]);
        static Formula Ratio(string name, params string[] of) =>
            new(new(name, QuantityKind.Status, "ratio"), of, x => x[0] / x[1]);
        static Formula Exceeds(string condition, double multiple, params string[] of) =>
            new(new($"P({condition})", QuantityKind.Probability, "probability"), of, x =>
                QuantityWriter.WhetherPositive(x[0] - multiple * x[1])
            );

        Formula[] all =
        [
            Copy($"B{label}", b),
            Copy($"U{label}", u),
            Ratio($"B{label}/B0", b, "B0"),
            Ratio($"B{label}/Bmsy", b, "Bmsy"),
            Ratio($"U{label}/Umsy", u, "Umsy"),
            Exceeds($"B{label}>LRP", BcParts.LimitReference, b, "Bmsy"),
            Exceeds($"B{label}>Bmsy", 1, b, "Bmsy"),
            Exceeds($"U{label}<Umsy", 1, "Umsy", u),
        ];
        return all.Where(formula => formula.Inputs.All(units.ContainsKey));
    }

    /// <summary>The estimated parameters by the names that users may give: those of their natural scales, and their own.</summary>
    public Dictionary<string, ParameterScale> Scales() =>
        (model.Model.Describe()?.Parameters ?? [])
            .Where(info => info.Columns.Count == 1)
            .Select(info => (info.Name, new ParameterScale(info.Columns[0], info.Natural)))
            .Concat(model.Model.ParameterNames.Select(name => (Name: name, new ParameterScale(name, null))))
            .DistinctBy(each => each.Name)
            .ToDictionary();

    /// <summary>Whether a term of the prior is the density of yearly deviations given their sd, which is part of the model's dynamics.</summary>
    public virtual bool IsProcess(string prior) => prior is "recruitment" or "F" or "q";

    /// <summary>Whether each observation of a source has a parameter of its own to match it, so that leaving one out tests nothing.</summary>
    public virtual bool IsMatched(string source) => source is "catch";
}
