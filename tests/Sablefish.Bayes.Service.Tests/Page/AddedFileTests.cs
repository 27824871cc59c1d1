using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>A file that is added after a folder is the one that is fitted.</summary>
public sealed class AddedFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ProgramFact("chromium")]
    public async Task AFileAddedAfterTheFolderOfInitTakesItsPlaceAmongTheData()
    {
        await using var service = await TestService.Stalled();
        (await Shell.Sablefish("init", scratch["cod"], "--from", "bc")).Exits(0);
        string data = Path.GetDirectoryName(
            Directory.GetFiles(scratch["cod"], "catch.csv", SearchOption.AllDirectories).Single()
        );
        string within = Path.GetRelativePath(scratch.Root, data).Replace('\\', '/');
        // With an old copy, the name alone does not say which file is meant.
        SmallStock.Copy(data, scratch["cod/old"]);
        (string Added, string Table, bool RemoveFirst)[] cases =
        [
            ("catch.csv", "catch.csv", false),
            ("catch (1).csv", "catch.csv", false),
            ("Catch.csv", "catch.csv", false),
            ("indices.csv", "indices.csv", true),
        ];

        await Browser.Use(service, async page =>
        {
            foreach (var (added, table, removeFirst) in cases)
            {
                string corrected =
                    File.ReadAllText(Path.Combine(data, table)).Replace("1965,hook,193", "1965,hook,200")
                    + "\n";
                File.WriteAllText(scratch[added], corrected);
                await page.GetByLabel("Add a folder").SetInputFilesAsync(scratch["cod"]);
                if (removeFirst)
                    await page.GetByLabel($"Remove {within}/{table}").ClickAsync();
                await page.GetByLabel("Add files").SetInputFilesAsync(scratch[added]);

                var row = page.GetByRole(AriaRole.Listitem).Filter(new() { HasText = $"{within}/{table}" });
                await Expect(row).ToContainTextAsync(added);
                await Expect(row.Locator(".use")).ToHaveTextAsync("fitted");
                await Expect(page.GetByRole(AriaRole.Listitem).Filter(new() { HasText = $"cod/old/{table}" }))
                    .ToContainTextAsync("NOT USED");
                await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();
                await page.WaitForURLAsync("**/#/runs/*");

                string upload = Path.Combine(service.Store, "jobs", page.Url.Split('/')[^1], "upload");
                Assert.Equal(corrected, File.ReadAllText(Path.Combine(upload, within, table)));
                Assert.Equal(["cod"], Directory.GetFileSystemEntries(upload).Select(Path.GetFileName));
                await Expect(page.GetByRole(AriaRole.Status)).ToBeVisibleAsync();
                await page.GetByRole(AriaRole.Link, new() { Name = "All runs" }).ClickAsync();
            }
        });
    }

    [ProgramFact("chromium")]
    public async Task AFileThatWouldNotBeReadIsMarkedBeforeTheRunIsStarted()
    {
        await using var service = await TestService.Stalled();
        SmallStock.Write(scratch["cod"]);
        File.Copy(scratch["cod/data/catch.csv"], scratch["catch final.csv"]);
        File.WriteAllText(
            scratch["small (1).toml"],
            SmallStock.Settings.Replace("A <small> example.", "Corrected.")
        );

        await Browser.Use(service, async page =>
        {
            await page.GetByLabel("Add a folder").SetInputFilesAsync(scratch["cod"]);
            await page.GetByLabel("Add files")
                .SetInputFilesAsync([scratch["catch final.csv"], scratch["small (1).toml"]]);

            var row = page.GetByRole(AriaRole.Listitem).Filter(new() { HasText = "catch final.csv" });
            await Expect(row.Locator(".fault")).ToContainTextAsync("would not be read");
            await row.GetByRole(AriaRole.Button).ClickAsync();
            await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();

            await Expect(page.Locator("p.notice:visible")).ToHaveTextAsync("Corrected.");
        });
    }

    [ProgramFact("chromium")]
    public async Task TheFormOfASimulationTakesThePreviousLimit()
    {
        await using var service = await TestService.Start();
        await service.Restart(() =>
            SmallStock.Copy(Places.Repository("tests/stored/format-1-service"), service.Store)
        );

        await Browser.Use(service, async page =>
        {
            var start = page.GetByRole(AriaRole.Button, new() { Name = "Start a simulation" });
            await page.GetByRole(AriaRole.Link, new() { Name = "20270101-103855-c4560f88a8" }).ClickAsync();
            await page.GetByLabel("Replicates").FillAsync("1");
            await page.GetByLabel("Although it did not converge").CheckAsync();
            await page.GetByLabel("Previous limit").FillAsync("2,887");
            await start.ClickAsync();
            await Expect(page.Locator("form > .fault:visible"))
                .ToContainTextAsync("Previous limit (t): it must be a number");

            await page.GetByLabel("Previous limit").FillAsync("2887.5");
            await start.ClickAsync();
            await page.WaitForURLAsync("**/#/simulations/*");

            var simulation = await service.Client.Get($"simulations/{page.Url.Split('/')[^1]}");
            Assert.Equal(2887.5, (double)simulation.Json["request"]["previous_tac"]);
        });
    }
}
