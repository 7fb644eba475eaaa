namespace DMimo.Formats.Arrays;

/// <summary>A part of an array in memory. Safe to read from several threads.</summary>
/// <param name="Real">The real parts.</param>
/// <param name="Imaginary">The imaginary parts, if the array is complex.</param>
/// <param name="Strides">For each axis, how many values lie between neighbours along it.</param>
internal sealed record ArrayBlock(StoredNumbers Real, StoredNumbers? Imaginary, int[] Strides);
