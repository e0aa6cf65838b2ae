using GraphEndpoint.Storage.Files;
using GraphEndpoint.Storage.Spatial;
using GraphEndpoint.Storage.Tables;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Maintenance;

/// <summary>Checks every checksum of a database, and that its files say the same in all the ways that they say it.</summary>
internal sealed class Checker(Generation generation, CancellationToken cancellation)
{
    private readonly DictionaryCheck terms = new(generation.Dictionary, cancellation);

    // What the catalog must hold, going by the tables.
    private RowDigest subjects;
    private RowDigest objects;
    private RowDigest graphs;
    private long count;
    private long namedCount;

    /// <summary>Opens the folder anew, which checks the manifest and the log, and trusts no page that was verified earlier.</summary>
    public static CheckReport Check(DatabaseFolder folder, CancellationToken cancellation)
    {
        var state = StoreState.Open(folder);
        using var snapshot = new Snapshot(state);
        state.Generation.Release();
        DatabaseVersion? previous = null;
        foreach (var generation in state.Generation.Sealed.Append(state.Generation))
        {
            new Checker(generation, cancellation).Run();
            if (generation.History is { } history)
            {
                Within(history.File, "in the history", new HistoryCheck(generation, previous, cancellation).Run);
                previous = history.Describe(history.Last);
            }
        }

        return new(
            state.Manifest.FileNames.Count() + 1, snapshot.SizeOnDisk, snapshot.Count, snapshot.Dictionary.Count, state.Logged.Statements);
    }

    public static void Require(bool condition, string fault)
    {
        if (!condition)
        {
            throw new InvalidDataException(fault);
        }
    }

    /// <summary>An offset that leads outside a file shows as an index out of range.</summary>
    private static void Within(MappedFile file, string place, Action check)
    {
        try
        {
            check();
        }
        catch (Exception error) when (error is InvalidDataException or IndexOutOfRangeException or ArgumentException)
        {
            throw file.Damaged($"{place}: {(error is InvalidDataException ? error.Message : "an offset or a length is impossible")}");
        }
    }

    private void Run()
    {
        foreach (var file in generation.Files)
        {
            for (var offset = 0L; offset < file.Stored.ContentLength; offset += MappedFile.PageSize)
            {
                cancellation.ThrowIfCancellationRequested();
                file.ReadAfresh(offset, 1);
            }

            file.Evict();
        }

        foreach (var (index, file) in generation.FilesOf(FileKind.Terms).Index())
        {
            Within(file, "in the segment", () => terms.Check(index, file));
            if (StoredTrees.FileOf(generation, index) is { } trees)
            {
                Within(trees, "in the R-trees", () => TreeCheck.Check(trees, generation.Dictionary.Segments[index], cancellation));
            }
        }

        if (generation.FilesOf(FileKind.Catalog).SingleOrDefault() is { } catalog)
        {
            var tables = generation.FilesOf(FileKind.Tables).Single();
            Within(catalog, "in the catalog", () => CheckRelations(tables));
            Within(catalog, "in the catalog", CheckCatalog);
        }
    }

    private void CheckRelations(MappedFile tables)
    {
        var last = TermId.Unbound;
        for (var index = 0; index < generation.Footer.RelationCount; index++)
        {
            var relation = generation.RelationAt(index).Stored;
            var record = relation.Record;
            Require(record.Predicate > last && terms.Exists(record.Predicate.Bits), $"predicate {index} is out of order or unknown");
            Within(tables, $"in the tables of predicate {index}", () => record = CheckTables(relation));
            Require(record == relation.Record && record.Forward.RowCount > 0, $"the record of predicate {index} differs from its tables");
            last = record.Predicate;
        }
    }

    /// <summary>Returns the record that the tables should have.</summary>
    private RelationRecord CheckTables(StoredRelation relation)
    {
        var predicate = relation.Record.Predicate.Bits;
        RowDigest all = default, named = default, turned = default, byGraph = default;
        var (least, greatest) = (ulong.MaxValue, 0UL);
        var forward = Summarize(relation.Forward, OnStatement, (subject, _) => subjects.Add(subject, predicate, 0));
        var backward = Summarize(
            relation.Backward, row => turned.Add(row.Second, row.First, row.Third), (@object, _) => objects.Add(@object, predicate, 0));
        Summarize(
            relation.ByGraph,
            row => byGraph.Add(row.Second, row.Third, row.First),
            (graph, rows) => graphs.Add(graph, predicate, (ulong)rows));
        Require(turned == all, "the statements by object differ from those by subject");
        Require(byGraph == named, "the statements by graph differ from those by subject");
        count += all.Count;
        namedCount += named.Count;
        return relation.Record with
        {
            DistinctSubjects = forward.Keys,
            DistinctObjects = backward.Keys,
            DistinctPairs = forward.Pairs,
            LeastGraph = new(least),
            GreatestGraph = new(greatest),
        };

        void OnStatement(Row row)
        {
            var (subject, @object, graph) = row;
            var areKnown = terms.Exists(subject) && terms.Exists(@object) && (graph == 0 || terms.Exists(graph));
            Require(areKnown, "an id is not in the dictionary");
            (least, greatest) = (Math.Min(least, graph), Math.Max(greatest, graph));
            all.Add(subject, @object, graph);
            if (graph != 0)
            {
                named.Add(subject, @object, graph);
            }
        }
    }

    private void CheckCatalog()
    {
        var footer = generation.Footer;
        Require((footer.Count, footer.DefaultGraphCount) == (count, count - namedCount), "the counts differ from the tables");
        Require(Digest(generation.SubjectPredicates) == (subjects, footer.DistinctSubjects), "the subjects differ from the tables");
        Require(Digest(generation.ObjectPredicates) == (objects, footer.DistinctObjects), "the objects differ from the tables");
        Require(Digest(generation.GraphPredicates).Rows == graphs, "the predicates of the graphs differ from the tables");

        // A key is reported before the first row of the next one.
        var (totals, total) = (default(RowDigest), 0UL);
        Summarize(generation.GraphPredicates, row => total += row.Third, (graph, _) =>
        {
            totals.Add(graph, total, 0);
            total = 0;
        });
        Require(Digest(generation.Graphs).Rows == totals, "the list of graphs differs from the tables");
    }

    private (RowDigest Rows, long Keys) Digest(Table table)
    {
        RowDigest digest = default;
        var keys = Summarize(table, row => digest.Add(row.First, row.Second, row.Third), null).Keys;
        return (digest, keys);
    }

    private TableSummary Summarize(Table table, Action<Row> onRow, Action<ulong, long>? onKey) =>
        TableSummary.Of(table, onRow, onKey, cancellation);
}
