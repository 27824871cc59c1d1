using System.Globalization;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Importers;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>The parameter file that Stock Synthesis writes. It holds every parameter, fixed or not, under the name of its group.</summary>
internal sealed partial class Ss3Estimates
{
    /// <summary>The newer name first.</summary>
    public static readonly string[] FileNames = ["ss3.par", "ss.par"];

    private readonly Dictionary<string, (Origin Place, List<double> Values)> groups = [];
    private readonly Origin end;

    public Ss3Estimates(InputFile file)
    {
        string[] lines = file.Text().TrimEnd().Split('\n');
        end = new(file.Name, lines.Length);
        if (
            double.TryParse(
                Header().Match(lines[0]).Groups[1].Value,
                CultureInfo.InvariantCulture,
                out double objective
            ) && double.IsFinite(objective)
        )
            Objective = objective;

        // Releases differ in which groups they write, so each number belongs to the label above it.
        AdmbNumbers numbers = new(file);
        List<double> group = [];
        for (int labelled = 0; !numbers.AtEnd; )
        {
            double value = numbers.Number("an estimate");
            for (; labelled < numbers.Here.Line; labelled++)
            {
                if (Label().Match(lines[labelled]) is not { Success: true } label)
                    continue;
                string name = label.Groups[1].Value is "SRparm" ? "SR_parm" : label.Groups[1].Value;
                groups.TryAdd(name, (new(file.Name, labelled + 1), []));
                group = groups[name].Values;
            }
            group.Add(value);
        }
    }

    /// <summary>Null if the first line does not give it.</summary>
    public double? Objective { get; }

    /// <summary>Hands each parameter its estimate.</summary>
    /// <param name="control">Of the same model.</param>
    /// <param name="data">For the years of the catch.</param>
    /// <param name="replacesValues">Whether the estimates also stand for the control file's starting and fixed values.</param>
    public void Apply(Ss3Control control, Ss3Data data, bool replacesValues)
    {
        (string Name, Ss3Section Section)[] sections =
        [
            ("MGparm", control.OfBiology),
            ("SR_parm", control.OfRecruitment),
            ("init_F", control.OfInitialF),
            ("Q_parm", control.OfCatchability),
            ("selparm", control.OfSelectivity),
        ];
        foreach ((string name, Ss3Section section) in sections)
        {
            foreach (
                (Ss3Parameter parameter, double estimate) in section.Parameters.Zip(
                    Group(name, section.Parameters.Count)
                )
            )
            {
                parameter.Estimate = estimate;
                parameter.Value = replacesValues ? estimate : parameter.Value;
            }
        }

        Ss3Deviations[] series =
        [
            .. control.Parameters.Select(parameter => parameter.Deviations).OfType<Ss3Deviations>(),
        ];
        Queue<double> deviations = new(Group("parm_dev", series.Sum(each => Count(each.Years))));
        foreach (Ss3Deviations each in series)
            each.Estimates = [.. Enumerable.Range(0, Count(each.Years)).Select(_ => deviations.Dequeue())];

        ApplyRecruitment(control.Recruitment, data, replacesValues);
        if (control.Fishing.Phases.Count == 0)
            return;

        // Every fishery has a place here, even one whose F stays hybrid.
        (Ss3Fleet, int)[] fished =
        [
            .. data.Fleets.SelectMany(fleet => fleet.Catches.Keys.Select(year => (fleet, year))),
        ];
        foreach (((Ss3Fleet, int) key, double rate) in fished.Zip(Group("F_rate", fished.Length)))
            control.Fishing.Estimates[key] = rate;
    }

    private static int Count(Ss3Years years) => years.Last - years.First + 1;

    [GeneratedRegex(@"Objective function value =\s*(\S+)")]
    private static partial Regex Header();

    [GeneratedRegex(@"^\s*#\s*(\w+)(\[\d+\])?:\s*$")]
    private static partial Regex Label();

    private void ApplyRecruitment(Ss3Recruitment recruitment, Ss3Data data, bool replacesValues)
    {
        // The length of the forecast is often changed after the fit, and its deviations are 0.
        Ss3Era? late = recruitment.Late is { } all
            ? all with
            {
                Years = all.Years with { Last = data.LastYear + 1 },
            }
            : null;
        (string Name, Ss3Era? Era)[] eras =
        [
            ("recdev_early", recruitment.Early),
            ($"recdev{recruitment.Option.Code}", recruitment.Main),
            ("Fcast_recruitments", late),
        ];
        foreach ((string name, Ss3Era? era) in eras)
        {
            if (era is null)
                continue;
            foreach (
                (int i, double estimate) in Group(
                        name,
                        Count(era.Years),
                        mayHaveMore: ReferenceEquals(era, late)
                    )
                    .Index()
            )
            {
                recruitment.Estimates[era.Years.First + i] = estimate;
                if (replacesValues && !era.AreEstimated && estimate != 0)
                    recruitment.Given[era.Years.First + i] = estimate;
            }
        }
    }

    private IEnumerable<double> Group(string name, int count, bool mayHaveMore = false)
    {
        (Origin place, List<double> values) = groups.GetValueOrDefault(name, (end, []));
        return values.Count == count || (mayHaveMore && values.Count > count)
            ? values.Take(count)
            : throw place.Error(
                $"there are {values.Count} estimates of {name}, where the control file calls for {count}. "
                    + "The file may be cut short, or of another model. Run Stock Synthesis again, or take the file away."
            );
    }
}
