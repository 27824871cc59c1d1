using Sablefish.Bayes.Benchmarks.Bridge;

namespace Sablefish.Bayes.Tests.Densities;

public class Admb2018Tests
{
    [ReferenceFact]
    public void OurPartsGiveTheAuthorsObjectiveAndBiomassAtTheirEstimates()
    {
        using ScratchFolder scratch = new();

        Match2018 match = new(new(Places.Reference("data/bc-admb-2018"), scratch.Root));

        // Their report has six digits.
        Assert.Equal(22, match.Terms.Count);
        Assert.All(match.Terms, term => Assert.Equal(term.Theirs, term.Ours, 1e-3));
        Assert.Equal(match.Objective.Theirs, match.Objective.Ours, 0.01);
        Assert.InRange(match.BiomassGap, 0, 1e-4);
    }
}
