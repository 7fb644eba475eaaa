namespace DMimo;

/// <summary>A fault in the user's input. The tool prints the message alone and exits with status 2.</summary>
/// <param name="place">The file, with the line or key.</param>
/// <param name="problem">What is wrong, as a clause without a full stop.</param>
/// <param name="cure">What to do about it, as a sentence.</param>
public sealed class InputException(string place, string problem, string cure) : Exception($"{place}: {problem}. {cure}");
