using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Models.Kernels;

namespace Sablefish.Bayes.Models.Bc;

/// <summary>A point's parameters on their natural scales, with the priors and Jacobians of those that do not change by year.</summary>
internal sealed class BcParameters
{
    private readonly BcLayout layout;
    private readonly Var point;
    private readonly List<Var> jacobians = [],
        selectivityPenalties = [];
    private readonly Dictionary<string, Var> options;

    public BcParameters(BcLayout layout, Var point)
    {
        (this.layout, this.point) = (layout, point);
        BcSettings settings = layout.Settings;
        B0 = Natural(
            BcLayout.LogB0,
            settings.B0.Centre,
            x => Bounded.Above(0, x),
            withJacobian: settings.B0 is not JeffreysPrior
        );
        Steepness = Natural(BcLayout.LogitSteepness, settings.Steepness.Centre, x =>
            Bounded.Between(0.2, 1, x)
        );

        Var Mortality(SexSettings sex) =>
            Natural(BcLayout.LogMortality(sex.Sex), sex.M.Centre, x => Bounded.Above(0, x));
        Var spawners = Mortality(settings.Sexes[^1]);
        SexSettings first = settings.Sexes[0];
        M =
            settings.Sexes.Count == 1
                ? [spawners]
                :
                [
                    layout.IsTied(first) ? spawners / settings.MRatio.GetValueOrDefault() : Mortality(first),
                    spawners,
                ];

        BcBiology biology = layout.Biology;
        Var sizes = settings.SelectivityAtMeanLength ? biology.MeanLength : biology.Midpoints;
        Var curves = SelectivityAtSize = Stack([.. layout.Periods.Select(period => Curve(period, sizes))]);
        Selectivity = settings.SelectivityAtMeanLength
            ? curves
            : Multiply(
                curves,
                Matrices.Of(biology.Midpoints.Length, biology.Cohorts.Cells, (bin, cell) =>
                    biology.LengthKey[cell][bin]
                )
            );
        options = layout.Options.ToDictionary(
            option => option.Name,
            option => Natural(option.LogName, option.Prior.Centre, x => Bounded.Above(0, x))
        );
    }

    /// <summary>Unfished spawning biomass, in kt.</summary>
    public Var B0 { get; }

    public Var Steepness { get; }

    /// <summary>Natural mortality of each sex.</summary>
    public Var[] M { get; }

    /// <summary>A row for each of the layout's periods, by age and sex.</summary>
    public Var Selectivity { get; }

    /// <summary>A row for each period, by length; or as <see cref="Selectivity"/> where that is of the mean length.</summary>
    public Var SelectivityAtSize { get; }

    /// <summary>Where the sexes share one parameter, the paper counts its prior for each of them. Any other stock counts it once.</summary>
    public Var MortalityPenalty =>
        Total(
            layout.Settings.Sexes.Zip(M, (sex, m) =>
                layout.IsTied(sex) && !layout.Settings.IsSablefish ? 0 : sex.M.Penalty(m)
            )
        );

    public Var SelectivityPenalty => Total(selectivityPenalties);

    public Var LogJacobian => Total(jacobians);

    /// <summary>One for each kind of <see cref="OptionParameter"/> that the model has.</summary>
    public IEnumerable<RecordedTerm> OptionPenalties =>
        layout
            .Options.GroupBy(option => option.Component)
            .Select(kind => new RecordedTerm(
                kind.Key,
                null,
                Total(kind.Select(option => option.Prior.Penalty(options[option.Name])))
            ));

    /// <summary>Null if the fleet does not have it.</summary>
    public Var? Option(string component, FleetSettings fleet) =>
        options.TryGetValue(OptionParameter.NameOf(component, fleet), out Var value) ? value : default(Var?);

    /// <summary>A row for each fleet, by age and sex.</summary>
    public Var SelectivityIn(int year) =>
        layout.Periods.Length == layout.Settings.Fleets.Count
            ? Selectivity
            : Rows(Selectivity, [.. layout.Settings.Fleets.Select(fleet => layout.PeriodOf(fleet, year))]);

    /// <summary>One fleet's, with a row for each of these years, or one row for all if they share a curve.</summary>
    public Var SelectivityOf(FleetSettings fleet, IEnumerable<int> years) =>
        InYears(Selectivity, fleet, years);

    /// <summary>The same of <see cref="SelectivityAtSize"/>.</summary>
    public Var SelectivityAtSizeOf(FleetSettings fleet, IEnumerable<int> years) =>
        InYears(SelectivityAtSize, fleet, years);

    /// <summary>Yearly parameters by name.</summary>
    public Var Read(IEnumerable<string> names) => layout.Parameters.Read(point, [.. names]);

    /// <summary>A row for each year from <paramref name="firstYear"/>, with <paramref name="absent"/> where there is no parameter.</summary>
    public Var ByYear(int firstYear, int columns, Func<int, int, string> name, double absent) =>
        layout.Parameters.Read(
            point,
            layout.Observed.Years,
            columns,
            (t, column) => name(firstYear + t, column),
            absent
        );

    private Var InYears(Var curves, FleetSettings fleet, IEnumerable<int> years)
    {
        int[] periods = [.. years.Select(year => layout.PeriodOf(fleet, year))];
        return periods.Distinct().Count() == 1 ? curves.Row(periods[0]) : Rows(curves, periods);
    }

    private static Var Rows(Var curves, int[] periods) =>
        Multiply(
            Matrices.Of(periods.Length, curves.Rows, (row, period) => periods[row] == period ? 1 : 0),
            curves
        );

    private Var Curve(SelectivityPeriod period, Var lengths)
    {
        Var Estimated(string name, Prior prior, double lower)
        {
            Var value = Natural(name, BcLayout.Typical(prior, period.Fleet), x => Bounded.Above(lower, x));
            if (layout.Parameters.Declares(name))
                selectivityPenalties.Add(prior.Penalty(value));
            return value;
        }

        Var alpha = Estimated(period.LogAlpha, period.Alpha, 0),
            beta = Estimated(period.LogBeta, period.Beta, period.Fleet.BetaMin);
        return period.Fleet.Shape.Curve(lengths, alpha, beta);
    }

    private Var Natural(string name, double? leftOut, Func<Var, Bounded> transform, bool withJacobian = true)
    {
        if (!layout.Parameters.Declares(name))
            return leftOut.GetValueOrDefault();
        (Var value, Var logJacobian) = transform(layout.Parameters.Read(point, name));
        if (withJacobian)
            jacobians.Add(logJacobian);
        return value;
    }
}
