using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Tests.General;

/// <summary>What the general family asks for, and what it refuses.</summary>
public sealed class GeneralInputTests : IDisposable
{
    private const string EveryAge = "1,2,3,4,5,6,7,8,9,10";
    private const string Rising = "0.1,0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9,1";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AllThatIsMissingIsAskedForInOneMessage()
    {
        string config = Write(
            SimulatedStock.Config.Split("[model]")[0]
                + "[model.fleets.trawl]\nselectivity = \"logistic\"\n[model.fleets.survey]\nkind = \"survey\""
        );
        File.Delete(scratch["data/weights.csv"]);

        string[] asked =
        [
            .. Refusal(config).Split('\n').Skip(1).Select(line => line.Trim().Split(':', ',')[0]),
        ];

        Assert.Equal(
            [
                "first_age",
                "ages",
                "priors.M",
                "growth.both",
                "a50 and a95",
                "sigma_R",
                "priors.B0",
                "priors.h",
                "fleets.trawl.kind",
                "fleets.trawl.alpha",
                "fleets.trawl.beta",
                "fleets.survey.selectivity",
                "fleets.survey.timing",
            ],
            asked
        );
    }

    [Theory]
    [InlineData("lower = 1, upper = 6", "lower = 15, upper = 20", "must be in another unit")]
    [InlineData("lower = 1, upper = 6", "lower = 1", "needs both lower and upper")]
    [InlineData("lower = 1, upper = 7", "lower = 30, upper = 70", "Is it a length?")]
    [InlineData("median = 0.25", "median = 25", "M is a rate per year")]
    [InlineData("sd = 0.15 }", "sd = 0.15, lower = 0.3 }", "no centre within")]
    [InlineData(
        "sd = 0.15 }",
        "sd = 0.15, deviations = { sd = 0.1, first_year = 1950 } }",
        "must be from 1996 to 2020"
    )]
    [InlineData("sigma_R = 0.5", "sigma_R = 50", "sigma_R must be")]
    [InlineData("mean = 0.75, sd = 0.1", "mean = 0.75, sd = 1", "so wide")]
    [InlineData(
        "kind = \"normal\", mean = 0.5",
        "kind = \"lognormal\", median = 0.5",
        "only a positive parameter"
    )]
    [InlineData("from = 2010", "from = 2030", "must be from 1997 to 2020")]
    [InlineData("a50 = 3", "a50 = 3\nfirst_rec_year = 1980", "must be from 1987")]
    [InlineData("a50 = 3", "a50 = 3\nrecruitment_lag = 0\nspawning_time = 0.5", "cannot be spawned later")]
    [InlineData(
        "a50 = 3",
        "a50 = 3\ngrowth.both = { Linf = 70, K = 0.3, L1 = 20, c1 = 1e-5, c2 = 3 }",
        "weights would not be used"
    )]
    [InlineData(
        "a50 = 3",
        "a50 = 3\ngrowth.both = { Linf = 70, K = 0.3, L1 = 20, c1 = 1e-2, c2 = 3 }",
        "for grams"
    )]
    [InlineData("[model.priors]", "[model.priors]\nB0 = { kind = \"fixed\", value = 50 }", "only one")]
    [InlineData(
        "[model.priors]",
        "[model.priors]\nM_f = { kind = \"fixed\", value = 0.2 }",
        "need two_sexes"
    )]
    [InlineData("blocks =", "q = { kind = \"fixed\", value = 1 }\nblocks =", "no index of 'trawl'")]
    [InlineData("\"multinomial\"", "\"logistic_normal\"", "sample_size of survey would not be used")]
    [InlineData(
        "a50 = 3",
        "a50 = 3\ngrowth.both = { Linf = 70, K = 0.03, L1 = 5, c1 = 1e-5, c2 = 3 }",
        "go on growing"
    )]
    public void ASlipInTheConfigIsRefused(string right, string wrong, string cause) =>
        Assert.Contains(cause, Refusal(Write(SimulatedStock.Config.Replace(right, wrong))));

    [Theory]
    [InlineData("weights", $"{EveryAge}\n100,200,300,400,500,600,700,800,900,1000", "Is it in grams?")]
    [InlineData(
        "weights",
        $"fleet,{EveryAge}\n,{Rising}\ntrawl,10,20,30,40,50,60,70,80,90,99",
        "Are both in kg?"
    )]
    [InlineData("weights", $"{EveryAge}\n1,2,3,4,5,6,7,8,9,0", "missing is not 0")]
    [InlineData("weights", "age,weight_kg\n1,0.5\n2,1\n3,2", "no value for age 4")]
    [InlineData("weights", $"year,{EveryAge}\n1996,{Rising}\n2020,{Rising}", "no values for 1997")]
    [InlineData("weights", $"from_year,{EveryAge}\n1998,{Rising}", "no values for 1996")]
    [InlineData("weights", $"fleet,{EveryAge}\ntrawl,{Rising}", "no weights of the stock")]
    [InlineData("weights", $"sex,{EveryAge}\nfemale,{Rising}", "one sex")]
    [InlineData("mortality", $"{EveryAge}\n{Rising}", "the config gives priors.M")]
    [InlineData("maturity", $"{EveryAge}\n{Rising}", "the config gives a50 and a95")]
    [InlineData("lengths", "year,fleet,length_cm,proportion\n2000,trawl,50,1", "knows no lengths")]
    [InlineData("indices", "year,fleet,value\n2000,survey,5", "no column cv")]
    [InlineData("catch", "year,fleet,landed_t,released_t\n1996,trawl,500,50\n1997,trawl,500,50", "fits none")]
    [InlineData("ageing_error", "from_year,true_age,read_age,probability\n2000,1,1,1", "it starts in 2000")]
    [InlineData("ageing_error", "fleet,true_age,read_age,probability\ntrawl,1,1,1", "no rows for survey")]
    public void ASlipInATableIsRefused(string table, string text, string cause)
    {
        string config = Write(SimulatedStock.Config);
        File.WriteAllText(scratch[$"data/{table}.csv"], text + "\n");

        Assert.Contains(cause, Refusal(config));
    }

    [Theory]
    [InlineData("recruitment = \"mean\"", "logit_h", "logit_R0")]
    [InlineData("first_rec_year = 1987", "rec_dev_1986", "rec_dev_1987")]
    [InlineData("priors.M.deviations = { sd = 0.1, first_year = 2020 }", "M_dev_2019", "M_dev_2020")]
    [InlineData(
        "priors.sigma_R = { kind = \"uniform\", lower = 0.1, upper = 2 }",
        "log_sigma_R",
        "logit_sigma_R"
    )]
    [InlineData("fleets.survey.step_3 = { kind = \"fixed\", value = 0 }", "step_3_survey", "step_4_survey")]
    [InlineData(
        "fleets.trawl.age_likelihood = \"dirichlet_multinomial\"",
        "log_age_theta_survey",
        "log_age_theta_trawl"
    )]
    [InlineData("last_year = 2009", "log_beta_trawl_2010", "rec_dev_2010")]
    public void ACaseChangesTheParameters(string change, string lost, string kept)
    {
        string config = Write($"{SimulatedStock.Config}\n[cases.changed]\nmodel.{change}");

        IReadOnlyList<string> names = AssessmentLoader
            .Load(new(config) { Models = ["changed"] })
            .Models[0]
            .Model.ParameterNames;

        Assert.DoesNotContain(lost, names);
        Assert.Contains(kept, names);
    }

    private static string Refusal(string config) =>
        Assert.Throws<InputException>(() => AssessmentLoader.Load(new(config)).Models).Message;

    private string Write(string config) => new SimulatedStock().Write(scratch.Root, config);
}
