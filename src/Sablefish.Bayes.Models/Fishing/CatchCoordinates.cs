namespace Sablefish.Bayes.Models;

/// <summary>
/// The coordinates in which the chains move an F that is a parameter. The landings fix F times the year's mean biomass, along a
/// narrow curve. So the chains move in that product, with the mean taken as if the landings were those of the mode.
/// </summary>
internal sealed class CatchCoordinates : YearlyCoordinates
{
    private readonly ModelParts parts;
    private readonly YearlyRates fishing;
    private readonly ParameterSet parameters;
    private readonly double[][] landings;
    private readonly int[] rounds;

    public CatchCoordinates(RecordedModel objective, YearlyRates fishing, double[] mode)
    {
        this.fishing = fishing;
        History history = objective.History;
        parts = history.Parts;
        parameters = objective.Recording.Parameters;
        TapePlayer player = new Replay(objective, [history.Landings, history.F]).At(mode);
        landings = [.. player.Rows(history.Landings).Select(row => row.ToArray())];

        // The harder the stock is fished, the further the mean is from the biomass at the start of the year.
        rounds =
        [
            .. player
                .Rows(history.F)
                .Select(row =>
                    row.ToArray().Sum() switch
                    {
                        > 0.6 => 3,
                        > 0.2 => 2,
                        _ => 1,
                    }
                ),
        ];
    }

    public override Var FScale(int t, YearRates rates, Var numbers)
    {
        double[] isFree =
        [
            .. fishing.Fisheries.Select(
                (_, g) => parameters.IsFree(fishing.Column(g, parts.Frame.FirstYear + t)) ? 1.0 : 0
            ),
        ];

        // Initial numbers read the first year's F before there is a biomass to scale it by.
        if (!isFree.Contains(1) || (t == 0 && parts.InitialState is InitialNumbers))
            return new double[isFree.Length] + (Var)1;
        Var mean = ChainCoordinates.MeanBiomass(parts.Removal, rates, numbers, landings[t], rounds[t]);
        return isFree.Contains(0) ? Select(isFree, mean, 1) : mean;
    }

    public override IEnumerable<(Parameter Vector, Var Shift)> Shifts(Recording recording, History history)
    {
        Var logScales = Log(
            Stack(history.Years.Select((year, t) => FScale(t, history.Rates.In(t), year.Numbers)))
        );
        return from fishery in fishing.Fisheries.Index()
            where fishery.Item is { ByYear.Indices: not [] }
            let vector = fishery.Item!.ByYear
            select (vector, history.OfFishery(logScales, fishery.Index, vector.Indices!));
    }
}
