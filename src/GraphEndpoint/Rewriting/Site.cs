using System.Runtime.CompilerServices;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage.Periods;

namespace GraphEndpoint.Rewriting;

/// <summary>The place of an operator in its query graph: all that a rule may know beyond the operator itself.</summary>
internal sealed class Site
{
    private readonly QueryModel query;
    private readonly VariableFactory variables;
    private readonly RewriteOptions options;
    private readonly Site? parent;
    private readonly Operator? consumer;
    private readonly int port;

    /// <summary>The consumer before its other inputs were rewritten. They can only have come to need less since.</summary>
    private readonly Operator? observer;

    /// <summary>If the operator is the pattern of one of the consumer's EXISTS, that one.</summary>
    private readonly Exists? exists;
    private Usage? usage;
    private VariableSet? substituted;

    /// <summary>The site of the operator that feeds the result.</summary>
    public Site(QueryModel query, VariableFactory variables, RewriteOptions options)
    {
        this.query = query;
        this.variables = variables;
        this.options = options;
    }

    private Site(Site parent, Operator consumer, int port, Exists? exists, Operator observer)
        : this(parent.query, parent.variables, parent.options)
    {
        this.parent = parent;
        this.consumer = consumer;
        this.port = port;
        this.exists = exists;
        this.observer = observer;
        Statements = parent.Statements;
    }

    public bool IsRoot => parent is null;

    public string? BaseIri => query.BaseIri;

    /// <summary>What the data rules out, for the entailment rules.</summary>
    public IStatementFacts Statements { get; init; } = UnknownStatements.Instance;

    public IReadOnlyList<PeriodProperties> Periods => options.Advisor?.Periods ?? [PeriodProperties.Own];

    /// <summary>What the rest of the query can observe of the operator.</summary>
    public Usage Usage => usage ??= DeriveUsage().Reading(Substituted);

    /// <summary>The variables to which an enclosing EXISTS may have given a value, whether or not the operator binds them.</summary>
    public VariableSet Substituted =>
        substituted ??= (parent?.Substituted ?? []) | (exists is null ? [] : Usage.SeenByExpressions(consumer!));

    /// <summary>Whether a guard lets the rule go on.</summary>
    public bool Holds(Guard guard, bool condition) => condition || guard == options.IgnoredGuard;

    /// <summary>The replacement, if the data suggests that it is clearly cheaper.</summary>
    public Operator? IfCheaper(Operator original, Func<Operator> replacement) =>
        options.Advisor?.IsCheaper(original, replacement) == true ? replacement() : null;

    public TermKinds KindsOf(Variable variable, Operator node) =>
        Kinds.Of(node, variable, predicate => options.Advisor?.KindsOfObjects(predicate) ?? TermKinds.Any);

    public Variable CreateVariable(string name) => variables.Create(name);

    public Site OfInput(Operator node, int index, Operator asFirstSeen) => new(this, node, index, exists: null, asFirstSeen);

    public Site OfExists(Operator node, Exists expression) => new(this, node, port: 0, expression, node);

    /// <summary>
    /// Directly nested bindings share the nodes of BNODE with a label. So below an unstable one, a replacement must
    /// neither start nor end that nesting, whichever rule it comes from.
    /// </summary>
    public bool KeepsSolutionsApart(Operator node, Operator replacement)
    {
        for (var site = this;
            node is Extend != replacement is Extend && site is { consumer: Extend above, exists: null };
            site = site.parent)
        {
            if (!above.Expression.Facts.IsStable)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The whole body of the query, with an operator put in this place.</summary>
    public Operator Rebuild(Operator node)
    {
        for (var site = this; site is { parent: not null, consumer: { } above }; site = site.parent)
        {
            node = site.exists is { } old ? above.ReplaceExists(old, node) : above.WithInputs(above.GetInputs().SetItem(site.port, node));
        }

        return node;
    }

    private Usage DeriveUsage()
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (parent is null || observer is null)
        {
            return Usage.Of(query.Result);
        }

        return exists is null ? parent.Usage.OfInput(observer, port) : Usage.OfExists(observer);
    }
}
