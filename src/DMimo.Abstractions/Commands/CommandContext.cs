namespace DMimo;

/// <summary>What a <see cref="CommandPlugin{TSettings}"/> gets besides its options.</summary>
public sealed class CommandContext
{
    private readonly Action<RunWarning> _warn;
    private readonly Lazy<Site> _site;
    private readonly Lazy<ISource> _source;

    internal CommandContext(IReadOnlyList<string> arguments, TextWriter output, Action<RunWarning> warn, Func<Site> site, Func<ISource> source) =>
        (Arguments, Output, _warn, _site, _source) = (arguments, output, warn, new(site), new(source));

    /// <summary>The words that are no options, such as the names of files.</summary>
    public IReadOnlyList<string> Arguments { get; }

    /// <summary>Standard output, for results.</summary>
    public TextWriter Output { get; }

    /// <summary>The file that <c>--profile</c> names, if any.</summary>
    public string? ProfileFile { get; internal init; }

    /// <summary>The deployment of the profile.</summary>
    /// <exception cref="InputException">There is no <c>--profile</c>, or it is unusable.</exception>
    public Site Site => _site.Value;

    /// <summary>The profile's source, to read recordings with. The tool disposes of it.</summary>
    /// <exception cref="InputException">There is no <c>--profile</c>, or it is unusable.</exception>
    public ISource Source => _source.Value;

    /// <summary>Tells the user of a problem; see <see cref="RunWarning"/>.</summary>
    public void Warn(string code, string text, params IEnumerable<AccessPoint> aps) => _warn(new(code, text, aps));
}
