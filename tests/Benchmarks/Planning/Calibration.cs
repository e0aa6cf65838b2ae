using GraphEndpoint.Execution;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using static GraphEndpoint.Benchmarks.Markdown;

namespace GraphEndpoint.Benchmarks.Planning;

/// <summary>
/// Measures the constants of <see cref="Costs"/> on one thread. Each is the difference between two plans that are put together by
/// hand, most of which join the set's largest relation with one object for each subject to itself.
/// </summary>
internal sealed class Calibration
{
    private const int FewKeys = 200;
    private const int FewRuns = 3;
    private const int Repetitions = 12;
    private const int SmallTable = 20_000;
    private const int Rounds = 4;

    private static readonly Variable S = new(0, "s");
    private static readonly Variable O = new(1, "o");
    private static readonly Variable X = new(2, "x");

    private readonly Snapshot snapshot;
    private readonly string folder;
    private readonly Relation single;
    private readonly Relation multiple;
    private readonly Relation classes;

    private Calibration(Snapshot snapshot, string folder)
    {
        this.snapshot = snapshot;
        this.folder = folder;
        single = snapshot.Relations.Where(each => each.Count == each.DistinctSubjects).MaxBy(each => each.DistinctObjects)
            ?? throw new BenchmarkException("The set has no predicate with one object for each subject.");
        multiple = snapshot.Relations.MaxBy(each => each.Count - Math.Max(each.DistinctSubjects, each.DistinctObjects))!;
        classes = snapshot.Relations.MaxBy(each => (double)each.Count / each.DistinctObjects)!;
    }

    public static bool Run(BenchmarkSet set, string folder)
    {
        using var database = GraphDatabase.Open(folder);
        using var snapshot = database.Acquire();
        var calibration = new Calibration(snapshot, folder);

        // The first round lets the runtime compile everything.
        var rounds = Enumerable.Range(0, Rounds).Select(_ => calibration.Measure()).ToList();
        Console.WriteLine($"## {set.Name}: costs, ns, on {calibration.single.Count} rows\n");
        WriteHeader("constant", "in the code", "measured");
        foreach (var (index, (name, assumed, _)) in rounds[0].Index())
        {
            WriteRow(name, Figure(assumed), Figure(rounds.Skip(1).Select(round => round[index].Measured).Median()));
        }

        Console.WriteLine();
        return true;
    }

    private static SliceStep First(int rows) => new(0, rows);

    private static FilterStep Test(Function function, params Expression[] arguments) => new(new Call(function, new(arguments)));

    private static HashJoinStep Hashed(params Step[] body) => new(new(new(body), [], [S, X], [S], [S], IsStable: true));

    private List<(string Name, double Assumed, double Measured)> Measure()
    {
        double rows = single.Count;
        var (bySubject, byObject) = (Scan(single, O, Direction.Forward), Scan(single, O, Direction.Backward));
        var cut = Match(new(S, PredicateOf(single), X), Direction.Forward, [X]);
        var (ascending, random) = (Time([S], bySubject), Time([S], byObject));
        var scan = Time([O], bySubject) / rows;
        var narrowCut = Time([X], bySubject, cut);
        var table = Hashed(Scan(single, X, Direction.Backward), First(SmallTable));
        var tableRows = Math.Min(rows, SmallTable);
        var building = Time([X], bySubject, First(1), table);
        var wholeTable = Hashed(Scan(single, X, Direction.Backward));
        var wholeBuilding = Time([X], bySubject, First(1), wholeTable);
        var text = new Call(Function.Str, [S]);
        return
        [
            (nameof(Costs.Scan), Costs.Scan, scan),
            (nameof(Costs.Cell), Costs.Cell, MeasureCell()),
            (nameof(Costs.Seek), Costs.Seek, MeasureSeek()),
            (nameof(Costs.IndexedSeek), Costs.IndexedSeek, ((Time([X], byObject, cut) - random) / rows) - scan),
            (nameof(Costs.OrderedSeek), Costs.OrderedSeek, ((narrowCut - ascending) / rows) - scan),
            (nameof(Costs.Merge), Costs.Merge, (((Time([X], bySubject, cut with { IsMerge = true }) - ascending) / rows) - scan) / 2),
            (nameof(Costs.BitmapCheck), Costs.BitmapCheck, MeasureConstantCheck()),
            (nameof(Costs.Intersect), Costs.Intersect, MeasureIntersection()),
            (nameof(Costs.HashBuild), Costs.HashBuild, (building / tableRows) - (2 * scan)),
            (nameof(Costs.HashProbe), Costs.HashProbe, (Time([X], bySubject, table) - building - ascending) / rows),
            ("HashBuild, all rows", Costs.OfBuild(rows) / rows, (wholeBuilding / rows) - (2 * scan)),
            ("HashProbe, all rows", Costs.OfProbes(1, rows), (Time([X], bySubject, wholeTable) - wholeBuilding - ascending) / rows),
            (nameof(Costs.HashSetup), Costs.HashSetup, MeasureHashSetup(bySubject)),
            (nameof(Costs.Comparison), Costs.Comparison, (Time([S], bySubject, Test(Function.SameTerm, S, O)) / rows) - (2 * scan)),
            (nameof(Costs.Decoding), Costs.Decoding, MeasureText(Test(Function.Contains, text, Text("a1"))) / 2),
            (nameof(Costs.Regex), Costs.Regex, MeasureText(Test(Function.Regex, text, Text("[0-4]1$")))),
        ];

        double MeasureText(FilterStep test) => Time([S], bySubject, First(SmallTable), test) / tableRows;

        static Constant Text(string value) => new(new Literal(value));
    }

    /// <summary>A database that has just been opened has no index of keys, and a few searches build none.</summary>
    private double MeasureSeek()
    {
        using var database = GraphDatabase.Open(folder);
        using var fresh = database.Acquire();
        var other = new Calibration(fresh, folder);
        var scan = Scan(single, O, Direction.Backward);
        var cut = Match(new(S, PredicateOf(single), X), Direction.Forward, [X]);
        return (other.Time([X], FewRuns, [scan, First(FewKeys), cut]) - other.Time([S], FewRuns, [scan, First(FewKeys)])) / FewKeys;
    }

    private double MeasureHashSetup(MatchStep scan) =>
        Time([X], scan, First(1), Hashed(Scan(single, X, Direction.Forward), First(1))) - Time([O], scan, First(1));

    private double MeasureConstantCheck()
    {
        var scan = Scan(single, O, Direction.Backward);
        var check = new ContainsStep(new(S, PredicateOf(classes), TermOf(classes.BoundsOfObjects().Item1)), default, Direction.Backward);
        return (Time([S], scan, check with { EstimatedRows = single.Count }) - Time([S], scan)) / single.Count;
    }

    /// <summary>A cut that fans out must copy the columns that are read after it.</summary>
    private double MeasureCell()
    {
        Step[] steps = [Scan(multiple, O, Direction.Forward), First(SmallTable), CutOfLists()];
        return (Time([S, O, X], steps) - Time([X], steps)) / (2.0 * RowsOf(steps));
    }

    /// <summary>Each subject's list of objects meets itself.</summary>
    private double MeasureIntersection()
    {
        var scan = Scan(multiple, O, Direction.Forward);
        var cut = CutOfLists();
        var check = new ContainsStep(cut.Triple, default, Direction.Forward) { IsFused = true };
        return Time([X], scan, First(SmallTable), cut, check) / (2.0 * RowsOf(scan, First(SmallTable), cut));
    }

    private MatchStep CutOfLists() => Match(new(S, PredicateOf(multiple), X), Direction.Forward, [X]);

    private long RowsOf(params Step[] steps)
    {
        using var engine = EngineFor([X]);
        return Runs.CountRows(engine, new(new(steps), 3));
    }

    private MatchStep Match(TriplePattern triple, Direction direction, VariableSet fresh) =>
        new(triple, default, direction, fresh, fresh) { EstimatedRows = single.Count };

    private MatchStep Scan(Relation relation, Variable value, Direction direction) =>
        Match(new(S, PredicateOf(relation), value), direction, [S, value]);

    private Constant PredicateOf(Relation relation) => TermOf(relation.Predicate);

    private Constant TermOf(TermId id) => new(snapshot.Dictionary.CreateDecoder().Decode(id).ToTerm());

    private Engine EngineFor(Seq<Variable> header) =>
        new(snapshot, new(new SelectResult(header), GraphPattern.Unit, 3), unionDefaultGraph: false) { Tuning = new() { Threads = 1 } };

    private double Time(Seq<Variable> header, params Step[] steps) => Time(header, Repetitions, new(steps));

    private double Time(Seq<Variable> header, int runs, Seq<Step> steps)
    {
        return Runs.Least(Run, runs, runs).TotalNanoseconds;

        void Run()
        {
            using var engine = EngineFor(header);
            Runs.CountRows(engine, new(steps, 3));
        }
    }
}
