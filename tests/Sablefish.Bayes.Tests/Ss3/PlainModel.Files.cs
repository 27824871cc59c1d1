using static System.FormattableString;

namespace Sablefish.Bayes.Tests.Ss3;

internal sealed partial record PlainModel
{
    private static readonly int[] Times = [.. Enumerable.Range(0, Years)];

    public string WriteTo(string folder)
    {
        new MadeUpModel("given_catch:").WriteTo(folder);
        void Write(string name, string text) => File.WriteAllText(Path.Combine(folder, name), text);
        (double objective, double[] spawners) = Solve();
        Write("data.ss", Data());
        Write("control.ss", Control());
        Write("wtatage.ss", Weights());
        Write("ss3.par", Estimates(objective));
        Write("ss_summary.sso", "#V3.30.25\n" + Lines(Times, t => $"SSB_{FirstYear + t} {spawners[t]}"));
        return folder;
    }

    private static string Lines<T>(IEnumerable<T> items, Func<T, FormattableString> line) =>
        string.Join('\n', items.Select(item => Invariant(line(item))));

    private static string Join(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => Invariant($"{value}")));

    private static string Fixed(IEnumerable<double> values) =>
        Lines(values, value => $"-99 99 {value} 0 0 0 -1 0 0 0 0 0 0 0");

    private static int Flag(bool isSet) => isSet ? 1 : 0;

    private double[] Biology =>
        [
            .. MortalityType == 1 ? [0.5, 0.25] : new[] { 0.25 },
            20,
            44,
            0.3,
            0.15,
            0.08,
            1e-5,
            3,
            30,
            -0.3,
            1,
            0,
            1,
            0.4,
        ];

    private double[] LaterSelectivity =>
        [1.5, 3.5, 1.5, 1.5, 1.5, .. AgeLikelihood > 0 ? [1.5] : Array.Empty<double>()];

    private string Data()
    {
        string Counts(int pattern) => Join(ByAge(age => Count(pattern, age))[1..7]);
        return Invariant(
            $"""
            {FirstYear} {FirstYear + Years - 1} 1 12 2 {SpawningMonth} {(CountsFemales ? -1 : 1)} {Oldest} 1 3
            1 -1 1 1 0 first
            1 -1 1 {1 + Flag(SecondCountsFish)} 0 second
            3 1 1 1 0 survey
            -999 1 1 {(InitialF > 0 ? EquilibriumCatch : 0)} 0.2
            {Lines(Times, t =>
                $"{FirstYear + t} 1 1 {Catch(t, 0)} {CatchSd(t)} {FirstYear + t} 1 2 {Catch(t, 1)} {CatchSd(t)}"
            )}
            -9999 0 0 0 0
            1 1 0 0  2 1 0 0  3 {IndexUnits} {IndexError} 0
            {Lines(Times, t => $"{FirstYear + t} 10 3 {Index(t)} {IndexSd(t)}")}
            -9999 0 0 0 0
            0 0  2 4 4 60  0
            6  1 2 3 4 5 6  1 {Join(ByAge(_ => -1))} {Join(ByAge(_ => 0.001))}
            {Lines(Enumerable.Range(0, 3), _ =>
                $"-1 {Added} 0 {TopBinsPooled} {AgeLikelihood} {Flag(AgeLikelihood > 0)} 0.001"
            )}
            1
            {Lines(Times, t =>
                $"{FirstYear + t} 10 3 0 0 1 -1 -1 40 {Counts(t)} {FirstYear + t} 7 1 0 0 1 -1 -1 40 {Counts(t + 1)}"
            )}
            -9999 0 0 0 0 0 0 0 0 0 0 0 0 0 0
            0 0 0 0 0 0 999
            """
        );
    }

    private string Control() =>
        Invariant(
            $"""
            {Flag(!Grows)} 1 1  4 1 1 0  1 1 1 {SettlementAge}  0 1  1 1 1 1 1
            {MortalityType} {MortalityType switch
            {
                1 => "2 1 4",
                2 => "4",
                _ => "",
            }}
            1 1.25 6 {PlusGroupCode} 0  0 {SpreadPattern}  {(Grows ? 1 : 5)} 2 1 0 1
            {Fixed(Biology)}
            0 0 0 0 0 0 0 0 0 0
            3 {Flag(StartsOnCurve)} 0
            5 12 {LogR0} 0 0 0 1 0 0 0 0 0 0 0
            {Fixed([Steepness, SigmaR, 0, 0])}
            2 {FirstYear} {FirstYear + Years - 3} 2 1  {-EarlyYears} 2 2 {LateWeight} {Join(
                RampYears
            )} 0.9 0 -5 5 0
            0.2 -1999 {MethodOfF} {MaxF} {MethodOfF switch
            {
                1 => "",
                2 => "0.1 1 0",
                3 => "3",
                _ => "1 0.1 99  2 0.1 2  -9999 0 0  3",
            }}
            {(InitialF > 0 ? "0 0.8 0.1 0 0 0 1" : "")}
            3 1 0 0 {Flag(FloatsWithBias)} {Flag(FloatsWithBias)}  -9999 0 0 0 0 0
            -5 5 0 0 0 0 1 0 0 0 0 0 0 0
            0 0 0 0  0 0 0 0  0 0 0 0  12 0 0 0  12 0 0 0  12 0 0 0
            0.5 6 2 0 0 0 2 0 {DeviationLink} 1994 1997 3 0 0
            {Fixed(LaterSelectivity)}
            {(DeviationLink > 0 ? "0 1 0.2 0 0 0 -1  -1 1 0 0 0 0 -1" : "")}
            0 0  -9999 0 0  1 1  10 1 1 {RecruitmentLambda} 1  -9999 0 0 0 0  0 999
            """
        );

    private string Weights() =>
        $"""
            {Oldest}
            -{FirstYear} 1 1 1 1 -2 {Join(ByAge(Fecundity))}
            -{FirstYear} -1 1 1 1 -1 {Join(ByAge(age => Weight(age, 0)))}
            -9999 0 0 0 0 0 {Join(ByAge(_ => 0))}
            """;

    private string Estimates(double objective)
    {
        static string Deviations(int first, int count) =>
            Join(Enumerable.Range(first, count).Select(Deviation));
        IEnumerable<double> rates =
            from fleet in Enumerable.Range(0, 2)
            from t in Times
            where Catch(t, fleet) > 0
            select EstimatedF(t, fleet);
        return Invariant(
            $"""
            # Number of parameters = 20 Objective function value = {objective}
            # MGparm:
            {Join(Biology)}
            # SRparm:
            {LogR0} {Steepness} {SigmaR} 0 0
            # recdev_early:
            {Deviations(FirstYear - EarlyYears, EarlyYears)}
            # recdev2:
            {Deviations(FirstYear, Years - 2)}
            # Fcast_recruitments:
            {Deviations(FirstYear + Years - 2, 2)} 0 0 0
            # init_F:
            {(InitialF > 0 ? InitialF : null)}
            # F_rate:
            {Join(rates)}
            # Q_parm:
            {Q}
            # selparm:
            2.5 {Join(LaterSelectivity)} {(DeviationLink > 0 ? "0.2 0" : "")}
            # parm_dev[1]:
            {(DeviationLink > 0 ? Join(Times[3..7].Select(Wobble)) : "")}
            """
        );
    }
}
