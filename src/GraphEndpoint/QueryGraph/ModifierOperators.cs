namespace GraphEndpoint.QueryGraph;

/// <summary>One solution for each combination of keys; without keys exactly one, even for an empty input.</summary>
/// <remarks>Only the keys and the aggregates' results come out. A computed key is an <see cref="Extend"/> below.</remarks>
internal sealed record Group(Operator Input, Seq<Variable> Keys, Seq<Aggregate> Aggregates) : UnaryOperator(Input)
{
    public override Seq<Expression> GetExpressions() => Aggregates.SelectMany(aggregate => aggregate.Arguments).ToSeq();

    public override Operator WithExpressions(Seq<Expression> expressions)
    {
        var next = 0;
        return this with
        {
            Aggregates = Aggregates.Map(aggregate => aggregate with { Arguments = aggregate.Arguments.Map(_ => expressions[next++]) }),
        };
    }
}

/// <summary>Sorts. <see cref="Project"/>, <see cref="Distinct"/> and <see cref="Slice"/> keep the order; others need not.</summary>
/// <remarks>With a limit, only that many of the first solutions come out.</remarks>
internal sealed record OrderBy(Operator Input, Seq<SortKey> Keys, long? Limit = null) : UnaryOperator(Input)
{
    public override Seq<Expression> GetExpressions() => Keys.Map(key => key.Expression);

    public override Operator WithExpressions(Seq<Expression> expressions) =>
        this with { Keys = Keys.Select((key, index) => key with { Expression = expressions[index] }).ToSeq() };
}

/// <summary>Drops all other variables, and keeps duplicates.</summary>
internal sealed record Project(Operator Input, VariableSet Variables) : UnaryOperator(Input);

internal sealed record Distinct(Operator Input) : UnaryOperator(Input);

internal sealed record Slice(Operator Input, long Offset, long? Limit) : UnaryOperator(Input)
{
    /// <summary>How many solutions of the input it looks at, or null for all.</summary>
    public long? End => Limit <= long.MaxValue - Offset ? Offset + Limit : null;
}

/// <summary>Changes nothing, but says that all inputs with this number have the same rows, column by column.</summary>
internal sealed record Shared(Operator Input, int Number, Seq<Variable> Columns) : UnaryOperator(Input);
