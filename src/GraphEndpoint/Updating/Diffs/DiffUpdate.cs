using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Updating.Diffs;

/// <summary>Writes changes as a standard SPARQL update, which makes them in any copy of the data that they start from.</summary>
internal static class DiffUpdate
{
    /// <summary>A reader can take the update in one operation at a time.</summary>
    private const int StatementsPerOperation = 10_000;

    public static IEnumerable<string> Lines(IEnumerable<StatementChange> changes, Snapshot before)
    {
        var blank = new BlankNodeChanges(before);
        var (isRemoval, count) = (false, 0);
        foreach (var change in changes.Where(change => !blank.TryAdd(change)))
        {
            if (count > 0 && (change.IsRemoval != isRemoval || count == StatementsPerOperation))
            {
                count = 0;
                yield return "};";
            }

            if (count++ == 0)
            {
                isRemoval = change.IsRemoval;
                yield return isRemoval ? "DELETE DATA {" : "INSERT DATA {";
            }

            yield return "  " + TextOf(change.Statement, term => term.ToString());
        }

        if (count > 0)
        {
            yield return "};";
        }

        foreach (var line in blank.Lines())
        {
            yield return line;
        }
    }

    public static string TextOf(Quad quad, Func<Term, string> spell)
    {
        var triple = $"{spell(quad.Subject)} {quad.Predicate} {spell(quad.Object)} .";
        return quad.Graph is null ? triple : $"GRAPH {spell(quad.Graph)} {{ {triple} }}";
    }
}
