using DMimo.Plugins.Dashboard;

namespace DMimo.Tests.View.Browser;

[Collection("Browser")]
public class LiveViewTests
{
    private const string TrackX = "+document.querySelector('#tracks td:nth-child(2)')?.textContent";
    private const string MarkerX = "document.querySelector('.track circle').getBoundingClientRect().x";

    [Fact]
    public async Task A_paced_run_shows_moving_tracks_and_obeys_the_control()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var folder = new TempFolder();
        using var tool = new ToolProcess([.. Scenes.Panels(folder, steps: 3000), "--pace", "--dashboard", "--dashboard-port", "0"]);
        Uri url = await tool.LiveViewAsync();
        await browser.Page.GoToAsync(url.ToString());

        await browser.UntilAsync("document.querySelector('.track ellipse')?.rx.baseVal.value > 0");
        (double firstM, double firstPixel) = (await browser.GetAsync<double>(TrackX), await browser.GetAsync<double>(MarkerX));
        await browser.UntilAsync($"Math.abs({TrackX} - {firstM:F2}) > 1 && Math.abs({MarkerX} - {firstPixel:F0}) > 50 && document.querySelector('.trail').getTotalLength() > 50");
        await browser.UntilAsync("document.querySelectorAll('.ray.direct').length === 4 && document.querySelectorAll('article .curve').length === 4");
        await browser.UntilTextAsync("active", "4 of 4");
        Assert.Matches(@"^[\d.]+ ms$", (await browser.TextsAsync("#latency"))[0]);
        Assert.Contains(Scenes.Markup, await browser.TextsAsync("#plan text"));
        Assert.Contains(Scenes.Markup, await browser.TextsAsync("article h2 span"));
        Assert.Equal(0, await browser.CountAsync("b"));
        await browser.SnapAsync("live");

        await browser.Page.FocusAsync("#limit");
        await browser.Page.Keyboard.PressAsync("Home");
        await browser.UntilTextAsync("active", "1 of 4");
        await browser.Page.Keyboard.PressAsync("ArrowRight");
        await browser.UntilTextAsync("active", "2 of 4");
        Assert.Equal(2, await browser.CountAsync("article .curve"));
        Assert.Equal(2, await browser.CountAsync(".health[data-kind=off]"));

        await browser.ResizeAsync(360, 1100);
        await browser.UntilAsync("document.querySelector('.area').getBoundingClientRect().right < 360");
        Assert.Equal(360, await browser.GetAsync<int>("document.documentElement.scrollWidth"));
        await browser.SnapAsync("live-phone");
        Assert.Empty(browser.Errors);
        Assert.All(browser.Requests, request => Assert.True(request.StartsWith(url.ToString(), StringComparison.Ordinal) || request.StartsWith("data:", StringComparison.Ordinal), request));
    }

    [Fact]
    public async Task The_page_shows_drops_and_silent_aps_and_finds_the_next_run_by_itself()
    {
        await using Chromium browser = await Chromium.StartAsync();
        using var folder = new TempFolder();
        string token = folder.Write("token", "0123456789abcdef\r\n");
        Site site = Scenes.Site(3);
        int port;
        await using (var first = new DashboardSink(new() { Port = 0, TokenFile = token }, new(site)))
        {
            port = first.Port;
            await browser.Page.GoToAsync($"http://127.0.0.1:{port}/?token=0123456789abcdef");
            await browser.UntilTextAsync("status", "Waiting for the first step");
            StepResult step = Scenes.BusyStep(site, 7, new(1));

            // Variances of 4 and 1 m², with the long axis 45° anticlockwise from x.
            Track slanted = new(1, new(new(4, 4, 1), new(new(2.5, 1.5, 0), new(1.5, 2.5, 0), new(0, 0, 1))), default);
            await first.WriteAsync(step with { DroppedBefore = 7, Reports = [step.Reports[0]], SelectedAps = [site.Aps[0], site.Aps[1]], Tracks = [slanted] }, TestContext.Current.CancellationToken);
            await browser.UntilTextAsync("dropped", "7");
            Assert.Equal(["◐ No direct path", "✕ No data", "○ Off"], await browser.TextsAsync(".health"));
            double[] drawn = await browser.GetAsync<double[]>("(e => [e.rx.baseVal.value, e.ry.baseVal.value, e.transform.baseVal[0].angle, document.querySelector('.area').getBBox().width / 8])(document.querySelector('ellipse'))");
            double sigmas = Math.Sqrt(-2 * Math.Log(0.05));
            Assert.Equal(2 * sigmas, drawn[0] / drawn[3], 0.01);
            Assert.Equal(sigmas, drawn[1] / drawn[3], 0.01);
            Assert.Equal(-45, drawn[2], 0.01);
            Assert.Empty(browser.Errors);
        }

        await browser.UntilAsync("document.getElementById('limit').disabled");
        await using var second = new DashboardSink(new() { Port = port, TokenFile = token }, new(Scenes.Site(5)));
        await second.WriteAsync(Scenes.BusyStep(Scenes.Site(5), 0, new(2)), TestContext.Current.CancellationToken);
        await browser.UntilTextAsync("active", "5 of 5");
        Assert.Equal(5, await browser.CountAsync("article"));
        Assert.Equal(["0"], await browser.TextsAsync("#dropped"));
        await second.CompleteAsync();
        await browser.UntilTextAsync("status", "Finished");
    }
}
