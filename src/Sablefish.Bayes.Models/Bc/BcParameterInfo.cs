using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;
using static System.FormattableString;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>The model's parameters in words, with their priors or the values at which they are held.</summary>
internal static class BcParameterInfo
{
    public static IReadOnlyList<ParameterInfo> Of(BcLayout layout) =>
        [.. Constant(layout), .. Yearly(layout)];

    private static IEnumerable<ParameterInfo> Constant(BcLayout layout)
    {
        BcSettings settings = layout.Settings;
        ParameterInfo Describe(
            string name,
            string meaning,
            string column,
            Prior prior,
            Func<double, double> natural,
            string? bound = null
        ) =>
            settings.Fixed.TryGetValue(column, out double held) ? new(name, meaning) { Value = natural(held) }
            : layout.Parameters.Declares(column)
                ? new(name, meaning)
                {
                    Columns = [column],
                    Natural = natural,
                    Prior = prior,
                    Note = bound,
                }
            : new(name, meaning)
            {
                Value = prior.Centre,
                Note = prior is FixedValue ? null : "no data inform it",
            };

        yield return Describe(
            "B0",
            "unfished spawning biomass, kt",
            BcLayout.LogB0,
            settings.B0,
            Math.Exp,
            Invariant($"at least {settings.B0Min}")
        );
        yield return Describe(
            "h",
            "steepness",
            BcLayout.LogitSteepness,
            settings.Steepness,
            x => 0.2 + 0.8 / (1 + Math.Exp(-x)),
            "from 0.2 to 1"
        );
        foreach (SexSettings sex in settings.Sexes)
        {
            string column = BcLayout.LogMortality(sex.Sex),
                whose = sex.Sex switch
                {
                    Sex.Male => "male ",
                    Sex.Female => "female ",
                    _ => "",
                };
            ParameterInfo mortality = Describe(
                BcLayout.Mortality(sex.Sex),
                $"{whose}natural mortality, per year",
                column,
                sex.M,
                Math.Exp
            );

            yield return layout.IsTied(sex)
                ? mortality with
                {
                    Value = null,
                    Prior = sex.M,
                    Note = Invariant($"M_f / {settings.MRatio}"),
                }
                : mortality;
        }
        foreach (SelectivityPeriod period in layout.Periods)
        {
            FleetSettings fleet = period.Fleet;
            string what =
                fleet.Blocks.Count == 0
                    ? "selectivity"
                    : Invariant($"selectivity in {period.FirstYear}-{period.LastYear}");
            yield return Describe(
                $"alpha_{period.Name}",
                $"{what}: {fleet.Shape.Alpha}",
                period.LogAlpha,
                period.Alpha,
                Math.Exp
            );
            yield return Describe(
                $"beta_{period.Name}",
                $"{what}: {fleet.Shape.Beta}",
                period.LogBeta,
                period.Beta,
                x => fleet.BetaMin + Math.Exp(x),
                fleet.BetaMin > 0 ? Invariant($"above {fleet.BetaMin}") : null
            );
        }
        foreach (OptionParameter option in layout.Options)
            yield return Describe(option.Name, option.Meaning, option.LogName, option.Prior, Math.Exp);
    }

    private static IEnumerable<ParameterInfo> Yearly(BcLayout layout)
    {
        BcSettings settings = layout.Settings;
        IEnumerable<ParameterInfo> Group(
            string name,
            string meaning,
            int[] years,
            Func<int, string> column,
            string prior
        )
        {
            string[] all = [.. years.Select(column)],
                free = [.. all.Where(each => !settings.Fixed.ContainsKey(each))];
            if (free.Length > 0)
                yield return new(name, Invariant($"{meaning}, {years[0]}-{years[^1]}"))
                {
                    Columns = free,
                    Note = prior,
                };
            foreach (string held in all.Except(free))
                yield return new(held, meaning) { Value = settings.Fixed[held] };
        }

        string[] initial = layout.InitialYearClasses?.Names ?? [];
        return
        [
            .. Group(
                "init_dev",
                "deviation in the first year, by age",
                [.. Enumerable.Range(1, initial.Length)],
                age => initial[age - 1],
                "as rec_dev, with a smaller sd for the plus group"
            ),
            .. Group(
                "rec_dev",
                "recruitment deviation",
                layout.RecruitmentYears,
                BcLayout.RecruitmentDeviation,
                Invariant(
                    $"normal with mean {settings.MeanDeviation} and sd 1; times {settings.SigmaR} in ln recruitment"
                )
            ),
            .. layout.Observed.Fisheries.SelectMany(fishery =>
                Group(
                    $"log_harvest_{fishery.Fleet.Name}",
                    "ln(F × landable biomass)",
                    fishery.Landings.Years,
                    year => layout.Fishing(fishery.Fleet, year),
                    Invariant($"ln F is a random walk with sd {layout.SigmaF(fishery):0.###}")
                )
            ),
            .. layout
                .Observed.Fleets.Where(fleet => fleet.Fleet.Catchability == Catchability.RandomWalk)
                .SelectMany(fleet =>
                    Group(
                        $"log_index_{fleet.Fleet.Name}",
                        "ln expected index",
                        fleet.Index.Years,
                        year => layout.Catchability(fleet.Fleet, year),
                        Invariant($"ln q is a random walk with sd {settings.SigmaQ}")
                    )
                ),
        ];
    }
}
