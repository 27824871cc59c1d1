using Sablefish.Bayes.Autodiff;
using Sablefish.Bayes.Models.Data;
using static Sablefish.Bayes.Autodiff.Functions;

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
        Sex[] sexes = [.. data.Samples.Select(sample => sample.Sex).Distinct().Order()];
        double[][][] expected = ByTrueAge(data, sexes, objective, point);
        double[] ages = [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages).Select(age => (double)age)];
        double[] read = new double[data.Classes.Count];
        double[] corrected = new double[ages.Length];
        List<int> years = [.. data.Years];
        bool isMisread = false;

        foreach (BinnedSample sample in data.Samples)
        {
            int start = Array.IndexOf(sexes, sample.Sex) * read.Length;
            double Expected(int age, int member) => expected[age][years.IndexOf(sample.Year)][start + member];
            double weight = 1 / (data.Samples.Count * sample.Bins.Sum(bin => bin.Observed));
            foreach (Bin bin in sample.Bins)
            {
                (int Age, int Member, double Fish)[] sources =
                [
                    .. from age in Enumerable.Range(0, ages.Length)
                    from member in bin.Classes
                    where Expected(age, member) > 0
                    select (age, member % read.Length, Expected(age, member)),
                ];
                double total = sources.Sum(source => source.Fish);
                foreach ((int age, int member, double fish) in sources)
                {
                    read[member] += weight * bin.Observed * fish / total;
                    corrected[age] += weight * bin.Observed * fish / total;
                    isMisread |=
                        data.Classes[member] != Math.Clamp(ages[age], data.Classes[0], data.Classes[^1]);
                }
            }
        }
        return isMisread ? new(data.Label, [.. data.Classes], read, ages, corrected) : null;
    }

    /// <summary>The numbers expected in the samples, by true age, by year, and by sex and class.</summary>
    private static double[][][] ByTrueAge(
        Compositions data,
        Sex[] sexes,
        RecordedModel objective,
        double[] point
    )
    {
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
        return [.. Enumerable.Range(cohorts.FirstAge, cohorts.Ages).Select(OfAge)];
    }
}
