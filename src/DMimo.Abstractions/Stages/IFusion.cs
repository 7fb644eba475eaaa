namespace DMimo;

/// <summary>Joins the APs' measurements of one step.</summary>
public interface IFusion
{
    /// <summary>One proxy measurement for each UE that the reports show.</summary>
    /// <param name="timeS">The time of the step.</param>
    /// <param name="reports">One for each observing AP, in the order of the site.</param>
    /// <param name="predicted">Where the tracker expects UEs: places to start a search from, and not evidence.</param>
    IReadOnlyList<ProxyMeasurement> Fuse(double timeS, IReadOnlyList<ApReport> reports, IReadOnlyList<Track> predicted);
}
