using System.Text;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification.Suites;

namespace GraphEndpoint.Tests.Verification;

public sealed class SuiteRunnerTests : IDisposable
{
    private const string Start = "data: :a :p 1; :q 2 . :b :p 2 .\ncase: One\n";
    private const string Optional = "query: SELECT * { ?s :p ?x OPTIONAL { ?s :q ?y } FILTER(?x = 1) }\n";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Optional + "fires: push-filter-into-left-join\nrows:\n\t?y ?s ?x # any order\n# aside\n\n\t2 :a 1")]
    [InlineData("query: SELECT * { ?s :p ?x OPTIONAL { ?s :q ?y } } ORDER BY DESC(?x)\nrows: ?s ?x ?y\n :b 2 UNDEF\n :a 1 2")]
    [InlineData("query: SELECT ?s { ?s :p ?x } ORDER BY isIRI(?s)\nrows: ?s\n :b\n :a")]
    [InlineData("query: SELECT * {}\nrows: ()\n ()")]
    [InlineData("query: SELECT (BNODE() AS ?b) ('a # \"b'@en AS ?t) {}\nrows: ?b ?t\n _:x \"a # \\\"b\"@en")]
    [InlineData("query: CONSTRUCT { ?s :r [] } { ?s :q 2 }\nrows: :a :r [] .")]
    [InlineData("prefixes: PREFIX e: <urn:e:>\ndata: e:g { e:a e:p 1 }\ndefault-graph: union\nquery: ASK { e:a e:p 1 }\nrows: true")]
    [InlineData("data:\nquery: ASK { ?s ?p ?o }\nrows: false")]
    [InlineData("costs: ignore\nfires: lift-union\nquery: SELECT * { ?s :p ?x { ?s :q ?y } UNION { ?s :p ?y } }")]
    public void A_right_case_passes(string text) => Assert.Equal("", Failures(Start + text));

    [Theory]
    [InlineData(Optional + "fires: top-k", ":4: top-k did not fire")]
    [InlineData(Optional + "must-not-fire: push-filter-into-left-join", ":4: push-filter-into-left-join fired")]
    [InlineData(Optional + "must-not-fire: top-k\nguard: no-row-is-dropped", ":5: this is no near miss")]
    [InlineData(Optional + "rows: ?s ?x ?y\n :a 01 2", ":4: the rows differ")]
    [InlineData("query: SELECT ?x { ?s :p ?x } ORDER BY ?x\nrows: ?x\n 2\n 1", ":4: the order differs at row 1")]
    [InlineData("query: ASK {}\ngraph:\n  ask\n    no-rows", "  ask\n-   no-rows\n+   unit")]
    [InlineData("query: ASK { SERVICE :s {} }", ":2: SERVICE")]
    [InlineData("qurey: ASK {}", ":3:1: there is no key 'qurey'; did you mean 'query'?")]
    [InlineData(Optional + "fires: top-k, flaten-join", ":4:15: there is no rule 'flaten-join'; did you mean 'flatten-join'?")]
    [InlineData(Optional + "must-not-fire: top-k\nguard: no-row", ":5:8: there is no guard 'no-row'; did you mean 'no-row-is-dropped'?")]
    [InlineData(Optional + "rules: none\nmust-not-fire: top-k", ":5:16: top-k is not among the rules")]
    [InlineData(Optional + "rules: -topk", ":4:8: there is no rule or pipeline 'topk'")]
    [InlineData(Optional + "costs: random", ":4:8: expected 'estimate'")]
    [InlineData(Optional + Optional, ":4:1: 'query:' was already given on line 3")]
    [InlineData(Optional + "why: So", ":4:1: 'why:' belongs before the first 'case:'")]
    [InlineData("query: ASK {\n}", ":4:1: expected 'key: value'")]
    [InlineData("query:\n  ASK {\n# aside\n    ?s e:p 1 }", ":6:8: prefix 'e:' is not declared")]
    [InlineData("query: ASK {}\ndata: :a :p 1 .\n   :a e:p 1 .", ":5:7: ")]
    [InlineData(Optional + "rows: ?s ?x ?y\n  :a e:b 2", ":5:6: ")]
    [InlineData(Optional + "rows: ?s ?x ?y\n  :a 1", ":5:3: expected 3 terms")]
    [InlineData("query-file: absent.rq", ":3:13: there is no file")]
    [InlineData("rows: true", ":2:7: a case needs one of")]
    public void A_fault_is_reported_with_its_place(string text, string report) =>
        Assert.Contains(report, Failures(Start + text), StringComparison.Ordinal);

    [Theory]
    [InlineData("utf-8", false, "\n", "  ", "")]
    [InlineData("utf-8", true, "\r\n", "\t", "\r\n")]
    [InlineData("utf-16", true, "\r", "    ", "")]
    [InlineData("utf-16BE", false, "\n", "  ", "\n\n# End")]
    public void Updating_changes_only_the_graphs(string encodingName, bool hasMark, string lineEnd, string indent, string tail)
    {
        byte[] Bytes(string first, string second) => Encoding.GetEncoding(encodingName).GetBytes(
            $"{(hasMark ? "\uFEFF" : "")}case: Ü \ngraph:{first}\n\n# Kept\nquery: ASK {{}}\ncase: B\nquery: ASK {{}}\ngraph:{second}"
                .Replace("\n", lineEnd, StringComparison.Ordinal) + tail);

        var path = folder.PathOf("a.rule");
        File.WriteAllBytes(path, Bytes("", $"\n{indent}old\n{indent}older\n{indent}oldest"));
        using var runner = new SuiteRunner { Updates = true };
        Assert.All(runner.Run(path), outcome => Assert.Empty(outcome.Failures));
        Assert.Equal(Bytes("\n  ask\n    unit", $"\n{indent}ask\n{indent}  unit"), File.ReadAllBytes(path));
        Assert.All(runner.Run(path), outcome => Assert.Null(outcome.NewGraph));
    }

    [Fact]
    public void Files_are_found_beside_the_suite_and_loaded_once()
    {
        folder.Write("d.nt", "<urn:a> <urn:p> <urn:b> .");
        folder.Write("q.rq", "PREFIX u: <urn:> SELECT ?o { ?s u:p ?o FILTER(true && true) }");
        folder.Write("own.pipeline", "phase only\n  split-conjunction");
        var path = folder.Write(
            "a.rule", "data-file: d.nt\nrules: own.pipeline\ncase: A\nquery-file: q.rq\nfires: split-conjunction\nrows: ?o\n u:b");
        using var runner = new SuiteRunner();
        Assert.Empty(runner.Run(path)[0].Failures);
        folder.Write("d.nt", "");
        Assert.Empty(runner.Run(path)[0].Failures);
    }

    [Fact]
    public void An_empty_pipeline_file_does_not_pass_for_no_rules()
    {
        folder.Write("own.pipeline", "");
        var report = Failures($"{Start}{Optional}rules: own.pipeline");
        Assert.Contains("own.pipeline:1:1: the pipeline has no phase", report, StringComparison.Ordinal);
    }

    private string Failures(string text)
    {
        using var runner = new SuiteRunner();
        return string.Join('\n', runner.Run(folder.Write("a.rule", text)).SelectMany(outcome => outcome.Failures));
    }
}
