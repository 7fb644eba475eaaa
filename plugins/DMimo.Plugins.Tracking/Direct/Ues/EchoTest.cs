namespace DMimo.Plugins.Tracking;

/// <summary>
/// Tells a UE from another's echo, on which the APs agree just as well. An echo arrives later at every AP and has lost
/// power. A wall's image also moves as far as its source does, and a scatterer stands still.
/// </summary>
internal sealed class EchoTest(Scene scene)
{
    // Concrete and glass lose more than this at all but grazing angles, and two like UEs seldom differ by as much.
    private const double WallLossDb = 6;

    // With no source to compare delays with, the loss of power or of evidence must be beyond doubt.
    private const double HiddenLossDb = 9;
    private const double HiddenShare = 0.25;

    // A track with less than half of the evidence that another has had in a round is faint. It is suspect unless it is
    // about as strong.
    private const double FaintShare = 0.5;
    private const double FaintLossDb = 1;

    // Two tracks have moved by different lengths if these differ by this many deviations.
    private const double MovedDeviations = 4;

    // A path is earlier than another from this many of its deviations.
    private const double EarlierDeviations = 3;

    // Power fades from round to round, so rounds vote, and no more than this many votes are kept either way.
    private const int MostVotes = 10;

    private readonly Dictionary<Ue, Suspect> _suspects = [];

    /// <summary>
    /// Takes a step in which a would-be UE was seen, and says whether it is better explained as another's echo.
    /// </summary>
    public bool IsEcho(Ue ue, IEnumerable<Ue> others)
    {
        if (!_suspects.TryGetValue(ue, out Suspect? suspect))
            _suspects[ue] = suspect = new();
        Ue? source = others.FirstOrDefault(other => other != ue && Follows(ue, other));
        bool looksLikeEcho = source is not null && (MovesLikeEcho(ue, source, suspect) || IsFaint(ue, source));
        suspect.Votes = Math.Clamp(suspect.Votes + (looksLikeEcho ? 1 : -1), -MostVotes, MostVotes);
        return looksLikeEcho || suspect.Votes >= 0;
    }

    public void Forget(Ue ue) => _suspects.Remove(ue);

    /// <summary>Whether a track that few APs hold has slipped onto an echo of a UE that has now been found.</summary>
    public static bool HasSlipped(Ue track, Ue found) =>
        !track.IsWellSeen && found.SeeingAps > track.SeeingAps && Follows(track, found);

    /// <summary>
    /// Whether a would-be UE is so much weaker or fainter than one that has just been hidden that it is likely its
    /// echo.
    /// </summary>
    public static bool IsLeftBy(Ue ue, Ue hidden) => hidden.ClearPowerDb - ue.PowerDb is { } lossDb
        && (lossDb > HiddenLossDb || ue.RoundEvidence < HiddenShare * hidden.BestRoundEvidence);

    private static bool IsFaint(Ue ue, Ue source) =>
        ue.RoundEvidence < FaintShare * Math.Max(source.RoundEvidence, source.BestRoundEvidence);

    private static bool Follows(Ue ue, Ue source)
    {
        bool IsEarlier((AccessPoint Ap, Measurement Measurement, long Round) echo)
        {
            PathEstimate path = echo.Measurement.Path;
            double toleranceM = EarlierDeviations * Math.Sqrt(echo.Measurement.Range?.VarianceM2 ?? 0);
            if (source.Paths.TryGetValue(echo.Ap.Index, out (AccessPoint, Measurement Measurement, long Round) direct)
                && direct.Round == echo.Round)
            {
                return (direct.Measurement.Path.DelayS - path.DelayS) * Physics.LightSpeedMPerS > toleranceM;
            }

            double sourceM = (source.Estimate.Position - echo.Ap.PositionM).Length;
            return source.Bank.Leader.Clocks.Ue == UeClock.Locked && sourceM - echo.Measurement.Range?.ValueM > toleranceM;
        }

        bool isLater = !ue.Paths.Values.Where(path => path.Round == ue.LastSeen.Round).Any(IsEarlier);
        double? lossDb = source.PowerDb - ue.PowerDb;

        // A path that an extractor has split in two leaves a weak twin beside the UE, at any delay.
        bool isTwin = (ue.Estimate.Position - source.Estimate.Position).Length < Unresolved.WithinM;
        double leastLossDb = IsFaint(ue, source) ? FaintLossDb : WallLossDb;
        bool isWeaker = lossDb is null ? source.IsConfirmed : lossDb > leastLossDb;
        return (isLater || isTwin) && isWeaker;
    }

    private static double VarianceM2(Ue ue) => (ue.Estimate.Ppp + ue.LastingCovarianceM2).Trace;

    private bool MovesLikeEcho(Ue ue, Ue source, Suspect suspect)
    {
        // A track that few APs hold may slip from one echo to another, so only its well-seen stretches count.
        bool isUnbroken = suspect.Source == source && ue.LastSeen.Round - suspect.Round <= 1 && ue.IsWellSeen && source.IsWellSeen;
        if (!isUnbroken)
        {
            (suspect.Source, suspect.SourceM, suspect.EchoM) = (source, source.Estimate.Position, ue.Estimate.Position);
            suspect.VarianceM2 = VarianceM2(ue) + VarianceM2(source);
        }

        suspect.Round = ue.LastSeen.Round;

        double sourceMovedM = (source.Estimate.Position - suspect.SourceM).Length;
        double movedM = (ue.Estimate.Position - suspect.EchoM).Length;
        double toleranceM = MovedDeviations * Math.Sqrt(suspect.VarianceM2 + VarianceM2(ue) + VarianceM2(source));
        bool isImage = Math.Abs(movedM - sourceMovedM) < toleranceM;

        // A scatterer's paths are all too long by the same length, which only a locked clock gives away.
        bool isLocked = scene.Site.Synchronisation == Synchronisation.Ue && ue.Bank.Leader.Clocks.Ue == UeClock.Locked;
        return isImage || (!isLocked && movedM < toleranceM);
    }

    private sealed class Suspect
    {
        public int Votes { get; set; }

        public long Round { get; set; }

        public Ue? Source { get; set; }

        /// <summary>Where the source was when the present stretch began.</summary>
        public Vec3 SourceM { get; set; }

        /// <summary>Where the suspect was then.</summary>
        public Vec3 EchoM { get; set; }

        /// <summary>The summed variances of both places.</summary>
        public double VarianceM2 { get; set; }
    }
}
