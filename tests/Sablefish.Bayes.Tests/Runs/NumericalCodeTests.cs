using System.Text;
using System.Text.Json.Nodes;
using Sablefish.Bayes.Sampling;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Calibrations;
using Sablefish.Bayes.Storage.Config;
using Sablefish.Bayes.Storage.Output;
using Sablefish.Bayes.Storage.Runs;
using Sablefish.Bayes.Storage.Simulations;
using Sablefish.Bayes.Tests.Cluster;
using Sablefish.Bayes.Units;

namespace Sablefish.Bayes.Tests;

/// <summary>What other numerical code made is never mixed into a new result, and never lost.</summary>
[Collection(nameof(TinyRun))]
public sealed class NumericalCodeTests(TinyRun whole) : IDisposable
{
    private const string Other = "another";

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheIdentityIsThatOfTheNumericalSourcesAlone()
    {
        static string Of(params string[] projects) =>
            Provenance.Hash(
                projects
                    .SelectMany(project =>
                        Directory.GetFiles(Places.Repository(project), "*.cs", SearchOption.AllDirectories)
                    )
                    .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj"))
                    .Select(file =>
                        Provenance.HashOfBytes(
                            Encoding.UTF8.GetBytes(File.ReadAllText(file).Replace("\r\n", "\n"))
                        )
                    )
                    .Order(StringComparer.Ordinal)
            );
        string ofFits = Of("samplers", "src/Sablefish.Bayes.Models");

        Assert.Equal(ofFits, new RunFolder(whole.Run).ReadManifest().NumericalCode);
        Assert.Equal(
            Provenance.Hash(ofFits, Of("src/Sablefish.Bayes.Simulation")),
            new SimulationFolder(whole.Simulation).ReadManifest().NumericalCode
        );
    }

    [Fact]
    public void TheVersionComesAfterTheFirstRelease() =>
        Assert.True(
            Version.Parse(Provenance.Version.Split('-')[0]) > new Version(0, 1, 0),
            Provenance.Version
        );

    [Fact]
    public async Task AFinishedRunOfOtherCodeIsReportedButNotReusedOrRepeated()
    {
        RunFolder old = RunOfOtherCode(RunState.Finished);

        (await Shell.Sablefish("verify", old.Root)).Exits(0);
        (await Shell.Sablefish("report", old.Root)).Exits(3);
        string[] before = StoredFile.Contents(old.Root);
        Assert.Contains(
            "other numerical code",
            (await Shell.Sablefish(whole.RunInto(old.Root))).Exits(2).Error
        );
        var reusing = await Shell.Sablefish(whole.RunInto(scratch["new"], "--reuse", old.Root));

        Assert.Matches("low is fitted anew.*other numerical code", reusing.Exits(3).Error);
        Assert.Equal(before, StoredFile.Contents(old.Root));
    }

    [Fact]
    public async Task ARunOfOtherEquationsKeepsItsReportAndIsNotSimulatedFrom()
    {
        RunFolder old = RunOfOtherCode(RunState.Finished, objectiveShift: 0.5);
        string[] before = StoredFile.Contents(old.Root);

        (await Shell.Sablefish("report", old.Root)).Exits(3);
        var simulated = await Shell.Sablefish("simulate", old.Root, "--allow-unconverged");

        Assert.Contains("had other equations", simulated.Exits(2).Error);
        Assert.Equal(before, StoredFile.Contents(old.Root));
    }

    [Fact]
    public async Task AnUnfinishedRunOfOtherCodeIsBegunAgainAndItsFitsAreKept()
    {
        RunFolder old = RunOfOtherCode(RunState.Running);
        string[] finished = StoredFile.Contents(scratch["old/low"]);
        File.Delete(scratch["old/high/fit.json"]);
        ChecksummedFile.Save(
            scratch["old/high/checkpoint.bin"],
            old.ReadManifest().Models[1].Hash,
            [1, 2, 3]
        );

        await AssertNoWorkerJoins(old.Root);
        string said = (await Shell.Sablefish(whole.RunInto(old.Root))).Exits(3).Error;

        Assert.DoesNotContain("resuming", said);
        Assert.DoesNotContain("already fitted", said);
        string aside = Assert.Single(Directory.GetDirectories(old.Root, "low.superseded-*"));
        Assert.Contains(aside, said);
        Assert.Equal(finished, StoredFile.Contents(aside));
        Directory.Delete(aside, recursive: true);
        TinyRun.AssertSameFiles(whole.Run, old.Root);
    }

    [Fact]
    public async Task AFitThatAShardOfOtherCodeLeftIsDoneAgain()
    {
        RunFolder old = RunOfOtherCode(RunState.Finished);
        string run = SmallStock.Copy(whole.Run, scratch["run"]);
        SmallStock.Copy(scratch["old/low"], scratch["run/low"]);

        Assert.Contains("other numerical code", (await Shell.Sablefish(whole.RunInto(run))).Exits(3).Error);
        Assert.NotEqual(old.ReadManifest().Models[0].Hash, FinishedRun.Open(run).Fits[0].Record.Hash);
    }

    [Fact]
    public async Task AnUnfinishedSimulationOfOtherCodeIsBegunAgain()
    {
        string[] command = whole.SimulateInto(scratch["old"], "--replicates", "2");
        (await Shell.Sablefish([.. command, "--shard", "1/2"])).Exits(0);
        var old = new SimulationFolder(scratch["old"]);
        old.Save(old.ReadManifest() with { NumericalCode = Other, Hash = Other });

        await AssertNoWorkerJoins(old.Root);

        Assert.Contains(
            "every replicate is simulated again",
            (await Shell.Sablefish(command)).Exits(3).Error
        );
        Assert.True(old.ReadManifest().IsOfThisCode);
    }

    [Fact]
    public async Task ACalibrationOfOtherCodeIsNotExtended()
    {
        var old = new CalibrationFolder(scratch["old"]);
        JsonFile.Save(
            new CalibrationManifest
            {
                Format = 1,
                ProductVersion = "0.1.0",
                Model = "baseOM",
                Hash = Other,
                Years = 5,
                Fits = 1,
            },
            old.Manifest
        );

        await AssertNoWorkerJoins(scratch["old"]);
        var outcome = await Shell.Sablefish(
            "calibrate",
            "bc",
            "--last-year",
            "1984",
            "--years",
            "5",
            "--out",
            scratch["old"]
        );

        Assert.Contains("a calibration of other numerical code (version 0.1.0", outcome.Exits(2).Error);
    }

    private static async Task AssertNoWorkerJoins(string folder) =>
        Assert.Contains(
            "begun by other numerical code",
            (
                await Assert.ThrowsAsync<InputException>(() =>
                    JobFolder.OpenAsync(folder, "", new Workers(1, default))
                )
            ).Message
        );

    /// <summary>The run as a build with another identity would have written it.</summary>
    private RunFolder RunOfOtherCode(RunState state, double objectiveShift = 0)
    {
        var folder = new RunFolder(SmallStock.Copy(whole.Run, scratch["old"]));
        FinishedRun run = FinishedRun.Open(folder.Root);
        Assessment inputs = folder.LoadInputs();
        List<RunMember> members = [];
        foreach (PublishedFit fit in run.Fits)
        {
            JsonNode mode = JsonNode.Parse(File.ReadAllText(fit.Folder.Mode));
            mode["objective"] = (double)mode["objective"] + objectiveShift;
            JsonFile.Save(mode, fit.Folder.Mode);
            string hash = RunMember.HashOf(inputs.Model(fit.Name), modeOnly: false, Other);
            SealedJson.Save(
                fit.Folder.Publish(fit.Record) with
                {
                    NumericalCode = Other,
                    Hash = hash,
                },
                fit.Folder.Record
            );
            members.Add(fit.Member with { Hash = hash });
        }
        folder.Save(
            run.Manifest with
            {
                NumericalCode = Other,
                State = state,
                Models = members,
                Hash = RunManifest.HashOf(members),
            }
        );
        return folder;
    }
}
