using GraphEndpoint.Formats;
using GraphEndpoint.Server.Monitoring;
using Microsoft.AspNetCore.Http;

namespace GraphEndpoint.Server;

/// <summary>The update operation of the SPARQL 1.1 Protocol.</summary>
internal sealed class UpdateOperation(GraphDatabase database, SparqlEndpointOptions options, WriteRunner writer)
{
    private readonly RemoteAccess remote = new(options.AllowedRemotePrefixes)
    {
        Limit = new(options.MaxUploadSize, "the document", "--max-upload-size"),
        Timeout = null,
    };

    public Task AnswerAsync(HttpContext context) => writer.AdmitAsync(context, async () =>
        await RunAsync(context, await ProtocolParameters.ReadAsync(context.Request, options.MaxQuerySize)));

    /// <summary>For a request that turned out to be an update once it was read.</summary>
    public Task AnswerAsync(HttpContext context, ProtocolParameters parameters) =>
        writer.AdmitAsync(context, () => RunAsync(context, parameters));

    private async Task RunAsync(HttpContext context, ProtocolParameters parameters)
    {
        var update = parameters.One("update") ?? throw new BadHttpRequestException("the parameter 'update' is missing");
        if (parameters.One("query") is not null)
        {
            throw new BadHttpRequestException("an update must be sent without a query");
        }

        var wanted = new UpdateOptions
        {
            Query = QueryRequest.ForUpdate(parameters, options, QueryRequest.EndpointBeside(context.Request)),
            Fetch = remote.Open,
        };
        await writer.CommitAsync(
            new(context, Operation.Update, update, parameters), cancellation => database.UpdateAsync(update, wanted, cancellation));
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }
}
