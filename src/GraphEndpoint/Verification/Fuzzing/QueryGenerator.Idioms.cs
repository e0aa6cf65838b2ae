namespace GraphEndpoint.Verification.Fuzzing;

/// <summary>The shapes that rules look for and that chance alone rarely gives. Their parts are random, so most are near misses.</summary>
internal sealed partial class QueryGenerator
{
    private Phrase Idiom(int depth, SortedSet<string> outerScope)
    {
        SortedSet<string> scope = new(StringComparer.Ordinal);
        var idiom = dice.Below(19) switch
        {
            0 => Twice(Subquery(depth, scope, groupedPercent: 70), scope),
            1 => Twice(Triple(scope), scope),
            2 or 3 => CountOfSlices(depth, scope),
            4 => Braced(Subquery(depth, scope, groupedPercent: 70), ValuesOf([dice.Pick(scope.ToList())])),
            5 => Braced(Subquery(depth, scope, groupedPercent: 70), Filter(scope, () => expressions.Condition(0))),
            6 => Braced(Triple(scope), Triple(scope), Filter(scope, expressions.Sameness), MaybeExists(scope)),
            7 => Braced(Triple(scope), Filter(scope, () => expressions.Related(0))),
            8 => Braced(Triple(scope), TestedOptional(depth, scope)),
            9 => Braced(Triple(scope), Optional(dice.Percent(50) ? Triple(scope) : "?s :p* ?x ."), OneRow(scope), MaybeExists(scope)),
            10 => dice.Percent(60) ? UnionWithEmpty(depth, scope) : Fixed("FILTER EXISTS {", UnionWithEmpty(depth, []), "}"),
            11 => InOneGraph(GraphName(scope), depth, scope),
            12 => Braced(Bind(depth, scope), Bind(depth, scope), Filter(scope, () => expressions.Condition(depth))),
            13 => ComparedAsText(scope),
            14 or 15 => Located(scope),
            16 or 17 => Dated(scope),
            _ => dice.Pick<Phrase>("OPTIONAL {}", "MINUS {}", "{ SELECT DISTINCT * {} }", Fixed("SERVICE SILENT :remote", Group(0, scope))),
        };
        outerScope.UnionWith(scope);
        return idiom;
    }

    private Phrase Filter(SortedSet<string> scope, Func<Phrase> condition)
    {
        expressions.InScope = [.. scope];
        return Optional("FILTER(", condition(), ")");
    }

    private Phrase MaybeExists(SortedSet<string> scope) => dice.Percent(35) ? Filter(scope, () => expressions.Exists(0)) : Phrase.Nothing;

    private Phrase ComparedAsText(SortedSet<string> scope)
    {
        var triple = Triple(scope);
        var text = Filter(scope, () => $"STR({expressions.Variable()}) = {dice.Pick("STR(?k)", "?k", "LCASE(STR(?k))", "LANG(?k)")}");
        return Braced(triple, $"{Use("?j", scope)} :p {Use("?k", scope)} .", text, MaybeExists(scope));
    }

    private Phrase UnionWithEmpty(int depth, SortedSet<string> scope) =>
        Fixed(Group(depth, scope), "UNION", dice.Pick("{}", "{}", "{ SELECT DISTINCT * {} }", "{ FILTER(false) }"));

    private Phrase OneRow(SortedSet<string> scope)
    {
        scope.UnionWith(["?s", "?x"]);
        return $"VALUES {dice.Pick("?s", "?x")} {{ {dice.Pick(dice.Resource(), ":absent", dice.Term())} }}";
    }

    private Phrase Twice(Phrase member, SortedSet<string> scope) => dice.Below(5) switch
    {
        0 => Fixed(Braced(member), "UNION", Braced(member)),
        1 => Braced(Optional(member), Optional("OPTIONAL", Braced(member))),
        2 => Braced(Optional(member), Optional("GRAPH", GraphName(scope), Braced(member))),
        _ => Braced(Optional(member), Optional(member)),
    };

    private Phrase InOneGraph(string name, int depth, SortedSet<string> scope) => Braced(
        Optional("GRAPH", name, Group(depth, scope)),
        Optional("GRAPH", name, Group(depth, scope)),
        Filter(scope, () => expressions.Condition(1)));

    private Phrase TestedOptional(int depth, SortedSet<string> scope)
    {
        SortedSet<string> inner = new(StringComparer.Ordinal);
        var optional = Group(depth, inner);
        scope.UnionWith(inner);
        var test = Filter(inner, () => dice.Percent(50) ? $"!BOUND({expressions.Variable()})" : expressions.Condition(1));
        return Fixed("OPTIONAL", optional, test);
    }

    /// <summary>Which rows a slice takes without an order is open, but not how many. Shrinking cannot free it from its COUNT.</summary>
    private Phrase CountOfSlices(int depth, SortedSet<string> scope)
    {
        SortedSet<string> inner = new(StringComparer.Ordinal);
        var pattern = dice.Below(3) switch
        {
            0 => Braced(Group(depth, inner), "UNION", Group(depth, inner)),
            1 => Braced(Triple(inner), "OPTIONAL", Group(depth, inner), Optional(dice.Pick("", "", "FILTER(isIRI(?x))"))),
            _ => Group(depth, inner),
        };
        expressions.InScope = [.. inner];
        var slices = Fixed("SELECT", Optional(dice.Pick("", "", "DISTINCT")), dice.Pick("*", expressions.Variable()), pattern, AnySlice());
        slices = dice.Percent(35) ? Fixed("SELECT * {", slices, "}", AnySlice()) : slices;
        return Braced($"SELECT (COUNT(*) AS {Use($"?v{++aliasCount}", scope)})", Fixed("{", slices, "}"));
    }

    private Phrase AnySlice() => Fixed(
        Optional(dice.Percent(85) ? $"LIMIT {dice.Pick(1, 2, 3, 5, 9)}" : ""),
        Optional(dice.Percent(40) ? $"OFFSET {dice.Pick(1, 2, 4)}" : ""));
}
