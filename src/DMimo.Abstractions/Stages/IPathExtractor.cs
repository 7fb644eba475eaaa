namespace DMimo;

/// <summary>Estimates propagation paths. Each AP has its own instance, called one step at a time.</summary>
public interface IPathExtractor
{
    /// <summary>The paths in a calibrated snapshot.</summary>
    PathSet Extract(Snapshot snapshot);
}
