using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.History;

/// <summary>Compares two snapshots that may number their terms differently, by a pass over the first.</summary>
internal sealed class SnapshotDifference(Snapshot from, Snapshot other, CancellationToken cancellation)
{
    private readonly ITermDecoder decoder = from.Dictionary.CreateDecoder();

    /// <summary>The terms of the segments that both have keep their ids.</summary>
    private readonly long shared = from.State.Manifest.FilesOf(FileKind.Terms)
        .Zip(other.State.Manifest.FilesOf(FileKind.Terms), from.Dictionary.Segments)
        .TakeWhile(each => each.First == each.Second)
        .Sum(each => each.Third.Count);

    /// <summary>The statements of the first snapshot that the other lacks, in the first one's ids.</summary>
    public IEnumerable<Statement> Missing()
    {
        var known = new TermId?[from.Dictionary.Count - shared];
        foreach (var relation in from.Relations)
        {
            var counterpart = other.FindRelation(Translate(relation.Predicate, known));
            foreach (var statement in StatementPattern.StatementsOf(relation))
            {
                cancellation.ThrowIfCancellationRequested();
                var (subject, @object) = (Translate(statement.Subject, known), Translate(statement.Object, known));
                var graph = Translate(statement.Graph, known);

                // An unknown graph must not pass for the default one.
                if (graph.IsBound != statement.Graph.IsBound || counterpart?.Has(subject, @object, graph) != true)
                {
                    yield return statement;
                }
            }
        }
    }

    public IEnumerable<Quad> MissingQuads() => Missing().Select(new StatementTerms(from.Dictionary).QuadOf);

    private TermId Translate(TermId id, TermId?[] known) => !id.IsBound || id.IsInline || (long)id.Payload < shared
        ? id
        : known[(long)id.Payload - shared] ??= other.Dictionary.FindStored(decoder.Decode(id));
}
