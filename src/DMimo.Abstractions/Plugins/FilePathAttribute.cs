namespace DMimo;

/// <summary>Marks a string setting as a path relative to the profile. The plugin receives it in full.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class FilePathAttribute : Attribute;
