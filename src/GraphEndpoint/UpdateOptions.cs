using GraphEndpoint.Formats;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

internal sealed record UpdateOptions
{
    /// <summary>How to read the request and answer each WHERE. A dataset stands for USING and USING NAMED in every operation.</summary>
    public QueryOptions Query { get; init; } = new() { SourceName = "update" };

    /// <summary>Opens the document of a LOAD. Without it, every LOAD is refused.</summary>
    public Func<Iri, CancellationToken, RdfSource>? Fetch { get; init; }

    /// <summary>Finds every fault of a request that does not depend on the data.</summary>
    public UpdateModel Lower(string text)
    {
        if (Query.Viewpoint != default(Viewpoint))
        {
            throw new QueryException("an update works on all of the present data, and takes neither as-of nor valid-at");
        }

        var update = SparqlParser.ParseUpdate(text, Query.BaseIri, Query.SourceName, Query.MaxNesting, Query.Externals);
        return Query.Dataset is null ? update : new(update.Operations.Map(WithDataset));
    }

    private UpdateOperation WithDataset(UpdateOperation operation) => operation switch
    {
        ModifyOperation { With: not null } or ModifyOperation { Where.Dataset: not null } =>
            throw new QueryException("an update with USING or WITH cannot also be given using-graph-uri or using-named-graph-uri"),
        ModifyOperation { Where: { } where } modify => modify with { Where = where with { Dataset = Query.Dataset } },
        _ => operation,
    };
}
