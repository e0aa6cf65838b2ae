using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting.Restructure;

/// <summary>A rule that tells an operator below a slice how many of its solutions can matter: the offset plus the limit.</summary>
internal abstract class LimitRule : Rule<Slice>
{
    protected sealed override Operator? Apply(Slice node, Site site) =>
        node.End is { } end && Descend(node.Input, end, site) is { } input ? node with { Input = input } : null;

    /// <summary>DISTINCT and filters need more rows than they give.</summary>
    protected abstract Guard NoRowIsDropped { get; }

    protected abstract Operator? Limit(Operator node, long rows);

    private Operator? Descend(Operator node, long rows, Site site)
    {
        if (node is not (Project or Extend or Distinct or Filter))
        {
            return Limit(node, rows);
        }

        // Binding a substituted variable is a test.
        var unary = (UnaryOperator)node;
        var keepsEveryRow = node is Project || (node is Extend extend && !site.Substituted.Contains(extend.Variable));
        return site.Holds(NoRowIsDropped, keepsEveryRow) && Descend(unary.Input, rows, site) is { } input
            ? unary with { Input = input }
            : null;
    }
}

/// <summary>Sorting under a limit keeps only the best rows.</summary>
internal sealed class TopK : LimitRule
{
    private static readonly Guard KeepsRows = new("no-row-is-dropped");

    protected override Guard NoRowIsDropped => KeepsRows;

    protected override Operator? Limit(Operator node, long rows) =>
        node is OrderBy order && !(order.Limit <= rows) ? order with { Limit = rows } : null;
}

/// <summary>No branch of a union, and no required side of OPTIONAL, has to give more rows than are wanted in all.</summary>
internal sealed class PushLimit : LimitRule
{
    private static readonly Guard KeepsRows = new("no-row-is-dropped");

    protected override Guard NoRowIsDropped => KeepsRows;

    protected override Operator? Limit(Operator node, long rows)
    {
        return node switch
        {
            Union union when !union.Inputs.All(IsLimited) => new Union(union.Inputs.Map(Limited)),
            LeftJoin join when !IsLimited(join.Left) => join with { Left = Limited(join.Left) },
            _ => null,
        };

        bool IsLimited(Operator input) => input is Slice slice && slice.Limit <= rows;

        Operator Limited(Operator input) => IsLimited(input) ? input : new Slice(input, 0, rows);
    }
}
