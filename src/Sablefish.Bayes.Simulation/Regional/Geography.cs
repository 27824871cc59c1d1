namespace Sablefish.Bayes.Simulation.Regional;

/// <summary>One area, with the biology that an assessment takes as known. Its stock and region are places in their lists.</summary>
/// <param name="Name">As the data have it.</param>
/// <param name="Stock">Its biological stock.</param>
/// <param name="Region">Its management region.</param>
/// <param name="M">Natural mortality, per year: the input, even where the operating model estimates its own.</param>
/// <param name="Steepness">Likewise.</param>
/// <param name="FemaleWeights">Kilograms at the start of the year, by age from 0, with the latest growth.</param>
/// <param name="UnfishedGuess">Tonnes of spawning biomass, which centre the priors.</param>
internal sealed record KnownArea(
    string Name,
    int Stock,
    int Region,
    double M,
    double Steepness,
    double[] FemaleWeights,
    double UnfishedGuess
);

/// <summary>Where a fishery or a survey works.</summary>
internal sealed record Coverage(string Fleet, int Region, int[] Areas);

/// <summary>What every manager knows of a range that is divided into areas.</summary>
/// <param name="Stocks">Their names.</param>
/// <param name="Areas">In the operating model's order.</param>
/// <param name="Fisheries">Likewise.</param>
/// <param name="Indices">In the order of <see cref="ProcedureData.IndexNames"/>.</param>
/// <param name="Movement">Yearly shares of adults, from the row's area to the column's.</param>
/// <param name="RegionMovement">The same between regions, if the data give it.</param>
internal sealed record Geography(
    IReadOnlyList<string> Stocks,
    IReadOnlyList<KnownArea> Areas,
    IReadOnlyList<Coverage> Fisheries,
    IReadOnlyList<Coverage> Indices,
    double[,] Movement,
    double[,]? RegionMovement
);
