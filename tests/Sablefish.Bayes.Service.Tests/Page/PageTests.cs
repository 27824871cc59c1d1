using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Sablefish.Bayes.Storage.Posterior;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

public sealed class PageTests : IDisposable
{
    private const string Markup = "<img src=x>, & \"co\"";
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [ProgramFact("chromium")]
    public async Task ARunIsSubmittedWatchedReadAndDownloaded()
    {
        var open = new TaskCompletionSource();
        var runner = new GatedRunner(_ => Task.CompletedTask, open.Task);
        await using var service = await TestService.Start(options => options with { Runner = runner });
        SmallStock.Write(
            scratch["stock"],
            SmallStock.Settings.Replace("ensemble.low", $"ensemble.'{Markup}'")
        );

        await Browser.Use(service, async page =>
        {
            await page.GetByLabel("Add a folder").SetInputFilesAsync(scratch["stock"]);
            await Expect(page.GetByLabel("Config")).ToHaveValueAsync("stock/small.toml");
            await page.GetByRole(AriaRole.Checkbox, new() { Name = "high", Exact = true }).UncheckAsync();
            await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();

            var chain = page.GetByRole(AriaRole.Progressbar, new() { Name = $"{Markup}, chain 1" });
            await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Running");
            await Expect(page.Locator(".chain").First)
                .ToHaveTextAsync(new Regex(@"^sampling, [1-9]\d* of \d+$"));
            Assert.InRange(await chain.EvaluateAsync<double>("bar => bar.value"), 1e-6, 0.99);
            open.SetResult();
            await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Finished, converged");
            await Expect(chain).ToHaveJSPropertyAsync("value", 1);
            await Expect(page.Locator(".fits").GetByRole(AriaRole.Rowheader)).ToHaveTextAsync(Markup);
            Assert.InRange(
                double.Parse(
                    await page.Locator("[data-column='Worst R-hat']").InnerTextAsync(),
                    CultureInfo.InvariantCulture
                ),
                0.99,
                1.01
            );
            await Expect(
                    page.FrameLocator("iframe").GetByRole(AriaRole.Heading, new() { Name = "Stock status" })
                )
                .ToBeVisibleAsync();

            var link = page.GetByRole(AriaRole.Link, new() { Name = $"Draws of {Markup}" });
            var download = await page.RunAndWaitForDownloadAsync(() => link.ClickAsync());
            Assert.Equal(4, ParquetDraws.Read(await download.PathAsync()).Draws.Chains);
            await Expect(page.Locator("img")).ToHaveCountAsync(0);

            await page.GetByRole(AriaRole.Link, new() { Name = "Open the report" }).ClickAsync();
            await Expect(page).ToHaveTitleAsync("Stock assessment: small");
        });
    }

    [ProgramFact("chromium")]
    public async Task ABadUploadShowsItsFaultBesideTheFileUntilItIsPutRight()
    {
        const string Token = "a-token-for-this-test";
        await using var service = await TestService.Stalled(options => options with { Token = Token });
        var (config, landings) = (SmallStock.Write(scratch.Root), scratch["data/catch.csv"]);
        var good = File.ReadAllText(landings);
        File.WriteAllText(landings, good.Replace("1965,hook,193", "1965,hook,<b>lots</b>"));

        await Browser.Use(service, async page =>
        {
            var start = page.GetByRole(AriaRole.Button, new() { Name = "Start the run" });
            await page.GetByLabel("Access token").FillAsync(Token);
            await page.Keyboard.PressAsync("Enter");
            await page.GetByLabel("Add files")
                .SetInputFilesAsync([config, .. Directory.GetFiles(scratch["data"], "*.csv")]);
            await start.ClickAsync();

            var fault = page.GetByRole(AriaRole.Listitem)
                .Filter(new() { HasText = "catch.csv" })
                .Locator(".fault");
            await Expect(fault).ToContainTextAsync("Line 3:");
            await Expect(fault).ToContainTextAsync("<b>lots</b>");

            File.WriteAllText(landings, good);
            await page.GetByLabel("Add files").SetInputFilesAsync(landings);
            await start.ClickAsync();
            await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Running");
            await page.GetByRole(AriaRole.Button, new() { Name = "Cancel" }).ClickAsync();
            await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("Cancelled");
        });
    }
}
