namespace Sablefish.Bayes.Storage.General.Asap;

/// <summary>The terms of ASAP's objective that no estimate changes, and that the model's parts leave out.</summary>
internal static class AsapConstant
{
    // ASAP adds this many tonnes to a total before it takes the logarithm.
    private const double Padding = 1e-5;

    /// <summary>All but those of the samples of ages, and of sigma_R.</summary>
    public static double Of(AsapFile file)
    {
        double constant = file.Fleets.Sum(fleet =>
            OfTotals(fleet) + LogSd(fleet.OfFirst) + LogSd(fleet.OfSteps)
        );
        IEnumerable<AsapValue> values = file
            .Blocks.Concat(file.Indices.Select(index => index.Curve))
            .SelectMany(curve => curve.Values)
            .Concat([file.Size, file.Steepness]);
        constant += values.Where(value => value.IsEstimated).Sum(value => LogSd(value.Penalty));

        if (file.EstimatesQ)
            constant += file.Indices.Sum(index => LogSd(index.OfFirst));
        if (file.EstimatesQSteps)
            constant += file.Indices.Sum(index => LogSd(index.OfSteps));
        if (file.EstimatesRecruits)
            constant += file.RecruitWeight * file.RecruitCvs.Sum(cv => Math.Log(AsapPenalty.SdOf(cv)));
        if (file.EstimatesNumbers)
            constant += LogSd(file.OfNumbers) + file.OfNumbers.Weight * file.Numbers.Sum(Math.Log);
        return constant;
    }

    private static double LogSd(AsapPenalty penalty) =>
        penalty.Weight * Math.Log(AsapPenalty.SdOf(penalty.Cv));

    /// <summary>No fish is released, so any discards are missed in full.</summary>
    private static double OfTotals(AsapFleet fleet)
    {
        static double Missed(AsapRow row)
        {
            double sd = AsapPenalty.SdOf(row.Cv);
            return Math.Log(sd) + 0.5 * Math.Pow(Math.Log(1 + row.Total / Padding) / sd, 2);
        }

        return fleet.Weight * fleet.Rows.Sum(row => Math.Log(AsapPenalty.SdOf(row.Cv)))
            + fleet.DiscardWeight * fleet.Discards.Sum(Missed);
    }
}
