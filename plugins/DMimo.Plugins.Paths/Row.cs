namespace DMimo.Plugins.Paths;

/// <summary>One row of a paths table. It has no path if nothing was measured.</summary>
internal sealed record Row(int Line, double TimeS, AccessPoint Ap, PathEstimate? Path, RowFault? Fault);
