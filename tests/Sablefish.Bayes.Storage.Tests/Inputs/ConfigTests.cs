using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Models.Data;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class ConfigTests
{
    private const string OtherStock = """
        [model]
        sexes.both = { Linf = 90, K = 0.2, L1 = 20, cv = 0.1, c1 = 1e-5, c2 = 3 }
        length_sums = "fine"
        [model.fleets.std]
        kind = "survey"
        selectivity = "logistic"
        alpha = { kind = "lognormal", median = 40, sd = 0.3 }
        beta = { kind = "fixed", value = 8 }
        [model.fleets."=seine <b>"]
        kind = "fishery"
        selectivity = "logistic"
        alpha = { kind = "normal", mean = 50, sd = 5 }
        beta = { kind = "normal", mean = 8, sd = 2 }
        [model.fleets.trap]
        kind = "fishery"
        selectivity = "normal"
        alpha = { kind = "normal", mean = 60, sd = 5 }
        beta = { kind = "normal", mean = 8, sd = 2 }

        """;

    [Fact]
    public void AConfigThatSetsNothingIsBcSablefish()
    {
        var (read, sablefish) = (Stock.Settings(""), new BcSettings());

        Assert.Equal(sablefish.Fleets.Count, read.Fleets.Count);
        Assert.All(sablefish.Fleets.Zip(read.Fleets), fleets => AssertSame(fleets.First, fleets.Second));
        Assert.Equal(sablefish.Sexes, read.Sexes);
        Assert.Equal(
            sablefish,
            read with
            {
                FurtherPriors = sablefish.FurtherPriors,
                Fleets = sablefish.Fleets,
                Sexes = sablefish.Sexes,
                Fixed = sablefish.Fixed,
            }
        );
    }

    [Fact]
    public void EveryKeyReachesItsSetting()
    {
        var read = Stock.Settings(
            """
            [model]
            ages = 30
            a50 = 4
            a95 = 9
            size_limit = 50
            sigma_R = 0.6
            sigma_F = 0.4
            sigma_q = 0.2
            tau_floor = 0.03
            last_year = 2002
            first_rec_year = 2001
            last_rec_year = 2002
            M_ratio = 1.5
            B0_min = 2
            bin_threshold = 0.01
            pool_small_classes = false
            selectivity_at_mean_length = true
            last_years = { releases = 1991, indices = 2002, ages = 2001, lengths = 1994 }
            length_bins = { first_midpoint = 11, width = 2, count = 45 }
            fixed.rec_dev_2001 = 0.5
            priors = { B0.weight = 3, h = { a = 7, b = 6 }, M.sd = 0.02, M_m.mean = 0.05 }
            sexes.female = { Linf = 80, K = 0.2, L1 = 30, cv = 0.1, c1 = 2e-5, c2 = 2.9 }
            [model.fleets.hook]
            selectivity = "logistic"
            alpha.mean = 60
            beta.sd = 0.7
            beta_min = 1
            f = 0.3
            catchability = "random_walk"
            reported_50 = 70
            reported_95 = 61
            index_weight = 2
            age_weight = 3
            length_weight = 4
            d = 0.9
            tau_catch = 0.06
            release_sd = 0.25
            allocation = 0.7
            """
        );

        var expected = new BcSettings
        {
            Ages = 30,
            MaturityAge50 = 4,
            MaturityAge95 = 9,
            SizeLimit = 50,
            SigmaR = 0.6,
            SigmaF = 0.4,
            SigmaQ = 0.2,
            TauFloor = 0.03,
            LastYear = 2002,
            FirstRecruitmentYear = 2001,
            LastRecruitmentYear = 2002,
            MRatio = 1.5,
            B0Min = 2,
            BinThreshold = 0.01,
            PoolSmallClasses = false,
            SelectivityAtMeanLength = true,
            LengthBins = new(11, 2, 45),
            SourceLastYears = new(1991, 2002, 2001, 1994),
            B0 = new JeffreysPrior(3),
            Steepness = new BetaPrior(7, 6),
        };
        Assert.Equal(
            expected with
            {
                Fleets = read.Fleets,
                Sexes = read.Sexes,
                Fixed = read.Fixed,
                FurtherPriors = read.FurtherPriors,
            },
            read
        );
        Assert.Equal(0.5, read.Fixed["rec_dev_2001"]);
        Assert.Equal(new NormalPrior(0.05, 0.02), read.Sexes[0].M);
        Assert.Equal(
            new SexSettings(Sex.Female, 80, 0.2, 30, 0.1, 2e-5, 2.9, new NormalPrior(0.1, 0.02)),
            read.Sexes[1]
        );
        var hook = new FleetSettings(
            "hook",
            FleetKind.Fishery,
            new(
                LogisticRise.Shape.WithLowerBound("beta", 1),
                [new NormalPrior(60, 0.1), new NormalPrior(4, 0.7)]
            )
        );
        hook = hook with
        {
            Timing = 0.3,
            Catchability = CatchabilityKind.RandomWalk,
            Reporting = new(70, 61),
            IndexWeight = 2,
            AgeWeight = 3,
            LengthWeight = 4,
            ReleaseMortality = 0.9,
            CatchSd = 0.06,
            ReleaseSd = 0.25,
            Allocation = 0.7,
        };
        AssertSame(hook, read.Fleets[1]);
    }

    // A record compares its lists by reference.
    private static void AssertSame(FleetSettings expected, FleetSettings read)
    {
        Assert.Equal(expected.Selectivity.Shape.Name, read.Selectivity.Shape.Name);
        Assert.Equal(expected.Selectivity.Shape.Slots, read.Selectivity.Shape.Slots);
        Assert.Equal(expected.Selectivity.Priors, read.Selectivity.Priors);
        Assert.Empty(read.Selectivity.Blocks);
        Assert.Equal(expected.AgeLikelihood.Kind, read.AgeLikelihood.Kind);
        Assert.Equal(expected.LengthLikelihood.Kind, read.LengthLikelihood.Kind);
        Assert.Equal(
            expected with
            {
                Selectivity = read.Selectivity,
                AgeLikelihood = read.AgeLikelihood,
                LengthLikelihood = read.LengthLikelihood,
            },
            read
        );
    }

    [Fact]
    public void AnotherStockHasOnlyItsOwnFleetsAndInheritsNothing()
    {
        using var stock = new Stock(OtherStock);

        var assessment = stock.Load();

        var settings = BcFamily.Of(assessment.Models[0]).Settings;
        Assert.Equal(["std", "=seine <b>", "trap"], settings.Fleets.Select(fleet => fleet.Name));
        AssertSame(
            new(
                "trap",
                FleetKind.Fishery,
                new(NormalDome.Shape, [new NormalPrior(60, 5), new NormalPrior(8, 2)])
            ),
            settings.Fleets[2]
        );
        Assert.Equal(Sex.Both, Assert.Single(settings.Sexes).Sex);
    }

    [Fact]
    public void AnOverrideMergesTablesAndDropsTheKeysOfAnotherKind()
    {
        using var stock = new Stock(
            """
            model.priors.M = { mean = 0.08, sd = 0.05 }
            cases.wide.model.priors.M.sd = 0.2
            cases.known = { from = "wide", mode_only = true, model.priors.M = { kind = "fixed", value = 0.09 } }
            cases.survey.model.fleets.hook.kind = "survey"
            """
        );

        var assessment = stock.Load();

        BcSettings Of(string name) => BcFamily.Of(assessment.Model(name)).Settings;
        Assert.Equal(new NormalPrior(0.08, 0.2), Of("wide").Sexes[0].M);
        Assert.Equal(new FixedValue(0.09), Of("known").Sexes[1].M);
        Assert.True(assessment.Model("known").ModeOnly);
        Assert.Equal(
            (FleetKind.Survey, new NormalPrior(63.73, 0.1)),
            (Of("survey").Fleets[1].Kind, Of("survey").Fleets[1].Selectivity.Priors[0])
        );
    }

    [Theory]
    [InlineData("[model]\nsigma_r = 1", 5, "unknown key 'model.sigma_r'. Did you mean 'sigma_R'?")]
    [InlineData("[modle]\nages = 3", 4, "Did you mean 'model'?")]
    [InlineData("sigma_R = 1", 4, "It belongs under [model].")]
    [InlineData("[cases.a]\n\nmodel.fleets.trawl.tau_release = 1", 6, "Did you mean 'release_sd'?")]
    [InlineData("[cases.a]\nmodel.fleets.trwl.d = 1", 5, "Did you mean 'trawl'?")]
    [InlineData("[cases.a]\nsigma_R = 1", 5, "Write it as model.sigma_R.")]
    [InlineData("[cases.a]\nfrom = \"bsae\"", 5, "Did you mean 'base'?")]
    [InlineData("[cases.a]\nfrom = \"a\"", 5, "must be written above")]
    [InlineData(
        "[cases.a]\nmodel.priors.M = { kind = \"lognormal\", median = 0.1 }",
        5,
        "model.priors.M.sd is required"
    )]
    [InlineData(
        "[model]\npriors.h = { kind = \"fixed\", value = 0.5, a = 3 }",
        5,
        "unknown key 'model.priors.h.a'"
    )]
    [InlineData(
        "[model]\npriors.h = { kind = \"fixed\", value = 0.1 }",
        5,
        "must be above 0.2 and at most 1, not 0.1"
    )]
    [InlineData("[model]\npriors.M = { kind = \"beta\", a = 1, b = 1 }", 5, "cannot exceed 1")]
    [InlineData("[model]\nsigma_R = \"1\"", 5, "must be a number")]
    [InlineData("[model]\nsigma_R = nan", 5, "not nan")]
    [InlineData("[model]\nsigma_R = 0,5", 5, "not valid TOML")]
    [InlineData("[model]\nsigma_R = 1\nsigma_R = 2", 6, "set twice")]
    [InlineData("[model]\nages = 100000", 5, "from 3 to 200")]
    [InlineData("[model]\nfleets.std.d = 1", 5, "this fleet is a survey")]
    [InlineData("[model]\nfleets.gillnet.kind = \"fishery\"", 5, "selectivity is required")]
    [InlineData("[model]\nsexes.both.K = 1", 5, "L1 is required")]
    [InlineData("[sampler]\nmetric = \"dence\"", 5, "Did you mean 'dense'?")]
    [InlineData("[sampler]\ndraws = 2000000000", 5, "from 4 to 1000000")]
    [InlineData("[ensemble.a]\nweight = 0.5\n[ensemble.b]\nweight = 0.4", 4, "0.5 + 0.4 = 0.9")]
    [InlineData("[ensemble.a]\nwieght = 1", 5, "'wieght' meant to be 'weight'")]
    [InlineData("[ensemble.a]\nweight = 0.5\n[ensemble.A]\nweight = 0.5", 6, "only by letter case")]
    [InlineData("[ensemble.a]\nweight = 1\n[cases.A]", 6, "already a model named 'a'")]
    [InlineData("[ensemble.composite]\nweight = 1", 4, "Composite and Mixture")]
    public void AFaultIsReportedAtItsLine(string config, int line, string cause)
    {
        using var stock = new Stock(config);

        var error = stock.Refusal();

        Assert.Contains(cause, error.Cause);
        Assert.Equal((stock.Config, line), (error.File, error.Line));
    }

    [Fact]
    public void TheExampleInTheManualLoads()
    {
        using var stock = new Stock();
        File.WriteAllText(
            stock.Config,
            File.ReadAllText(Places.Repository("docs/reference/config.md"))
                .Split("```")[1]["toml".Length..]
                .Replace("data/bc", Places.Repository("configs/data/bc").Replace('\\', '/'))
        );

        Assert.Equal(
            [0.1, null],
            stock.Load().Models.Select(model => BcFamily.Of(model).Settings.Fleets[2].ReleaseSd)
        );
    }

    [Fact]
    public void ANewerFormatIsRefusedBeforeItsKeys()
    {
        using var stock = new Stock();
        File.WriteAllText(stock.Config, "novelty = 3\nformat = 2\n");

        Assert.Contains("format 2", stock.Refusal().Cause);
    }

    [Theory]
    [InlineData("a = ", "[", "]")]
    [InlineData("a = ", "{a=", "}")]
    [InlineData("", "a.", "")]
    public void DeepNestingIsRefused(string start, string open, string close) =>
        Assert.Throws<InputException>(() =>
            TomlParsing.Parse(
                "deep",
                start
                    + string.Concat(Enumerable.Repeat(open, 100_000))
                    + "a=1"
                    + string.Concat(Enumerable.Repeat(close, 100_000))
            )
        );

    [Fact]
    public void TheResolvedConfigAndItsFilesStandAloneAndReadBackTheSame()
    {
        using var stock = new Stock(
            OtherStock
                + """
                [ensemble."../a \"b\""]
                weight = 0.25
                model.last_year = 2003
                [ensemble.b]
                weight = 0.75
                model.priors.h = { kind = "fixed", value = 0.7 }
                [cases.other]
                from = "b"
                data = "other"
                """
        );
        Directory.CreateDirectory(stock["other"]);
        File.WriteAllText(stock["other/catch.csv"], Stock.Catch);
        var first = AssessmentLoader.Load(
            new(stock.Config)
            {
                LastYear = 2002,
                AdjustSampler = options => options with { Seed = 9, Draws = 50 },
            }
        );

        var second = Reload(first, stock["run"]);

        Assert.Equal(first.ResolvedToml, second.ResolvedToml);
        Assert.Equal(first.Sampler, second.Sampler);
        Assert.Equal(
            first.Models.Select(m => (m.Name, m.Weight, m.Hash, 2002)),
            second.Models.Select(m => (m.Name, m.Weight, m.Hash, m.Model.LastYear))
        );
        Assert.Equal(first.Model("other").Hash, second.Model("other").Hash);
        Assert.NotEqual(first.DataHash, second.Model("other").DataHash);
    }

    [Fact]
    public void RecruitmentYearsOfAResolvedConfigStillFollowTheLastYear()
    {
        using var scratch = new ScratchFolder();
        var assessment = Reload(AssessmentLoader.Load(new("bc") { Models = ["hiProd"] }), scratch.Root);

        var peel = assessment.Derive(Assert.Single(assessment.Models), "peel", "last_year = 2010");

        Assert.Equal(
            "rec_dev_2007",
            peel.Model.ParameterNames.Last(name => name.StartsWith("rec_dev", StringComparison.Ordinal))
        );
        Assert.Equal(new BetaPrior(55, 20), BcFamily.Of(peel).Settings.Steepness);
    }

    [Fact]
    public void AModelsHashDependsOnItsDataSettingsAndSamplerAlone()
    {
        static string Hash(string config, string indices = Stock.Indices)
        {
            using var stock = new Stock(config).With("indices.csv", indices);
            return stock.Load().Models[0].Hash;
        }

        Assert.Equal(
            Hash(""),
            Hash("notice = \"x\"\nmodel.sigma_R = 1.0\nensemble = { base.weight = 0.3, b.weight = 0.7 }")
        );
        Assert.Distinct([
            Hash(""),
            Hash("model.sigma_R = 0.9"),
            Hash("sampler.seed = 2"),
            Hash("", Stock.Indices.Replace("15.5", "15.6")),
        ]);
    }

    [Theory]
    [InlineData("baseOM,hiProd", 0.8, 0.2)]
    [InlineData("dM0,priorh (20,10)", 0.5, 0.5)]
    [InlineData("loProd,dM0", 1, 0)]
    public void ChosenWeightsAreRescaled(string names, double first, double second) =>
        Assert.Equal(
            [first, second],
            AssessmentLoader
                .Load(new("bc") { Models = names.Split(',') })
                .Models.Select(model => model.Weight)
        );

    [Fact]
    public void TheNoticeGoesWithTheConfigsOwnData()
    {
        using var stock = new Stock().With(
            "catch.csv",
            File.ReadAllText(Places.Repository("configs/data/bc/catch.csv"))
        );

        Assert.Contains(
            "not advice",
            AssessmentLoader.Load(new("bc") { DataFolder = Places.Repository("configs/data/bc") }).Notice
        );
        var replaced = AssessmentLoader.Load(new("bc") { DataFolder = stock["data"] });
        Assert.Null(replaced.Notice);
        Assert.DoesNotContain("not advice", replaced.ResolvedToml);
    }

    [Fact]
    public void ANameThatIsAPathOrTakenGetsAFolderOfItsOwn()
    {
        string[] folders =
        [
            .. new[]
            {
                "../x",
                "__/x",
                "/x",
                "..",
                "data",
                "Simulation",
                "run.json",
                "COM1",
                "-rf",
                "é",
                "-",
            }.Select(Names.Folder),
        ];

        Assert.All(folders, folder => Assert.Matches(@"^\w[\w-]*\.[0-9a-f]{8}$", folder));
        Assert.Distinct(folders);
        Assert.Equal("baseOM", Names.Folder("baseOM"));
    }

    [ReferenceFact]
    public void TheReadyConfigHasEveryReferenceCaseWithItsNumberOfParameters()
    {
        var assessment = AssessmentLoader.Load(
            new("bc") { DataFolder = Places.Reference("data/bc-assessment") }
        );
        var modes = Tables.TableReader.Read(
            Places.Reference("golden/operating-model/bc-assessment/modes.csv"),
            new("case", "parameters") { Text = ["case"], IgnoreOthers = true }
        );

        Assert.Empty(assessment.Warnings);
        Assert.All(
            modes.Rows.Where(row => !row.Text("case").StartsWith("peel", StringComparison.Ordinal)),
            row =>
                Assert.Equal(
                    row.Number("parameters"),
                    assessment.Model(row.Text("case")).Model.ParameterNames.Count
                )
        );
    }

    private static Assessment Reload(Assessment assessment, string folder)
    {
        NewFolder.Write(folder, assessment.DataFiles);
        File.WriteAllText(Path.Combine(folder, "config.toml"), assessment.ResolvedToml);
        return AssessmentLoader.Load(new(folder));
    }
}
