using System.Globalization;
using Sablefish.Bayes.Fitting;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Review;
using static System.FormattableString;

namespace Sablefish.Bayes.Reviewing;

/// <summary>Decides which fits each kind of study is made of.</summary>
internal static class StudyPlans
{
    // A profile's own grid has this many steps on each side of the mode, and reaches this many standard errors.
    private const int Steps = 4;
    private const double Reach = 3;

    // A value that the config states has no standard error, so each step is this share of it.
    private const double StatedStep = 0.1;

    /// <summary>The fit to all the data, and a peel for each of some years before its last.</summary>
    public static Study Retro(Assessment assessment, int? peels)
    {
        ConfiguredModel model = Heaviest(assessment);
        (int earliest, int last) = (model.Model.FirstYear + 1, model.Model.LastYear);
        int first = last - peels ?? assessment.Retro.FirstPeel(model.Model.FirstYear, last);
        if (first < earliest || first >= last)
        {
            throw new InputException(
                peels is null ? assessment.Source : "--peels",
                null,
                Invariant(
                    $"the shortest peel would end in {first}, but a peel must end from {earliest} to {last - 1}. "
                ) + "Change retro.first_year or --peels."
            );
        }
        for (int year = first; year <= last; year++)
        {
            (ConfigTable ruled, ConfigTable ending) = Study.PeelKeys(assessment, model, year);
            foreach (string key in ruled.Entries.Keys.Intersect(ending.Entries.Keys))
                throw ruled
                    .Entries[key]
                    .Origin.Error(
                        $"retro.rules: each peel sets its own model.{key}. Remove it; recruitment_lag moves the last deviation."
                    );
        }
        return new(
            StudyKind.Retro,
            [model.Name],
            [.. Enumerable.Range(first, last - first + 1).Select(year => (double)year)]
        );
    }

    /// <summary>The chosen models, or else every case, after the members of the ensemble that they start from.</summary>
    public static Study Sensitivity(Assessment assessment, bool chosenOnly)
    {
        IReadOnlyList<string> names = chosenOnly
            ? [.. assessment.Models.Select(model => model.Name)]
            : assessment.CaseNames;
        if (names.Count == 0)
            throw new InputException(
                assessment.Source,
                null,
                "there are no cases. Write one as [cases.NAME], or name models with --models."
            );

        // A case of [model] itself is set beside the ensemble's main member.
        string main = assessment.MemberNames.MaxBy(name => assessment.Model(name).Definition.Weight)!;
        string Root(string name) =>
            assessment.MemberNames.Contains(name)
                ? name
                : Root(assessment.Model(name).Definition.From ?? main);
        string[] roots = [.. names.Select(Root).Distinct().OrderBy(name => name != main)];
        return new(StudyKind.Sensitivity, [.. roots.Union(names)], []);
    }

    /// <summary>The modes with one parameter held at each of some values, which by default lie about its own mode.</summary>
    public static Study Profile(
        Assessment assessment,
        string parameter,
        IReadOnlyList<double>? values,
        CancellationToken cancellation
    )
    {
        ConfiguredModel model = Heaviest(assessment);
        ProfiledParameter held = ProfiledParameter.Find(assessment, model, parameter)
            ?? throw new InputException(
                "--profile",
                null,
                $"{model.Name} has no parameter {Spelling.Quote(parameter)} that can be profiled. "
                    + Spelling.Suggest(parameter, ReviewRules.Of(model).Scales().Keys)
            );
        string? Fault(double value)
        {
            if (held.KeysAt(value) is not { } keys)
                return $"{Spelling.Number(value)} is on or beyond a bound of {parameter}.";
            try
            {
                assessment.Derive(held.Model, $"{parameter} {Spelling.Number(value)}", keys);
                return null;
            }
            catch (InputException error)
            {
                return error.Message;
            }
        }

        values ??=
        [
            .. Grid(held, assessment.Sampler.Seed, cancellation).Where(value => Fault(value) is null),
        ];
        double[] grid = [.. values.Distinct().Order()];
        foreach (string fault in grid.Take(Limits.Models).Select(Fault).OfType<string>())
            throw new InputException("--values", null, fault);
        return grid.Length is >= 2 and <= Limits.Models
            ? new(StudyKind.Profile, [model.Name], grid, parameter)
            : throw new InputException(
                "--values",
                null,
                $"a profile needs from 2 to {Limits.Models} different values."
            );
    }

    /// <summary>The usual search for the mode, and one climb from each of some scattered starts.</summary>
    public static Study Jitter(Assessment assessment, int starts, double sd) =>
        new(StudyKind.Jitter, [Heaviest(assessment).Name], [.. Enumerable.Repeat(sd, starts)]);

    private static ConfiguredModel Heaviest(Assessment assessment) =>
        assessment.Models.MaxBy(model => model.Weight)!;

    // Rounded, so that the values read well and another processor resumes the same ones.
    private static IEnumerable<double> Grid(ProfiledParameter held, long seed, CancellationToken cancellation)
    {
        Func<int, double> at = held is ProfiledParameter.Stated stated
            ? step => stated.Value * (1 + StatedStep * step)
            : AboutMode((ProfiledParameter.Estimated)held, seed, cancellation);
        return Enumerable
            .Range(-Steps, 2 * Steps + 1)
            .Select(step =>
                double.Parse(
                    at(step).ToString("G4", CultureInfo.InvariantCulture),
                    CultureInfo.InvariantCulture
                )
            );
    }

    private static Func<int, double> AboutMode(
        ProfiledParameter.Estimated held,
        long seed,
        CancellationToken cancellation
    )
    {
        (ConfiguredModel model, ParameterScale scale) = held;
        Mode mode = ModeFinder.Find(model.Model.Target(model.Name), seed, cancellation);
        int place = model.Model.ParameterNames.ToList().IndexOf(scale.Parameter);
        if (mode.StandardErrors is not { } errors)
            throw new FitFailedException(
                model.Name,
                "there is no proper mode to centre the profile on. Give its values with --values."
            );
        return step => scale.ToNatural(mode.Point[place] + Reach * errors[place] * step / Steps);
    }
}
