using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Simulation.AgeStructured;

namespace Sablefish.Bayes.Simulation.Monitoring;

/// <summary>A sample, with the age or the length in cm that each of its proportions is of.</summary>
internal sealed record LabelledSample(CompositionSample Sample, double[] Classes);

/// <summary>Each fleet's catches and samples, as a procedure may see them: the real data as they were read, and then the simulated.</summary>
internal sealed record FleetData(
    IReadOnlyList<CatchRecord> Catches,
    IReadOnlyList<LabelledSample> Ages,
    IReadOnlyList<LabelledSample> Lengths
)
{
    /// <param name="data">Of a family whose models are made of parts.</param>
    public static FleetData Of(ProcedureData data)
    {
        ModelParts parts = data.Stock!.Model.Parts;
        FisheryData real = data.Stock.Data;
        FisheryData? simulated = (data.Population as AgeStructuredPopulation)
            ?.Collected.Known(lag: 0, sampleLag: 0)
            .Yearly;
        bool IsReal(int year) => year >= parts.Frame.FirstYear && year <= parts.Frame.LastYear;

        LabelledSample[] Labelled(
            Func<FisheryData, IReadOnlyList<CompositionSample>> table,
            Func<int, double> classAt
        ) =>
            [
                .. from sample in table(real)
                    .Where(row => IsReal(row.Year))
                    .Concat(simulated is null ? [] : table(simulated))
                where sample.Origin is { IsByLength: false, Part: not CatchPart.Released }
                orderby sample.Year
                select new LabelledSample(
                    sample.Pooled(),
                    [.. Enumerable.Range(sample.FirstClass, sample.Classes).Select(classAt)]
                ),
            ];

        SampledAges? ages = parts.Observations.OfType<SampledAges>().FirstOrDefault();
        Compositions? lengths = parts
            .Observations.OfType<Compositions>()
            .FirstOrDefault(each => each.Source == "length");
        return new(
            [
                .. real
                    .Catches.Where(row => IsReal(row.Year))
                    .Concat(simulated?.Catches ?? [])
                    .OrderBy(row => row.Year),
            ],
            Labelled(
                each => each.Ages,
                place => ages?.Classes[place] ?? parts.Frame.Cohorts.FirstAge + place
            ),
            lengths is null ? [] : Labelled(each => each.Lengths, place => lengths.Classes[place])
        );
    }
}
