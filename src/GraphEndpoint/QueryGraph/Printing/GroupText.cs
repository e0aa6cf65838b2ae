namespace GraphEndpoint.QueryGraph.Printing;

/// <summary>The text of a group graph pattern while members are being added to it.</summary>
internal sealed class GroupText
{
    private readonly List<string> members = [];
    private readonly List<string> filters = [];

    /// <summary>Whether a member is an OPTIONAL, MINUS or BIND, which would take in whatever is put before it.</summary>
    private bool readsWhatPrecedes;
    private string? subquery;

    /// <summary>The variables in scope, as the grammar sees it. Some may never be bound.</summary>
    public VariableSet InScope { get; private set; }

    public static string Braced(IEnumerable<string> lines) =>
        string.Concat(lines.Select(line => "\n  " + line.Replace("\n", "\n  ", StringComparison.Ordinal))) is { Length: > 0 } text
            ? $"{{{text}\n}}"
            : "{}";

    public static GroupText OfSubquery(string query, VariableSet columns)
    {
        var group = new GroupText { subquery = Braced([query]) };
        return group.Add([group.subquery], columns);
    }

    public GroupText Add(IEnumerable<string> added, VariableSet inScope)
    {
        members.AddRange(added);
        InScope |= inScope;
        return this;
    }

    public GroupText Filter(IEnumerable<string> conditions)
    {
        filters.AddRange(conditions);
        return this;
    }

    /// <summary>Adds another group's members, in braces if they would mean something else here.</summary>
    public void Join(GroupText other)
    {
        var needsBraces = other.filters.Count > 0 || other.members.Count == 0 || (other.readsWhatPrecedes && members.Count > 0);
        readsWhatPrecedes |= other.readsWhatPrecedes && !needsBraces;
        Add(needsBraces ? [other.ToString()] : other.members, other.InScope);
    }

    /// <summary>Adds an OPTIONAL, MINUS or BIND that works on the solutions of the group so far.</summary>
    public GroupText Then(string member, VariableSet inScope)
    {
        var group = Sealed();
        group.readsWhatPrecedes = true;
        return group.Add([member], inScope);
    }

    /// <summary>A filter applies to its whole group, so it goes into braces before the group comes to mean more.</summary>
    public GroupText Sealed() => filters.Count == 0 ? this : new GroupText().Add([ToString()], InScope);

    public override string ToString() =>
        subquery is not null && members.Count == 1 && filters.Count == 0 ? subquery : Braced(members.Concat(filters));
}
