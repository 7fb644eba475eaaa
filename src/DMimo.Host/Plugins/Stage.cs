namespace DMimo.Host;

/// <summary>A place in the pipeline: its section in a profile, its interface, and the plugin that fills it by default.</summary>
internal sealed record Stage(string Section, Type Interface, string? DefaultPlugin, string Purpose)
{
    public static Stage Source { get; } = new("source", typeof(ISource), null, "Delivers the data.");

    public static Stage Calibration { get; } = new("calibration", typeof(ICalibrator), "none", "Removes the hardware's response.");

    public static Stage Extraction { get; } = new("extraction", typeof(IPathExtractor), "sage", "Estimates propagation paths.");

    public static Stage Measurement { get; } = new("measurement", typeof(IMeasurementModel), "sigma-points", "Turns paths into ranges and angles.");

    public static Stage Fusion { get; } = new("fusion", typeof(IFusion), "clustering", "Joins the APs' measurements.");

    public static Stage Tracker { get; } = new("tracker", typeof(ITracker), "direct", "Follows UEs from step to step.")
    {
        FormerDefault = ("gm-phd", Fusion),
    };

    public static Stage Selection { get; } = new("selection", typeof(IApSelector), "all", "Chooses the active APs.");

    public static Stage Sink { get; } = new("sinks", typeof(ISink), null, "More outputs, besides the tables and the report.");

    public static Stage Transport { get; } = new("transport", typeof(ITransport), "nats", "Carries messages between machines.");

    public static Stage Array { get; } = new("array", typeof(AntennaArray), null, "Gives the response of an antenna array.");

    public static Stage Command { get; } = new("command", typeof(ICommandPlugin), null, "Adds a command to the tool.");

    /// <summary>The pipeline, each with a section in a profile.</summary>
    public static IReadOnlyList<Stage> All { get; } = [Source, Calibration, Extraction, Measurement, Fusion, Tracker, Selection, Sink];

    /// <summary>What else a plugin can be.</summary>
    public static IReadOnlyList<Stage> Others { get; } = [Array, Command, Transport];

    /// <summary>
    /// The default of an earlier release, and the stage that feeds it. A profile that names no plugin keeps it if it
    /// has a section for that stage, or a key that today's default lacks, so that all its keys still take effect.
    /// </summary>
    public (string Plugin, Stage FedBy)? FormerDefault { get; private init; }
}
