namespace DMimo;

/// <summary>What a stage may know about its run. It never holds the truth.</summary>
/// <param name="Site">The deployment.</param>
public sealed record StageContext(Site Site)
{
    /// <summary>The AP of a lane's stage.</summary>
    public AccessPoint Ap
    {
        get => field ?? throw new InvalidOperationException("Only a calibrator, a path extractor or a measurement model belongs to one AP.");
        init;
    }

    /// <summary>The run's source, for every stage but the source itself.</summary>
    public ISource Source
    {
        get => field ?? throw new InvalidOperationException("This stage is made before the source.");
        init;
    }

    /// <summary>Where a sink writes, or null if the run keeps no files. They move to the user's folder together when the run ends.</summary>
    public string? OutputFolder { get; init; }

    /// <summary>The clock.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Signals that the run is being cancelled, for stages whose creation takes long.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether the profile has a calibration, which holds for one carrier only.</summary>
    internal bool IsCalibrated { get; init; }

    /// <summary>What a person may change while the run goes on. A sink sets it, and a selector heeds it.</summary>
    public RunControl Control { get; init; } = new();

    internal Action<RunWarning> OnWarning { get; init; } = _ => { };

    internal Func<string, string> PlaceOfKey { get; init; } = key => key;

    /// <summary>Tells the user of a problem that does not stop the run. The same text is shown once. Safe from any thread.</summary>
    public void Warn(RunWarning warning) => OnWarning(warning);

    /// <summary>The same from the parts of a <see cref="RunWarning"/>.</summary>
    public void Warn(string code, string text, params IEnumerable<AccessPoint> aps) => OnWarning(new(code, text, aps));

    /// <summary>The same with the code <c>other</c>.</summary>
    public void Warn(string message) => OnWarning(new(RunWarning.Uncoded, message));

    /// <summary>An error that points at one of this stage's keys in the profile, or with a leading dot at a top-level key.</summary>
    public InputException BadSetting(string key, string problem, string cure) => new(PlaceOfKey(key), problem, cure);

    /// <inheritdoc/>
    public override string ToString() => nameof(StageContext);
}
