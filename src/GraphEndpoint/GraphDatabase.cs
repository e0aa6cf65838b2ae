using GraphEndpoint.Execution;
using GraphEndpoint.Formats;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>An RDF dataset in a folder. Any number of threads may query it at once.</summary>
public sealed class GraphDatabase : IDisposable
{
    private readonly Store store;

    private GraphDatabase(Store store) => this.store = store;

    /// <summary>Opens the database in a folder, without reading its data.</summary>
    public static GraphDatabase Open(string folder) => new(Store.Open(folder));

    /// <summary>Opens the database in a folder, or makes an empty one there.</summary>
    public static GraphDatabase OpenOrCreate(string folder) => new(Store.OpenOrCreate(folder));

    /// <summary>Makes an empty database that is deleted when it is disposed.</summary>
    public static GraphDatabase CreateTemporary() => new(Store.CreateTemporary());

    /// <summary>Closes the database. Results that are still being read stay valid.</summary>
    public void Dispose() => store.Dispose();

    /// <summary>Adds all the sources, or nothing.</summary>
    internal LoadReport Load(IReadOnlyList<RdfSource> sources, LoadOptions? options = null, CancellationToken cancellation = default) =>
        store.Load(sources, options, cancellation);

    /// <summary>Parses and plans a query. It runs while the result is read.</summary>
    internal QueryResult Query(string text, QueryOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new();
        var model = RuleDriver.Rewrite(Lower(text, options), options.Rules, new() { Cancellation = cancellation }).Graph;
        var snapshot = store.Acquire();
        try
        {
            var data = new DatasetView(snapshot, model.Dataset, options.UnionDefaultGraph);
            var plan = Planner.Plan(model, data, options.Planner, cancellation);
            return Executor.Execute(model, plan, new QueryRun(data, plan.Width, model.BaseIri, cancellation), owner: snapshot);
        }
        catch
        {
            snapshot.Dispose();
            throw;
        }
    }

    /// <summary>Shows a query's graph before and after rewriting, and its plan. It runs nothing.</summary>
    internal string Explain(string text, QueryOptions? options = null, bool steps = false)
    {
        options ??= new();
        var lowered = Lower(text, options);
        var rewrite = RuleDriver.Rewrite(lowered, options.Rules, new() { Trace = true });
        using var snapshot = store.Acquire();
        var plan = Planner.Plan(rewrite.Graph, new DatasetView(snapshot, lowered.Dataset, options.UnionDefaultGraph), options.Planner);
        return new Explanation(lowered, rewrite, plan).ToText(steps);
    }

    /// <summary>Every statement, or the triples of one named graph.</summary>
    internal QueryResult Dump(Iri? graph = null)
    {
        var snapshot = store.Acquire();
        var id = graph is null ? (TermId?)null : snapshot.Dictionary.Find(new TermKey(TermKey.Encode(graph)));
        if (id is { } wanted && (!wanted.IsBound || snapshot.CountInGraph(wanted) == 0))
        {
            snapshot.Dispose();
            throw new GraphEndpointException($"there is no graph {graph} in the database");
        }

        return Execution.Dump.Of(snapshot, id);
    }

    internal DatabaseStatistics GetStatistics()
    {
        using var snapshot = store.Acquire();
        return DatabaseStatistics.Of(snapshot);
    }

    private static QueryModel Lower(string text, QueryOptions options)
    {
        var model = SparqlParser.Parse(text, options.BaseIri, options.SourceName);
        return options.Dataset is null ? model : model with { Dataset = options.Dataset };
    }
}
