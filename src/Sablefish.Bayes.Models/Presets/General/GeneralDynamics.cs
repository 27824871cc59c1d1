namespace Sablefish.Bayes.Models.General;

/// <summary>The parts that add fish and remove them: recruitment, the first year's stock, and how F is found.</summary>
internal sealed class GeneralDynamics(GeneralSettings settings, Frame frame, Fleet[] fleets)
{
    public InitialState InitialState(Recruitment recruitment) =>
        new EarlyYearClasses(recruitment.Deviations)
        {
            F =
            [
                .. settings
                    .Fleets.Select(fleet => fleet.Catch)
                    .OfType<CatchSettings>()
                    .Select(each => each.InitialF),
            ],
        };

    public FishingRates Fishing() =>
        new HybridRates(
            [.. fleets.Where(fleet => fleet.IsFishery)],
            Units.Kilotonnes,
            settings.Fishing.MaxF,
            settings.Fishing.Iterations
        );

    public Recruitment Recruitment()
    {
        RecruitmentSettings chosen = settings.Recruitment;
        int first = chosen.FirstYear ?? frame.FirstYear;
        int last = Math.Min(chosen.LastYear ?? int.MaxValue, frame.LastYear + 1);
        int[] years = [.. Enumerable.Range(first, Math.Max(0, last - first + 1))];
        Parameter deviations = new("rec_dev", "recruitment deviation")
        {
            Indices = years,
            Term = "recruitment",
            Note = "normal with mean 0 and sd sigma_R",
        };

        double Corrected(int year) => year < first || year > last ? 0 : chosen.Ramp?.In(year) ?? 1;
        YearlyProcess yearClasses = new(deviations, chosen.SigmaR)
        {
            BiasAdjustment = Corrected,
            ConstantCount = years.Sum(Corrected),
        };
        return new(chosen.Curve, chosen.Size, chosen.Steepness, yearClasses)
        {
            SizeIsR0 = chosen.Size.Name == "R0",
            Lag = chosen.Lag,
        };
    }
}
