using System.Numerics;
using static Sablefish.Bayes.Simulation.Production.ProductionModel;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>
/// A surplus of 2 Umsy X (1 - X / K), with independent errors. It is a special case of <see cref="PellaTomlinsonProcess"/>, kept
/// apart because a simulation spends most of its time here.
/// </summary>
internal sealed class SchaeferProcess(int capacity) : ProductionProcess(capacity)
{
    public override double LogCapacityOverBmsy { get; } = Math.Log(2);

    public override double Forecast => Produced[Years - 1];

    public override ForecastGradient ForecastGradient
    {
        get
        {
            double x = Biomass[Years - 1],
                growth = 2 * Umsy * x,
                crowding = Umsy * Umsy / Msy * x * x;
            return new(x + growth - 2 * crowding, 0, growth - 2 * crowding, crowding);
        }
    }

    // w[t] = b[t + 1] - ln P[t]. With a = 2 U X and c = 2 U X^2 / K, P = X + a - c - C; below, x, a and c are shares of P.
    public override void Linearise(double curvature, BorderedBand system, int right)
    {
        double[] biomass = Biomass,
            produced = Produced,
            errors = Errors;
        double[] diagonal = system.Diagonal,
            upper = system.Upper,
            rows = system.Rows;
        double twiceU = 2 * Umsy,
            crowding = Umsy * Umsy / Msy;
        double uu = 0,
            uy = 0,
            yy = 0,
            descentU = 0,
            descentY = 0;
        double lastU = 0,
            lastY = 0,
            lastW = 0;
        int stride = system.Stride,
            last = Years - 1;
        for (int t = 0; t < last; t++)
        {
            double x = biomass[t] / produced[t],
                a = twiceU * x,
                c = crowding * biomass[t] * x,
                w = errors[t];
            double byU = a - 2 * c,
                byB = x + byU,
                byUU = a - 4 * c;
            double bend = curvature * w,
                outer = 1 + bend;

            diagonal[t] = (t > 0 ? 1 : 0) + outer * byB * byB - bend * (x + byUU);
            upper[t] = -byB;
            rows[t * stride + U] = outer * byB * byU - bend * byUU - lastU;
            rows[t * stride + Y] = outer * byB * c - bend * 2 * c - lastY;
            rows[t * stride + right] = w * byB - lastW;
            uu += outer * byU * byU - bend * byUU;
            uy += outer * byU * c - bend * 2 * c;
            yy += outer * c * c + bend * c;
            descentU += w * byU;
            descentY += w * c;
            (lastU, lastY, lastW) = (byU, c, w);
        }
        diagonal[last] = 1;
        (rows[last * stride + U], rows[last * stride + Y], rows[last * stride + right]) = (
            -lastU,
            -lastY,
            -lastW
        );
        Span<double> rowU = system.Corner(U),
            rowY = system.Corner(Y);
        (rowU[U], rowU[Y], rowU[right], rowY[Y], rowY[right]) = (uu, uy, descentU, yy, descentY);
    }

    protected override double SumOfSquares(double[] logBiomass, double[] landings)
    {
        double growth = 1 + 2 * Umsy,
            crowding = Umsy * Umsy / Msy;
        double[] biomass = Biomass,
            produced = Produced,
            errors = Errors;
        for (int t = 0, years = Years; t < years; t += Vector<double>.Count)
        {
            Vector<double> x = Vector.Exp(new Vector<double>(logBiomass, t));
            Vector<double> p =
                x * (new Vector<double>(growth) - crowding * x) - new Vector<double>(landings, t);
            x.CopyTo(biomass, t);
            p.CopyTo(produced, t);
            (new Vector<double>(logBiomass, t + 1) - Vector.Log(p)).CopyTo(errors, t);
        }

        double sum = 0;
        foreach (double w in errors.AsSpan(0, Years - 1))
            sum += w * w;
        return sum;
    }
}
