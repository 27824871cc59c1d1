using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace Sablefish.Bayes.Service.Tests;

/// <summary>Chromium, which can reach nothing but loopback.</summary>
internal static class Browser
{
    private const float Patience = 180_000;

    /// <summary>Opens the page. Afterwards, it must have raised no script error and asked for nothing but the service's own.</summary>
    public static async Task Use(TestService service, Func<IPage, Task> use)
    {
        SetDefaultExpectTimeout(Patience);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(
            new()
            {
                ExecutablePath = Places.Program("chromium"),
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                ],
            }
        );
        var page = await browser.NewPageAsync();
        page.SetDefaultTimeout(Patience);
        List<string> errors = [],
            requests = [];
        page.PageError += (_, error) => errors.Add(error);
        page.Request += (_, request) => requests.Add(request.Url);

        await page.GotoAsync(service.Client.Address);
        await use(page);

        Assert.Empty(errors);
        Assert.All(requests, url => Assert.StartsWith(service.Client.Address, url));
    }
}
