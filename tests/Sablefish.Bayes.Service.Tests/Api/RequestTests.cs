using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sablefish.Bayes.Storage;
using Sablefish.Bayes.Storage.Config;

namespace Sablefish.Bayes.Service.Tests;

public sealed class RequestTests : IAsyncLifetime
{
    private TestService service;

    private Client Client => service.Client;

    public async Task InitializeAsync() => service = await TestService.Stalled();

    public async Task DisposeAsync() => await service.DisposeAsync();

    [Fact]
    public async Task AReadyConfigIsAcceptedByName()
    {
        var run = (await Client.Post("runs", """{"config":"bc","seed":9007199254740993}""")).Is(202);

        Assert.Equal(("queued", "9007199254740993"), (run["state"], run["seed"]));
        var models = (await Client.Get($"runs/{run["id"]}")).Json["models"].AsArray();
        Assert.Equal([0.5, 0.125, 0.125, 0.125, 0.125], models.Select(model => (double)model["weight"]));
    }

    [Fact]
    public async Task EveryReadyConfigIsListedAndWithinTheLimits()
    {
        var names = (await Client.Get("configs"))
            .Is(200)
            .Json["items"]
            .AsArray()
            .Select(config => (string)config["name"])
            .ToList();

        Assert.Equal(ConfigSource.ReadyNames, names);
        foreach (var name in names)
            (await Client.Post("runs", Client.Form([], ("config", name)))).Is(202);
    }

    [Fact]
    public async Task BadRequestsAreRefusedWithTheirCauseAndLeaveNothing()
    {
        (string Body, int Status, string Detail)[] requests =
        [
            ("{", 400, "valid JSON"),
            ("[]", 400, "valid JSON"),
            ("null", 400, "valid JSON"),
            ("""{"seed":1,"seed":2}""", 400, "twice"),
            ("""{"config":"\ud800"}""", 422, "config: it must be text"),
            ("{}", 422, "config: name a ready config"),
            ("""{"config":"bc","sead":1}""", 422, "'seed'"),
            ("""{"config":"bc","seed":1.5}""", 422, "seed: it must be a whole number"),
            ("""{"config":"bc","models":"baseOM"}""", 422, "models: it must be a list"),
            ("""{"config":"bc","models":[null]}""", 422, "models: give"),
            ("""{"config":"bc","models":["base"]}""", 422, "models: there is no model 'base'"),
            ("""{"config":"bc","chains":0}""", 422, "chains: it must be"),
            ("""{"config":"bc","last_year":1000}""", 422, "the last year"),
            ("""{"config":"bc","draws":100000}""", 422, "limit of 200,000"),
            (
                new JsonObject { ["config"] = Places.Repository("configs/bc.toml") }.ToJsonString(),
                422,
                "neither a ready config"
            ),
        ];

        foreach (var (body, status, detail) in requests)
            Assert.Contains(detail, (await Client.Post("runs", body)).Is(status)["detail"]);
        (await Client.Post("runs", new StringContent("""{"config":"bc"}"""))).Is(415);
        var cutShort = new StringContent("--b\r\ncut");
        cutShort.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "b") } };
        (await Client.Post("runs", cutShort)).Is(400);
        (await Client.Get("runs?limit=many")).Is(400);
        (await Client.Get("runs?limit=0")).Is(422);
        (await Client.Get("runs?state=done")).Is(422);
        (await Client.Get("runs/none/events")).Is(404);
        (await Client.Get("nothing")).Is(404);
        (await Client.Send(HttpMethod.Put, "runs", null)).Is(405);
        var left = Directory
            .GetFiles(service.Store, "*", SearchOption.AllDirectories)
            .Select(Path.GetFileName);
        Assert.Equal(["store.json"], left.Except([".lock"]));
    }

    [Fact]
    public async Task AnUploadThatNamesAProgramIsRefused()
    {
        var config = SmallStock.Settings + "\n[procedures.own]\nprogram = ['Rscript', 'rule.R']\n";

        var answer = await Client.Post(
            "runs",
            Client.Form([("small.toml", config), .. Client.Data("data/")])
        );

        Assert.Contains("cannot start a program", answer.Is(422)["detail"]);
    }

    [Fact]
    public async Task DataMayComeInTheirFolderOrBesideTheConfigOrAlone()
    {
        var beside = await Client.Post(
            "runs",
            Client.Form([("small.toml", SmallStock.Settings), .. Client.Data("")])
        );
        var nested = await Client.Post(
            "runs",
            Client.Form([("stock/small.toml", SmallStock.Settings), .. Client.Data("stock/data/")])
        );
        var changed = Client
            .Data("mine/")
            .Select(file => (file.Name, file.Text.Replace("1965,hook,193", "1965,hook,194")));
        var alone = await Client.Post(
            "runs",
            Client.Form([.. changed], ("config", "bc"), ("models", "baseOM"))
        );

        Assert.All([beside, nested], run => Assert.Equal("A <small> example.", run.Is(202)["notice"]));
        Assert.Null(alone.Is(202)["notice"]);
    }

    [Fact]
    public async Task AFaultNamesTheUploadedFileAndLine()
    {
        var data = Client
            .Data("data/")
            .Select(file => (file.Name, file.Text.Replace("1965,hook,193", "1965,hook,lots")));
        var answer = await Client.Post("runs", Client.Form([("small.toml", SmallStock.Settings), .. data]));

        Assert.Equal(("data/catch.csv", 3), ((string)answer.Fault["file"], (int)answer.Fault["line"]));
        Assert.DoesNotContain(service.Store, answer.Text);
    }

    [Fact]
    public async Task AConfigCannotNameDataOutsideItsUpload()
    {
        var outside = Path.GetDirectoryName(SmallStock.Write(Path.Combine(service.Store, "outside")))
            .Replace('\\', '/');
        foreach (
            var path in new[]
            {
                $"{outside}/data",
                "../../../outside/data",
                @"..\..\..\outside\data",
                "data/../../upload2",
                "..",
            }
        )
        {
            string[] configs =
            [
                SmallStock.Settings.Replace("\"data\"", $"'{path}'"),
                $"{SmallStock.Settings}\n[cases.other]\ndata = '{path}'",
            ];
            foreach (var config in configs)
                Assert.Contains(
                    "outside the upload",
                    (string)(await Client.Post("runs", Client.Stock(config))).Fault["message"]
                );
        }
    }

    [Fact]
    public void ConfinementStopsEveryReadAndProgramAndThenEnds()
    {
        var (upload, outside) = (
            Path.Combine(service.Store, "jobs"),
            Path.Combine(service.Store, "store.json")
        );
        var table = new ConfigReader(TomlParsing.Parse("a.toml", "command = 'Rscript'"));
        bool ReadProgram()
        {
            Confinement.RefuseProgram(table, "command");
            return true;
        }

        Assert.Throws<InputException>(() => Confinement.Within(upload, () => InputFile.Read(outside)));
        Assert.Throws<InputException>(() => Confinement.Within(upload, ReadProgram));
        Assert.True(ReadProgram());
        Assert.NotEmpty(InputFile.Read(outside).Bytes);
    }

    [Fact]
    public async Task AFileCannotBePlacedOutsideItsUploadOrOverAnother()
    {
        string[] names =
        [
            "../job.json",
            Path.Combine(service.Store, "placed.csv"),
            "a/../../b",
            "a//b",
            "SMALL.toml",
            "small.toml/x",
            new('n', 300),
        ];
        foreach (var name in names)
            Assert.NotNull(
                (
                    await Client.Post("runs", Client.Form([("small.toml", SmallStock.Settings), (name, "x")]))
                ).Fault["file"]
            );
        Assert.False(File.Exists(names[1]));
    }

    [Fact]
    public async Task WhatIsBeyondAStatedLimitIsRefused()
    {
        var limits = (await Client.Get("limits")).Json;
        var wait = ("Expect", "100-continue");
        var members = string.Concat(
            Enumerable.Range(0, 100).Select(i => $"[ensemble.m{i}]\nweight = 0.01\n")
        );

        (
            await Client.Post("runs", Client.Form([("big.csv", new('1', (int)limits["upload_bytes"]))]), wait)
        ).Is(413);
        (await Client.Post("runs", new string(' ', (int)limits["json_bytes"] + 1), wait)).Is(413);
        (
            await Client.Post(
                "runs",
                Client.Form([.. Enumerable.Range(0, (int)limits["files"] + 1).Select(i => ($"{i}.csv", "x"))])
            )
        ).Is(413);
        var crowded = await Client.Post(
            "runs",
            Client.Stock($"format = 1\nfamily = 'bc'\ndata = 'data'\n{members}")
        );
        Assert.Contains($"limit of {limits["models"]}", crowded.Is(422)["detail"]);
        foreach (
            var key in new[]
            {
                "max_draws = 1000000",
                "warmup = 1000000",
                "chains = 17",
                "max_tree_depth = 20",
            }
        )
            Assert.Contains(
                "limit",
                (await Client.Post("runs", Client.Stock($"{SmallStock.Settings}\n[sampler]\n{key}"))).Is(422)[
                    "detail"
                ]
            );
    }

    [Fact]
    public async Task TheOpenApiDocumentHasTheDocumentedRoutesAndTheRealFields()
    {
        var document = (await Client.Get("/openapi/v1.json")).Is(200);
        var routes = document
            .Json["paths"]
            .AsObject()
            .SelectMany(path =>
                path.Value.AsObject().Select(verb => $"{verb.Key.ToUpperInvariant()} {path.Key}")
            );
        var manual = File.ReadAllText(Places.Repository("docs/reference/api.md"));
        var schemas = document.Json["components"]["schemas"].AsObject();

        // The manual gives the routes that all kinds share once, for runs, and those under a run once, as KIND.
        string kinds = string.Join('|', JobTypes.JobType.All.Select(type => type.Collection));
        string AsInManual(string route) =>
            Regex.Replace(
                Regex.Replace(route.Replace("/api/v1", ""), $" /({kinds})", " /runs"),
                $"(?<=}}/)({kinds})$",
                "KIND"
            );
        Assert.All(routes, route => Assert.Contains($"`{AsInManual(route)}", manual));
        Assert.All(JobTypes.JobType.All, type => Assert.Contains($"`{type.Collection}`", manual));
        var references = Regex.Matches(document.Text, "#/components/schemas/(\\w+)");
        Assert.All(references, reference => Assert.True(schemas.ContainsKey(reference.Groups[1].Value)));
        var run = (await Client.Get(await Client.Submit())).Json.AsObject();
        Assert.Equal(
            run.Select(field => field.Key).Order(),
            schemas["Run"]["properties"].AsObject().Select(field => field.Key).Order()
        );
        Assert.Equal(run.Count, schemas["Run"]["required"].AsArray().Count);
        Assert.Equal("string", (string)schemas["Run"]["properties"]["id"]["type"]);
    }
}
