namespace Sablefish.Bayes.Models.Bc2009;

/// <summary>Carries a stock into the future a year at a time, for one thread: recruit, then fish.</summary>
internal sealed class Bc2009Projection
{
    private readonly RecruitmentReader recruitment;
    private readonly double[] numbers,
        curve = new double[2];
    private double spawners;

    public Bc2009Projection(Bc2009Dynamics dynamics)
    {
        Var given = Var.Input(1, curve.Length);
        Year = dynamics.CreateYear();
        recruitment = new(given, dynamics.Unfished(b0: given[0], steepness: given[1]).Curve);
        numbers = new double[dynamics.Settings.Ages];
    }

    /// <summary>The year last fished.</summary>
    public Bc2009Year Year { get; }

    /// <summary>At the start of the year, once recruited.</summary>
    public ReadOnlySpan<double> Numbers => numbers;

    /// <summary>Goes to the end of a stock's last year, ready to recruit.</summary>
    public void Start(Bc2009Stock stock)
    {
        stock.Numbers[^1].CopyTo(numbers, 0);
        (curve[0], curve[1], spawners) = (stock.B0, stock.Steepness, stock.SpawningBiomass[^2]);
    }

    /// <summary>Begins a year, with a year class that is this multiple of the recruitment curve.</summary>
    public void Recruit(double yearClassStrength) =>
        numbers[0] = yearClassStrength * recruitment.Recruits(curve, [spawners])[0];

    /// <summary>Ends the year.</summary>
    public void Fish(ReadOnlySpan<double> catchByFleet)
    {
        Year.Fish(numbers, catchByFleet);
        Year.Aged.CopyTo(numbers);
        spawners = Year.SpawningBiomass;
    }
}
