namespace GraphEndpoint.Tests.Languages.Sql.Sqlite;

internal static class Closure
{
    /// <summary>The pairs that a walk of one or more edges connects.</summary>
    public static HashSet<(T From, T To)> Of<T>(IReadOnlyList<(T From, T To)> edges)
    {
        var pairs = edges.ToHashSet();
        int before;
        do
        {
            before = pairs.Count;
            pairs.UnionWith([.. pairs.Join(edges, pair => pair.To, edge => edge.From, (pair, edge) => (pair.From, edge.To))]);
        }
        while (pairs.Count > before);
        return pairs;
    }
}
