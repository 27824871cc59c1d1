using CsCheck;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests;

public class MaximumYieldTests
{
    // The values are from a separate program, written from the equations of docs/explanation/bc.md.
    [Theory]
    [InlineData("faults/fmsy-bound", 12.100, 16.537, 0.3414)]
    [InlineData("faults/closed-fleet", 3.5408, 15.625, 0.1616)]
    [InlineData("faults/fleet-named-trawl", 3.130, 15.20, null)]
    [InlineData("faults/short-length-bins", 5.084, null, null)]
    public async Task ReferencePointsAreThoseWorkedOutByHand(
        string folder,
        double msy,
        double? bmsy,
        double? umsy
    )
    {
        using var stock = new Invented(folder);

        var status = await stock.Mode();

        foreach (
            var (name, right) in new[] { ("MSY", msy), ("Bmsy", bmsy), ("Umsy", umsy) }.Where(each =>
                each.Item2 is not null
            )
        )
            Assert.Equal(1, status[name].Value / right.Value, tolerance: 4e-4);
    }

    [Theory]
    [InlineData("faults/fmsy-bound", 8.702)]
    [InlineData("faults/short-length-bins", 0.206)]
    public void FmsyHasNoBoundAndDoesNotDependOnTheBins(string folder, double fmsy)
    {
        using var stock = new Invented(folder);

        Assert.Equal(1, Solve(stock).Best.F.Sum() / fmsy, tolerance: 3e-3);
    }

    [Fact]
    public void WhereYieldRisesForEverItsLimitIsGivenAndFIsInfinite()
    {
        // They spawn at age 1 before any is caught, and no longer grow.
        using var stock = new Invented("faults/fmsy-bound")
            .Change("a50 = 2\na95 = 3", "a50 = 0\na95 = 0.1")
            .Change("value = 0.7", "value = 0.95")
            .Change("L1 = 12", "L1 = 29.999");

        var (best, _) = Solve(stock);

        // All recruits are caught in the end, and each weighs what it spawns: B = 4 h B0 r - B0 (1 - h), over 5 h - 1.
        var shareAtAge1 = 1 - Math.Exp(-0.8);
        var biomass = 50 * (4 * 0.95 * shareAtAge1 - 0.05) / (5 * 0.95 - 1);
        Assert.Equal(double.PositiveInfinity, best.F.Sum());
        Assert.Equal(1, best.SpawningBiomass / biomass, tolerance: 1e-3);
        Assert.Equal(1, best.Yield / biomass, tolerance: 1e-3);
    }

    [Fact]
    public void NoFishingMortalityYieldsMoreThanMsy() =>
        Gen.Select(Gen.Double[0.21, 0.99], Gen.Double[0.3, 1.5], Gen.Double[8, 28])
            .Sample(
                (steepness, mortality, length50) =>
                {
                    using var stock = new Invented("faults/fmsy-bound")
                        .Change("value = 0.7", FormattableString.Invariant($"value = {steepness:F3} "))
                        .Change("value = 0.8 }", FormattableString.Invariant($"value = {mortality:F3} }}"))
                        .Change("value = 23", FormattableString.Invariant($"value = {length50:F2}"));
                    var (best, equilibrium) = Solve(stock);

                    var scan = Enumerable
                        .Range(-90, 200)
                        .Select(step => equilibrium.At(Math.Exp(step / 10.0)).Yield);
                    Assert.InRange(scan.Max() / best.Yield, 0.99, 1 + 1e-6);
                },
                iter: 25
            );

    [Fact]
    public void MsyIsFoundWhereFisheriesTakeEachOthersFish()
    {
        var data = AssessmentLoader.Load(new("bc") { Models = ["baseOM"] }).Models[0].Data;
        var model = new BcModel(new() { SizeLimit = 30 }, data);
        var reader = model.CreateStockReader();

        Gen.Select(Gen.Double[0.1, 0.9], Gen.Double[-1, 3], Gen.Double[45, 70], Gen.Double[45, 70])
            .Sample(
                (mortality, logitH, trap, hook) =>
                {
                    Dictionary<string, double> values = new()
                    {
                        ["log_B0"] = 10,
                        ["log_M_f"] = Math.Log(mortality),
                        ["logit_h"] = logitH,
                        ["log_alpha_trap"] = Math.Log(trap),
                        ["log_alpha_hook"] = Math.Log(hook),
                    };
                    var state = reader.Read([
                        .. model.ParameterNames.Zip(model.Target("").Start, values.GetValueOrDefault),
                    ]);
                    var equilibrium = reader.Under(state.Rates);

                    // Up to an F of 1,000, past which a level yield counts as the limit.
                    var scan = Enumerable
                        .Range(-40, 110)
                        .Select(step => equilibrium.At(Math.Exp(step / 10.0)).Yield);
                    Assert.InRange(scan.Max() / state.Msy.Yield, 0.5, 1 + 1e-6);
                },
                iter: 200,
                threads: 1
            );
    }

    [Fact]
    public async Task StatedAndUnstatedAllocationsAreNotMixed()
    {
        using var stock = new Invented("faults/closed-fleet").Change(
            "[model.fleets.gillnet]",
            "[model.fleets.gillnet]\nallocation = 0.5"
        );

        Assert.Contains("These have none: smallmesh", await stock.Refusal());
    }

    private static (Equilibrium Best, PerRecruit Equilibrium) Solve(Invented stock)
    {
        var model = (BcModel)AssessmentLoader.Load(new(stock.Config)).Models[0].Model;
        var reader = model.CreateStockReader();
        var state = reader.Read(model.Target("").Start);
        return (state.Msy, reader.Under(state.Rates));
    }
}
