namespace Sablefish.Bayes.Storage.General.Ss3;

/// <summary>The control file's section on how F is found.</summary>
internal sealed class Ss3Fishing
{
    /// <summary>The phase of a fleet that never leaves the hybrid method.</summary>
    public const int Never = 99;

    public Ss3Fishing(Ss3Stream file, Ss3Data data, Ss3Section section)
    {
        file.Skip("the ballpark F");
        file.RefuseIf(file.Integer("the year of the ballpark F") > 0, "a ballpark F; make its year negative");
        Method = file.Option("the method of F", 1, 4);
        MaxF = file.Numbers.Number("the greatest F", 1e-3, Method.Code == 1 ? 1 : 100);
        if (Method.Code == 2)
            ReadForAll(file, data);
        if (Method.Code == 3)
            Iterations = file.Integer("the iterations of hybrid F", 1, 100);
        if (Method.Code == 4)
            ReadByFleet(file, data);

        foreach ((int _, int fleet) in data.InitialRates.Order())
            InitialF[data.Fleets[fleet - 1]] = section.Short();
    }

    /// <summary>1 is Pope's, 2 estimates F, 3 is hybrid, and 4 chooses between 2 and 3 for each fleet.</summary>
    public Ss3Option Method { get; }

    /// <summary>With Pope's method, the greatest harvest rate.</summary>
    public double MaxF { get; }

    public int Iterations { get; private set; } = 4;

    /// <summary>The fisheries whose F becomes a parameter, each with the phase in which it does.</summary>
    public Dictionary<Ss3Fleet, int> Phases { get; } = [];

    public Dictionary<Ss3Fleet, Ss3Parameter> InitialF { get; } = [];

    /// <summary>From the parameter file.</summary>
    public Dictionary<(Ss3Fleet Fleet, int Year), double> Estimates { get; } = [];

    private void ReadForAll(Ss3Stream file, Ss3Data data)
    {
        file.Skip("the starting F");
        int phase = file.Integer("the phase of F");
        file.RefuseIf(phase <= 0, "fixed values of F");
        foreach (Ss3Fleet fishery in data.Fleets.Where(fleet => fleet.IsFishery && phase < Never))
            Phases[fishery] = phase;
        int details = file.Integer("the number of detailed rows of F", 0, Ss3Stream.Largest);
        file.RefuseIf(details > 0, "settings of F for single years");
        file.Skip("the detailed rows of F", 6 * details);
    }

    private void ReadByFleet(Ss3Stream file, Ss3Data data)
    {
        bool hasDetails = false;
        bool Ends(double first)
        {
            hasDetails = first == -9998;
            return first < 0;
        }

        foreach (Ss3Row row in file.List("the list of F by fleet", 3, Ends))
        {
            int phase = row.Integer(2, "the phase", -Ss3Stream.Largest, Ss3Stream.Largest);
            file.RefuseIf(phase <= 0, "fixed values of F");
            if (data.FleetOf(row, 0) is { IsFishery: true } fishery && phase < Never)
                Phases[fishery] = phase;
        }
        Iterations = file.Integer("the iterations of hybrid F", 1, 100);
        if (hasDetails)
            file.RefuseIf(
                file.List("the detailed rows of F", 6, first => first < 0).ToArray().Length > 0,
                "settings of F for single years"
            );
    }
}
