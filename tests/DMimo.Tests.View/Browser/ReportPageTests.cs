using DMimo.Reporting.Plots;

namespace DMimo.Tests.View.Browser;

[Collection("Browser")]
public class ReportPageTests
{
    [Fact]
    public async Task The_report_loads_nothing_and_keeps_names_as_text()
    {
        await using Chromium browser = await Chromium.StartAsync();
        foreach (bool hasPanels in new[] { true, false })
        {
            using var folder = new TempFolder();
            await Dmimo.SucceedAsync(hasPanels ? Scenes.Panels(folder, steps: 30) : Scenes.Ranges(folder));
            File.Move(folder["out/report.html"], folder["alone.html"]);
            browser.Requests.Clear();
            await browser.ResizeAsync(1060, 1600);
            await browser.Page.GoToAsync(new Uri(folder["alone.html"]).AbsoluteUri);
            await browser.SnapAsync(hasPanels ? "report" : "report-ranges");

            Assert.Equal(Directory.GetFiles(folder["out/report-figures"]).Length, await browser.CountAsync("figure > svg"));
            Assert.Equal(0, await browser.CountAsync("b, i, u, script"));
            Assert.Contains(Scenes.Markup, await browser.TextsAsync("svg text"));
            Assert.Contains(Scenes.Markup, await browser.TextsAsync("th"));
            Assert.Contains(Scenes.Markup, (await browser.TextsAsync("pre"))[0]);
            Assert.Equal(Dmimo.Summary(folder["out"])["warnings"].AsArray().Select(warning => (string)warning), await browser.TextsAsync("li"));
            Assert.Empty(await browser.GetAsync<string[]>("""
                [...document.querySelectorAll('figure text')].filter(text => {
                  const inner = text.getBoundingClientRect(), outer = text.closest('figure > svg').getBoundingClientRect();
                  return inner.width > 0 && (inner.left < outer.left || inner.right > outer.right || inner.top < outer.top || inner.bottom > outer.bottom);
                }).map(text => text.textContent)
                """));
            await browser.ResizeAsync(360, 800);
            Assert.Equal(360, await browser.GetAsync<int>("document.documentElement.scrollWidth"));
            Assert.True(await browser.GetAsync<bool>("[...document.querySelectorAll('figure > svg')].every(svg => svg.getBoundingClientRect().right <= 360)"));
            await browser.SnapAsync(hasPanels ? "report-phone" : "report-ranges-phone");
            Assert.Single(browser.Requests, request => !request.StartsWith("data:", StringComparison.Ordinal));
            Assert.Empty(browser.Errors);
        }
    }

    [Fact]
    public async Task A_browser_decodes_a_heat_map_to_viridis_with_the_first_row_at_the_bottom()
    {
        await using Chromium browser = await Chromium.StartAsync();
        await browser.Page.SetContentAsync(new Figure(new Plot("Map", new("x"), new("y")).Add(new HeatMap(new[,] { { 0, 0.5 }, { double.PositiveInfinity, 1 } }, 0, 1, 0, 1, new("v")))).ToSvg());
        int[] pixels = await browser.GetAsync<int[]>("""
            (async () => {
              const image = Object.assign(new Image(), { src: document.querySelector('image').href.baseVal }), canvas = new OffscreenCanvas(2, 2).getContext('2d');
              await image.decode();
              canvas.drawImage(image, 0, 0);
              return [...canvas.getImageData(0, 0, 2, 2).data];
            })()
            """);

        int[] expected = [0, 0, 0, 0, 253, 231, 37, 255, 68, 1, 84, 255, 33, 145, 140, 255];
        Assert.All(pixels.Zip(expected), pair => Assert.InRange(pair.First - pair.Second, -4, 4));
    }
}
