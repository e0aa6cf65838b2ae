using System.Text;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Api;

/// <summary>The public members, as a program uses them.</summary>
public sealed class LibraryTests : IDisposable
{
    private const string Prefix = "PREFIX : <urn:x:> ";

    private static readonly Iri A = new("urn:x:a");
    private static readonly Iri Name = new("urn:x:name");

    private readonly GraphDatabase database = GraphDatabase.CreateInMemory();

    public LibraryTests() => database.Load(StreamOf(Prefix + ":a :name 'Ann'; :age 31; :knows [ :name 'Bob'; :age 45 ] ."));

    public void Dispose() => database.Dispose();

    [Theory]
    [InlineData("SELECT ?n { ?s :name ?n; :age ?age FILTER(?age > ?least) }", "?n=\"Bob\"")]
    [InlineData("SELECT * { ?s :name ?n FILTER NOT EXISTS { ?s :age ?age FILTER(?age > $least) } }", "?s=<urn:x:a> ?n=\"Ann\"")]
    [InlineData("SELECT (STR(?least) AS ?t) { FILTER(BOUND(?least)) { SELECT ?least {} } }", "?t=\"40\"")]
    [InlineData("SELECT ?least { ?s :age ?age } GROUP BY ?least", "?least=\"40\"^^<http://www.w3.org/2001/XMLSchema#integer>")]
    public void A_parameter_is_a_constant_wherever_it_stands(string query, string row) =>
        Assert.Equal(row, database.Select(Prefix + query, new() { ["least"] = 40 }).Single().ToString());

    [Fact]
    public void A_parameter_is_never_parsed()
    {
        const string Hostile = "x\" } ; DROP ALL # ' OR 1 = 1 --";
        var parameters = new QueryParameters { ["?who"] = A, ["text"] = Hostile };

        Assert.Equal(new(1, 0), database.Update(Prefix + "INSERT DATA { ?who :note ?text }", parameters));

        Assert.True(database.Ask(Prefix + "ASK { ?who :note ?text }", parameters));
        var sql = database.Select("SELECT O FROM TRIPLES WHERE S = @who AND O = @text", parameters, new() { Sql = true });
        Assert.Equal(Hostile, sql.Single()[0]!.As<string>());
    }

    [Fact]
    public void Changing_the_parameters_changes_a_query_that_has_been_run_often()
    {
        var parameters = new QueryParameters();
        var answers = Enumerable.Range(29, 5).Select(age =>
        {
            parameters["age"] = age;
            return database.Ask(Prefix + "ASK { :a :age ?age }", parameters);
        });

        Assert.Equal([false, false, true, false, false], answers);
    }

    [Theory]
    [InlineData("DELETE WHERE { ?subject ?p ?o }", "?s is not used")]
    [InlineData("INSERT DATA { :a ?s 1 }", "must be an IRI")]
    [InlineData("INSERT DATA { ?s :p 1 }", "cannot be the subject")]
    [InlineData("INSERT { :a :p 1 } WHERE { GRAPH ?s {} }", "must be an IRI")]
    [InlineData("INSERT { :a :p 1 } WHERE { BIND(1 AS ?s) }", "is a parameter")]
    public void A_parameter_that_cannot_be_meant_is_refused(string update, string reason) => Assert.Contains(
        reason,
        Assert.ThrowsAny<GraphEndpointException>(() => database.Update(Prefix + update, new QueryParameters { ["s"] = 5 })).Message);

    [Fact]
    public void Values_come_back_as_they_were_given()
    {
        Check(42);
        Check(long.MinValue);
        Check(-1.50m);
        Check(0.1 + 0.2);
        Check(true);
        Check("naïve\n");
        Check(new DateOnly(2024, 2, 29));
        Check(new DateTimeOffset(2024, 2, 29, 23, 0, 1, 5, TimeSpan.FromMinutes(-210)));
        Check(A);

        void Check<T>(T value)
            where T : notnull => Assert.Equal(value, database.Select("SELECT ?v {}", new() { ["v"] = value }).Single().Get<T>("v"));
    }

    [Fact]
    public void What_a_row_does_not_have_is_an_error_or_null()
    {
        var row = database.Select("SELECT ?text ?none { BIND('x' AS ?text) }").Single();

        Assert.Null(row.Get<int?>("none"));
        Assert.Throws<InvalidCastException>(() => row.Get<int>("none"));
        Assert.Throws<InvalidCastException>(() => row.Get<int>("text"));
        Assert.Throws<KeyNotFoundException>(() => row["other"]);
        Assert.Throws<ArgumentException>(() => database.Select("ASK {}"));
        Assert.Equal(12, Assert.Throws<SyntaxException>(() => database.Select("SELECT * { nope }")).Column);
    }

    [Fact]
    public void Ill_formed_terms_are_refused()
    {
        object[] values = [new Iri("relative"), new Iri("urn:a b"), Literal.WithLanguage("x", "e n"), "\ud800", Guid.Empty];

        Assert.All(values, value => Assert.ThrowsAny<ArgumentException>(() => TermValues.ToTerm(value)));
        Assert.Throws<ArgumentException>(() => database.Transact(transaction => transaction.Add(new(new Literal("x"), Name, A))));
    }

    [Fact]
    public void A_transaction_sees_its_changes_in_order_and_nobody_else_does()
    {
        var bob = database.Select(Prefix + "SELECT ?b { :a :knows ?b }").Single()["b"]!;
        var cy = new Quad(new BlankNode("new"), Name, new Literal("Cy"));

        database.Transact(transaction =>
        {
            transaction.Add(cy with { Object = new Literal("gone") });
            transaction.Remove(cy with { Object = new Literal("gone") });
            transaction.Add(cy);
            transaction.Remove(new(bob, Name, new Literal("Bob")));
            transaction.Update(Prefix + "INSERT { ?s :age 1 } WHERE { ?s :name ?name }", new() { ["name"] = "Cy" });

            Assert.Equal(["Ann", "Cy"], Names(transaction));
            Assert.Equal(["Ann", "Bob"], Names(database));
        });

        Assert.True(database.Ask(Prefix + "ASK { ?s :name 'Cy'; :age 1 }"));
        Assert.Equal(["Ann", "Cy"], Names(database));
    }

    [Fact]
    public void A_transaction_that_fails_or_is_misused_changes_nothing()
    {
        GraphTransaction? kept = null;
        Action<GraphTransaction>[] faults =
        [
            _ => throw new InvalidOperationException(),
            _ => database.Update("CLEAR ALL"),
            transaction => Assert.Throws<QueryException>(() => transaction.Update("CLEAR ALL; LOAD <urn:x:nowhere>")),
        ];

        Assert.All(faults, fault => Assert.Throws<InvalidOperationException>(() => database.Transact(transaction =>
        {
            (kept = transaction).Add(new(A, Name, new Literal("lost")));
            fault(transaction);
        })));

        Assert.Throws<InvalidOperationException>(() => kept!.Add(new(A, Name, A)));
        Assert.Throws<ArgumentException>(() => database.Transact(async _ => await Task.Yield()));
        Assert.Equal(["Ann", "Bob"], Names(database));
    }

    [Fact]
    public void Rows_stream_and_can_be_cancelled_or_abandoned()
    {
        var endless = $"SELECT * {{ {string.Concat(Enumerable.Range(0, 20).Select(number => $"?s{number} ?p{number} ?o{number} . "))} }}";
        using var stop = new CancellationTokenSource();

        Assert.Equal(3, database.Select(endless).Take(3).Count());
        Assert.ThrowsAny<OperationCanceledException>(() => database.Select(endless, cancellation: stop.Token).Count(_ =>
        {
            stop.Cancel();
            return true;
        }));

        var rows = database.Select(endless);
        using var reader = rows.GetEnumerator();
        database.Dispose();
        Assert.True(reader.MoveNext());
        rows.Dispose();
        Assert.Throws<ObjectDisposedException>(() => reader.MoveNext());
    }

    [Fact]
    public void A_custom_function_is_called_in_queries_and_updates()
    {
        const string Query = Prefix + "SELECT ?x { :a ?p ?o BIND(:twice(?o) AS ?x) FILTER(BOUND(?x)) }";
        Assert.All(Enumerable.Range(0, 3), _ => Assert.Empty(database.Select(Query)));

        database.RegisterFunction("urn:x:twice", terms => terms is [Literal { Datatype: Xsd.Integer } n] ? 2 * n.As<int>() : null);
        database.Update(Prefix + "INSERT { :a :double ?x } WHERE { :a :age ?age BIND(:twice(?age) AS ?x) }");

        Assert.Equal([62, 124], database.Select(Query).Select(row => row.Get<int>("x")).Order());
        Assert.Throws<ArgumentException>(() => database.RegisterFunction(Xsd.Integer, _ => 1));
    }

    [Fact]
    public void Results_are_written_explained_and_saved()
    {
        using var folder = new ScratchFolder();
        var (csv, dump) = (new MemoryStream(), new MemoryStream());
        database.WriteResult(Prefix + "SELECT ?n { :a :name ?n }", csv, "csv");
        database.Export(dump);
        database.Backup(folder.PathOf("db"));
        using var saved = GraphDatabase.Open(folder.PathOf("db"));

        Assert.Equal("n\r\nAnn\r\n", Encoding.UTF8.GetString(csv.ToArray()));
        Assert.Equal(5, saved.Load(new MemoryStream(dump.ToArray()), new() { Graph = "copy", Format = "application/n-quads" }));
        Assert.Equal(["Ann", "Bob"], Names(saved));
        Assert.Equal([new(A, Name, new Literal("Ann"))], saved.Construct(Prefix + "CONSTRUCT WHERE { :a :name ?n }"));
        Assert.Contains("rows 2", saved.Analyze(Prefix + "SELECT * { ?s :name ?n }"));
        Assert.DoesNotContain("rows 2", saved.Explain(Prefix + "SELECT * { ?s :name ?n }"));
    }

    [Fact]
    public void A_database_in_memory_merges_compacts_and_keeps_old_snapshots()
    {
        database.Load(StreamOf(string.Concat(Enumerable.Range(0, 30_000).Select(number => $"<urn:s{number}> <urn:p> 't{number}' .\n"))));
        using var before = database.Select("SELECT * { ?s <urn:p> ?o }");
        database.Update("DELETE WHERE { <urn:s5> ?p ?o }");
        database.Merge();
        database.Update("DELETE WHERE { <urn:s6> ?p ?o }");
        database.Compact();

        Assert.Equal(30_000, before.Count());
        Assert.Equal(new CheckReport(0, 0, 30_003, 0, 0), database.Check() with { Files = 0, Bytes = 0, Terms = 0 });
    }

    private static MemoryStream StreamOf(string text) => new(Encoding.UTF8.GetBytes(text));

    private static List<string?> Names(QueryTarget target) =>
        [.. target.Select(Prefix + "SELECT ?n { ?s :name ?n } ORDER BY ?n").Select(row => row.Get<string>("n"))];
}
