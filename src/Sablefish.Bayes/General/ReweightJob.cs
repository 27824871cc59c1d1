using Sablefish.Bayes.Models;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.General;
using Sablefish.Bayes.Storage.Importers;
using Sablefish.Bayes.Storage.Output;
using static System.FormattableString;

namespace Sablefish.Bayes.General;

/// <summary>The factors on a model's sample sizes at which Francis's method would change them no further.</summary>
/// <param name="Factors">A row for each fleet's ages and lengths.</param>
/// <param name="Case">The same, as a case to add to the config.</param>
/// <param name="HasSettled">Whether the last round left them all as they were.</param>
internal sealed record Reweighting(Table Factors, string Case, bool HasSettled);

/// <summary>Finds the mode, reweights the multinomial samples by <see cref="FrancisWeight"/>, and repeats.</summary>
internal static class ReweightJob
{
    public const int UsualRounds = 15;

    // A factor is uncertain by tens of percent, so a change of less than this is none.
    private const double Settled = 0.02;

    public static Reweighting Run(Assessment assessment, int rounds, CancellationToken cancellation)
    {
        if (assessment.Family is not GeneralFamily)
            throw new InputException(
                assessment.Source,
                null,
                "only the general model has factors on its sample sizes to reweight."
            );
        if (assessment.Models is not [ConfiguredModel model])
            throw new InputException("--models", null, "name the one model to reweight.");
        Series[] all = [.. SeriesOf(model)];
        if (all.Length == 0)
        {
            throw new InputException(
                assessment.Source,
                null,
                "no fleet has samples with a multinomial likelihood. The other likelihoods estimate their own weights."
            );
        }

        int round = 0;
        bool hasSettled = false;
        for (; round < rounds && !hasSettled; round++)
        {
            IStockModel current = assessment.Derive(model, model.Name, Keys(new(), all).Text()).Model;
            Mode mode = ModeFinder.Find(current.Target(model.Name), assessment.Sampler.Seed, cancellation);
            string? fault = mode.Converged ? current.FaultOfMode(mode.Point) : string.Join(' ', mode.Notes);
            if (fault is not null)
                throw new InvalidModelException(
                    Invariant($"Round {round + 1} of reweighting found no proper mode. {fault}")
                );

            IStockDescription description = current.Describe()!;
            (Observation Bin, double Expected)[] bins =
            [
                .. description.Observations.Zip(description.Fit(mode.Point).Expected),
            ];
            foreach (Series series in all)
                series.Apply(FrancisWeight.Of(bins.Where(each => series.Holds(each.Bin))));
            hasSettled = all.All(series => Math.Abs(Math.Log(series.Last?.Multiplier ?? 1)) < Settled);
        }
        return new(Factors(all, round, hasSettled), CaseOf(assessment, model, all), hasSettled);
    }

    private static IEnumerable<Series> SeriesOf(ConfiguredModel model)
    {
        IReadOnlyList<Observation> observations = model.Model.Describe()!.Observations;
        foreach (
            (string fleet, ConfigNode node) in ((ConfigTable)model.Definition.Table.Entries["fleets"]).Entries
        )
        {
            object? Value(string key) =>
                (((ConfigTable)node).Entries.GetValueOrDefault(key) as ConfigValue)?.Value;
            foreach (
                (string kind, string key) in new[]
                {
                    ("age", "sample_size_factor"),
                    ("length", "length_sample_size_factor"),
                }
            )
            {
                Series series = new(
                    fleet,
                    kind,
                    key,
                    Convert.ToDouble(Value(key) ?? 1, System.Globalization.CultureInfo.InvariantCulture)
                );
                if (Value($"{kind}_likelihood") is "multinomial" && observations.Any(series.Holds))
                    yield return series;
            }
        }
    }

    private static ConfigDraft Keys(ConfigDraft model, Series[] all)
    {
        foreach (Series series in all)
            model.Section("fleets").Section(series.Fleet).Set(series.Key, series.Factor);
        return model;
    }

    private static string CaseOf(Assessment assessment, ConfiguredModel model, Series[] all)
    {
        bool isNamed =
            assessment.MemberNames.Concat(assessment.CaseNames).Contains(model.Name)
            && model.Name != AssessmentLoader.SoleModel;
        ConfigDraft config = new();
        Keys(
            config
                .Section("cases")
                .Section("francis")
                .Set("from", isNamed ? model.Name : null)
                .Section("model"),
            all
        );
        return config.Text();
    }

    private static Table Factors(Series[] all, int rounds, bool hasSettled)
    {
        Table table = new(
            "Francis's factors on the sample sizes",
            "fleet",
            "samples",
            "means",
            "before",
            "factor",
            "q2.5",
            "q97.5"
        );
        foreach (Series series in all)
        {
            double? End(double probability) =>
                series.Factor * series.Last?.Quantile(probability) / series.Last?.Multiplier;
            table.Add(
                series.Fleet,
                $"{series.Kind}s",
                series.Last?.Means,
                series.Before,
                series.Factor,
                End(0.025),
                End(0.975)
            );
        }
        table.Notes.Add(
            hasSettled
                ? Invariant($"They settled in round {rounds}.")
                : Invariant(
                    $"NOT SETTLED: a factor still changed by over {100 * Settled:F0}% in round {rounds}."
                )
        );
        if (all.Any(series => series.Last is null))
            table.Notes.Add(
                Invariant(
                    $"A factor with no interval rests on fewer than {FrancisWeight.LeastMeans} means, and is left as it was."
                )
            );
        return table;
    }

    /// <summary>One fleet's ages or lengths.</summary>
    private sealed class Series(string fleet, string kind, string key, double before)
    {
        public string Fleet => fleet;

        public string Kind => kind;

        public string Key => key;

        public double Before { get; } = before;

        public double Factor { get; private set; } = before;

        public FrancisWeight? Last { get; private set; }

        public bool Holds(Observation bin) =>
            bin is { Class: not null, SampleSize: not null }
            && bin.Fleet == fleet
            && (bin.Source == kind || (kind == "age" && bin.Source == FrancisWeight.AgesAtLength));

        /// <summary>The factor is kept to the digits that are printed.</summary>
        public void Apply(FrancisWeight? weight)
        {
            Last = weight;
            Factor = weight is null
                ? Factor
                : CsvFile.Number(Table.Rounded(Factor * weight.Multiplier))!.Value;
        }
    }
}
