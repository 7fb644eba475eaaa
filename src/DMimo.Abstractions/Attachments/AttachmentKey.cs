namespace DMimo;

/// <summary>
/// Names one kind of a plugin's own data. Two plugins need share no code: each declares a key with the same name, and a type with
/// the same public properties or fields.
/// </summary>
/// <typeparam name="T">A number, text, array or record that System.Text.Json can write and read back.</typeparam>
/// <param name="name">Start it with your plugin's name, as in <c>denoiser.removed_db</c>.</param>
public sealed class AttachmentKey<T>(string name)
    where T : notnull
{
    /// <summary>What tells it from other keys.</summary>
    public string Name { get; } = name.Length > 0 ? name : throw new ArgumentException("The name is empty.", nameof(name));
}
