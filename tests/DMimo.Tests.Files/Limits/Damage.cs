using System.Globalization;
using System.Text;

namespace DMimo.Tests.Files.Limits;

/// <summary>Seeded cuts, flipped bits and extreme values.</summary>
internal static class Damage
{
    private static readonly string[] Words = ["0", "-1", "1e308", "-1e308", "1e-320", "nan", "inf", "99999999999", "2147483647", "1e9", "\"", "\n", ",", ";", " ", "[", "{", "*", "&", "\0", "#", "<", "é", ":"];
    private static readonly uint[] Integers = [0, 1, 2, 7, 8, 14, 15, 255, 65535, 65536, 0x7fffffff, 0x80000000, 0xfffffff8, 0xffffffff];

    /// <summary>The seeds to try on each file; DMIMO_FUZZ_CASES asks for more.</summary>
    public static int Cases { get; } = int.Parse(Environment.GetEnvironmentVariable("DMIMO_FUZZ_CASES") ?? "200", CultureInfo.InvariantCulture);

    public static byte[] Of(byte[] whole, int seed)
    {
        var random = new Random(seed);
        return Enumerable.Range(0, random.Next(1, 3)).Aggregate(whole, (bytes, _) => Once(bytes, random));
    }

    private static byte[] Once(byte[] bytes, Random random)
    {
        int at = random.Next(random.Next(3) == 0 ? Math.Min(bytes.Length, 300) : bytes.Length), end = Math.Min(bytes.Length, at + random.Next(1, 40));
        int wordEnd = Array.FindIndex(bytes, at, letter => letter is (byte)' ' or (byte)',' or (byte)'\n' or (byte)'<') is >= 0 and int found ? found : at;
        byte[] Overwrite(int from, byte[] patch) => [.. bytes[..from], .. patch, .. bytes.Skip(from + patch.Length)];
        return random.Next(7) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], .. bytes[end..]],
            2 => [.. bytes[..end], .. bytes[at..]],
            3 => Overwrite(at, bytes.Length > 0 ? [(byte)(bytes[at] ^ 1 << random.Next(8))] : []),
            4 => Overwrite(at / 4 * 4, BitConverter.GetBytes(Integers[random.Next(Integers.Length)])),
            _ => [.. bytes[..at], .. Encoding.UTF8.GetBytes(Words[random.Next(Words.Length)]), .. bytes[wordEnd..]],
        };
    }
}
