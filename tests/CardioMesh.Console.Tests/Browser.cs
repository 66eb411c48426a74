using System.Collections.Concurrent;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(CardioMesh.Web.Tests.Browser))]

namespace CardioMesh.Web.Tests;

/// <summary>The Chromium on PATH, shared by all tests.</summary>
public sealed class Browser : IAsyncDisposable
{
    // Long enough that only a hang fails, however busy the machine.
    private const float PatienceMilliseconds = 180_000;

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Chromium)>> started = new(StartAsync);

    public async Task<Tab> OpenAsync(Uri server, int width = 1280, bool runsScripts = true)
    {
        var context = await (await started.Value).Chromium.NewContextAsync(new()
        {
            BaseURL = $"{server}",
            ViewportSize = new() { Width = width, Height = 900 },
            JavaScriptEnabled = runsScripts,
        });
        context.SetDefaultTimeout(PatienceMilliseconds);
        return new Tab(await context.NewPageAsync(), server);
    }

    public async ValueTask DisposeAsync()
    {
        if (started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, chromium) = await started.Value;
            await chromium.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var path = ChildProcess.Require("chromium");
        Assertions.SetDefaultExpectTimeout(PatienceMilliseconds);
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = path }));
    }
}

/// <summary>A page with cookies of its own, which notes whatever no page of the console should ever do.</summary>
public sealed class Tab : IAsyncDisposable
{
    public Tab(IPage page, Uri server)
    {
        Page = page;
        page.PageError += (_, error) => Errors.Enqueue(error);
        page.Console += (_, message) => Note(message.Type is "error" or "warning", message.Text);
        page.Request += (_, request) => Note(!server.IsBaseOf(new(request.Url)), $"Fetched {request.Url}");
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Errors { get; } = [];

    public Task FollowAsync(string link) =>
        Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();

    public Task PressAsync(string button) =>
        Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    public Task SeeAsync(string selector, string text) =>
        Assertions.Expect(Page.Locator(selector).First).ToContainTextAsync(text);

    public Task UploadAsync(string name, byte[] contents) =>
        Page.SetInputFilesAsync(
            "[type=file]", new FilePayload { Name = name, MimeType = "text/plain", Buffer = contents });

    public async Task<string> DownloadAsync(Func<Task> click) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(click)).PathAsync());

    /// <summary>
    /// Checks that the page fits a phone. With <c>CARDIOMESH_TEST_PICTURES</c> set to a folder, it also saves how the
    /// page looks at both widths.
    /// </summary>
    public async Task PictureAsync(string name)
    {
        await Page.WaitForLoadStateAsync();
        var desktop = Page.ViewportSize;
        foreach (var width in new[] { 360, desktop.Width })
        {
            await Page.SetViewportSizeAsync(width, desktop.Height);
            if (Environment.GetEnvironmentVariable("CARDIOMESH_TEST_PICTURES") is { } folder)
            {
                await Page.ScreenshotAsync(new() { Path = $"{folder}/{name}-{width}.png", FullPage = true });
            }

            Assert.Equal((name, width), (name, await Page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }
    }

    public ValueTask DisposeAsync() => Page.Context.DisposeAsync();

    private void Note(bool isWrong, string what)
    {
        if (isWrong)
        {
            Errors.Enqueue(what);
        }
    }
}
