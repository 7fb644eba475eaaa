namespace DMimo.Distributed;

/// <summary>
/// Tells a silent node from a silent server. The central unit keeps sending itself an echo by the way that reports take.
/// While that does not come back, no node's message could.
/// </summary>
internal sealed class ServerWatch(StageContext context)
{
    public static readonly TimeSpan EchoInterval = TimeSpan.FromSeconds(0.5);

    // More than a busy machine delays an echo, and less than a replay waits for a node.
    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(3);

    // A node finds the server again when its last attempt has timed out.
    private static readonly TimeSpan Recovery = TimeSpan.FromSeconds(10);

    private long? _lastEcho;
    private long? _returned;

    /// <summary>Whether the server passes nothing on, or has only just begun to again.</summary>
    public bool IsInDoubt => IsAway || (_returned is { } returned && context.Time.GetElapsedTime(returned) < Recovery);

    private bool IsAway => _lastEcho is { } last && context.Time.GetElapsedTime(last) > LongestPause;

    public void HearEcho()
    {
        long now = context.Time.GetTimestamp();
        (_returned, _lastEcho) = (IsAway ? now : _returned, now);
    }

    /// <summary>Warns of a silent or late node, or else of the server if that explains it. True in the first case.</summary>
    public bool Blame(string code, string warningOfNode)
    {
        const string OfServer = "The server passed no messages on for some seconds, so no node could be heard. "
            + "A replay waits for it, and a live run may lose those steps. Check the server and the network to it.";
        bool isNode = !IsInDoubt;
        if (isNode)
            context.Warn(code, warningOfNode);
        else
            context.Warn("server-silent", OfServer);
        return isNode;
    }
}
