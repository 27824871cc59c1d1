using CsCheck;
using Sablefish.Bayes.Models;
using Sablefish.Bayes.Models.Bc;
using Sablefish.Bayes.Storage.Bc;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Tables;

namespace Sablefish.Bayes.Storage.Tests.Inputs;

public class AdmbImportTests
{
    [ReferenceFact]
    public void TheAuthorsFilesGiveTheRowsOfTheAssessmentData()
    {
        using var scratch = new ScratchFolder();
        NewFolder.Write(scratch.Root, AdmbImporter.Import(Places.Reference("data/bc-admb-2018")).Files);

        var model = AssessmentLoader.Load(new(scratch.Root)).Models[0];

        var expected = AssessmentLoader
            .Load(new("bc") { DataFolder = Places.Reference("data/bc-assessment") })
            .Models[0]
            .Data;
        Assert.Equal(expected.Indices.Where(index => index.Year <= 2018), model.Data.Indices);
        Assert.Equal(expected.AgeingError, model.Data.AgeingError);
        AssertAges("ages.csv", 4148, rescaled: true);
        AssertAges("extra/ages_not_fitted.csv", 136, rescaled: true);
        AssertAges("extra/ages_trawl_from_length_key.csv", 1088, rescaled: false);
        Assert.Equal(270, model.Data.Catches.Count);
        Assert.Equal(
            [
                ("hook", 80373.0092, 1699.4, 12),
                ("std", 185.9, 0, 0),
                ("strs", 363.1187, 0, 0),
                ("trap", 103196.6512, 1707.9, 12),
                ("trawl", 21849.0209, 6419.8, 23),
            ],
            model
                .Data.Catches.GroupBy(row => row.Fleet)
                .Select(fleet =>
                    (
                        fleet.Key,
                        Math.Round(fleet.Sum(row => row.LandedTonnes ?? 0), 4),
                        Math.Round(fleet.Sum(row => row.ReleasedTonnes ?? 0), 4),
                        fleet.Count(row => row.ReleasedTonnes > 0)
                    )
                )
        );

        var settings = BcFamily.Of(model).Settings;
        Assert.Equal(
            (1974, 2016, new BetaPrior(40, 20)),
            (settings.FirstRecruitmentYear, settings.LastRecruitmentYear, settings.Steepness)
        );
        Assert.Equal(
            new BcSettings().Sexes.Select(sex => sex with { M = new NormalPrior(0.1, 0.01 / Math.Sqrt(2)) }),
            settings.Sexes
        );
        FleetSettings trap = FleetSettings.Sablefish[0];
        Prior Twice(Slot slot, Prior prior) =>
            (NormalPrior)prior with
            {
                Sd = ((NormalPrior)prior).Sd / Math.Sqrt(2),
            };
        SelectivityChoice curve = settings.Fleets[0].Selectivity;
        Assert.Equal(trap.Selectivity.Shape.Name, curve.Shape.Name);
        Assert.Equal(trap.Selectivity.WithPriors(Twice).Priors, curve.Priors);
        Assert.Equal(
            trap with
            {
                Selectivity = curve,
                AgeLikelihood = settings.Fleets[0].AgeLikelihood,
                LengthLikelihood = settings.Fleets[0].LengthLikelihood,
                Reporting = new(65, 11.3232),
                IndexWeight = 2,
                FirstFittedAge = 2,
                LastFittedAge = 25,
            },
            settings.Fleets[0]
        );
        Assert.Equal(LogisticNormal.Kind, settings.Fleets[0].AgeLikelihood.Kind);
        Assert.Equal(
            [(2018, "strs"), (2018, "strs")],
            settings.Dropped.Select(each => (each.Year, each.Fleet))
        );

        void AssertAges(string file, int count, bool rescaled)
        {
            var (ours, theirs) = (
                Ages(scratch[$"data/{file}"]),
                Ages(Places.Reference($"data/bc-assessment/{file}"))
            );
            var sums = ours.GroupBy(row => row.Key.Sample)
                .ToDictionary(sample => sample.Key, sample => rescaled ? sample.Sum(row => row.Value) : 1);
            Assert.Equal((count, count), (ours.Count, theirs.Count));
            Assert.All(theirs, row => Assert.Equal(row.Value, ours[row.Key] / sums[row.Key.Sample], 1e-6));
        }
    }

    [Fact]
    public void NumbersAreReadByPositionAndTheErrorMatrixIsTurned()
    {
        using var scratch = MadeUpFiles();

        var files = AdmbImporter
            .Import(scratch.Root)
            .Files.ToDictionary(file => file.Name, file => file.Text());

        Assert.StartsWith(
            "year,fleet,landed_t,released_t\n2001,trap,10,\n2001,hook,0.5,\n",
            files["data/catch.csv"]
        );
        Assert.Equal("year,fleet,value\n2002,std,7\n", files["data/indices.csv"]);
        Assert.Equal(
            "true_age,read_age,probability\n2,2,0.9\n2,3,0.1\n3,2,0.2\n3,3,0.8\n",
            files["data/ageing_error.csv"]
        );
        Assert.EndsWith("\n2002,std,female,2,0.4\n2002,std,female,3,0.6\n", files["data/ages.csv"]);
        Assert.EndsWith(
            "\n2001,std,male,2,0.3\n2001,std,male,3,0.7\n",
            files["data/extra/ages_not_fitted.csv"]
        );
    }

    [Fact]
    public void ALostNumberIsNoticedWhereverItWas()
    {
        using var scratch = MadeUpFiles();
        foreach (var path in Directory.GetFiles(scratch.Root))
        {
            var whole = File.ReadAllText(path);
            File.WriteAllText(
                path,
                whole.Remove(whole.LastIndexOf(' ', whole.LastIndexOf(' ') - 1))
                    + whole[whole.LastIndexOf(' ')..]
            );

            Assert.Equal(path, Assert.Throws<InputException>(() => AdmbImporter.Import(scratch.Root)).File);
            File.WriteAllText(path, whole);
        }
    }

    [Fact]
    public void DamagedFilesGetAMessage()
    {
        using var scratch = MadeUpFiles();
        var paths = Directory.GetFiles(scratch.Root).Order().ToArray();

        Gen.Int.Sample(
            seed =>
            {
                var path = paths[(uint)seed % paths.Length];
                var whole = File.ReadAllBytes(path);
                File.WriteAllBytes(path, Damage.Bytes(whole, new(seed)));
                Damage.ReadsOrIsRefused(() => AdmbImporter.Import(scratch.Root));
                File.WriteAllBytes(path, whole);
            },
            iter: 500,
            threads: 1,
            seed: "0000000000006"
        );
    }

    private static Dictionary<(string Sample, string Age), double> Ages(string path) =>
        TableReader
            .Read(path, new("year", "fleet", "sex", "age", "proportion"))
            .Rows.ToDictionary(
                row => ($"{row.Year()} {row.Text("fleet")} {row.Text("sex")}", row.Text("age")),
                row => row.Number("proportion")!.Value
            );

    // Two years, two ages, and one survey with an index and ages.
    private static ScratchFolder MadeUpFiles()
    {
        static string Ones(int count) => string.Join(' ', Enumerable.Repeat(1, count));
        var scratch = new ScratchFolder();
        File.WriteAllText(
            scratch["opModCatch.dat"],
            "# nT\r\n2 5 1 1 1 #3\r\n2001 1 10. .5 0 0 0\n2002 2 12 1 0 0 0\n2001 1 -1 -1 -1 -1 -1 2002 2 3 -1 -1 -1 -1"
        );
        File.WriteAllText(scratch["opModIndex.dat"], "1 4 1 2 2 .75 -1 7");
        File.WriteAllText(
            scratch["opModAges.dat"],
            $"1 3 2 3 4 1 1 .75 1 1 {Ones(12)} .3 .7 -1 -1 -1 -1 .4 .6 123"
        );
        File.WriteAllText(scratch["ageErrorMatrix.dat"], ".9 .2 .1 .8");
        File.WriteAllText(scratch["opModControl.ctl"], $"{Ones(108)} 0 {Ones(5)} 999");
        File.WriteAllText(scratch["opModSelPriors.dat"], $"{Ones(38)} 999");
        File.WriteAllText(scratch["opModReportRate.dat"], $"{Ones(12)} 999");
        File.WriteAllText(scratch["opModTVq.dat"], $"{Ones(4)} 999");
        return scratch;
    }
}
