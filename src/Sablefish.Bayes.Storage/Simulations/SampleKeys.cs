using Sablefish.Bayes.Simulation.Monitoring;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Simulations;

/// <summary>The keys of <c>[simulation]</c> that say which ages, lengths and releases are collected in the projection.</summary>
internal static class SampleKeys
{
    private static readonly TableListKey Samples = new(
        "samples",
        Key.In(typeof(ScheduleKeys)),
        "the ages, lengths and releases that go on; without it, those with data in the last five years"
    )
    {
        IsOptional = true,
    };
    private static readonly NumberKey Effort = new(
        "sampling_effort",
        1,
        new(0.001, 100),
        "multiplies the fish in every sample of ages or lengths"
    );
    private static readonly FlagKey Exact = new(
        "exact_samples",
        false,
        "ages, lengths and releases are observed without error"
    );

    public static SamplingPlan Read(ConfigReader table)
    {
        List<SamplingSchedule>? schedules = table.Has(Samples) ? [] : null;
        foreach (ConfigReader item in schedules is null ? [] : table.Read(Samples))
        {
            SamplingSchedule schedule = ReadSchedule(item);
            if (schedules!.Exists(other => other.Fleet == schedule.Fleet && other.Kind == schedule.Kind))
                throw item.Error(
                    null,
                    $"the {schedule.Source} data of {Spelling.Quote(schedule.Fleet)} are listed twice."
                );
            schedules.Add(schedule);
        }

        return new()
        {
            Schedules = schedules,
            Effort = table.Read(Effort),
            IsExact = table.Read(Exact),
        };
    }

    private static SamplingSchedule ReadSchedule(ConfigReader item)
    {
        SampleKind kind = item.Read(ScheduleKeys.Kind);
        return new(item.Read(ScheduleKeys.Fleet), kind)
        {
            Every = item.Read(ScheduleKeys.Every),
            Fish = kind == SampleKind.Release ? null : item.Read(ScheduleKeys.Fish),
        };
    }

    private static class ScheduleKeys
    {
        public static readonly ChoiceKey<SampleKind> Kind = new("kind", SampleKind.Age, "what is sampled");
        public static readonly TextKey Fleet = new("fleet", null, "whose samples they are");
        public static readonly IntegerKey Every = new(
            "every",
            1,
            1,
            Limits.Years,
            "years from one sample to the next"
        );
        public static readonly IntegerOrKey Fish = new(
            "fish",
            "fitted",
            null,
            1,
            SamplingPlan.MostFish,
            "in each sample; fitted is as precise as the latest real ones"
        )
        {
            Kinds = ["age", "length", "age_at_length"],
        };
    }
}
