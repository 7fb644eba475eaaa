namespace DMimo;

/// <summary>Implemented by the plugin class of a live source whose devices <c>dmimo devices</c> should list.</summary>
public interface IDeviceFinder
{
    /// <summary>The attached devices, narrowed by a filter in the plugin's own syntax, which may be empty.</summary>
    /// <exception cref="InputException">The search is impossible, as when a native library is missing.</exception>
    IReadOnlyList<FoundDevice> FindDevices(string filter);
}

/// <summary>An attached device.</summary>
/// <param name="Address">What a profile gives to choose it; empty for a remark on a device that cannot be used or was not searched for.</param>
/// <param name="Description">Its model, or the remark.</param>
public sealed record FoundDevice(string Address, string Description);
