using Sablefish.Bayes.Storage.Importers;
using static System.FormattableString;

namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>Writes ASAP's curves as a fleet's keys.</summary>
internal sealed class AsapSelectivity(AsapImport import)
{
    private static readonly string[] LogisticKeys = ["alpha", "beta", "alpha2", "beta2"];

    // ASAP divides by a slope, and the model by the step from 50% to 95%.
    private static readonly double StepPerSlope = Math.Log(19);

    /// <param name="table">The fleet's.</param>
    /// <param name="fleet">Its name.</param>
    /// <param name="periods">Each curve with its first year. They have one shape.</param>
    /// <param name="firstAge">With <paramref name="lastAge"/>, the ages whose own values are needed.</param>
    /// <param name="lastAge">See <paramref name="firstAge"/>.</param>
    public void Write(
        ConfigDraft table,
        string fleet,
        IReadOnlyList<(int From, AsapCurve Curve)> periods,
        int firstAge,
        int lastAge
    )
    {
        AsapShape shape = periods[0].Curve.Shape;
        if (shape == AsapShape.ByAge)
            table.Set("selectivity", "by_age").Set("free_ages", new[] { firstAge, lastAge });
        else
            table
                .Set("selectivity", shape == AsapShape.Logistic ? "logistic" : "double_logistic")
                .Set("scale_to_peak", true);

        void WriteValues(ConfigDraft to, AsapCurve curve, string suffix)
        {
            foreach ((int i, AsapValue value) in curve.Values.Index())
            {
                if (shape == AsapShape.ByAge && (i + 1 < firstAge || i + 1 > lastAge))
                    continue;
                string key = shape == AsapShape.ByAge ? Invariant($"level_{i + 1}") : LogisticKeys[i];
                double unit = shape != AsapShape.ByAge && i % 2 == 1 ? StepPerSlope : 1;
                to.Set(key, PriorOf(value, shape == AsapShape.ByAge, unit));
                import.Estimate($"{key}_{fleet}{suffix}", unit * import.Estimates?.Of(curve)[i]);
            }
        }

        WriteValues(table, periods[0].Curve, "");
        List<ConfigDraft> blocks = [];
        foreach ((int from, AsapCurve curve) in periods.Skip(1))
        {
            blocks.Add(ConfigDraft.Inline(("from", from)));
            WriteValues(blocks[^1], curve, Invariant($"_{from}"));
        }
        table.Set("blocks", blocks.Count > 0 ? blocks : null);
    }

    private ConfigDraft PriorOf(AsapValue value, bool isShare, double unit)
    {
        int upper = isShare ? 1 : import.File.Ages;
        bool mayBeZero = value.IsEstimated ? value.Penalty.Sd is null : isShare;
        if (value.Guess < 0 || value.Guess > upper || (value.Guess == 0 && !mayBeZero))
            throw value.Penalty.Place.Error(
                Invariant(
                    $"this guess of selectivity must be {(mayBeZero ? "at least" : "above")} 0 and at most {upper}."
                )
            );
        return value.IsEstimated
            ? AsapImport.Between(0, unit * upper, unit * value.Guess, value.Penalty.Sd)
            : AsapImport.Fixed(unit * value.Guess);
    }
}
