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

    /// <summary>The youngest age of each class of the samples. Null makes each age a class.</summary>
    public IReadOnlyList<int>? AgeBins { get; init; }

    public PriorWeights PriorWeights { get; init; } = new(1, 1, 0);

    public double[] AgeClasses =>
        AgeBins is null ? Cohorts.Axis.Points : [.. AgeBins.Select(age => (double)age)];

    public int LastAge => Cohorts.FirstAge + Cohorts.Ages - 1;

    public IEnumerable<VaryingParameter> Varying =>
        [.. Biology.Varying, .. Fleets.SelectMany(fleet => fleet.Varying)];
}

/// <param name="OfParameters">Multiplies each parameter's own prior.</param>
/// <param name="OfDeviations">Multiplies that of their yearly deviations.</param>
/// <param name="Constant">Added to the objective.</param>
internal sealed record PriorWeights(double OfParameters, double OfDeviations, double Constant)
{
    public ModelParts Apply(ModelParts parts)
    {
        IEnumerable<string> own = parts
            .Parameters.Where(each => each.Indices is null && each.Prior is not (null or FixedValue))
            .Select(each => each.Term ?? each.Name);
        IEnumerable<WeightedTerm> terms = own.Distinct()
            .Select(term => new WeightedTerm(term, OfParameters))
            .Append(new(VaryingParameter.DeviationsTerm, OfDeviations));
        return parts with
        {
            PriorTerms = [.. parts.PriorTerms, .. terms.Where(term => term.Weight != 1)],
            Constant = Constant,
        };
    }
}
