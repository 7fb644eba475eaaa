namespace DMimo;

/// <summary>Takes a warning; see <see cref="RunWarning"/>. Pass <c>context.Warn</c> to code that should not see the whole context.</summary>
public delegate void WarningHandler(string code, string text, params IEnumerable<AccessPoint> aps);

/// <summary>A problem that does not stop the run.</summary>
public sealed class RunWarning
{
    /// <summary>The code of a warning that was given none.</summary>
    internal const string Uncoded = "other";

    /// <summary>Makes a warning.</summary>
    /// <param name="code">Its kind, in lower-case letters, digits and hyphens, such as <c>ap-missing</c>. Scripts rely on it.</param>
    /// <param name="text">Whole sentences for a person, with the cure.</param>
    /// <param name="aps">The APs that it is about, if it is about only some. A node keeps quiet about other nodes' APs.</param>
    public RunWarning(string code, string text, params IEnumerable<AccessPoint> aps)
    {
        if (!IsCode(code))
            throw new ArgumentException($"'{code}' is not made of lower-case letters, digits and hyphens.", nameof(code));
        (Code, Text, Aps) = (code, text, [.. aps]);
    }

    /// <summary>Its kind, which stays the same from release to release.</summary>
    public string Code { get; }

    /// <summary>What a person reads. Its wording may change.</summary>
    public string Text { get; }

    /// <summary>The APs that it is about; none if it is about the whole run.</summary>
    public IReadOnlyList<AccessPoint> Aps { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Text} [{Code}]";

    internal static bool IsCode(string code) =>
        code.Length > 0 && code.All(letter => char.IsAsciiLetterLower(letter) || char.IsAsciiDigit(letter) || letter == '-');
}
