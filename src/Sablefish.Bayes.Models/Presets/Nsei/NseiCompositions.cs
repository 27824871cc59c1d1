using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models.Nsei;

/// <summary>One fleet's samples of ages, which are of both sexes, or of the lengths of one sex.</summary>
internal sealed class NseiCompositions
{
    private readonly NseiLayout layout;
    private readonly Var seen,
        key,
        included;

    public NseiCompositions(NseiLayout layout, NseiHistory history, string fleet, Sex sex)
    {
        (this.layout, Fleet, Sex, Samples) = (layout, fleet, sex, layout.Samples(fleet, sex));
        NseiBiology biology = layout.Biology;
        seen = fleet == NseiFleets.Fishery ? history.LandedPerF : history.Surveyed;
        double Included(int cell) => sex == Sex.Both || biology.SexOf(cell) == sex ? 1 : 0;
        included = Matrices.Of(1, biology.Cells, (_, cell) => Included(cell));
        key =
            sex == Sex.Both
                ? AgeingError(layout)
                : Matrices.Of(biology.Cells, layout.Data.Lengths.Count, (cell, bin) =>
                    Included(cell) * layout.Data.LengthKey[cell, bin]
                );
    }

    public string Fleet { get; }

    public Sex Sex { get; }

    public IReadOnlyList<CompositionSample> Samples { get; }

    public string Component => Sex == Sex.Both ? "age" : "length";

    /// <summary>Such as <c>survey</c> for ages, and <c>survey_male</c> for lengths.</summary>
    public string Source => Sex == Sex.Both ? Fleet : $"{Fleet}_{Sex.ToString().ToLowerInvariant()}";

    private Var Sizes => Matrices.Of(Samples.Count, 1, (i, _) => Samples[i].SampleSize!.Value);

    /// <summary>A row for each sample.</summary>
    public double[,] Observed() =>
        Matrices.Of(Samples.Count, key.Columns, (i, bin) =>
            Samples[i].Proportions.ElementAtOrDefault(bin - Samples[i].FirstClass)
        );

    /// <summary>Proportions by read age or length bin, with a row for each of these years.</summary>
    public Var Expected(IEnumerable<int> years)
    {
        Var numbers = seen.TakeRows(years.Select(year => year - layout.FirstYear));
        return Multiply(numbers, key) * (1 / Dot(numbers, included));
    }

    /// <summary>A column: the number of independent fish that each sample counts as.</summary>
    public Var EffectiveSizes(Var point) =>
        Theta(point) is Var theta ? (1 + theta * Sizes) / (1 + theta) : Sqrt(Sizes);

    public Var Fit(Var point)
    {
        if (Samples.Count == 0)
            return 0;
        Var expected = Expected(Samples.Select(sample => sample.Year));
        return Theta(point) is Var theta
            ? CountLikelihoods.DirichletMultinomial(
                Observed(),
                expected,
                Sizes,
                theta,
                layout.Settings.SmallConstant
            )
            : CountLikelihoods.Multinomial(
                Observed(),
                expected,
                EffectiveSizes(point),
                layout.Settings.SmallConstant
            );
    }

    private Var? Theta(Var point) =>
        Sex == Sex.Both && layout.Settings.AgeLikelihood == AgeLikelihood.DirichletMultinomial
            ? Exp(layout.Parameters.Read(point, NseiLayout.LogTheta(Fleet)))
            : default(Var?);

    private static double[,] AgeingError(NseiLayout layout)
    {
        NseiBiology biology = layout.Biology;
        var listed = layout.Data.Observed.AgeingError.ToDictionary(
            cell => (cell.TrueAge, cell.ReadAge),
            cell => cell.Probability
        );
        double Chance(int trueAge, int readAge) =>
            listed.Count > 0 ? listed.GetValueOrDefault((trueAge, readAge))
            : trueAge == readAge ? 1
            : 0;
        return Matrices.Of(biology.Cells, biology.Ages, (cell, read) =>
            Chance(biology.AgeOf(cell), biology.AgeOf(read))
        );
    }
}
