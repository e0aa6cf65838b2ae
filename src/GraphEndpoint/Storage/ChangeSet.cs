using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Loading;
using GraphEndpoint.Storage.Writing;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage;

/// <summary>Any number of statements to delete and to insert, within a memory bound. Nothing changes until they are applied.</summary>
/// <remarks>An empty key is the default graph. A stored blank node is given by the key that the dictionary decoded.</remarks>
internal sealed class ChangeSet(Draft draft, LoadContext context, ChangeVolume limit) : IDisposable
{
    private readonly StatementBuffer deletions = new(context, limit);
    private readonly StatementBuffer insertions = new(context, limit);
    private bool isClosed;

    public void Delete(TermKey subject, TermKey predicate, TermKey @object, TermKey graph) =>
        Add(deletions, subject, predicate, @object, graph);

    public void Insert(TermKey subject, TermKey predicate, TermKey @object, TermKey graph) =>
        Add(insertions, subject, predicate, @object, graph);

    public void Delete(IEnumerable<Statement> statements, TermDictionary dictionary) => Add(deletions, statements, dictionary);

    public void Insert(IEnumerable<Statement> statements, TermDictionary dictionary) => Add(insertions, statements, dictionary);

    /// <summary>Makes all deletions, and then all insertions. The set cannot be used again.</summary>
    public void Apply()
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        isClosed = true;
        draft.Apply(context, new([], [deletions], [insertions]), limit);
    }

    public void Dispose()
    {
        isClosed = true;
        deletions.Dispose();
        insertions.Dispose();
        draft.Finish(context);
    }

    private void Add(StatementBuffer buffer, IEnumerable<Statement> statements, TermDictionary dictionary)
    {
        // A key is valid only until its decoder is used again.
        var (subjects, predicates) = (dictionary.CreateDecoder(), dictionary.CreateDecoder());
        var (objects, graphs) = (dictionary.CreateDecoder(), dictionary.CreateDecoder());
        foreach (var (subject, predicate, @object, graph) in statements)
        {
            var graphKey = graph.IsBound ? graphs.Decode(graph) : default;
            Add(buffer, subjects.Decode(subject), predicates.Decode(predicate), objects.Decode(@object), graphKey);
        }
    }

    private void Add(StatementBuffer buffer, TermKey subject, TermKey predicate, TermKey @object, TermKey graph)
    {
        ObjectDisposedException.ThrowIf(isClosed, this);
        if (subject.Bytes.IsEmpty || predicate.Bytes.IsEmpty || @object.Bytes.IsEmpty)
        {
            throw new ArgumentException("Only the graph of a statement may be left out.");
        }

        // If spooling fails the set is incomplete, and must not be applied.
        isClosed = true;
        buffer.Add(subject.Bytes, predicate.Bytes, @object.Bytes, graph.Bytes);
        isClosed = false;
    }
}
