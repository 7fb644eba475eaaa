namespace DMimo.Testing;

/// <summary>What a plugin did wrong, as a clause.</summary>
internal sealed class Violation(string what, Exception? cause = null) : Exception(what, cause)
{
    public static void Unless(bool holds, string what)
    {
        if (!holds)
            throw new Violation(what);
    }
}
