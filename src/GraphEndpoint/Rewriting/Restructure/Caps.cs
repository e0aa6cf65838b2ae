namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>Where rules leave a long flat query as it is, since they would take quadratic time on it.</summary>
internal static class Caps
{
    /// <summary>For a rule that nests one operator in the next for each item of a list, which also takes stack.</summary>
    public const int MostNested = 128;

    /// <summary>For a rule that has a whole join planned again for each of its operands.</summary>
    public const int MostCostedOperands = 32;
}
