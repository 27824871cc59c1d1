using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>What <c>starter.ss</c> says of the model. The rest of it steers Stock Synthesis's own output.</summary>
internal sealed class Ss3Starter
{
    public const string FileName = "starter.ss";

    private const double Version = 3.30;

    public Ss3Starter(Ss3Stream file)
    {
        DataFile = (file.Numbers.Word("the data file's name"), file.Here);
        ControlFile = (file.Numbers.Word("the control file's name"), file.Here);
        StartsFromEstimates = file.Option("whether to start from the parameter file", 0, 1);
        file.Skip("the detail of the display");
        if (file.Integer("the detail of the report") == 3)
            _ = file.List("the list of reports", 1, first => first == -999).Count();
        file.Skip("the options for output", 3);
        CountsFixedPriors = file.Flag("whether the priors of fixed parameters count");
        HasSoftBounds = file.Flag("whether to use soft bounds");
        file.Skip("the number of data files to write");
        LastPhase = file.Option("the last phase", -Ss3Stream.Largest, Ss3Stream.Largest);
        file.Skip("the burn-in, thinning and jitter", 3);
        file.Skip("the years of the report", 2);
        file.Skip(
            "the further years of the report",
            file.Integer("the number of further years", 0, Limits.Years)
        );
        file.Skip("the criterion of convergence");
        file.RefuseIf(
            file.Integer("the retrospective year") != 0,
            "a retrospective year; set it to 0, and use `retro`"
        );
        SummaryAge = file.Integer("the youngest age of summary biomass", 0, Limits.Ages);
        file.Skip("the basis of depletion", 2);
        file.Skip("the basis of SPR");
        UnitsOfF = file.Integer("the units of F", 0, 5);
        if (UnitsOfF >= 4)
            AgesOfF = (file.Integer("the first age of F"), file.Integer("the last age of F"));
        file.Skip("the basis of F");
        KeepsFirstCurve = ReadEnd(file);
    }

    public (string Name, Origin Place) DataFile { get; }

    public (string Name, Origin Place) ControlFile { get; }

    /// <summary>With 1, the parameter file replaces the control file's values, fixed ones too.</summary>
    public Ss3Option StartsFromEstimates { get; }

    public bool CountsFixedPriors { get; }

    public bool HasSoftBounds { get; }

    /// <summary>Parameters of later phases are fixed.</summary>
    public Ss3Option LastPhase { get; }

    public int SummaryAge { get; }

    /// <summary>1 and 2 are shares of biomass and numbers, 3 is the fleets' total, and 4 and 5 are means over ages.</summary>
    public int UnitsOfF { get; }

    /// <summary>Null unless F is reported as a mean over ages.</summary>
    public (int First, int Last)? AgesOfF { get; }

    /// <summary>Whether reference points keep the first year's recruitment curve when the biology has changed.</summary>
    public bool KeepsFirstCurve { get; }

    /// <summary>Later releases add a seed and then a flag before the version.</summary>
    private static bool ReadEnd(Ss3Stream file)
    {
        if (file.Number("the detail of MCMC output") == 999)
            throw file.Numbers.Error(
                "these files are of version 3.24. Convert them to 3.30 with Stock Synthesis's ss_trans."
            );
        file.Skip("the tolerance of the age-length key");
        if (file.Number("the version, 3.30") == Version)
            return false;
        double flag = file.Number("the version, 3.30");
        if (flag != Version && file.Number("the version, 3.30") != Version)
            throw file.Numbers.Error(
                "the version, 3.30, should have come by here. A number may be missing or extra before it."
            );
        return flag == 1;
    }
}
