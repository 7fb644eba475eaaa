namespace DMimo.Host;

/// <summary>A place in the pipeline: its section in a profile, its interface, and the plugin that fills it by default.</summary>
internal sealed record Stage(string Section, Type Interface, string? DefaultPlugin)
{
    public static Stage Source { get; } = new("source", typeof(ISource), null);

    public static Stage Calibration { get; } = new("calibration", typeof(ICalibrator), "none");

    public static Stage Extraction { get; } = new("extraction", typeof(IPathExtractor), "sage");

    public static Stage Measurement { get; } = new("measurement", typeof(IMeasurementModel), "sigma-points");

    public static Stage Fusion { get; } = new("fusion", typeof(IFusion), "clustering");

    public static Stage Tracker { get; } = new("tracker", typeof(ITracker), "gm-phd");

    public static Stage Selection { get; } = new("selection", typeof(IApSelector), "all");

    public static Stage Sink { get; } = new("sinks", typeof(ISink), null);

    public static IReadOnlyList<Stage> All { get; } = [Source, Calibration, Extraction, Measurement, Fusion, Tracker, Selection, Sink];
}
