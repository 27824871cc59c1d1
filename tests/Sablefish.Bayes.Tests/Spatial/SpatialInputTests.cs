using CsCheck;
using Sablefish.Bayes.Models.Spatial;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Spatial;

namespace Sablefish.Bayes.Tests.Spatial;

public class SpatialInputTests
{
    [Theory]
    [InlineData(
        "movement",
        "^A2,A2,0.6",
        "A2,A2,0.7",
        "movement.csv, line 8: the probabilities of movement from area 'A2' sum to 1.1, not 1"
    )]
    [InlineData("movement", "^C1,.*\n", "", "movement from area 'C1' sum to 0, not 1")]
    [InlineData("movement", "^A2,B2,", "A2,B3,", "line 10: movement to an unknown area, 'B3'")]
    [InlineData(
        "movement",
        "^A1,B2,0",
        "A1,A2,0",
        "line 4: duplicate row: movement from 'A1' to 'A2' is also on line 3"
    )]
    [InlineData("movement_regions", "^AK,AK,.*", "AK,AK,0.5", "movement from region 'AK' sum to")]
    [InlineData("areas", "^B2,R3,", "B2,,", "areas.csv, line 4: area 'B2' is in no stock")]
    [InlineData("areas", "^B2,R3,BC", "B2,R3,NA", "line 4: area 'B2' is in no region")]
    [InlineData("areas", "^B2,R3,", "B2,R9,", "line 4: area 'B2' is in an unknown stock, 'R9'")]
    [InlineData("areas", "^C1,R1,", "C1,R2,", "stocks.csv, line 2: stock 'R1' has no area")]
    [InlineData(
        "areas",
        "^B2,R3,BC,0.25",
        "B2,R3,BC,0.3",
        "the recruit shares of stock 'R3' sum to 1.05, not 1"
    )]
    [InlineData(
        "fleets",
        "^WC_FIX,fishery,WC,C2 C1",
        "WC_FIX,fishery,WC,C2 C3",
        "fleets.csv, line 9: fleet 'WC_FIX' is in an unknown area, 'C3'"
    )]
    [InlineData(
        "fleets",
        "^WC_FIX,fishery,WC,C2 C1",
        "WC_FIX,fishery,WC,C2 B1",
        "fishery 'WC_FIX' is of region 'WC', but its area 'B1' is in 'BC'"
    )]
    [InlineData(
        "fleets",
        ",C2 C1,VAST",
        ",C2 C1,VASST",
        "fleet 'WC_VAST' has an unknown selectivity, 'VASST'. Did you mean 'VAST'?"
    )]
    [InlineData("selectivity", "^BC_LL,dome_length,p3.*\n", "", "selectivity 'BC_LL' has no p3")]
    [InlineData(
        "selectivity",
        "^(BC_LL,dome_length,p4,0.5),0",
        "$1,0.3",
        "p4, the floor of a dome, is always fixed"
    )]
    [InlineData("growth", "^R4,male.*\n", "", "males of stock 'R4' have no growth for 1960")]
    [InlineData(
        "stocks",
        "^R2,0.1,0.77",
        "R2,0.1,0.2",
        "line 3: steepness '0.2' must be above 0.2 and below 1"
    )]
    [InlineData("catch", "^1961,AK_FIX_W", "1961,WC_VAST", "the kind of fleet 'WC_VAST' is index")]
    [InlineData(
        "catch",
        "^1961,AK_FIX_W",
        "1960,AK_FIX_W",
        "duplicate row: AK_FIX_W in 1960 is also on line 2"
    )]
    [InlineData(
        "indices",
        "^1981,AK_VAST_W,[^,]*",
        "1981,AK_VAST_W,0",
        "line 3: the index is 0, but must be above 0"
    )]
    [InlineData("recruitment_correlation", "^R2,R4,0", "R2,R4,0.9", "not positive definite")]
    public void BadDataAreNamed(string table, string pattern, string replacement, string message)
    {
        using TransboundaryFolder folder = new();
        folder.Edit(table, pattern, replacement);

        Assert.Contains(message, Assert.Throws<InputException>(folder.Load).Message);
    }

    [Theory]
    [InlineData("age_fleets = [\"BC_TRAP\"]", "age_fleets names 'BC_TRAP', which has no ages")]
    [InlineData("last_year = 2021", "no later than the last catch, in 2020")]
    [InlineData("initial_deviations = 71", "initial_deviations must be below plus_age, 71")]
    [InlineData("priors.log_q = { kind = \"fixed\", value = 0 }", "this takes a normal prior")]
    public void BadSettingsAreNamed(string setting, string message)
    {
        using TransboundaryFolder folder = new($"[model]\n{setting}");

        Assert.Contains(message, Assert.Throws<InputException>(folder.Load).Message);
    }

    [Fact]
    public void AgesNeedTheirRegionsAgeingError()
    {
        using TransboundaryFolder folder = new("[model]\nplus_age = 5");
        File.WriteAllText(
            folder["data/ages.csv"],
            "year,fleet,sample_size,age_2,age_3,age_4\n1990,BC_TRAP,50,10,30,10\n"
        );
        Assert.Contains(
            "fleet 'BC_TRAP' has ages, but there is no ageing_error for its region, 'BC'",
            Assert.Throws<InputException>(folder.Load).Message
        );

        File.WriteAllText(folder["data/ageing_error.csv"], "region,sd_intercept,sd_slope\nBC,0.3,0.08\n");
        SpatialAgeSample sample = Assert.Single(SpatialFamily.Of(folder.Load().Models[0]).Data.Ages);

        Assert.Equal((1990, 2, 50), (sample.Year, sample.FirstAge, sample.SampleSize));
        Assert.Equal([0.2, 0.6, 0.2], sample.Proportions);
    }

    [Fact]
    public void TheOrderOfRowsChangesNeitherTheDataNorTheirHash()
    {
        using TransboundaryFolder folder = new("[model]\nplus_age = 5");
        string hash = folder.Load().DataHash;

        Gen.Int.Sample(
            seed =>
            {
                foreach (string file in Directory.GetFiles(folder["data"]))
                {
                    string[] lines = File.ReadAllLines(file);
                    new Random(seed).Shuffle(lines.AsSpan(1));
                    File.WriteAllLines(file, lines);
                }

                Assert.Equal(hash, folder.Load().DataHash);
            },
            iter: 3,
            threads: 1
        );
        Assert.Empty(folder.Load().Warnings);
        folder.Edit("stocks", "^R2,0.1,", "R2,0.11,");
        Assert.NotEqual(hash, folder.Load().DataHash);
    }
}
