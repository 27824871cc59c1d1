using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>Chromium or Firefox, which can reach nothing but loopback.</summary>
internal static class Browser
{
    public const string Chromium = "chromium",
        Firefox = "firefox-esr";
    private const int Laptop = 1280,
        Phone = 390;
    private const float Patience = 120_000;

    /// <summary>A folder for a picture of every page that is audited, and in Chromium a PDF, to look at.</summary>
    private static readonly string Pictures = Environment.GetEnvironmentVariable("SABLEFISH_SCREENSHOTS");

    public static Task Use(TestService service, Func<IPage, Task> use, string program = Chromium) =>
        Use(service.Client.Address, use, program);

    /// <summary>Opens the page. Afterwards, it must have raised no script error and asked for nothing but the service's own.</summary>
    public static async Task Use(string address, Func<IPage, Task> use, string program = Chromium)
    {
        SetDefaultExpectTimeout(Patience);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await Launch(playwright, program);
        var context = await browser.NewContextAsync(
            new()
            {
                IgnoreHTTPSErrors = address.StartsWith("https", StringComparison.Ordinal),
                ViewportSize = new() { Width = Laptop, Height = 800 },
            }
        );
        context.SetDefaultTimeout(Patience);
        var page = await context.NewPageAsync();
        List<string> errors = [],
            requests = [];
        page.PageError += (_, error) => errors.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);

        await page.GotoAsync(address);
        try
        {
            await use(page);
        }
        catch (Exception error) when (error is PlaywrightException or TimeoutException)
        {
            Assert.Fail($"{error}\n{string.Join('\n', errors)}\n{await page.InnerTextAsync("body")}");
        }

        // Firefox asks for an icon beside a report, which may fetch nothing.
        Assert.All(errors, error => Assert.Contains("favicon.ico", error));
        Assert.All(requests.Where(url => !url.StartsWith("data:", StringComparison.Ordinal)), url =>
            Assert.StartsWith(address, url)
        );
    }

    public static ILocator Button(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public static ILocator Link(this IPage page, string name) =>
        page.GetByRole(AriaRole.Link, new() { Name = name });

    /// <summary>The one of this label that can be seen.</summary>
    public static ILocator Field(this IPage page, string label) =>
        page.Locator($"label:visible:text-matches('^\\\\s*{label}')").Locator("input, select, textarea");

    public static Task Shows(this IPage page, string state) =>
        Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync(state);

    /// <summary>On a phone and on a laptop, nothing lies beyond the screen's edge, and axe-core finds nothing serious.</summary>
    public static async Task Audit(this IPage page, string name)
    {
        string program = page.Context.Browser.BrowserType.Name;
        foreach (int width in (int[])[Phone, Laptop])
        {
            await page.SetViewportSizeAsync(width, 800);
            if (Pictures is not null)
                await page.ScreenshotAsync(
                    new() { Path = $"{Pictures}/{name}-{program}-{width}.png", FullPage = true }
                );
            string[] beyond = await page.EvaluateAsync<string[]>(
                """
                [...document.body.querySelectorAll("*")]
                  .filter(part => part.getBoundingClientRect().right > innerWidth + 1)
                  .map(part => part.outerHTML.slice(0, 80))
                """
            );
            Assert.Empty(beyond);
            // The reports have tests of their own.
            AxeResult found = await page.RunAxe(new AxeRunOptions { Iframes = false });
            Assert.Empty(
                found
                    .Violations.Where(rule => rule.Impact is "serious" or "critical")
                    .Select(rule => $"{rule.Id}: {rule.Nodes[0].Html}")
            );
        }
        if (Pictures is not null && program == Chromium)
            await page.PdfAsync(new() { Path = $"{Pictures}/{name}.pdf" });
    }

    private static Task<IBrowser> Launch(IPlaywright playwright, string program) =>
        program == Chromium
            ? playwright.Chromium.LaunchAsync(
                new()
                {
                    ExecutablePath = Places.Program(program),
                    Args =
                    [
                        "--disable-gpu",
                        "--disable-quic",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                    ],
                }
            )
            // This channel drives an ordinary Firefox, by WebDriver BiDi.
            : playwright.Firefox.LaunchAsync(
                new()
                {
                    Channel = "moz-firefox",
                    ExecutablePath = Places.Program(program),
                    FirefoxUserPrefs = new Dictionary<string, object>
                    {
                        ["network.dns.disabled"] = true,
                        ["network.proxy.type"] = 0,
                    },
                }
            );
}
