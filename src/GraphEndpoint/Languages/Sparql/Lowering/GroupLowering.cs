using GraphEndpoint.Languages.Sparql.Syntax;
using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Languages.Sparql.Lowering;

/// <summary>Translates one group graph pattern as in section 18.2.2.6.</summary>
internal sealed class GroupLowering
{
    private readonly Scope scope;
    private readonly List<Operator> joined = [];
    private readonly List<Expression> filters = [];

    /// <summary>What the members so far have brought into scope. Only BIND asks, so it is null in a group without one.</summary>
    private readonly InScopeNames? inScope;
    private PatternBlock? block;

    private GroupLowering(GroupSyntax group, Scope scope)
    {
        this.scope = scope;
        inScope = Array.Exists(group.Members, member => member is BindSyntax) ? new() : null;
        using var descent = scope.Context.Descend(CountLevels(group), group.Offset);
        foreach (var member in group.Members)
        {
            Add(member);
            inScope?.Add(member);
        }
    }

    public static Operator Lower(GroupSyntax group, Scope scope)
    {
        var lowering = new GroupLowering(group, scope);
        return Filter.Of(lowering.TakeJoined(), lowering.filters.ToSeq());
    }

    /// <summary>OPTIONAL, MINUS and BIND each wrap all that precedes them, which may need a join of its own.</summary>
    private static int CountLevels(GroupSyntax group)
    {
        var levels = 1;
        var followsWrapper = false;
        foreach (var member in group.Members)
        {
            if (member is not FilterSyntax)
            {
                var wraps = member is OptionalSyntax or MinusSyntax or BindSyntax;
                levels += wraps || followsWrapper ? 1 : 0;
                followsWrapper = wraps;
            }
        }

        return levels;
    }

    private void Add(PatternSyntax member)
    {
        switch (member)
        {
            case TriplesSyntax triples:
                (block ??= new PatternBlock(scope)).Add(triples);
                break;
            case FilterSyntax filter:
                filters.Add(new ExpressionLowering(scope).Lower(filter.Condition));
                break;
            default:
                EndBlock();
                joined.Add(LowerMember(member));
                break;
        }
    }

    private Operator LowerMember(PatternSyntax member) => member switch
    {
        OptionalSyntax optional => LowerOptional(optional),
        MinusSyntax minus => new Minus(TakeJoined(), Lower(minus.Pattern, scope)),
        BindSyntax bind => LowerBind(bind),
        GroupSyntax group => Lower(group, scope),
        UnionSyntax union => new Union(new(Array.ConvertAll(union.Branches, branch => Lower(branch, scope)))),
        GraphSyntax graph => new GraphSelection(scope.NameOf(graph.Name), Lower(graph.Pattern, scope)),
        ServiceSyntax service => new Service(scope.NameOf(service.Endpoint), Lower(service.Pattern, scope), service.Silent),
        ValuesSyntax values => ValuesLowering.Lower(values, scope),
        SubSelectSyntax query => QueryLowering.LowerSubSelect(query, scope),
        _ => throw new ArgumentOutOfRangeException(nameof(member)),
    };

    private LeftJoin LowerOptional(OptionalSyntax optional)
    {
        var right = new GroupLowering(optional.Pattern, scope);
        return new LeftJoin(TakeJoined(), right.TakeJoined(), right.filters.ToSeq());
    }

    private Extend LowerBind(BindSyntax bind)
    {
        var expression = new ExpressionLowering(scope).Lower(bind.Expression);
        var (offset, name) = bind.Variable;
        return inScope?.Contains(name) == true
            ? throw scope.Context.ErrorAt(offset, $"BIND cannot assign ?{name}, which is already in scope in this group")
            : new Extend(TakeJoined(), scope.Assign(bind.Variable), expression);
    }

    private void EndBlock()
    {
        block?.AddTo(joined);
        block = null;
    }

    private Operator TakeJoined()
    {
        EndBlock();
        var all = Join.Of(joined.ToSeq());
        joined.Clear();
        return all;
    }
}
