using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;
using GraphEndpoint.Execution;
using GraphEndpoint.Formats.Writing;
using GraphEndpoint.Languages.Sparql;
using GraphEndpoint.Rewriting;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Changes;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;

namespace GraphEndpoint;

/// <summary>
/// Has a spare core do what the first queries would otherwise wait for: building the grammar, loading types and compiling
/// what could not be precompiled. It works on a few statements of its own, in memory.
/// </summary>
internal static class WarmUp
{
    private const string Namespace = "urn:warm-up:";
    private const string Prologue = $"PREFIX : <{Namespace}> PREFIX xsd: <{Xsd.Namespace}> ";
    private const int NodeCount = 8;

    private static readonly string[] NotForQueries = ["GraphEndpoint.Storage.Loading", "GraphEndpoint.Storage.Maintenance"];

    /// <summary>The commonest shapes come first.</summary>
    public static IReadOnlyList<string> Queries { get; } =
    [
        "SELECT * { ?a :next :n1 ; :name ?name ; :size ?size ; :kind ?kind . ?b :next ?a ; :kind :n1 }",
        """
        SELECT DISTINCT ?a ?name { ?a :name ?name ; :size ?size OPTIONAL { ?a :next ?b . ?b :label ?label FILTER(LANG(?label) = "en") }
            FILTER(?size > 1 && ?size < 2 * 3 + 1 && (?a != :n3 || !BOUND(?b))) } ORDER BY DESC(?size) ?name OFFSET 1 LIMIT 3
        """,
        """
        SELECT ?kind (COUNT(*) AS ?all) (COUNT(DISTINCT ?a) AS ?some) (SUM(?size) / AVG(xsd:float(?size)) AS ?ratio) (MAX(?size) AS ?most)
            { ?a :kind ?kind ; :size ?size } GROUP BY ?kind HAVING(MIN(?size) >= 0) ORDER BY ?ratio
        """,
        "SELECT * { ?a :next ?b . ?b :next ?c . ?a :kind ?kind . ?c :kind ?kind }",
        "SELECT * { { :n1 ?p ?o } UNION { ?s ?p :n1 } UNION { GRAPH ?g { ?s ?p ?o } } }",
        """
        SELECT * { { SELECT ?a (COUNT(?b) AS ?count) { ?b :kind ?a } GROUP BY ?a ORDER BY ?count LIMIT 2 } VALUES ?a { :n0 :n1 }
            ?a :next+/(:name|^:next) ?end FILTER NOT EXISTS { ?a :size 7 } MINUS { ?a :next :n5 } }
        """,
        """
        SELECT ?text (YEAR(?date) AS ?year) { ?a :name ?name ; :date ?date BIND(CONCAT(UCASE(SUBSTR(?name, 2)), STR(?a)) AS ?text)
            FILTER(REGEX(?name, "^no.e", "i") && CONTAINS(?name, "de") && ?date > "2000-01-01"^^xsd:date && ?a IN (:n1, :n2)) }
        """,
        "CONSTRUCT { ?b :last ?a ; :about [ :name ?name ] } { ?a :next ?b ; :name ?name }",
        "DESCRIBE ?a { ?a :next :n1 }",
        "ASK { ?a :size 1 }",
    ];

    /// <summary>For a process that is about to answer one query.</summary>
    public static void StartForOneQuery() => Start(() => Run(Queries.Take(1), [ResultFormat.Tsv]));

    public static void StartForServing() => Start(() =>
    {
        Run(Queries.Take(1), [ResultFormat.Json]);
        CompileInnerLoops();
        Run(Queries.Skip(1), [ResultFormat.Json, ResultFormat.NTriples]);
        Run([Queries[0], Queries[^2]], Enum.GetValues<ResultFormat>());
    });

    /// <summary>Answers each query in those of the formats that can hold its result.</summary>
    public static void Run(IEnumerable<string> queries, ResultFormat[] formats, Stream? output = null)
    {
        // The grammar is wanted first.
        var lowered = queries.Select(query => SparqlParser.Parse(Prologue + query)).ToList();
        using var snapshot = new Snapshot(CreateData());
        foreach (var model in lowered)
        {
            using var engine = new Engine(snapshot, model, unionDefaultGraph: false);
            var plan = engine.Plan(engine.Rewrite(RulePipeline.Default).Graph);
            foreach (var format in formats)
            {
                using var result = engine.Execute(plan);
                if (format.Info().Kinds.Contains(result.Kind))
                {
                    ResultWriter.Write(result, format, output ?? Stream.Null);
                }
            }
        }
    }

    /// <summary>
    /// Compiles the inner loops, which are left out of precompiling so that they get the full optimizer. They are found
    /// in the metadata, since reflection would load every type, and the libraries that those need.
    /// </summary>
    /// <returns>How many there are.</returns>
    public static unsafe int CompileInnerLoops()
    {
        var module = typeof(WarmUp).Module;
        if (!module.Assembly.TryGetRawMetadata(out var blob, out var length))
        {
            return 0;
        }

        var metadata = new MetadataReader(blob, length);
        var methods = metadata.MethodDefinitions
            .Where(handle => metadata.GetMethodDefinition(handle).ImplAttributes.HasFlag(MethodImplAttributes.AggressiveOptimization))
            .Select(handle => module.ResolveMethod(MetadataTokens.GetToken(handle))!)
            .Where(method => !method.ContainsGenericParameters && !NotForQueries.Contains(method.DeclaringType!.Namespace))
            .ToList();
        methods.ForEach(method => RuntimeHelpers.PrepareMethod(method.MethodHandle));
        return methods.Count;
    }

    private static void Start(Action work)
    {
        if (Environment.ProcessorCount > 1)
        {
            // A task keeps a failure to itself, and nobody needs this one's outcome.
            var task = new Task(work);
            new Thread(() => task.RunSynchronously(TaskScheduler.Default)) { IsBackground = true, Name = "Warm-up" }.Start();
        }
    }

    private static StoreState CreateData()
    {
        var editor = new StateEditor(new(Manifest.Empty, new(new MemoryFolder(), Manifest.Empty)));
        for (var node = 0; node < NodeCount; node++)
        {
            Add(node, "next", Node((node + 1) % NodeCount));
            Add(node, "kind", Node(node % 2));
            Add(node, "size", Literal.Of(node));
            Add(node, "name", new Literal($"node {node}"));
            Add(node, "label", Literal.WithLanguage($"the node with the number {node}", "en"));
            Add(node, "date", new Literal($"200{node}-01-01", Xsd.Date));
        }

        return editor.Freeze();

        void Add(int node, string predicate, Term value) =>
            editor.Apply(new(new(IdOf(Node(node)), IdOf(new Iri(Namespace + predicate)), IdOf(value), TermId.DefaultGraph), false));

        TermId IdOf(Term term) => editor.FindOrAdd(new(TermKey.Encode(term)));

        static Iri Node(int number) => new($"{Namespace}n{number}");
    }
}
