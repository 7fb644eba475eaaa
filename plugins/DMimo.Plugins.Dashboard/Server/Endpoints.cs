using System.Globalization;
using Microsoft.AspNetCore.Http;

namespace DMimo.Plugins.Dashboard;

/// <summary>The page, its stream of events, and its one control.</summary>
internal sealed class Endpoints(Gate gate, LiveState state, EventEncoder events, StageContext context)
{
    private static readonly TimeSpan FramePeriod = TimeSpan.FromSeconds(1.0 / 15);

    public Task HandleAsync(HttpContext http)
    {
        IHeaderDictionary headers = http.Response.Headers;
        (headers.CacheControl, headers.XContentTypeOptions, headers["Referrer-Policy"], headers["Cross-Origin-Resource-Policy"]) = ("no-store", "nosniff", "same-origin", "same-origin");
        if (gate.Check(http.Request) is { } refusal)
            return SayAsync(http, refusal.Status, refusal.Reason);
        return (http.Request.Path.Value, http.Request.Method) switch
        {
            ("/", "GET") => SendPageAsync(http.Response),
            ("/events", "GET") => StreamAsync(http.Response, http.RequestAborted),
            ("/active-aps", "PUT") => SetActiveApsAsync(http),
            _ => SayAsync(http, StatusCodes.Status404NotFound, "There is no such route. The live view is at /."),
        };
    }

    private static Task SayAsync(HttpContext http, int status, string text)
    {
        (http.Response.StatusCode, http.Response.ContentType) = (status, "text/plain; charset=utf-8");
        return http.Response.WriteAsync(text + "\n");
    }

    private static Task SendPageAsync(HttpResponse response)
    {
        (response.ContentType, response.Headers.ContentSecurityPolicy) = ("text/html; charset=utf-8", Page.Policy);
        return response.WriteAsync(Page.Html);
    }

    // Nothing is queued: a browser that is slow to take one frame gets the latest one next.
    private async Task StreamAsync(HttpResponse response, CancellationToken gone)
    {
        response.ContentType = "text/event-stream";
        await response.Body.WriteAsync(events.Site(), gone);
        byte[]? sent = null;
        while (!gone.IsCancellationRequested)
        {
            bool isFinished = state.Finished.IsCompleted;
            byte[] frame = events.Latest(isFinished);
            if (frame != sent)
                await response.Body.WriteAsync(sent = frame, gone);
            if (isFinished)
                return;
            await state.Finished.WaitAsync(FramePeriod, context.Time, gone).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SetActiveApsAsync(HttpContext http)
    {
        using var body = new StreamReader(http.Request.Body);
        bool isCount = int.TryParse(await body.ReadToEndAsync(http.RequestAborted), CultureInfo.InvariantCulture, out int count) && count >= 1 && count <= context.Site.Aps.Count;
        if (isCount)
            context.Control.ActiveAps = count;
        await SayAsync(http, isCount ? StatusCodes.Status200OK : StatusCodes.Status400BadRequest, isCount ? $"At most {count} APs are active." : $"Send a whole number from 1 to {context.Site.Aps.Count}.");
    }
}
