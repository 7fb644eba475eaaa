namespace DMimo.Plugins.Tracking;

/// <summary>
/// Notices angles that all APs count the wrong way, by fitting rounds again with the angles mirrored. A site is often
/// nearly symmetric, so the wrong reading may give a smooth track, at the wrong place.
/// </summary>
internal sealed class ConventionAudit(Scene scene, StageContext context)
{
    // Log odds, summed over distinct places, that name a reading, that rule it out, and that hold a track back meanwhile.
    private const double Decisive = 12;
    private const double RuledOut = -12;
    private const double Suspicious = 0.5;

    // In a nearly symmetric site, small errors of pose can favour a wrong reading at every place, by up to this much.
    private const double ChanceGain = 1;

    // A UE that stands still may never decide the matter, so after this many rounds only graver odds hold it back.
    private const int PatientRounds = 30;
    private const double Grave = 3;

    // After this many rounds, in which the UE has mostly moved, nothing new is learnt.
    private const int LastRound = 1024;

    // Two bearings always cross, so a reading is supported only by three APs or more.
    private const int LeastAps = 3;

    // Errors last, so a place counts again only when the UE has moved by two deviations.
    private const double MovedSquared = 4;

    private static readonly Mat3 SwapXy = new(new(0, 1, 0), new(1, 0, 0), new(0, 0, 1));

    private readonly List<Reading> _readings =
    [
        new(
            "the azimuths count clockwise, as on a compass",
            "Give them counterclockwise from the AP's +x: change their sign.",
            ap => Local(ap, Mat3.Diagonal(new(1, -1, 1)))),
        new(
            "every direction is mirrored about the boresight, as a conjugated channel (the other phase sign) makes it",
            "Switch the source's conjugate, or check the order of the ports.",
            ap => Local(ap, Mat3.Diagonal(new(1, -1, -1))))
        {
            // Azimuths alone cannot tell this from the first. It is the likelier with channel data, and impossible without.
            LogOdds = scene.HasArrays ? Suspicious : double.NegativeInfinity,
        },
        new(
            "up and down are mirrored",
            "Give θ from +z, or check the order of the rows of ports.",
            ap => Local(ap, Mat3.Diagonal(new(1, 1, -1)))),
        new(
            "the azimuths count clockwise from the AP's +y, as on a compass",
            "Give 90° less each azimuth.",
            ap => Local(ap, SwapXy)),
        new(
            "the azimuths are compass bearings, clockwise from the site's +y",
            "Give 90° less each azimuth, and no orientation_deg.",
            ap => SwapXy * ap.Orientation.Transposed()),
    ];

    private int _rounds;

    /// <summary>Whether the angles have been shown to be misread, so that they must be left out.</summary>
    public bool AnglesAreWrong { get; private set; }

    /// <summary>Whether another reading is ahead, so that no track should be confirmed yet.</summary>
    public bool IsInDoubt => _readings.Exists(reading => reading.LogOdds > (_rounds < PatientRounds ? Suspicious : Grave));

    public void Observe(View[] round, double timeS)
    {
        static bool HasAngles(View view) => view.Likeliest?.Measurement.Angles.Count > 0;

        if (_readings.Count == 0 || round.Count(HasAngles) < LeastAps || ++_rounds > LastRound)
            return;
        if (int.IsPow2(_rounds) || _readings.Exists(reading => reading.LogOdds > Suspicious))
            Weigh(round, timeS);
        if (_readings.MaxBy(reading => reading.LogOdds) is not { } best)
            return;
        if (best.LogOdds > Decisive)
        {
            context.Warn(
                "angle-convention",
                $"The APs have not agreed on the directions as the profile reads them, but they do if {best.Cause}. "
                    + $"The angles are left out. {best.Cure}");
            AnglesAreWrong = true;
            _readings.Clear();
        }
        else if (best.LogOdds > Suspicious && _rounds == PatientRounds)
        {
            context.Warn(
                "angle-convention",
                $"The directions fit somewhat better if {best.Cause}, but the UE has moved too little to be sure. "
                    + $"If that is so, any tracks are wrong. {best.Cure}");
        }
    }

    // A mirroring in the AP's own frame, as a map of global vectors.
    private static Mat3 Local(AccessPoint ap, in Mat3 mirror) => ap.Orientation.Sandwich(mirror);

    private static Measurement Mirrored(Measurement measurement, AccessPoint ap, Mat3 map) => measurement with
    {
        Angles = [.. measurement.Angles.Select(cone => cone with { Axis = map * cone.Axis, Side = map * cone.Side })],
        Heading = measurement.Heading is { } heading ? map * heading : null,
        Position = measurement.Position is { } end
            ? new(ap.PositionM + map * (end.MeanM - ap.PositionM), map.Sandwich(end.CovarianceM2))
            : null,
    };

    private void Weigh(View[] round, double timeS)
    {
        Place? asGiven = BestPlace([.. round.Select(view => view.Unclaimed())], timeS);
        double givenEvidence = Math.Max(0, asGiven?.Evidence ?? 0);
        foreach (Reading reading in _readings)
        {
            View Read(View view) => view.Mapped(measurement => Mirrored(measurement, view.Ap, reading.MapOf(view.Ap)));
            Place? place = BestPlace([.. round.Select(Read)], timeS);
            if (place is null || place.Support.Length < LeastAps)
            {
                reading.LogOdds -= givenEvidence;
            }
            else if (reading.LatestM is not { } latestM || HasMoved(place.Position, latestM))
            {
                reading.LogOdds += place.Evidence - givenEvidence - ChanceGain;
                reading.LatestM = place.Position.MeanM;
            }
        }

        _readings.RemoveAll(reading => reading.LogOdds < RuledOut);
    }

    private bool HasMoved(in PositionEstimate position, Vec3 fromM) =>
        scene.Space.Inverse(position.CovarianceM2).Quadratic(position.MeanM - fromM) > MovedSquared;

    // By the angles alone, so that a wrong clock cannot be taken for a wrong convention.
    private Place? BestPlace(View[] views, double timeS)
    {
        var fit = new PlaceFit(scene, timeS, RangeReading.Ignored, known: null);
        return PlaceSearch.From(PlaceSearch.Everywhere(views, scene.Site.Area), [fit], views, scene).FirstOrDefault();
    }

    private sealed record Reading(string Cause, string Cure, Func<AccessPoint, Mat3> MapOf)
    {
        /// <summary>Against the profile's reading.</summary>
        public double LogOdds { get; set; }

        /// <summary>The place of the latest round that counted.</summary>
        public Vec3? LatestM { get; set; }
    }
}
