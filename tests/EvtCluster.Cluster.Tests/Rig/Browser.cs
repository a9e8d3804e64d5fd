using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace EvtCluster.Cluster.Tests;

/// <summary>
/// A real Chromium that notes console errors, dialogs and requests to other hosts, which it also stops.
/// </summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium, IPage page, Uri service) : IAsyncDisposable
{
    public IPage Page => page;

    public ConcurrentQueue<string> Troubles { get; } = new();

    public static string Executable => Prerequisite.Program("chromium");

    public static async Task<Browser> SignInAsync(Uri service, string key = ApiClient.AdminKey)
    {
        var executable = Executable;
        var driver = await Playwright.CreateAsync();
        var chromium = await driver.Chromium.LaunchAsync(new() { ExecutablePath = executable });
        var page = await chromium.NewPageAsync(
            new() { BaseURL = service.ToString(), ViewportSize = new() { Width = 1280, Height = 800 } });
        page.SetDefaultTimeout(90_000);
        Assertions.SetDefaultExpectTimeout(90_000);
        var browser = new Browser(driver, chromium, page, service);
        await browser.WatchAsync();
        await page.GotoAsync("/");
        await browser.ShowsAsync("Sign in", "sign-in");
        await page.GetByLabel("API key").FillAsync(key);
        await page.Keyboard.PressAsync("Enter");
        await browser.ShowsAsync("Portfolios");
        return browser;
    }

    /// <summary>Follows a link or presses a button by keyboard.</summary>
    public Task PressAsync(string name) => Control(name).PressAsync("Enter");

    public ILocator Control(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true })
        .Or(page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true })).Last;

    public async Task GoAsync(string name)
    {
        var from = page.Url;
        await PressAsync(name);
        // Polled, because Playwright's own wait can miss a navigation that ends just as it starts.
        await Eventually.TrueAsync(() => page.Url != from);
        await LoadedAsync();
    }

    /// <summary>Presses a button whose form comes back to the same address.</summary>
    public async Task ReloadsAsync(string name)
    {
        await page.RunAndWaitForResponseAsync(() => PressAsync(name), response => response.Request.IsNavigationRequest);
        await Assertions.Expect(Control(name)).ToHaveCountAsync(0);
        await LoadedAsync();
    }

    public async Task<string> DownloadAsync(string name) =>
        await File.ReadAllTextAsync(await (await page.RunAndWaitForDownloadAsync(() => PressAsync(name))).PathAsync());

    /// <summary>
    /// Waits for the words. With a name, also checks the page at both widths, and saves it in the folder
    /// EVT_SCREENSHOTS if that is set.
    /// </summary>
    public async Task ShowsAsync(string words, string? name = null)
    {
        await Assertions.Expect(page.Locator("main")).ToContainTextAsync(words);
        await LoadedAsync();
        foreach (var width in name is null ? [] : new[] { 400, 1280 })
        {
            await page.SetViewportSizeAsync(width, 800);
            await SaveAsync($"{name}-{width}");
            Assert.True(
                await page.EvaluateAsync<int>("document.documentElement.scrollWidth") <= width,
                $"{name} is wider than {width} pixels.");
        }
    }

    public Task SaveAsync(string name) => Environment.GetEnvironmentVariable("EVT_SCREENSHOTS") is { } folder
        ? page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{name}.png"), FullPage = true })
        : Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }

    private Task<IJSHandle> LoadedAsync() => page.WaitForFunctionAsync("() => document.readyState === 'complete'");

    private Task<IAsyncDisposable> WatchAsync()
    {
        page.PageError += (_, error) => Troubles.Enqueue(error);
        page.Console += (_, message) => Note(message.Type == "error", $"{message.Text} at {message.Location}");
        page.Dialog += async (_, dialog) =>
        {
            Note(dialog.Type != "confirm", $"dialog {dialog.Message}");
            await dialog.AcceptAsync();
        };
        return page.RouteAsync(url => new Uri(url).Host != service.Host, route =>
        {
            Troubles.Enqueue($"request to {route.Request.Url}");
            return route.AbortAsync();
        });
    }

    private void Note(bool isTrouble, string what)
    {
        if (isTrouble)
        {
            Troubles.Enqueue(what);
        }
    }
}
