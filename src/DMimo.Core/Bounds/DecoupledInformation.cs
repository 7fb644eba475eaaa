namespace DMimo.Bounds;

/// <summary>
/// Theorems 1 and 2: an AP's information as three terms at right angles, each in 1/m², from the diagonal of the full FIM.
/// This drops every cross term, those with the unknown weights too, so it can promise more than the exact bound.
/// </summary>
/// <param name="Distance">F_ττ/c², along the line of sight.</param>
/// <param name="Azimuth">F_φφ/(d·sin θ)², along the AP's local φ unit vector.</param>
/// <param name="Elevation">F_θθ/d², along its local θ unit vector.</param>
/// <param name="Total">The three together in the global frame, as far as the synchronisation allows.</param>
public readonly record struct DecoupledInformation(double Distance, double Azimuth, double Elevation, PositionInformation Total);
