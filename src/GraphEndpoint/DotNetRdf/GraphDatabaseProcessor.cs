using VDS.RDF;
using VDS.RDF.Query;
using VDS.RDF.Update;
using VDS.RDF.Update.Commands;

namespace GraphEndpoint.DotNetRdf;

/// <summary>Takes the place of <see cref="LeviathanQueryProcessor"/> and <see cref="LeviathanUpdateProcessor"/>.</summary>
/// <remarks>Any number of threads may use it at once. Each command, or set of commands, is one transaction.</remarks>
/// <param name="database">It remains the caller's to dispose.</param>
/// <param name="settings">How every request is evaluated.</param>
public sealed class GraphDatabaseProcessor(GraphDatabase database, QuerySettings? settings = null)
    : ISparqlQueryProcessor, ISparqlUpdateProcessor
{
    private const string UseTasks = "Use ProcessQueryAsync.";

    private readonly RequestRunner runner = new(database ?? throw new ArgumentNullException(nameof(database)), settings);

    /// <inheritdoc/>
    public object ProcessQuery(SparqlQuery query) =>
        ResultDelivery.Collect((rdfHandler, resultsHandler) => runner.Query(query, rdfHandler, resultsHandler));

    /// <inheritdoc/>
    public void ProcessQuery(IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler, SparqlQuery query) =>
        runner.Query(query, rdfHandler, resultsHandler);

    /// <inheritdoc/>
    public Task<object> ProcessQueryAsync(SparqlQuery query) => Task.Run(() => ProcessQuery(query));

    /// <inheritdoc/>
    public Task ProcessQueryAsync(IRdfHandler? rdfHandler, ISparqlResultsHandler? resultsHandler, SparqlQuery query) =>
        Task.Run(() => ProcessQuery(rdfHandler, resultsHandler, query));

    /// <inheritdoc/>
    public void ProcessCommandSet(SparqlUpdateCommandSet commands) => runner.Update(commands);

    /// <inheritdoc/>
    public void ProcessCommand(SparqlUpdateCommand cmd) => ProcessCommandSet(new(cmd ?? throw new ArgumentNullException(nameof(cmd))));

    /// <summary>Does nothing, since every change is committed at once.</summary>
    public void Flush()
    {
    }

    /// <summary>Does nothing, since no change is ever pending.</summary>
    public void Discard()
    {
    }

    void ISparqlUpdateProcessor.ProcessAddCommand(AddCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessClearCommand(ClearCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessCopyCommand(CopyCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessCreateCommand(CreateCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessDeleteCommand(DeleteCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessDeleteDataCommand(DeleteDataCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessDropCommand(DropCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessInsertCommand(InsertCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessInsertDataCommand(InsertDataCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessLoadCommand(LoadCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessModifyCommand(ModifyCommand cmd) => ProcessCommand(cmd);

    void ISparqlUpdateProcessor.ProcessMoveCommand(MoveCommand cmd) => ProcessCommand(cmd);

    // dotNetRDF has made a call of these two an error at compile time.
    void ISparqlQueryProcessor.ProcessQuery(
        SparqlQuery query, GraphCallback rdfCallback, SparqlResultsCallback resultsCallback, object state) =>
        throw new NotSupportedException(UseTasks);

    void ISparqlQueryProcessor.ProcessQuery(
        IRdfHandler rdfHandler, ISparqlResultsHandler resultsHandler, SparqlQuery query, QueryCallback callback, object state) =>
        throw new NotSupportedException(UseTasks);
}
