using GraphEndpoint.DotNetRdf;
using VDS.RDF;
using VDS.RDF.Parsing;
using VDS.RDF.Parsing.Handlers;
using VDS.RDF.Query;
using VDS.RDF.Query.Datasets;
using VDS.RDF.Update;
using static GraphEndpoint.Tests.DotNetRdf.Twins;

namespace GraphEndpoint.Tests.DotNetRdf;

public sealed class ProcessorTests : IDisposable
{
    private readonly Twins twins = new();

    public void Dispose() => twins.Dispose();

    [Theory]
    [InlineData("SELECT * { ?s ?p ?o }")]
    [InlineData("SELECT ?s ?w { ?s :n ?n OPTIONAL { ?s :weight ?w } }")]
    [InlineData("SELECT ?s { ?s :n ?n } ORDER BY DESC(?n) LIMIT 2 OFFSET 1")]
    [InlineData("SELECT ?s { ?s :n ?n } ORDER BY DESC(?n * 2) ?s")]
    [InlineData("SELECT ?s { ?s :n ?n FILTER(!(?n = 1 || ?n = 2)) }")]
    [InlineData("SELECT ?s { ?s :n ?n FILTER(!(?n = 1)) }")]
    [InlineData("SELECT ?s { ?s :n ?n FILTER((?n = 1 || ?n = 2) && ?n > 1) }")]
    [InlineData("SELECT ?x { ?s :n ?n . BIND((?n + 1) * (5 - (?n - 1)) AS ?x) }")]
    [InlineData("SELECT ?x { ?s :n ?n . BIND(-(?n + 1) AS ?x) }")]
    [InlineData("SELECT ?s { ?s :n ?n FILTER(?n + 1 IN (2, 3) && ?n NOT IN (1)) }")]
    [InlineData("SELECT ?s { ?s :n ?n FILTER NOT EXISTS { ?s :knows ?o } }")]
    [InlineData("SELECT ?s { ?s :n ?n MINUS { ?s :knows :b } }")]
    [InlineData("SELECT DISTINCT ?s { { ?s :n 1 } UNION { ?s :weight 1.5 } UNION { ?s :name 'Ann'@en } }")]
    [InlineData("SELECT ?s { ?s :name ?x FILTER(REGEX(?x, '^a', 'i') || ?x = 'B \"q\" \\\\ \\n') }")]
    [InlineData("SELECT ?p (COUNT(DISTINCT ?o) AS ?c) { ?s ?p ?o } GROUP BY ?p HAVING(COUNT(*) > 1)")]
    [InlineData("SELECT ?k (SUM(?n) AS ?c) { ?s :n ?n } GROUP BY (?n > 1 AS ?k)")]
    [InlineData("SELECT ?s { ?s :n ?m { SELECT (MAX(?n) AS ?m) { ?x :n ?n } } }")]
    [InlineData("SELECT ?o { :a :knows+ ?o }")]
    [InlineData("SELECT ?o { :a (:knows|:home)/(:n|:town) ?o }")]
    [InlineData("SELECT ?o { :a (:knows/:knows)+ ?o }")]
    [InlineData("SELECT ?o { :c ^(:knows/:knows) ?o }")]
    [InlineData("SELECT * { ?s !(:knows|:name|:home|:site) ?o }")]
    [InlineData("SELECT ?t { ?s :n ?n OPTIONAL { ?s :weight ?w } ?s :home [ :town ?t ] }")]
    [InlineData("SELECT ?t { ?s :home [ :town ?t ] }")]
    [InlineData("SELECT * { ?s :home [ :town ?t ] { SELECT ?k { ?k :knows [ :n 3 ] } } }")]
    [InlineData("SELECT ?n { VALUES ?s { :a :c } ?s :n ?n }")]
    [InlineData("SELECT ?s ?n { ?s :n ?n } VALUES (?s ?n) { (:a UNDEF) (UNDEF 2) }")]
    [InlineData("SELECT (xsd:string(?n) AS ?x) (IF(?n > 1, 'y', 'n') AS ?y) { ?s :n ?n }")]
    [InlineData("SELECT ?s { ?s :site <http://e.example/a%20b> }")]
    [InlineData("SELECT * { GRAPH ?g { ?s ?p ?o } }")]
    [InlineData("SELECT * { GRAPH :g { ?s ?p ?o } }")]
    [InlineData("SELECT * FROM :g FROM :h { ?s ?p ?o }")]
    [InlineData("SELECT * FROM NAMED :h { GRAPH ?g { ?s ?p ?o } }")]
    [InlineData("ASK { :a :knows :b }")]
    [InlineData("ASK { :b :knows :a }")]
    [InlineData("CONSTRUCT { ?o :knownBy [ :is ?s ] } WHERE { ?s :knows ?o }")]
    [InlineData("CONSTRUCT WHERE { ?s :n ?n }")]
    [InlineData("DESCRIBE :a")]
    [InlineData("DESCRIBE ?s { ?s :n 2 }")]
    public void A_query_is_answered_as_by_Leviathan(string query)
    {
        var isOrdered = query.Contains("ORDER BY", StringComparison.Ordinal);
        var expected = Lines(new LeviathanQueryProcessor(twins.Store).ProcessQuery(Parse(query)), isOrdered);
        Assert.NotEmpty(expected);
        var actual = Lines(twins.Processor.ProcessQuery(Parse(query)), isOrdered);
        Assert.Equal(expected, actual);
        Assert.Equal(expected, Lines(twins.Ours.Query(Prefixes + query), isOrdered));
    }

    [Theory]
    [InlineData("INSERT DATA { :x :y 'z'@en, [ :v 1 ] GRAPH :new { :x :y 2 } }")]
    [InlineData("DELETE DATA { :a :n 1 GRAPH :g { :a :in 1 } }")]
    [InlineData("DELETE WHERE { ?s :n ?n }")]
    [InlineData("DELETE { ?s :n ?n } INSERT { ?s :n ?m } WHERE { ?s :n ?n FILTER(!(?n = 2)) BIND(?n + 10 AS ?m) }")]
    [InlineData("WITH :g DELETE { ?s :in ?n } WHERE { ?s :in ?n FILTER(?n > 1) }")]
    [InlineData("INSERT { GRAPH :new { ?s :was ?n } } USING :h WHERE { ?s :in ?n }")]
    [InlineData("INSERT DATA { :x :y <http://site.example>, <http://e.example/café> } ; DELETE DATA { :c :site <http://site.example> }")]
    [InlineData("COPY :g TO :new ; ADD :h TO :new")]
    [InlineData("MOVE :g TO DEFAULT")]
    [InlineData("CLEAR GRAPH :g ; DROP GRAPH :h ; CREATE GRAPH :new")]
    [InlineData("CLEAR NAMED")]
    public void An_update_changes_what_Leviathan_changes(string update)
    {
        new LeviathanUpdateProcessor(twins.Store).ProcessCommandSet(Commands(update));
        twins.Processor.ProcessCommandSet(Commands(update));
        twins.AssertSameData();
    }

    [Theory]
    [InlineData("http://e.example/café", "http://e.example/caf%C3%A9")]
    [InlineData("http://site.example", "http://site.example/")]
    public void An_IRI_arrives_as_dotNetRDF_has_normalized_it(string written, string normalized)
    {
        Assert.Equal(["True"], Lines(twins.Processor.ProcessQuery(Parse($"ASK {{ ?s ?p <{written}> }}"))));
        Assert.True(twins.Database.Ask($"ASK {{ ?s ?p <{normalized}> }}"));
    }

    [Fact]
    public void An_extension_of_Leviathan_is_refused_by_name()
    {
        var query = new SparqlQueryParser(SparqlQuerySyntax.Extended).ParseFromString(Prefixes + "SELECT * { :a :knows{2} ?o }");
        Assert.Contains("{2} is not SPARQL 1.1", Assert.Throws<RdfQueryException>(() => twins.Processor.ProcessQuery(query)).Message);
    }

    [Fact]
    public void A_single_command_runs_without_its_prologue()
    {
        const string Update = "INSERT { GRAPH :new { ?s :y ?n } } WHERE { GRAPH :g { ?s :in ?n } }";
        Commands(Update)[0].Process(new LeviathanUpdateProcessor(twins.Store));
        Commands(Update)[0].Process(twins.Processor);
        twins.AssertSameData();
    }

    [Fact]
    public async Task A_dataset_that_is_set_in_code_counts()
    {
        var query = Parse("SELECT * { ?s ?p ?o }");
        query.AddDefaultGraph(new UriNode(new("http://e.example/g")));
        var expected = Lines(new LeviathanQueryProcessor(twins.Store).ProcessQuery(query));
        Assert.Equal(expected, Lines(await twins.Processor.ProcessQueryAsync(query)));

        var union = new GraphDatabaseProcessor(twins.Database, new() { UnionDefaultGraph = true });
        var theirs = new LeviathanQueryProcessor(new InMemoryDataset(twins.Store, unionDefaultGraph: true));
        var inAnyGraph = Parse("SELECT * { ?s :in ?o }");
        Assert.Equal(Lines(theirs.ProcessQuery(inAnyGraph)), Lines(union.ProcessQuery(inAnyGraph)));
    }

    [Fact]
    public void Handlers_get_the_result_and_can_stop_it()
    {
        foreach (var processor in new ISparqlQueryProcessor[] { new LeviathanQueryProcessor(twins.Store), twins.Processor })
        {
            var (rows, page) = (new ResultCountHandler(), new Graph());
            processor.ProcessQuery(null, rows, Parse("SELECT * { ?s :n ?n }"));
            processor.ProcessQuery(new PagingHandler(new GraphHandler(page), 2), null, Parse("CONSTRUCT WHERE { ?s ?p ?o }"));
            Assert.Equal((3, 2, true), (rows.Count, page.Triples.Count, page.NamespaceMap.HasNamespace("")));
            Assert.Throws<ArgumentNullException>(() => processor.ProcessQuery(new GraphHandler(page), null, Parse("ASK {}")));
        }
    }

    [Fact]
    public void A_failed_set_of_commands_changes_nothing()
    {
        const string Update = "INSERT DATA { :x :y :z } ; CREATE GRAPH :g";
        Assert.Throws<SparqlUpdateException>(() => new LeviathanUpdateProcessor(twins.Store).ProcessCommandSet(Commands(Update)));
        Assert.Throws<SparqlUpdateException>(() => twins.Processor.ProcessCommandSet(Commands(Update)));
        Assert.False(twins.Database.Ask(Prefixes + "ASK { :x :y :z }"));
    }

    [Fact]
    public void A_query_without_end_reaches_its_timeout()
    {
        var patterns = string.Concat(Enumerable.Range(0, 12).Select(index => $"?s{index} ?p{index} ?o{index} . "));
        var query = Parse($"SELECT * {{ {patterns} }}");
        query.Timeout = 50;
        Assert.Throws<RdfQueryTimeoutException>(() => twins.Processor.ProcessQuery(null, new ResultCountHandler(), query));
    }

    private static SparqlUpdateCommandSet Commands(string update) => new SparqlUpdateParser().ParseFromString(Prefixes + update);
}
