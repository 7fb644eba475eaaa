using System.Collections.Concurrent;
using PuppeteerSharp;

namespace DMimo.Tests.View.Rig;

/// <summary>A page in a real browser, with all that it complained of and asked for.</summary>
internal sealed class Chromium : IAsyncDisposable
{
    private const int PatienceMs = 90_000;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
    private static readonly string[] Quiet = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private IBrowser _browser;

    public IPage Page { get; private set; }

    public ConcurrentQueue<string> Errors { get; } = [];

    public ConcurrentQueue<string> Requests { get; } = [];

    public static async Task<Chromium> StartAsync()
    {
        string path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).SelectMany(folder => Names.Select(name => Path.Combine(folder, name))).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null && Environment.GetEnvironmentVariable("CI") != "true", "chromium is not installed.");
        Assert.True(path is not null, "chromium is not installed.");

        // Chromium's sandbox refuses to start as root.
        var options = new LaunchOptions { ExecutablePath = path, Headless = true, Timeout = PatienceMs, Args = Environment.IsPrivilegedProcess ? [.. Quiet, "--no-sandbox"] : Quiet };
        var chromium = new Chromium { _browser = await Puppeteer.LaunchAsync(options) };
        IPage page = chromium.Page = await chromium._browser.NewPageAsync();
        page.DefaultTimeout = page.DefaultNavigationTimeout = PatienceMs;
        page.PageError += (_, error) => chromium.Errors.Enqueue(error.Message);
        page.Request += (_, request) => chromium.Requests.Enqueue(request.Request.Url);
        page.Console += (_, line) =>
        {
            if (line.Message.Type is ConsoleType.Error or ConsoleType.Warning)
                chromium.Errors.Enqueue(line.Message.Text);
        };
        await chromium.ResizeAsync(1280, 800);
        return chromium;
    }

    public Task ResizeAsync(int width, int height) => Page.SetViewportAsync(new() { Width = width, Height = height });

    public Task<T> GetAsync<T>(string expression) => Page.EvaluateExpressionAsync<T>(expression);

    public Task<int> CountAsync(string selector) => GetAsync<int>($"document.querySelectorAll('{selector}').length");

    public Task<string[]> TextsAsync(string selector) => GetAsync<string[]>($"[...document.querySelectorAll('{selector}')].map(element => element.textContent)");

    /// <summary>Waits until an expression is true. It polls from outside, since the pages' policies forbid evaluating text.</summary>
    public async Task UntilAsync(string expression)
    {
        for (int waitedMs = 0; !await GetAsync<bool>($"Boolean({expression})"); waitedMs += 50)
        {
            Assert.True(waitedMs < PatienceMs, $"Never true: {expression}. {string.Join(" ", Errors)}");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }

    public Task UntilTextAsync(string id, string text) => UntilAsync($"document.getElementById('{id}').textContent === '{text}'");

    /// <summary>Saves a picture under artifacts/screenshots, for a person to look at.</summary>
    public Task SnapAsync(string name) =>
        Page.ScreenshotAsync(Path.Combine(Directory.CreateDirectory(Path.Combine(Dmimo.RepositoryRoot, "artifacts", "screenshots")).FullName, name + ".png"));

    public ValueTask DisposeAsync() => _browser.DisposeAsync();
}
