using static Sablefish.Bayes.Simulation.Production.ProductionModel;

namespace Sablefish.Bayes.Simulation.Production;

/// <summary>
/// The surplus of Pella and Tomlinson (1969), Umsy X (n - (X / Xmsy)^(n - 1)) / (n - 1), with errors that are a stationary AR(1)
/// series. A shape n of 2 is Schaefer's curve, and 1 is Fox's.
/// </summary>
internal sealed class PellaTomlinsonProcess(int capacity, double shape, double autocorrelation)
    : ProductionProcess(capacity)
{
    // The surplus, and its derivative by ln MSY, which is Umsy X (X / Xmsy)^(n - 1).
    private readonly double[] surplus = new double[capacity],
        crowding = new double[capacity];

    // Of an innovation, w[t] - phi w[t - 1], relative to that of w itself.
    private readonly double precision = 1 / (1 - autocorrelation * autocorrelation);

    public override double LogCapacityOverBmsy { get; } = shape == 1 ? 1 : Math.Log(shape) / (shape - 1);

    public override double Forecast => Produced[Years - 1] * Persistence;

    public override ForecastGradient ForecastGradient
    {
        get
        {
            (Slopes last, Slopes before, double carried) = (
                SlopesOf(Years - 1, Persistence),
                LogSlopes(Years - 2),
                autocorrelation * Forecast
            );
            return new(
                last.B + carried,
                -carried * before.B,
                last.U - carried * before.U,
                last.Y - carried * before.Y
            );
        }
    }

    public override bool IsWide => autocorrelation != 0;

    // What the last error leads one to expect of the next.
    private double Persistence => Math.Exp(autocorrelation * Errors[Years - 2]);

    // With Q the errors' precision matrix and J their Jacobian, the gradient is J'Q w, and the Hessian J'Q J + Σ (Q w)[t] w''[t].
    // Row t of J is 1 at ln X[t + 1], less the slopes of ln P[t].
    public override void Linearise(double curvature, BorderedBand system, int right)
    {
        double[] diagonal = system.Diagonal,
            upper = system.Upper,
            rows = system.Rows;
        Span<double> rowU = system.Corner(U),
            rowY = system.Corner(Y);
        int stride = system.Stride,
            last = Years - 2;
        double link = -autocorrelation * precision;
        Slopes before = default,
            now = LogSlopes(0);
        diagonal[0] = 0;
        for (int t = 0; t <= last; t++)
        {
            Slopes after = t < last ? LogSlopes(t + 1) : default;
            double own = (t > 0 ? precision : 1) + (t < last ? precision - 1 : 0);
            double pull =
                    own * Errors[t] + link * ((t > 0 ? Errors[t - 1] : 0) + (t < last ? Errors[t + 1] : 0)),
                bend = curvature * pull;

            // Row t of Q J in the border, and the second derivatives of P as shares of it.
            double qU = own * now.U + link * (before.U + after.U),
                qY = own * now.Y + link * (before.Y + after.Y);
            double byUU = now.U - shape * now.Y,
                byUY = shape * now.Y,
                byYY = (1 - shape) * now.Y,
                byBB = now.B - byUY;

            diagonal[t] += (own + bend) * now.B * now.B - bend * byBB - (t > 0 ? 2 * link * now.B : 0);
            diagonal[t + 1] = own;
            upper[t] = -own * now.B + link * (now.B * after.B + (t > 0 ? 1 : 0));
            system.SecondUpper?[t] = -link * now.B;

            Span<double> row = rows.AsSpan(t * stride),
                next = rows.AsSpan((t + 1) * stride);
            row[U] += now.B * qU + bend * (now.B * now.U - byUU);
            row[Y] += now.B * qY + bend * (now.B * now.Y - byUY);
            row[right] += pull * now.B;
            (next[U], next[Y], next[right]) = (-qU, -qY, -pull);
            rowU[U] += now.U * qU + bend * (now.U * now.U - byUU);
            rowU[Y] += now.U * qY + bend * (now.U * now.Y - byUY);
            rowY[Y] += now.Y * qY + bend * (now.Y * now.Y - byYY);
            rowU[right] += pull * now.U;
            rowY[right] += pull * now.Y;
            (before, now) = (now, after);
        }
    }

    protected override double SumOfSquares(double[] logBiomass, double[] landings)
    {
        double logBmsy = Math.Log(Msy / Umsy),
            sum = 0;
        for (int t = 0; t < Years; t++)
        {
            double x = Biomass[t] = Math.Exp(logBiomass[t]),
                logStatus = logBiomass[t] - logBmsy,
                power = (shape - 1) * logStatus;
            double raised = Math.Exp(power);
            // (raised - 1) / (n - 1), by its series where that would be 0 / 0.
            double excess =
                Math.Abs(power) < 1e-3
                    ? logStatus * (1 + power / 2 * (1 + power / 3 * (1 + power / 4)))
                    : (raised - 1) / (shape - 1);
            (surplus[t], crowding[t]) = (Umsy * x * (1 - excess), Umsy * x * raised);
            Produced[t] = x + surplus[t] - landings[t];
            if (t == Years - 1)
                break;

            double w = Errors[t] = logBiomass[t + 1] - Math.Log(Produced[t]),
                innovation = t > 0 ? w - autocorrelation * Errors[t - 1] : w;
            sum += (t > 0 ? precision : 1) * innovation * innovation;
        }

        return sum;
    }

    private Slopes LogSlopes(int t) => SlopesOf(t, 1 / Produced[t]);

    private Slopes SlopesOf(int t, double scale)
    {
        double byUmsy = surplus[t] - crowding[t];
        return new(scale * (Biomass[t] + byUmsy), scale * byUmsy, scale * crowding[t]);
    }

    /// <summary>Of P[t] or its logarithm, by ln X[t], ln Umsy and ln MSY.</summary>
    private readonly record struct Slopes(double B, double U, double Y);
}
