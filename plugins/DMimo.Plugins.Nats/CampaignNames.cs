using System.Security.Cryptography;
using System.Text;

namespace DMimo.Plugins.Nats;

/// <summary>
/// The subjects and streams of one campaign. Its name is a user's text, so only its letters and digits are kept, for people to
/// read, and a hash of the whole keeps campaigns apart. An AP's id is never part of a subject.
/// </summary>
internal sealed class CampaignNames(string campaign)
{
    private readonly string _token = TokenOf(campaign);

    public string Subject(string part) => $"dmimo.{_token}.{part}";

    public string Stream(string part) => $"dmimo_{_token}_{part}";

    public static string TokenOf(string text) =>
        $"{string.Concat(text.Where(char.IsAsciiLetterOrDigit).Take(24))}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)), 0, 6)}";
}
