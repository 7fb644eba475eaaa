using System.Security.Cryptography;
using System.Text;

namespace DMimo.Plugins.Dashboard;

/// <summary>The files under Page/ as one document, and a policy that lets it run nothing but its own script.</summary>
internal static class Page
{
    private static readonly string Style = Read("page.css");
    private static readonly string Script = string.Concat(Read("draw.js"), Read("plan.js"), Read("cards.js"), Read("latency.js"), Read("main.js"));

    public static string Html { get; } = Read("page.html")
        .Replace("<style></style>", $"<style>{Style}</style>", StringComparison.Ordinal)
        .Replace("<script></script>", $"<script>{Script}</script>", StringComparison.Ordinal);

    public static string Policy { get; } =
        $"default-src 'none'; script-src {HashOf(Script)}; style-src {HashOf(Style)}; connect-src 'self'; img-src data:; frame-ancestors 'none'; base-uri 'none'";

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Page).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string HashOf(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";
}
