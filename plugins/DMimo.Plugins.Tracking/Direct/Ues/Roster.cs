namespace DMimo.Plugins.Tracking;

/// <summary>
/// Confirms UEs, stops those that are lost, and hands a lost UE's label to the one that is found in its place.
/// </summary>
internal sealed class Roster(Scene scene)
{
    // Log odds that confirm a UE. Beside a known one, whose echoes are everywhere, more are needed.
    private const double FirstEvidence = 2;
    private const double NewcomerEvidence = 20;
    private const double LeastRoundEvidence = 8;

    // Log odds at which a would-be UE is dropped.
    private const double LeastEvidence = -6;

    // A UE is lost after coast_s and this many rounds without a path, so that a slow kit may miss it twice.
    private const int LostRounds = 3;

    // A label waits for its UE for this many rounds in which APs looked, and for this many times coast_s.
    private const int LabelRounds = 30;
    private const double LabelCoasts = 4;

    // For this many rounds after the last UE was hidden, a much weaker one that turns up is taken for its echo.
    private const int EchoRounds = 100;

    // A UE may have moved at this many times speed_std_m_s, and its track may have been this far off, when it was lost.
    private const double ReachSpeeds = 2;
    private const double ReachDeviations = 5;
    private const double LeastReachM = 0.5;

    // A track this many deviations outside the area is a wall's image, or a UE that has left.
    private const double OutsideDeviations = 3;

    // Times are sums of rounded intervals.
    private const double RoundingS = 1e-9;

    private readonly List<Ue> _ues = [];
    private readonly EchoTest _echoes = new(scene);
    private readonly DirectSettings _settings = scene.Settings;
    private int _lastLabel;

    /// <summary>The UEs whose filters run: the confirmed ones first, then by age.</summary>
    public Ue[] Live => [.. _ues.Where(ue => !ue.IsAdrift).OrderByDescending(ue => ue.IsConfirmed)];

    /// <summary>The confirmed UE that knows the site best. It is kept even when all are gone.</summary>
    public Ue? Senior { get; private set; }

    public bool IsReported(Ue ue, double timeS) => ue.IsConfirmed && !ue.IsAdrift && !IsOverdue(ue, timeS, 1) && IsInArea(ue);

    /// <summary>Drops all UEs, whose measurements have turned out to be misread.</summary>
    public void Clear()
    {
        foreach (Ue ue in _ues.ToArray())
            Remove(ue);
        Senior = null;
    }

    /// <summary>Stops the filters whose predictions have become too vague, as after a gap in the data.</summary>
    public void StopVague()
    {
        foreach (Ue ue in _ues)
            ue.IsAdrift |= !(ue.Bank.Leader.Kinematics.Ppp.Trace < scene.AdriftM2);
    }

    /// <summary>Adds a would-be UE. If another was seen until a gap in the data, this one carries on its count.</summary>
    public void Add(Ue ue, long round)
    {
        Ue? earlier = _ues
            .Where(other => other.IsAdrift && round - other.LastSeen.Round <= 1 && CanReach(other, ue))
            .MinBy(other => GapM(other, ue));
        if (earlier is not null)
        {
            ue.Detections += earlier.Detections;
            ue.Evidence += Math.Max(0, earlier.Evidence);
            if (!earlier.IsConfirmed)
                Remove(earlier);
        }

        _ues.Add(ue);
    }

    /// <summary>Ends a step in which APs looked.</summary>
    public void Close(double timeS, long round, bool mayConfirm)
    {
        foreach (Ue ue in _ues.ToArray())
        {
            long missedRounds = round - ue.LastSeen.Round;
            if (!ue.IsConfirmed && (missedRounds > LostRounds || !(ue.Evidence > LeastEvidence)))
                Remove(ue);
            else if (missedRounds > LabelRounds && IsOverdue(ue, timeS, LabelCoasts) && _settings.Ues is null)
                Remove(ue);
            else
                ue.IsAdrift |= missedRounds >= LostRounds && IsOverdue(ue, timeS, 1);
        }

        foreach (Ue ue in Live.Where(ue => mayConfirm && !ue.IsConfirmed && ue.Fix is not null).OrderByDescending(ue => ue.Evidence))
            TryToConfirm(ue, round);
        Senior = Live.Where(ue => ue.IsConfirmed).MaxBy(ue => round - ue.BirthRound) ?? Senior;
    }

    private static double GapM(Ue lost, Ue found) => (lost.LastSeen.PositionM - found.Estimate.Position).Length;

    private bool IsOverdue(Ue ue, double timeS, double coasts) => timeS - ue.LastSeen.TimeS > coasts * _settings.CoastS + RoundingS;

    // Echoes last, so they too gather evidence, but slowly.
    private static bool StandsOut(Ue ue) =>
        ue.IsWellSeen && ue.Evidence >= NewcomerEvidence && ue.RoundEvidence >= LeastRoundEvidence;

    private bool IsInArea(Ue ue)
    {
        // The filter is drawn back into the area, so the step's own fix shows better where the paths come from.
        (Vec3 placeM, Mat3 covarianceM2) = ue.Fix?.Position ?? ue.Estimate.Estimate;
        Vec3 outsideM = placeM - scene.Site.Area.Clamp(placeM);
        if (outsideM.Length <= Scene.AreaMarginM)
            return true;
        double deviationM = Math.Sqrt((covarianceM2 + ue.LastingCovarianceM2).Quadratic(outsideM.Normalised()));
        return outsideM.Length <= Scene.AreaMarginM + OutsideDeviations * deviationM;
    }

    private bool CanReach(Ue lost, Ue found)
    {
        double movedM = ReachSpeeds * _settings.SpeedStdMS * (found.LastSeen.TimeS - lost.LastSeen.TimeS);
        return GapM(lost, found) < LeastReachM + movedM + ReachDeviations * Math.Sqrt(found.RoundCovarianceM2.Trace);
    }

    private void TryToConfirm(Ue ue, long round)
    {
        Ue[] confirmed = [.. _ues.Where(other => other.IsConfirmed)];
        bool IsMissing(Ue other) => other.IsAdrift || round - other.LastSeen.Round > 1;
        Ue[] missing = [.. confirmed.Where(IsMissing).OrderBy(other => GapM(other, ue))];
        bool isAlone = missing.Length == confirmed.Length;
        bool isFull = confirmed.Length >= _settings.Ues;
        Ue? earlier = missing.FirstOrDefault(other => CanReach(other, ue))
            ?? confirmed.Except(missing).FirstOrDefault(other => EchoTest.HasSlipped(other, ue))
            ?? (isFull ? missing.FirstOrDefault(other => other.IsAdrift) : null);
        bool isEcho = _echoes.IsEcho(ue, Live.Where(other => other != earlier && other.Paths.Count > 0));
        isEcho |= isAlone && Senior is { } last && ue.BirthRound - last.LastSeen.Round <= EchoRounds && EchoTest.IsLeftBy(ue, last);
        bool isSure = ue.Detections >= _settings.ConfirmSteps && (isAlone ? ue.Evidence >= FirstEvidence : StandsOut(ue));
        if (isEcho || !isSure || !IsInArea(ue) || !(ue.Bank.Leader.Kinematics.Ppp.Trace < scene.VagueM2))
            return;

        if (earlier is not null)
        {
            ue.Label = earlier.Label;
            Remove(earlier);
        }
        else if (!isFull)
        {
            ue.Label = ++_lastLabel;
        }
    }

    private void Remove(Ue ue)
    {
        _ues.Remove(ue);
        _echoes.Forget(ue);
    }
}
