namespace Sablefish.Bayes.Service.Tests;

public sealed class ImportedUploadTests
{
    [ReferenceFact]
    public async Task AFolderThatImportWroteIsFittedAndAdvisedFromAsItIs()
    {
        using var scratch = new ScratchFolder();
        (
            await Shell.Sablefish(
                "import",
                "ss3",
                Places.Reference("data/ss3/hake_2020"),
                "--out",
                scratch["hake"]
            )
        ).Exits(0);
        (string Name, string Text)[] files =
        [
            .. Directory
                .GetFiles(scratch.Root, "*", SearchOption.AllDirectories)
                .Select(file => (Path.GetRelativePath(scratch.Root, file), File.ReadAllText(file))),
        ];
        await using var service = await TestService.Start();

        var run = (await service.Client.Post("runs", Client.Form(files, ("mode_only", "true")))).Is(202);

        var uses = run.Json["uploaded"]
            .AsArray()
            .ToDictionary(file => (string)file["path"], file => (string)file["use"]);
        Assert.Equal(
            ("config", "data", "not_data"),
            (uses["hake/config.toml"], uses["hake/data/ages.csv"], uses["hake/start.json"])
        );
        Assert.DoesNotContain("unused", uses.Values);
        string path = (string)run.Json["links"]["self"];
        await service.Client.Reaches(path, "finished");
        string advice = await service.Client.Finish($"{path}/advice", "{}");
        Assert.Equal("mode_only", (await service.Client.Get(advice))["verdict"]);
    }
}
