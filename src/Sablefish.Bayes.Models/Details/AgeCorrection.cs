using Sablefish.Bayes.Models.Data;

namespace Sablefish.Bayes.Models;

/// <summary>
/// Undoes ageing error for the eye; the fit applies it to the expected ages instead. By Bayes' rule, the fish of a bin have each
/// true age in proportion to the number of that age that the model expects to be read into it.
/// </summary>
internal static class AgeCorrection
{
    /// <summary>Null if every fish is read as its own age.</summary>
    public static CorrectedAges? Of(Compositions data, RecordedModel objective, double[] point)
    {
        Cohorts cohorts = objective.History.Frame.Cohorts;
        Func<BinnedSample, int, int, double> expected = data is SampledAges sampled
            ? ByTrueAge(sampled, objective, point)
            : ByTrueAge(data, objective, point);
        double[] ages = [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages).Select(age => (double)age)];
        double[] read = new double[data.Classes.Count];
        double[] corrected = new double[ages.Length];
        int[] ownClass =
        [
            .. ages.Select(age => Math.Max(data.Classes.Count(youngest => youngest <= age) - 1, 0)),
        ];
        bool isMisread = false;

        foreach (BinnedSample sample in data.Samples)
        {
            double weight = 1 / (data.Samples.Count * sample.Bins.Sum(bin => bin.Observed));
            foreach (Bin bin in sample.Bins)
            {
                (int Age, int Member, double Fish)[] sources =
                [
                    .. from age in Enumerable.Range(0, ages.Length)
                    from member in bin.Classes
                    let fish = expected(sample, age, member)
                    where fish > 0
                    select (age, member % read.Length, fish),
                ];
                double total = sources.Sum(source => source.Fish);
                foreach ((int age, int member, double fish) in sources)
                {
                    read[member] += weight * bin.Observed * fish / total;
                    corrected[age] += weight * bin.Observed * fish / total;
                    isMisread |= member != ownClass[age];
                }
            }
        }
        return isMisread ? new(data.Label, [.. data.Classes], read, ages, corrected) : null;
    }

    /// <summary>The fish of a true age that are expected in a class of a sample. A joint sample's classes run on into its females.</summary>
    private static Func<BinnedSample, int, int, double> ByTrueAge(
        SampledAges data,
        RecordedModel objective,
        double[] point
    )
    {
        Dictionary<BinnedSample, Var> atAge = new(ReferenceEqualityComparer.Instance);
        foreach (BinnedSample sample in data.Samples)
            atAge[sample] = data.AtAge(objective.Recording, objective.History, [sample]);
        TapePlayer player = new Replay(objective, atAge.Values).At(point);
        int classes = data.Classes.Count;
        return (sample, age, member) =>
            player.Row(atAge[sample], member / classes).Span[age]
            * data.Error.Chances(sample.Year, sample.Origin.AgeingKey)[age, member % classes];
    }

    /// <summary>The same for any other samples, by letting their fleet see one age at a time.</summary>
    private static Func<BinnedSample, int, int, double> ByTrueAge(
        Compositions data,
        RecordedModel objective,
        double[] point
    )
    {
        Sex[] sexes = [.. data.Samples.Select(sample => sample.Sex).Distinct().Order()];
        History history = objective.History;
        Cohorts cohorts = history.Frame.Cohorts;
        FleetView view = history.ViewOf(data.Fleet, data.Years);
        Var isOfAge = Var.Input(1, cohorts.Cells);
        Var seen = data.Sampling.Seen(view) * isOfAge;
        Var expected = data.Expect(seen, view, cohorts, sexes);

        // These alone give shares, and not numbers.
        if (data is SharesByKey)
            expected *= Dot(
                seen,
                cohorts.Row(cell => sexes[0] == Sex.Both || (int)sexes[0] == cohorts.SexOf(cell) ? 1 : 0)
            );

        TapePlayer player = Tape.ForValues([objective.Point, isOfAge], [expected]).CreatePlayer();
        double[][] OfAge(int age)
        {
            player.Set(objective.Point, point);
            player.Set(isOfAge, cohorts.Row(cell => cohorts.AgeOf(cell) == age ? 1 : 0));
            player.Forward();
            return [.. player.Rows(expected).Select(row => row.ToArray())];
        }
        double[][][] byAge = [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages).Select(OfAge)];
        List<int> years = [.. data.Years];
        return (sample, age, member) =>
            byAge[age][years.IndexOf(sample.Year)][
                Array.IndexOf(sexes, sample.Sex) * data.Classes.Count + member
            ];
    }
}
