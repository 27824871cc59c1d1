using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>Years whose recruitment deviations are estimated, or held, together.</summary>
internal sealed record Ss3Era(Ss3Years Years, int Phase)
{
    public bool AreEstimated { get; set; }
}

/// <summary>The control file's section on the recruitment curve and its deviations.</summary>
internal sealed class Ss3Recruitment
{
    // By the number of the curve.
    private static readonly int[] ParametersOfCurve = [0, 0, 2, 2, 2, 3, 2, 3, 3, 3, 4];

    public Ss3Recruitment(Ss3Stream file, Ss3Data data, Ss3Forecast forecast, Ss3Section section)
    {
        Curve = file.Option("the recruitment curve", 2, 10);
        StartsOnCurve = file.Option("whether the first year's recruitment follows the curve", 0, 1);
        file.Skip("an unused option of recruitment");
        Ss3Parameter[] ofCurve = section.Long(ParametersOfCurve[Curve.Code]);
        (LogR0, Steepness) = (ofCurve[0], ofCurve[1]);
        SigmaR = section.Long();
        Regime = section.Long();
        Autocorrelation = section.Long();
        section.ReadVariation();

        Option = file.Option("the option for recruitment deviations", 0, 4);
        file.RefuseIf(Option.Code > 2, $"recruitment deviations of option {Option.Code}");
        int oldest = data.FirstYear - data.LastAge;
        int first = Math.Max(oldest, file.Integer("the first year of the main deviations"));
        int last = Math.Min(data.LastYear, file.Integer("the last year of the main deviations"));
        if (Option.Code > 0 && last < first)
            throw file.Numbers.Error("the main deviations must have a year within the model's.");
        int phase = file.Integer("the phase of the main deviations");

        int early = 0;
        int earlyPhase = -1;
        int latePhase = 0;
        RampYears = [data.FirstYear - 1000, oldest, last, data.LastYear + 1];
        Place = file.Here;
        if (file.Flag("whether advanced options of recruitment follow"))
        {
            early = file.Integer(
                "the first year of the early deviations",
                -Ss3Stream.Largest,
                Math.Max(first - 1, 0)
            );
            earlyPhase = file.Integer("the phase of the early deviations");
            latePhase = file.Integer("the phase of the late deviations");
            LateWeight = (
                file.Numbers.Number("the weight of the late deviations", 0, Limits.Value),
                file.Here
            );
            RampYears = file.Numbers.Numbers("the years of the bias ramp", 4);
            MostAdjustment = file.Numbers.Number("the most bias adjustment", -3, 10);
            Place = file.Here;
            int cycle = file.Integer("the period of cycles in recruitment", 0, Limits.Years);
            file.RefuseIf(cycle > 0, "cycles in recruitment");
            Bounds = (
                file.Numbers.Number("the least deviation", -Limits.Value, -1e-9),
                file.Numbers.Number("the greatest deviation", 1e-9, Limits.Value)
            );
            int given = file.Integer("the number of given deviations", 0, Limits.Years + Limits.Ages);
            file.Skip("the parameters of cycles", 14 * cycle);
            for (int i = 0; i < given; i++)
                Given[file.Integer("the year of a given deviation")] = file.Number("a given deviation");
        }
        if (Option.Code == 0)
            return;

        Main = new(new(first, last), phase);
        int earliest = Math.Max(oldest, early < 0 ? first + early : early);
        Early = early == 0 || earliest >= first ? null : new(new(earliest, first - 1), earlyPhase);
        if (forecast.Target.Code >= 0)
            Late = new(new(last + 1, data.LastYear + forecast.Years), latePhase);
    }

    /// <summary>3 is Beverton and Holt's.</summary>
    public Ss3Option Curve { get; }

    public Ss3Option StartsOnCurve { get; }

    /// <summary>Of thousands of fish.</summary>
    public Ss3Parameter LogR0 { get; }

    public Ss3Parameter Steepness { get; }

    public Ss3Parameter SigmaR { get; }

    public Ss3Parameter Regime { get; }

    public Ss3Parameter Autocorrelation { get; }

    /// <summary>0 has no deviations, 1 makes the main ones sum to zero, and 2 leaves them free.</summary>
    public Ss3Option Option { get; }

    public Ss3Era? Early { get; }

    public Ss3Era? Main { get; }

    /// <summary>From the end of the main era to that of the forecast.</summary>
    public Ss3Era? Late { get; }

    public IEnumerable<Ss3Era> Eras => new[] { Early, Main, Late }.OfType<Ss3Era>();

    /// <summary>Multiplies the penalty of the late deviations up to the model's last year.</summary>
    public (double Value, Origin Place) LateWeight { get; } = (1, default);

    public double[] RampYears { get; }

    /// <summary>-1, -2 and -3 are codes.</summary>
    public double MostAdjustment { get; } = 1;

    /// <summary>Of the ramp.</summary>
    public Origin Place { get; }

    public (double Lower, double Upper) Bounds { get; } = (-5, 5);

    /// <summary>Starting or fixed values of deviations, by year.</summary>
    public Dictionary<int, double> Given { get; } = [];

    /// <summary>From the parameter file, by year.</summary>
    public Dictionary<int, double> Estimates { get; } = [];
}
