namespace Sablefish.Bayes.Models.General;

/// <summary>The parts that a config of the <c>age_structured</c> family has chosen, before they meet the data.</summary>
internal sealed record GeneralSettings
{
    public required Cohorts Cohorts { get; init; }

    /// <summary>Null is the last year of the catch.</summary>
    public int? LastYear { get; init; }

    public required BiologySettings Biology { get; init; }

    public required RecruitmentSettings Recruitment { get; init; }

    public required IReadOnlyList<GeneralFleet> Fleets { get; init; }

    public required FishingSettings Fishing { get; init; }

    public ReferenceSettings Reference { get; init; } = new();

    public ParameterChoices Choices { get; init; } = new();

    public int LastAge => Cohorts.FirstAge + Cohorts.Ages - 1;

    public IEnumerable<VaryingParameter> Varying =>
        [
            .. Biology.Mortality,
            .. Biology.Growth.SelectMany(sex => sex),
            .. Biology.Maturity,
            .. Fleets.SelectMany(fleet => fleet.Varying),
        ];
}

/// <summary>A list that is empty leaves that schedule to a table of the data.</summary>
/// <param name="Mortality">One for both sexes, or one for each.</param>
/// <param name="Growth">For each sex, one for each of <see cref="WeightFromGrowth.Slots"/>.</param>
/// <param name="Maturity">The age at 50%, and the years from there to 95%.</param>
/// <param name="SpawningTime">The fraction of the year gone.</param>
/// <param name="SummaryAge">The youngest age in the biomass that harvest rates are shares of.</param>
internal sealed record BiologySettings(
    IReadOnlyList<VaryingParameter> Mortality,
    IReadOnlyList<IReadOnlyList<VaryingParameter>> Growth,
    IReadOnlyList<VaryingParameter> Maturity,
    double SpawningTime,
    int SummaryAge
);
