using CsCheck;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Tests.General;
using Sablefish.Bayes.Tests.Nsei;
using static System.FormattableString;

namespace Sablefish.Bayes.Tests.Forecasts;

/// <summary>F, SPR and the reference points of a simulated stock, at its true parameters.</summary>
public sealed class ReferencePointTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly SimulatedStock stock = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1996, 0.03)]
    [InlineData(2009, 0.42)]
    [InlineData(2020, 0.2)]
    public void EachYearHasItsTrueFAndSpr(int year, double effort)
    {
        Dictionary<string, double> ours = With("F_ages = [3, 6]");
        var truth = PlainStock.In(year);

        Near.Relative(effort * truth.Selectivity.Max(), ours[$"apical_F_{year}"], 1e-5);
        Near.Relative(effort * truth.Selectivity[2..6].Average(), ours[$"fishing_mortality_{year}"], 1e-5);
        Near.Relative(truth.Spr(effort), ours[$"spr_{year}"], 1e-5);
    }

    [Fact]
    public void AnyWindowsAndTargetsGiveTheEquilibriaOfPlainSums()
    {
        Gen<(int, int)> window = Gen.Select(Gen.Int[1996, 2020], Gen.Int[1996, 2020], (a, b) =>
            (Math.Min(a, b), Math.Max(a, b))
        );
        Gen.Select(window, window, Gen.Int[25, 70])
            .Sample(
                (biology, selectivity, percent) =>
                {
                    double share = percent / 100.0;
                    Dictionary<string, double> ours = With(
                        Invariant(
                            $"""
                            spr = [{share}]
                            depletion = [{share}]
                            F_measure = "total"
                            biology_years = [{biology.Item1}, {biology.Item2}]
                            selectivity_years = [{selectivity.Item1 - 2020}, {selectivity.Item2 - 2020}]
                            """
                        )
                    );
                    var plain = PlainStock.Over(biology, selectivity);
                    double Biomass(double f) => plain.EquilibriumRecruits(f) * plain.SpawningPerRecruit(f);
                    double Yield(double f) =>
                        plain.EquilibriumRecruits(f) * plain.Catch(plain.PerRecruit(f), f);

                    double atSpr = plain.FAtSpr(share);
                    double atDepletion = PlainStock.Root(f => Biomass(f) - share * Biomass(0));
                    Near.Relative(Biomass(0), ours["B_unfished"], 1e-9);
                    Near.Relative(atSpr, ours[$"F_SPR{percent}"], 1e-9);
                    Near.Relative(Biomass(atSpr), ours[$"B_SPR{percent}"], 1e-9);
                    Near.Relative(Yield(atSpr), ours[$"Y_SPR{percent}"], 1e-9);
                    Near.Relative(atDepletion, ours[$"F_B{percent}"], 1e-9);
                    Near.Relative(plain.Spr(atDepletion), ours[$"SPR_B{percent}"], 1e-9);
                    Near.Relative(Yield(ours["Fmsy"]), ours["MSY"], 1e-9);
                    Assert.All([0.99, 1.01], times => Assert.True(Yield(times * ours["Fmsy"]) < ours["MSY"]));
                },
                iter: 6,
                threads: 1
            );
    }

    [Fact]
    public void TheMeanRecruitmentOfSomeYearsTakesThePlaceOfTheCurveButNotInMsy()
    {
        Dictionary<string, double> ours = With("recruitment_years = [2000, -2]");
        double mean = Enumerable.Range(2000, 19).Average(year => ours[$"recruitment_{year}"]);

        Near.Relative(0.4 * mean * PlainStock.In(2020).SpawningPerRecruit(0), ours["B_SPR40"], 1e-9);
        Assert.Equal(With("")["MSY"], ours["MSY"]);
    }

    [Fact]
    public void ATargetThatNoFReachesIsInfiniteAndNothingIsUndefined()
    {
        // Fish that are first caught at 7 have spawned for years.
        Dictionary<string, double> truth = stock.Truth();
        truth["logit_alpha_trawl_2010"] = 10;
        truth["log_beta_trawl_2010"] = -2;
        Dictionary<string, double> ours = With("spr = [0.05]", truth);

        Assert.Equal(double.PositiveInfinity, ours["F_SPR5"]);
        Assert.Equal(1, ours["P(F2020<F_SPR5)"]);
        Assert.DoesNotContain(ours, each => double.IsNaN(each.Value));
    }

    [Theory]
    [InlineData("biology_years = [1990, 2000]", "reference.biology_years runs from 1990 to 2000")]
    [InlineData("recruitment_years = [2000, 1]", "within 1996 to 2020")]
    [InlineData("selectivity_years = [0, -4]", "must run forward")]
    [InlineData("share_years = [2010]", "give two numbers")]
    [InlineData("spr = [40]", "at most 0.999")]
    [InlineData("spr = [0.4, 0.4]", "listed twice")]
    [InlineData("F_ages = [3, 11]", "from 1 to 10")]
    [InlineData("F_measure = \"mean\"", "F_ages is required")]
    [InlineData("F_measure = \"total\"\nF_ages = [3, 6]", "only an F_measure of mean")]
    public void ASlipIsRefusedByName(string keys, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => With(keys)).Message);

    [Fact]
    public void APeelKeepsWhatIsLeftOfAWindow()
    {
        string config = stock.Write(
            scratch.Root,
            $"{PlainStock.Config}\n[model.reference]\nF_measure = \"total\"\nselectivity_years = [2008, 2020]"
        );
        AtPoint peel = new(AssessmentLoader.Load(new(config) { LastYear = 2012 }), names =>
            [.. names.Select(name => stock.Truth()[name])]
        );

        Near.Relative(
            PlainStock.Over((2012, 2012), (2008, 2012)).FAtSpr(0.4),
            peel.Quantities["F_SPR40"],
            1e-9
        );
    }

    private Dictionary<string, double> With(string keys, Dictionary<string, double>? point = null)
    {
        point ??= stock.Truth();
        string config = stock.Write(scratch.Root, $"{PlainStock.Config}\n[model.reference]\n{keys}");
        return new AtPoint(AssessmentLoader.Load(new(config)), names =>
            [.. names.Select(name => point[name])]
        ).Quantities;
    }
}
