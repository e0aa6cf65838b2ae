using GraphEndpoint.QueryGraph;

namespace GraphEndpoint.Rewriting;

/// <summary>The place of an operator in its query graph: all that a rule may know beyond the operator itself.</summary>
internal sealed class Site
{
    private readonly Site? parent;
    private readonly Operator? consumer;
    private readonly int port;

    /// <summary>If the operator is the pattern of one of the consumer's EXISTS, that one.</summary>
    private readonly Exists? exists;

    /// <summary>The site of the operator that feeds the result.</summary>
    public Site(RewriteOptions options) => Options = options;

    private Site(Site parent, Operator consumer, int port, Exists? exists)
    {
        this.parent = parent;
        this.consumer = consumer;
        this.port = port;
        this.exists = exists;
        Options = parent.Options;
    }

    private RewriteOptions Options { get; }

    /// <summary>Whether a guard lets the rule go on.</summary>
    public bool Holds(Guard guard, bool condition) => condition || guard == Options.IgnoredGuard;

    public Site OfInput(Operator node, int index) => new(this, node, index, exists: null);

    public Site OfExists(Operator node, Exists expression) => new(this, node, port: 0, expression);

    /// <summary>The whole body of the query, with an operator put in this place.</summary>
    public Operator Rebuild(Operator node)
    {
        for (var site = this; site is { parent: not null, consumer: { } above }; site = site.parent)
        {
            node = site.exists is { } old ? above.ReplaceExists(old, node) : above.WithInputs(above.GetInputs().SetItem(site.port, node));
        }

        return node;
    }
}
