using GraphEndpoint.Terms;

namespace GraphEndpoint.QueryGraph;

/// <summary>A resource, and the two properties that give it a period.</summary>
internal sealed record PeriodHolder(Variable Subject, Iri From, Iri Until)
{
    public Seq<Expression> Arguments => [Subject, new Constant(From), new Constant(Until)];

    public bool IsMatchedBy(TriplePattern triple) =>
        triple.Subject == Subject && triple.Predicate is Constant { Term: Iri property } && (property == From || property == Until);

    public static PeriodHolder? Of(ReadOnlySpan<Expression> arguments) =>
        arguments is [Variable subject, Constant { Term: Iri from }, Constant { Term: Iri until }] ? new(subject, from, until) : null;
}

/// <summary>The promise that a row cannot reach the result unless a resource's period meets a window.</summary>
/// <remarks>
/// It stands among the conditions as a call that is always true. The comparisons that it was derived from stay, so a plan may
/// act on it or not. No query can spell it.
/// </remarks>
/// <param name="Holder">Whose period it is.</param>
/// <param name="Window">The first and the last instant, or the arguments of another holder, whose period is the window.</param>
internal sealed record PeriodSearch(PeriodHolder Holder, Seq<Expression> Window)
{
    private const int HolderArguments = 3;

    /// <summary>What it is printed as, behind <c>true ||</c>.</summary>
    public static Iri Name { get; } = new(Ge.Namespace + "periodSearch");

    /// <summary>Null if the window is two instants.</summary>
    public PeriodHolder? Other => PeriodHolder.Of(Window.Span);

    public VariableSet WindowVariables => VariableSet.UnionOf(Window, part => part.Variables);

    public Call Condition => new(Function.PeriodSearch, [.. Holder.Arguments, .. Window]);

    public static bool IsOne(Expression condition) => condition is Call { Function: Function.PeriodSearch };

    /// <summary>Null for any other condition, and if a later rule has put a constant in the place of a resource.</summary>
    public static PeriodSearch? Of(Expression condition)
    {
        if (condition is not Call { Function: Function.PeriodSearch, Arguments: var arguments }
            || PeriodHolder.Of(arguments.Span[..HolderArguments]) is not { } holder)
        {
            return null;
        }

        var search = new PeriodSearch(holder, [.. arguments.Span[HolderArguments..]]);
        return search.Window.Count == HolderArguments && search.Other is null ? null : search;
    }
}
