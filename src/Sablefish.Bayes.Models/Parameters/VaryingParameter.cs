namespace Sablefish.Bayes.Models;

/// <summary>Yearly deviations of a parameter, each normal in units of their sd.</summary>
/// <param name="FirstYear">Null is the model's first.</param>
/// <param name="LastYear">Null is the model's last.</param>
/// <param name="Sd">Of their effects.</param>
/// <param name="AreFactors">Whether the exponential of an effect multiplies the value, or the effect is added to it.</param>
internal sealed record YearlyDeviations(int? FirstYear, int? LastYear, Parameter Sd, bool AreFactors);

/// <summary>A parameter and how it changes over the years, before a model's years are known.</summary>
/// <param name="Usual">Its value until the first block.</param>
internal sealed record VaryingParameter(Parameter Usual)
{
    public const string DeviationsTerm = "deviations";

    /// <summary>Each new value with the year in which it starts, in rising order.</summary>
    public IReadOnlyList<(int From, Parameter Value)> Blocks { get; init; } = [];

    public YearlyDeviations? Deviations { get; init; }

    /// <summary>Blocks and deviations after the last year are left out, so that a model can be peeled.</summary>
    public Schedule In(Frame frame)
    {
        InBlocks values = new([
            (frame.FirstYear, Usual),
            .. Blocks.Where(block => block.From <= frame.LastYear),
        ]);
        int[] years = [.. frame.YearsThroughNext[..^1].Where(Deviates)];
        if (years.Length == 0)
            return values;

        Parameter deviations = new($"{Usual.Name}_dev", $"deviation of {Usual.Name}")
        {
            Indices = years,
            Term = DeviationsTerm,
            Note = $"normal with mean 0 and sd 1; times {Deviations!.Sd.Name}",
        };
        return new WithDeviations(
            values,
            new(deviations, Deviations.Sd) { IsStandardised = true },
            Deviations.AreFactors
        );
    }

    private bool Deviates(int year) =>
        Deviations is not null && !(year < Deviations.FirstYear) && !(year > Deviations.LastYear);
}
