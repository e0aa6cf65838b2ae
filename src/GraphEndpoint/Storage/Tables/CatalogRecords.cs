using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>The catalog's entry for a predicate, as it lies on disk. Its tables are in the tables file.</summary>
/// <param name="Predicate">What the records are sorted by.</param>
/// <param name="Forward">Rows of subject, object and graph.</param>
/// <param name="Backward">Rows of object, subject and graph.</param>
/// <param name="ByGraph">Rows of graph, subject and object, for named graphs only.</param>
/// <param name="DistinctSubjects">Over all graphs.</param>
/// <param name="DistinctObjects">Over all graphs.</param>
/// <param name="DistinctPairs">Fewer than the rows if some triple is in several graphs.</param>
/// <param name="LeastGraph">The least graph that uses the predicate; the default graph is the least of all.</param>
/// <param name="GreatestGraph">The greatest such graph.</param>
internal readonly record struct RelationRecord(
    TermId Predicate,
    TableLocation Forward,
    TableLocation Backward,
    TableLocation ByGraph,
    long DistinctSubjects,
    long DistinctObjects,
    long DistinctPairs,
    TermId LeastGraph,
    TermId GreatestGraph);

/// <summary>
/// The end of the catalog file, as it lies on disk. Its tables are in that file. The default is an empty database.
/// </summary>
/// <param name="Relations">The offset of the <see cref="RelationRecord"/>s.</param>
/// <param name="RelationCount">Their number.</param>
/// <param name="SubjectPredicates">Rows of subject and predicate.</param>
/// <param name="ObjectPredicates">Rows of object and predicate.</param>
/// <param name="GraphPredicates">Rows of named graph, predicate and number of statements.</param>
/// <param name="Graphs">Rows of named graph and number of statements.</param>
/// <param name="Count">All statements.</param>
/// <param name="DefaultGraphCount">The statements in the default graph.</param>
/// <param name="DistinctSubjects">Over all graphs and predicates.</param>
/// <param name="DistinctObjects">Over all graphs and predicates.</param>
internal readonly record struct CatalogFooter(
    long Relations,
    long RelationCount,
    TableLocation SubjectPredicates,
    TableLocation ObjectPredicates,
    TableLocation GraphPredicates,
    TableLocation Graphs,
    long Count,
    long DefaultGraphCount,
    long DistinctSubjects,
    long DistinctObjects);
