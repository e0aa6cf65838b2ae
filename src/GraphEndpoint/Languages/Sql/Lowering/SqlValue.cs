using GraphEndpoint.Languages.Sql.Catalog;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;
using static GraphEndpoint.Languages.Sql.Lowering.Calls;

namespace GraphEndpoint.Languages.Sql.Lowering;

internal enum SqlType
{
    /// <summary>The constant NULL.</summary>
    Null,

    /// <summary>The outcome of a test: a boolean inside, and 1 or 0 to the user.</summary>
    Truth,

    /// <summary>An IRI inside, and its number to the user.</summary>
    Vertex,
    Integer,

    /// <summary>A number of any type.</summary>
    Number,

    /// <summary>A plain string.</summary>
    Text,

    /// <summary>Any RDF term.</summary>
    Term,
}

/// <summary>An expression with what SQL knows about it.</summary>
internal sealed record SqlValue(Expression Expression, SqlType Type)
{
    public static SqlValue NullValue { get; } = new(Null, SqlType.Null);

    /// <summary>False only if it is certainly never NULL.</summary>
    public bool IsNullable { get; init; } = true;

    /// <summary>Whether it is an attribute, and so one of the stored terms.</summary>
    public bool IsAttribute { get; init; }

    /// <summary>Whether a comparison converts the other side to this one's type, as for an attribute or a CAST.</summary>
    public bool HasAffinity { get; init; }

    /// <summary>Whether a <see cref="SqlType.Term"/> only mixes SQL's own values, and so compares like them.</summary>
    public bool IsNumberOrText { get; init; }

    /// <summary>Of a <see cref="SqlType.Vertex"/>.</summary>
    public VertexSpace? Space { get; init; }

    /// <summary>A variable that is bound exactly if the value is not NULL, for a value that is no variable itself.</summary>
    public Variable? Presence { get; init; }

    public bool IsNumeric => Type is SqlType.Truth or SqlType.Vertex or SqlType.Integer or SqlType.Number;

    public Expression IsNotNull => (Presence ?? Expression) switch
    {
        _ when !IsNullable => Constant.True,
        Variable variable => Apply(Function.Bound, variable),
        _ => Coalesce(Apply(Function.SameTerm, Expression, Expression), Constant.False),
    };

    /// <summary>The value as the user sees it.</summary>
    public SqlValue Shown => Type switch
    {
        SqlType.Vertex => Converted(Apply(Function.VertexNumber, Expression), SqlType.Integer) with { HasAffinity = HasAffinity },
        SqlType.Truth => Converted(If(Expression, Integer(1), Integer(0)), SqlType.Integer),
        _ => this,
    };

    /// <summary>What sorts in the order of the value. The IRIs of one document's vertices sort by number.</summary>
    public SqlValue Sortable => Space is { Prefix: null } ? Shown : this;

    public static SqlValue Of(Term? term) => term is null ? NullValue : new(new Constant(term), TypeOf(term)) { IsNullable = false };

    /// <summary>Another form of the value, which is NULL only if this one is.</summary>
    public SqlValue Converted(Expression expression, SqlType type) => new(expression, type) { IsNullable = IsNullable };

    private static SqlType TypeOf(Term constant) => constant switch
    {
        Literal { Datatype: Xsd.String } => SqlType.Text,
        Literal { Datatype: Xsd.Integer } => SqlType.Integer,
        Literal { Datatype: Xsd.Boolean } => SqlType.Truth,
        Literal { Datatype: Xsd.Decimal or Xsd.Double or Xsd.Float } => SqlType.Number,
        _ => SqlType.Term,
    };
}
