using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>The terms of the objective, by the numbers of their lambdas.</summary>
internal enum Ss3Term
{
    Index = 1,
    Discards = 2,
    MeanSize = 3,
    Lengths = 4,
    Ages = 5,
    SizeAtAge = 7,
    Catch = 8,
    EquilibriumCatch = 9,
    Recruitment = 10,
    Priors = 11,
    Deviations = 12,
}

/// <summary>The control file's variance adjustments and lambdas.</summary>
internal sealed class Ss3Weighting
{
    private readonly Dictionary<(Ss3Term, Ss3Fleet), double> adjustments = [];
    private readonly Dictionary<(Ss3Term, Ss3Fleet?), (double Value, Origin Place)> lambdas = [];

    public Ss3Weighting(Ss3Stream file, Ss3Data data)
    {
        foreach (Ss3Row row in file.List("the list of variance adjustments", 3))
        {
            // This list numbers sizes at age 6, and the size compositions that are refused 7.
            int kind = row.Integer(0, "the kind", 1, 7);
            if (kind < 7)
                adjustments[(kind == 6 ? Ss3Term.SizeAtAge : (Ss3Term)kind, data.FleetOf(row, 1))] = row[2];
        }

        int lastPhase = Math.Max(1, file.Integer("the last phase of the lambdas"));
        CountsLogSds = file.Option("sd_offset", 0, 1);
        foreach (Ss3Row row in file.List("the list of lambdas", 5))
        {
            var term = (Ss3Term)row.Integer(0, "the component", 1, 18);
            bool isOfAFleet = term <= Ss3Term.EquilibriumCatch;
            if (row[2] > lastPhase || (isOfAFleet && row[1] > data.Fleets.Count))
                continue;
            lambdas[(term, isOfAFleet ? data.FleetOf(row, 1) : null)] = (
                row.NonNegative(3, "the lambda"),
                row.Place
            );
        }
    }

    /// <summary>With 0, no likelihood has the logarithm of its sd.</summary>
    public Ss3Option CountsLogSds { get; }

    /// <summary>Added to the errors of indices, discards and mean sizes. It multiplies the sizes of samples.</summary>
    public double Adjustment(Ss3Term term, Ss3Fleet fleet) =>
        adjustments.GetValueOrDefault((term, fleet), term <= Ss3Term.MeanSize ? 0 : 1);

    public (double Value, Origin Place) Lambda(Ss3Term term, Ss3Fleet? fleet = null) =>
        lambdas.GetValueOrDefault((term, fleet), (1, default));
}
