using System.Runtime.CompilerServices;
using Sablefish.Bayes.Autodiff.Operations;
using Sablefish.Bayes.Autodiff.Vectors;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Sablefish.Bayes.Models.Spatial;

/// <summary>How F is tuned to the catches. A sharp cap is min(g, F_max); the smooth one keeps the density differentiable.</summary>
internal readonly record struct HybridRule(int Steps, double MaxF, bool SharpCap);

/// <summary>Fisheries that are linked by shared areas, and the groups of fish in those areas.</summary>
/// <param name="Fisheries">Their places among the fisheries.</param>
/// <param name="Groups">Each group's row of biomass and the first of its rows of selectivity, which has one for each fishery in turn.</param>
internal sealed record FishingBlock(int[] Fisheries, (int Row, int FirstSlot)[] Groups);

/// <summary>
/// The hybrid method, which tunes each fishery's F to its catch in a fixed number of steps. The result has
/// a row of F and a row of the catches that it takes. Written out it would be most of a gradient, so it is one operation with
/// an adjoint of its own, which a test holds against the written-out steps. Catches are data, and get no adjoint.
/// </summary>
/// <param name="biomass">By group and age, with mid-year weights.</param>
/// <param name="m">A column of natural mortality, by group.</param>
/// <param name="selectivity">By slot and age.</param>
/// <param name="catches">By fishery.</param>
/// <param name="blocks">Each is solved alone.</param>
/// <param name="rule">The steps and the cap.</param>
internal sealed class HybridFishing(
    Node biomass,
    Node m,
    Node selectivity,
    Node catches,
    IReadOnlyList<FishingBlock> blocks,
    HybridRule rule
) : Operation(2, catches.Columns, biomass, m, selectivity, catches)
{
    // The caps turn over at this share of their limit, and this steeply.
    private const double Turn = 0.7,
        Steepness = 30;

    /// <summary>Above this, the smooth cap lifts F by more than about a thousandth, and the catch is missed.</summary>
    public static double HighestTrueF(double maxF) => Turn * maxF - 7 / Steepness;

    public override int? WorkPerRow => null;

    public override bool ReverseReads(int input) => true;

    public override bool CanOverwrite(int input) => false;

    public override Step Bind<TV>(Operand result, Operand[] inputs) =>
        new Bound<TV>(
            [
                .. blocks.Select(block => new Tuning<TV>(
                    block.Fisheries,
                    new(block, inputs[0], inputs[1], inputs[2], 2 * rule.Steps + 1),
                    rule
                )),
            ],
            inputs[3].Value,
            result
        );

    /// <summary>x below the turn and the limit above it, joined smoothly, with its slope.</summary>
    [MethodImpl(AggressiveInlining)]
    private static (double Value, double Slope) Capped(double x, double turn, double limit)
    {
        double below = 1 / (1 + Math.Exp(Steepness * (x - turn)));
        return (below * x + (1 - below) * limit, below - Steepness * below * (1 - below) * (x - limit));
    }

    private sealed unsafe class Bound<TV>(Tuning<TV>[] tunings, Block catches, Operand result) : Step
        where TV : struct, ILanes<TV>
    {
        [MethodImpl(AggressiveOptimization)]
        public override void Forward()
        {
            foreach (Tuning<TV> tuning in tunings)
                tuning.Forward(catches.Data, result.Value.Data, result.Value.Row(1).Data);
        }

        [MethodImpl(AggressiveOptimization)]
        public override void Reverse()
        {
            foreach (Tuning<TV> tuning in tunings)
                tuning.Reverse(catches.Data, result.Adjoint.Data, result.Adjoint.Row(1).Data);
        }
    }

    /// <summary>One block's steps. Trials 2k and 2k + 1 are step k's F and its rescaled F, and the last trial is the answer.</summary>
    private sealed unsafe class Tuning<TV>(int[] fisheries, CatchPerRate<TV> perRate, HybridRule rule)
        where TV : struct, ILanes<TV>
    {
        // The steps forget their start so fast that the earliest matter less than this to the gradient, and are then left out of it.
        private const double Negligible = 1e-7;

        // For the start and each step, the slope of each F in the biomass that it was found from.
        private readonly double[] slopes = new double[(rule.Steps + 1) * fisheries.Length];
        private readonly double[] ratios = new double[rule.Steps],
            totals = new double[rule.Steps];

        [MethodImpl(AggressiveOptimization)]
        public void Forward(double* wanted, double* f, double* taken)
        {
            int n = fisheries.Length;
            double allWanted = 0;
            Span<double> rates = perRate.Rates(0),
                exploitable = stackalloc double[n];
            perRate.Exploitable(exploitable);
            for (int i = 0; i < n; i++)
            {
                double c = wanted[fisheries[i]],
                    pool = 1 / (exploitable[i] + c);
                (double share, double slope) = Capped(c * pool, Turn, Turn);
                (rates[i], slopes[i]) =
                    c > 0 ? (-Math.Log(1 - share), -slope * c * pool * pool / (1 - share)) : (0, 0);
                (f[fisheries[i]], taken[fisheries[i]], allWanted) = (0, 0, allWanted + c);
            }

            if (allWanted == 0)
                return;
            for (int step = 0; step < rule.Steps; step++)
            {
                Span<double> biomass = perRate.Evaluate(2 * step, rule.Steps - step),
                    scaled = perRate.Rates(2 * step + 1);
                double total = 0;
                for (int i = 0; i < n; i++)
                    total += rates[i] * biomass[i];
                (ratios[step], totals[step]) = (allWanted / total, total);
                for (int i = 0; i < n; i++)
                    scaled[i] = ratios[step] * rates[i];

                biomass = perRate.Evaluate(2 * step + 1, rule.Steps - step - 1);
                rates = perRate.Rates(2 * step + 2);
                for (int i = 0; i < n; i++)
                {
                    double c = wanted[fisheries[i]],
                        inverse = 1 / biomass[i],
                        g = c * inverse;
                    (double rate, double slope) =
                        !rule.SharpCap ? Capped(g, Turn * rule.MaxF, rule.MaxF)
                        : g < rule.MaxF ? (g, 1)
                        : (rule.MaxF, 0);
                    (rates[i], slopes[(step + 1) * n + i]) = c > 0 ? (rate, -slope * g * inverse) : (0, 0);
                }
            }

            Span<double> last = perRate.Evaluate(2 * rule.Steps, 0);
            for (int i = 0; i < n; i++)
                (f[fisheries[i]], taken[fisheries[i]]) = (rates[i], rates[i] * last[i]);
        }

        [MethodImpl(AggressiveOptimization)]
        public void Reverse(double* wanted, double* dF, double* dTaken)
        {
            int n = fisheries.Length;
            Span<double> dRates = stackalloc double[n],
                dBiomass = stackalloc double[n],
                dScaled = stackalloc double[n];
            Span<double> rates = perRate.Rates(2 * rule.Steps),
                biomass = perRate.Biomass(2 * rule.Steps);
            double allWanted = 0,
                size = 0;
            for (int i = 0; i < n; i++)
            {
                int fishery = fisheries[i];
                (dRates[i], dBiomass[i]) = (
                    dF[fishery] + dTaken[fishery] * biomass[i],
                    dTaken[fishery] * rates[i]
                );
                (allWanted, size) = (
                    allWanted + wanted[fishery],
                    size + Math.Abs(dRates[i] * rates[i]) + Math.Abs(dBiomass[i] * biomass[i])
                );
            }

            if (allWanted == 0)
                return;
            double negligible = Negligible * size;
            perRate.Reverse(2 * rule.Steps, dBiomass, dRates, negligible);
            for (int step = rule.Steps - 1; step >= 0; step--)
            {
                for (int i = 0; i < n; i++)
                    (dBiomass[i], dScaled[i]) = (dRates[i] * slopes[(step + 1) * n + i], 0);
                perRate.Reverse(2 * step + 1, dBiomass, dScaled, negligible);

                rates = perRate.Rates(2 * step);
                biomass = perRate.Biomass(2 * step);
                double dTotal = 0;
                for (int i = 0; i < n; i++)
                    dTotal -= dScaled[i] * rates[i] * ratios[step] / totals[step];
                for (int i = 0; i < n; i++)
                    (dRates[i], dBiomass[i]) = (
                        dScaled[i] * ratios[step] + dTotal * biomass[i],
                        dTotal * rates[i]
                    );
                perRate.Reverse(2 * step, dBiomass, dRates, negligible);
            }

            for (int i = 0; i < n; i++)
                dBiomass[i] = dRates[i] * slopes[i];
            perRate.ReverseExploitable(dBiomass, negligible);
        }
    }
}
