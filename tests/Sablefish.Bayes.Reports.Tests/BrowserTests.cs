using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Sablefish.Bayes.Reports.Tests;

[Collection(nameof(Reviews))]
public class BrowserTests(Reviews reviews)
{
    private const int Laptop = 1280;
    private const int Phone = 390;

    [ProgramFact("chromium")]
    public async Task EveryFigureCanBeReadOnALaptopAndAPhoneAndAxeFindsNothingSerious()
    {
        string figureFaults = File.ReadAllText(
            Places.Repository("tests/Sablefish.Bayes.Reports.Tests/figure-faults.js")
        );
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Places.Program("chromium"),
                Args = ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND"],
            }
        );
        IPage page = await browser.NewPageAsync();
        page.SetDefaultTimeout(180_000);

        foreach (string review in (string[])["bc", "other"])
        {
            await page.GotoAsync(new Uri(reviews.Scratch[$"{review}/report.html"]).AbsoluteUri);
            await page.EvaluateAsync(
                "document.querySelectorAll('details').forEach(each => each.open = true)"
            );
            foreach (int width in (int[])[Laptop, Phone])
            {
                await page.SetViewportSizeAsync(width, 900);
                string[] faults = await page.EvaluateAsync<string[]>(figureFaults);
                Assert.True(
                    faults.Length == 0,
                    $"{review} at {width} px:\n{string.Join('\n', faults.Take(20))}"
                );
            }

            // Each figure is one labelled image to a screen reader, and its thousands of shapes would take axe minutes.
            await page.EvaluateAsync(
                "document.querySelectorAll('svg').forEach(each => each.replaceChildren())"
            );
            foreach (int width in (int[])[Laptop, Phone])
            {
                await page.SetViewportSizeAsync(width, 900);
                AxeResult found = await page.RunAxe(new AxeRunOptions { Iframes = false });
                Assert.Empty(
                    found
                        .Violations.Where(rule => rule.Impact is "serious" or "critical")
                        .Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}")
                );
            }

            // On the phone, a table that is cut off says so.
            Assert.Empty(
                await page.EvaluateAsync<string[]>(
                    """
                    [...document.querySelectorAll(".scroll")]
                      .filter(each => each.scrollWidth > each.clientWidth + 1 && !getComputedStyle(each, "::before").content.includes("scrolls"))
                      .map(each => each.querySelector("table").ariaLabel)
                    """
                )
            );
        }
    }
}
