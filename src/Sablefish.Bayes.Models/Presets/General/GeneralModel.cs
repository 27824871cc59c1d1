using static System.FormattableString;

namespace Sablefish.Bayes.Models.General;

/// <summary>The age-structured model with the parts that a config chooses, and no paper's values.</summary>
internal sealed class GeneralModel(GeneralSettings settings, GeneralData data)
    : AgeStructuredModel(new GeneralParts(settings, data).Choose())
{
    // The hybrid method takes a catch to far less than this, unless the cap on F stops it.
    private const double MostUntaken = 0.02;

    public GeneralSettings Settings => settings;

    protected override ChainOptions Chains =>
        new() { BlursYearClasses = data.Observed.AgeingError.Count > 0 };

    public override IGenerativeModel Generative(int years)
    {
        // Year classes from before the oldest fish of the first year are never seen.
        int first = FirstOfLast(years);
        int oldest = first - (settings.Cohorts.Ages - 1);
        RecruitmentSettings recruitment =
            settings.Recruitment.FirstYear < oldest
                ? settings.Recruitment with
                {
                    FirstYear = oldest,
                }
                : settings.Recruitment;
        GeneralModel shortened = new(
            settings with
            {
                Recruitment = recruitment,
                Choices = new(),
            },
            data with
            {
                Observed = data.Observed.Since(first),
            }
        );
        return new GenerativeVariant(this, shortened);
    }

    public override string? FaultOfMode(double[] mode) => UntakenCatch(mode) ?? base.FaultOfMode(mode);

    private string? UntakenCatch(double[] mode)
    {
        Var landings = Objective.History.Landings;
        double[] taken = new Replay(Objective, [landings]).At(mode).Read(landings);
        IReadOnlyList<Fleet> fisheries = Parts.Fisheries;
        IEnumerable<string> faults =
            from t in Enumerable.Range(0, Parts.Frame.Years)
            from fishery in fisheries.Index()
            let share = taken[t * fisheries.Count + fishery.Index] / fishery.Item.Landings![t]
            where Math.Abs(share - 1) > MostUntaken
            select Invariant(
                $"the model takes {100 * share:F0}% of the landings of '{fishery.Item.Name}' in {FirstYear + t}. "
            )
                + "Check their unit and the prior on the stock's size. If the stock is fished that hard, raise F_max and F_iterations.";
        return faults.FirstOrDefault();
    }
}
