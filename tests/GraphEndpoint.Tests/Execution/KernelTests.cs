using GraphEndpoint.Rewriting;
using GraphEndpoint.Tests.Support;
using GraphEndpoint.Verification;

namespace GraphEndpoint.Tests.Execution;

/// <summary>Kernels, aggregators and the sort against the reference evaluator, which knows only the plain functions.</summary>
public sealed class KernelTests(KernelTests.Data data) : IClassFixture<KernelTests.Data>
{
    private static readonly string[] Numbers =
    [
        "0", "1", "-1", "2", "3", "7", "10", "-25", "16777217", "9007199254740993", "576460752303423487", "-576460752303423488",
        "576460752303423488", "4611686018427387904", "123456789012345678901234567890", "01", "'5'^^xsd:int", "'1'^^xsd:byte", "0.0",
        "1.0", "1.00", "0.5", "-0.5", "2.5", "-2.5", "0.1", "1234.5678", "0.0000001", "0.00000001", "7205759403.7927935",
        "0.333333333333333333", "'3'^^xsd:decimal", "1e0", "0.1e0", "-0e0", "2.5e0", "1e6", "999999.9e0", "0.001e0", "1e-4", "1e300",
        "'0.1'^^xsd:float", "'16777216'^^xsd:float", "'-2.5'^^xsd:float", "'NaN'^^xsd:double", "'INF'^^xsd:float", "'-INF'^^xsd:double",
    ];

    private static readonly string[] Moments =
    [
        "'2008-02-01'^^xsd:date", "'2008-02-01Z'^^xsd:date", "'2008-02-01+05:00'^^xsd:date", "'2008-03-01'^^xsd:date",
        "'-0044-03-15'^^xsd:date", "'2008-02-01T00:00:00'^^xsd:dateTime", "'2008-02-01T00:00:00.0Z'^^xsd:dateTime",
        "'2008-01-31T19:00:00-05:00'^^xsd:dateTime", "'1969-12-31T23:59:59.999Z'^^xsd:dateTime",
        "'2008-02-01T00:00:00.0001'^^xsd:dateTime", "'2008-01-31T24:00:00'^^xsd:dateTime",
    ];

    private static readonly string[] Texts =
    [
        "''", "'a'", "'ab'", "'abc'", "'b'", "'Abc def'", "'abcdefghij'", "'abcdefghik'", "'straße'", "'é'", "'a😀b'", "'a\\uFFFD'",
        "'en'", "'EN'", "'*'", "'12'", "' 12 '", "'-0'", "'1.50'", "'1e3'", "'0.1'", "'16777217'", "'+3'", "'2008-02-01'",
        "'2008-02-01T10:00:00Z'", "'a'@en", "'abc'@en", "''@en", "'abc'@en-GB", "'abc'@eng", "'b'@de", "'http://example.org/a'",
    ];

    private static readonly string[] Others =
    [
        ":a", ":ab", ":b", "true", "false", "'1'^^xsd:boolean", "'x'^^xsd:integer", "'12.5'^^:usd", "'3'^^:usd", "'3'^^:eur",
        "'P1D'^^xsd:duration",
    ];

    private static readonly string[] Terms = [.. Numbers, .. Moments, .. Texts, .. Others];

    /// <summary>Each has its operands as N (mostly a number), T (text), D (a date) or X (anything).</summary>
    private static readonly string[] Forms =
    [
        "(#N + #N)", "(#N - #N)", "(#N * #N)", "(#N / #N)", "(-(#N))", "(+(#N))", "ABS(#N)", "ROUND(#N)", "CEIL(#N)", "FLOOR(#N)",
        "(#N < #N)", "(#N >= #N)", "(#N = #N)", "(#N != #N)", "(#D <= #D)", "(#D > #D)", "(#D = #D)", "(#T < #T)", "(#T >= #T)",
        "(#T = #T)", "(#X = #X)", "(#X != #X)", "(#X > #X)", "sameTerm(#X, #X)", "(#X && #X)", "(#X || #X || #X)", "(!(#X))",
        "IF(#X, #X, #X)", "COALESCE(#X, #X)", "(#X IN (#X, #X))", "(#X IN (1, 2, 'a', :a, 'abc'@en))", "BOUND(?x)", "isIRI(#X)",
        "isLiteral(#X)", "isNumeric(#X)", "YEAR(#D)", "MONTH(#D)", "DAY(#D)", "HOURS(#D)", "MINUTES(#D)", "SECONDS(#D)",
        "xsd:integer(#X)", "xsd:decimal(#X)", "xsd:float(#X)", "xsd:double(#X)", "xsd:float(STR(#X))", "xsd:date(#X)", "xsd:dateTime(#T)",
        "xsd:string(#X)", "xsd:boolean(#X)", "STR(#X)", "LANG(#X)", "DATATYPE(#X)", "STRLEN(#T)", "UCASE(#T)", "LCASE(#T)",
        "SUBSTR(#T, 2)", "SUBSTR(#T, 2, 1)", "SUBSTR(#T, #N, #N)", "CONCAT(#T, #T)", "STRBEFORE(#T, #T)", "STRAFTER(#T, #T)",
        "CONTAINS(#T, #T)", "STRSTARTS(#T, #T)", "STRSTARTS(STR(#X), #T)", "STRENDS(#T, #T)", "(LANG(#X) = #T)",
        "LANGMATCHES(LANG(#X), 'EN')", "LANGMATCHES(LANG(#X), #T)", "REGEX(#T, 'b')", "REGEX(#T, '^a.B', 'i')", "REPLACE(#T, 'b', 'x')",
        "REPLACE(#T, '[A-c]', 'é😀 and more', 'i')",
    ];

    private static readonly QueryOptions AsWritten = new() { Rules = RulePipeline.None };

    [Fact]
    public void ExpressionsGiveWhatThePlainFunctionsGive()
    {
        var random = new Random(3);
        for (var round = 0; round < 12 * Forms.Length; round++)
        {
            var expression = Fill(Forms[round % Forms.Length], random, depth: round % 3);
            Check($"SELECT ?n ?value {{ ?n a :Pair OPTIONAL {{ ?n :x ?x }} OPTIONAL {{ ?n :y ?y }} BIND ({expression} AS ?value) }}");
            if (round % 2 == 0)
            {
                Check($"SELECT ?n {{ ?n :x ?x; :y ?y FILTER ({expression}) }}");
            }
        }
    }

    [Fact]
    public void AggregatesGiveWhatThePlainAccumulatorsGive()
    {
        foreach (var argument in (string[])["?v", "?v * 3", "STR(?v)", "COALESCE(?v + 0.5, ?v)"])
        {
            foreach (var distinct in (string[])["", "DISTINCT"])
            {
                var all = $"(COUNT({distinct} {argument}) AS ?c) (MIN({distinct} {argument}) AS ?least) (MAX({argument}) AS ?most)";
                var sums = $"(SUM({distinct} {argument}) AS ?sum) (AVG({distinct} {argument}) AS ?mean)"
                    + $" (GROUP_CONCAT({distinct} {argument}; SEPARATOR = 'é') AS ?text)";
                Check($"SELECT ?kind ?g {all} {{ ?n :kind ?kind; :group ?g OPTIONAL {{ ?n :v ?v }} }} GROUP BY ?kind ?g");
                Check($"SELECT {all} {{ ?n :v ?v }}");

                // Rounding and concatenation depend on the order of the rows.
                var inOrder = "{ SELECT * { ?n :kind ?kind; :group ?g; :v ?v } ORDER BY ?n LIMIT 9999 }";
                Check($"SELECT ?kind ?g {sums} {{ {inOrder} }} GROUP BY ?kind ?g");
            }
        }
    }

    [Theory]
    [InlineData("?v ?n")]
    [InlineData("DESC(?v) ?n")]
    [InlineData("?g DESC(?v) DESC(?n)")]
    [InlineData("DESC(?v * 1.5e0) ?n")]
    [InlineData("(?v / 4) ?n")]
    [InlineData("STR(?v) ?n")]
    [InlineData("DESC(CONCAT('a long prefix', ?v)) ?n")]
    [InlineData("DESC(?n)")]
    public void SortsAsValueOrderDoes(string keys)
    {
        foreach (var kinds in (string[])["", "FILTER (?kind < 2)", "FILTER (?kind = 2)", "FILTER (?kind > 2)"])
        {
            foreach (var slice in (string[])["", "LIMIT 7", "LIMIT 40 OFFSET 200"])
            {
                var pattern = $"?n :kind ?kind; :group ?g {kinds} OPTIONAL {{ ?n :v ?v }}";
                Check($"SELECT ?n {{ {pattern} }} ORDER BY {keys} {slice}", isOrdered: true);
            }
        }
    }

    /// <summary>Enough rows for several chunks of a sort, for a memo to give up, and for a regular expression to be compiled.</summary>
    [Fact]
    public void ManyRowsGiveTheSame()
    {
        var numbers = string.Join(' ', Enumerable.Range(0, 200));
        var rows = $"VALUES ?a {{ {numbers} }} VALUES ?b {{ {numbers} }} BIND (?a * 7919 + ?b * ?b AS ?v)";
        Check($"SELECT ?a ?b {{ {rows} }} ORDER BY DESC(?b / 8) (?v * 1e-3) ?a", isOrdered: true);
        Check($"SELECT (COUNT(DISTINCT ?v) AS ?n) (SUM(STRLEN(STR(?v))) AS ?digits) {{ {rows} FILTER (REGEX(STR(?v), '^1[0-4]+7')) }}");
    }

    private static string Pick(string[] choices, Random random) => choices[random.Next(choices.Length)];

    private static string Fill(string form, Random random, int depth) => string.Concat(form.Split('#').Select((part, index) =>
        index == 0 ? part : Operand(part[0], random, depth) + part[1..]));

    private static string Operand(char kind, Random random, int depth) => random.Next(depth > 0 ? 8 : 5) switch
    {
        < 2 => "?x",
        2 => "?y",
        < 5 => Pick(kind switch { 'N' => Numbers, 'D' => Moments, 'T' => Texts, _ => Terms }, random),
        _ => Fill(Pick(kind switch { 'N' => Forms[..10], 'T' => Forms[^23..^10], _ => Forms }, random), random, depth - 1),
    };

    private void Check(string query, bool isOrdered = false)
    {
        var expected = Lines(data.Reference.Evaluate(TestDatabase.Parse(query)));
        var actual = Lines(data.Database.Answer(query, AsWritten));
        Assert.True(expected.Count == actual.Count, $"{query}\ngave {actual.Count} rows, not {expected.Count}");
        foreach (var (one, other) in expected.Zip(actual).Where(pair => pair.First != pair.Second))
        {
            Assert.Fail($"{query}\ngave {other}\nnot  {one}");
        }

        List<string> Lines(Answer answer)
        {
            var lines = answer.Rows.Select(row => string.Join<object?>(' ', row));
            return [.. isOrdered ? lines : lines.Order(StringComparer.Ordinal)];
        }
    }

    /// <summary>Most of it is loaded and so sorted; the rest is inserted afterwards.</summary>
    public sealed class Data : IDisposable
    {
        public Data()
        {
            var random = new Random(2);
            var pairs = Enumerable.Range(0, 500).Select(n =>
                $":p{n} a :Pair; :x {Terms[n % Terms.Length]}; :y {Pick(n % 2 == 0 ? Terms : Like(Terms[n % Terms.Length]), random)}. ");
            Database = new(string.Concat(pairs) + ":q a :Pair. :t a :Pair; :x _:b; :y _:b, 1. " + Rows(0, 2400));
            Database.Update($"INSERT DATA {{ :r a :Pair; :x 'aa'; :y 'a'@fr. :s a :Pair; :x :aa; :y 'aba'@en. {Rows(2400, 200)} }}");
            Reference = Database.Reference();

            string Rows(int first, int count) => string.Concat(Enumerable.Range(first, count).Select(n =>
                $":n{n} :kind {n % 6}; :group {random.Next(40)}"
                + (n % 97 == 0 ? ". " : $"; :v {ValueOf(n % 6, random.Next(-300, 300))}. ")));

            string ValueOf(int kind, int number) => (kind, random.Next(4)) switch
            {
                (0, _) or (1, 0) => $"{number}",
                (1, 1) => $"{number}.{random.Next(3) * 25}",
                (1, _) => Pick(Numbers[..32], random),
                (2, 0) => Pick(Numbers, random),
                (2, var type) => $"'{number}.1'^^xsd:{(type == 1 ? "float" : "double")}",
                (3, var language) => $"'text {number}'{(language == 0 ? "@en" : "")}",
                (4, 0) => $":i{number}",
                (4, 1) => $"'{number}'^^:usd",
                (4, _) => $"'{2000 + number}-01-01T00:00:00Z'^^xsd:dateTime",
                _ => Pick(Terms, random),
            };
        }

        internal TestDatabase Database { get; }

        internal ReferenceEvaluator Reference { get; }

        public void Dispose() => Database.Dispose();

        private static string[] Like(string term) => new[] { Numbers, Moments, Texts, Others }.First(terms => terms.Contains(term));
    }
}
