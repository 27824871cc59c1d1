using System.Text.RegularExpressions;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>A day's work in the page, in both browsers and at both widths.</summary>
public sealed class TeamTests : IDisposable
{
    private const string Token = "a-token-for-this-test";
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ProgramFact(Browser.Chromium)]
    public Task AReviewIsDoneInChromium() => Review(Browser.Chromium);

    [ProgramFact(Browser.Firefox)]
    public Task AReviewIsDoneInFirefox() => Review(Browser.Firefox);

    [ProgramFact(Browser.Chromium)]
    public Task SignInWorksInChromium() => SignIn(Browser.Chromium);

    [ProgramFact(Browser.Firefox)]
    public Task SignInWorksInFirefox() => SignIn(Browser.Firefox);

    [ProgramFact(Browser.Chromium)]
    public async Task SevenTabsAllStayCurrent()
    {
        await using var service = await TestService.Stalled();
        string run = await service.Client.Submit();
        string queued = await service.Client.Submit();

        await Browser.Use(service, async home =>
        {
            List<IPage> tabs = [];
            foreach (string job in (string[])[run, run, run, queued, queued, queued, run])
            {
                tabs.Add(await home.Context.NewPageAsync());
                await tabs[^1].GotoAsync($"{service.Client.Address}/#/runs/{BriefRun.IdOf(job)}");
                await tabs[^1].Shows(job == run ? "Running" : "Queued, number 1");
            }
            var underWay = home.GetByRole(AriaRole.Region, new() { Name = "Under way" }).Locator(".state");
            await Expect(underWay).ToHaveTextAsync(["Running", "Queued, number 1"]);
            await home.Audit("home-busy");
            await tabs[0].Audit("running");

            await tabs[^1].Button("Cancel").ClickAsync();
            await tabs[0].Shows("Cancelled");
            await tabs[3].Shows("Running");
            await service.Client.Post($"{run}/resume");
            await tabs[0].Shows("Queued, number 1");
        });
    }

    private async Task Review(string program)
    {
        await using var service = await TestService.Start();
        string other = await service.Client.Finish(("name", "All the data"), ("mode_only", "true"));
        string config = SmallStock.Write(scratch.Root, BriefRun.Settings);

        await Browser.Use(
            service,
            async page =>
            {
                await page.Field("Add files")
                    .SetInputFilesAsync([config, .. Directory.GetFiles(scratch["data"], "*.csv")]);
                await page.GetByRole(AriaRole.Checkbox, new() { Name = "high", Exact = true }).UncheckAsync();
                await Enter(page, "Last year", "soon");
                await Expect(page.Locator("form > .fault:visible"))
                    .ToHaveTextAsync(new Regex("^Last year: it must be a whole number"));
                await Expect(page.Field("Last year")).ToHaveAttributeAsync("aria-invalid", "true");
                await Enter(page, "Last year", "1982");
                await Expect(page.GetByRole(AriaRole.Table, new() { Name = "To be fitted" }).Locator("tbody"))
                    .ToHaveTextAsync(new Regex("^low1.0001965–1982"));
                await page.Field("Name").FillAsync("Two years back");
                await page.Field("Note").FillAsync("For the panel's <first> question.");
                await page.Audit("home");
                await page.Button("Start the run").ClickAsync();

                await page.Shows("Finished, NOT CONVERGED");
                string run = page.Url;
                await Expect(page.GetByRole(AriaRole.Row, new() { Name = "data/catch.csv" }))
                    .ToContainTextAsync("1965–2021");
                await Expect(page.Locator("dl[data-part=request]"))
                    .ToContainTextAsync("Years fitted1965–1982");
                await page.Button("Start a simulation").ClickAsync();
                await Expect(page.Locator("form > .fault:visible"))
                    .ToContainTextAsync("Although it did not converge: this run");
                await Expect(page.Locator(".print-only h1")).ToHaveCountAsync(1);
                await page.Audit("run");

                (string Kind, string Start, string Field, string Value)[] jobs =
                [
                    ("Simulation", "Start a simulation", "Replicates", "3"),
                    ("Scenarios", "Simulate the scenarios", "Previous limit", "900"),
                    ("Decision table", "Make the decision table", "Catches", "0, 1000"),
                    ("Review", "Start the review", "Years to peel", "1"),
                    ("Export", "Start the export", "Draws", "17"),
                    ("Retrospective", "Start the retrospective", "Years to peel", "1"),
                    ("Sensitivity cases", "Fit the cases", "Seed", "9007199254740993"),
                    ("Advice", "Work out the advice", "Note", "For the letter"),
                    ("Comparison", "Compare the runs", "Name", "Bridge"),
                ];
                foreach (var (kind, start, field, value) in jobs)
                {
                    await page.Field("New job").SelectOptionAsync(kind);
                    await page.Field(field).FillAsync(value);
                    foreach (var box in await page.Field("(Although|Mode only)").AllAsync())
                        await box.CheckAsync();
                    await page.Button(start).ClickAsync();
                    await page.WaitForURLAsync(url => url != run);
                    await Expect(page.Locator("[data-part=about]"))
                        .ToHaveTextAsync(new Regex($"^{kind} .*, of Two years back"));
                    await Expect(page.Link(kind == "Export" ? "numbers.parquet" : "Open the report").First)
                        .ToBeVisibleAsync();
                    await Expect(page.Locator("[data-part=page]")).ToContainTextAsync(value);
                    await page.Audit(kind.ToLowerInvariant().Replace(' ', '-'));
                    await page.Link("Two years back").ClickAsync();
                }
                await Expect(page.Locator(".jobs li")).ToHaveCountAsync(jobs.Length);
                await page.Audit("run-reviewed");
                if (program == Browser.Chromium)
                    await ExpectTheWholeReportInPrint(page);

                await page.Button("Delete").ClickAsync();
                await Expect(page.GetByRole(AriaRole.Dialog))
                    .ToContainTextAsync(new Regex($"and the {jobs.Length} jobs .* frees [\\d.]+ MB"));
                await page.Audit("delete");
                await page.Button("Delete for good").ClickAsync();
                await Expect(page.Locator(".jobs .title")).ToHaveTextAsync(["All the data"]);

                File.Delete(Path.Combine(service.FolderOf(other), "low/mode.json"));
                await page.Link("All the data").ClickAsync();
                await Expect(page.Locator("[data-part=lost]")).ToContainTextAsync("low/mode.json");
                await page.Audit("damaged");
                await page.Button("Repair").ClickAsync();
                await Expect(page.Button("Repair")).ToBeHiddenAsync();
                await service.Client.Reaches(other, "finished");
                (await service.Client.Get($"{other}/files/low/mode.json")).Is(200);

                await page.Button("Rename").ClickAsync();
                await page.GetByRole(AriaRole.Dialog).GetByLabel("Name").FillAsync("Base case");
                await page.Audit("rename");
                await page.Button("Save").ClickAsync();
                await Expect(page).ToHaveTitleAsync("Base case - Sablefish.Bayes");
            },
            program
        );
    }

    private static async Task SignIn(string program)
    {
        string address = $"http://127.0.0.1:{Bayes.Tests.Cluster.Child.FreePort()}";
        await using var service = await TestService.Stalled(options =>
            options with
            {
                Token = Token,
                Urls = address,
            }
        );
        await service.Restart(() =>
            SmallStock.Copy(Places.Repository("tests/stored/format-1-service"), service.Store)
        );
        string run = $"{address}/api/v1/runs/20270101-103855-c4560f88a8";

        await Browser.Use(
            service,
            async page =>
            {
                await page.GotoAsync($"{run}/report");
                await Enter(page, "Access token", "“wrong”", "Enter");
                await Expect(page.GetByRole(AriaRole.Dialog))
                    .ToContainTextAsync("That is not the access token.");
                await page.Audit("sign-in");
                await Enter(page, "Access token", $" “{Token}”\u200b", "Enter");
                await Expect(page).ToHaveTitleAsync("Stock assessment: haddock");

                // A page of no site stands for a mail program's. Its link carries no cookie.
                await page.GotoAsync($"data:text/html,<a href='{run}/report'>Report</a>");
                await page.Link("Report").ClickAsync();
                await Expect(page).ToHaveTitleAsync("Stock assessment: haddock");
                await page.GotoAsync($"{run}0/report");
                await Expect(page.Locator(".alert")).ToContainTextAsync("There is no such run.");
                await page.Audit("no-such-run");

                await page.Link("All runs").ClickAsync();
                await page.Field("Name").FillAsync("Half filled");
                await service.Restart();
                await Enter(page, "Last year", "2015");
                await Expect(page.GetByRole(AriaRole.Table, new() { Name = "To be fitted" }))
                    .ToContainTextAsync("1965–2015");

                // With a new token it must ask, and still keeps the form.
                await service.Restart(() => service.Options = service.Options with { Token = $"{Token}2" });
                await Enter(page, "Access token", $"{Token}2", "Enter");
                await Expect(page.GetByRole(AriaRole.Dialog)).ToBeHiddenAsync();
                await Expect(page.Field("Name")).ToHaveValueAsync("Half filled");

                await page.Button("Sign out").ClickAsync();
                await Expect(page.Field("Access token")).ToBeVisibleAsync();
                await Expect(page.Locator("#view")).ToBeEmptyAsync();
            },
            program
        );
    }

    private static async Task Enter(IPage page, string label, string text, string key = "Tab")
    {
        await page.Field(label).FillAsync(text);
        await page.Field(label).PressAsync(key);
    }

    private static async Task ExpectTheWholeReportInPrint(IPage page)
    {
        string last = await page.FrameLocator("iframe").Locator("h2").Last.InnerTextAsync();
        await page.EmulateMediaAsync(new() { Media = Media.Print });
        await Expect(page.Locator(".print-only h2").Last).ToBeVisibleAsync();
        await Expect(page.Locator(".print-only h2").Last).ToHaveTextAsync(last);
        await Expect(page.Locator("iframe")).ToBeHiddenAsync();
        await page.EmulateMediaAsync(new() { Media = Media.Null });
    }
}
