namespace Sablefish.Bayes.Models;

/// <summary>Yearly deviations of a parameter, each normal in units of their sd.</summary>
/// <param name="FirstYear">Null is the model's first.</param>
/// <param name="LastYear">Null is the model's last.</param>
/// <param name="Sd">Of their effects.</param>
/// <param name="AreFactors">Whether the exponential of an effect multiplies the value, or the effect is added to it.</param>
internal sealed record YearlyDeviations(int? FirstYear, int? LastYear, Parameter Sd, bool AreFactors)
{
    /// <summary>Whether each year's effect is the sum of the deviations so far.</summary>
    public bool IsWalk { get; init; }
}

/// <summary>Some years in which a parameter has another value.</summary>
internal sealed record ParameterBlock(int From, Parameter Value)
{
    /// <summary>Its last year, after which the usual value returns. Null holds until the next block.</summary>
    public int? To { get; init; }
}

/// <summary>What a block's own parameter θ does to the usual value x.</summary>
internal enum BlockEffect
{
    Replace,

    /// <summary>x exp(θ).</summary>
    Factor,

    /// <summary>x + θ.</summary>
    Add,

    /// <summary>θ is added to the previous block's value.</summary>
    Step,

    /// <summary>exp(θ) multiplies the previous block's value.</summary>
    FactorStep,
}

/// <summary>A parameter and how it changes over the years, before a model's years are known.</summary>
/// <param name="Usual">Its value outside the blocks.</param>
internal sealed record VaryingParameter(Parameter Usual)
{
    public const string DeviationsTerm = "deviations";

    /// <summary>In rising order of year.</summary>
    public IReadOnlyList<ParameterBlock> Blocks { get; init; } = [];

    /// <summary>If given, this parameter is ln of the ratio of a value to that one's.</summary>
    public VaryingParameter? RelativeTo { get; init; }

    public BlockEffect BlockEffect { get; init; }

    public YearlyDeviations? Deviations { get; init; }

    /// <summary>Blocks and deviations after the last year are left out, so that a model can be peeled. It is recorded once for each call.</summary>
    public Schedule In(Frame frame)
    {
        Schedule values = ByBlock(frame);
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
        )
        {
            IsWalk = Deviations.IsWalk,
        };
    }

    private Schedule ByBlock(Frame frame)
    {
        ParameterBlock[] blocks = [.. Blocks.Where(block => block.From <= frame.LastYear)];

        // Each change, with the number of the block that it starts. 0 is a return to the usual value.
        List<(int From, int Block)> changes = [(frame.FirstYear, 0)];
        foreach ((int i, ParameterBlock block) in blocks.Index())
        {
            changes.Add((block.From, i + 1));
            if (block.To is int last && blocks.ElementAtOrDefault(i + 1)?.From != last + 1)
                changes.Add((last + 1, 0));
        }

        Parameter[] own = [.. blocks.Select(block => block.Value)];
        if (BlockEffect == BlockEffect.Replace)
            return new InBlocks([
                .. changes.Select(change => (change.From, change.Block == 0 ? Usual : own[change.Block - 1])),
            ]);

        bool isCumulative = BlockEffect is BlockEffect.Step or BlockEffect.FactorStep;
        Parameter[] Terms(int block) => isCumulative || block == 0 ? own[..block] : [own[block - 1]];
        SumsInBlocks effects = new([.. changes.Select(change => (change.From, Terms(change.Block)))]);
        bool isFactor = BlockEffect is BlockEffect.Factor or BlockEffect.FactorStep;
        return new Derived([new InBlocks(Usual), effects], x => isFactor ? x[0] * Exp(x[1]) : x[0] + x[1]);
    }

    private bool Deviates(int year) =>
        Deviations is not null && !(year < Deviations.FirstYear) && !(year > Deviations.LastYear);

    /// <summary>In each block of years, the sum of some parameters.</summary>
    private sealed class SumsInBlocks(IReadOnlyList<(int From, Parameter[] Terms)> blocks) : Schedule
    {
        public override IEnumerable<Parameter> Parameters => blocks.SelectMany(block => block.Terms);

        protected override Yearly Record(Recording recording)
        {
            (int Start, Parameter[] Terms)[] used = Within(recording.Frame, blocks);
            return new(
                Stack(used.Select(block => Total(block.Terms.Select(recording.Value)))),
                used.Select(block => block.Start)
            );
        }
    }
}
