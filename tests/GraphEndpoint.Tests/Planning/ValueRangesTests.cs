using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Storage;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Planning;

public sealed class ValueRangesTests : IDisposable
{
    private static readonly Variable X = new(0, "x");

    private static readonly Function[] Operators =
        [Function.Equal, Function.Less, Function.LessOrEqual, Function.Greater, Function.GreaterOrEqual, Function.SameTerm];

    private static readonly Term[] Terms =
    [
        .. Typed("integer", "0 1 -1 5 05 +5 6 16777216 16777217 9007199254740992 9007199254740993 576460752303423487 576460752303423488 x"),
        .. Typed("integer", "-576460752303423488 -576460752303423489 100000000000000000000000000000000000000000"),
        .. Typed("decimal", "0.0 5.0 5.00 5 4.9999999 5.0000001 5.00000001 4.99999999 0.1 -0.1 7205759403.7927935 -7205759403.7927936"),
        .. Typed("double", "5e0 0.1 -0.0 9007199254740992 1e300 -1e300 1e-300 INF -INF NaN"),
        .. Typed("float", "0.1 5 16777216 INF NaN"),
        .. Typed("int", "5"),
        .. Typed("boolean", "true false 1 0 maybe"),
        .. Typed("date", "2020-01-01 2020-01-01Z 2020-01-01+14:00 2020-01-01-14:00 2020-01-02 2019-12-31-10:00 1960-01-01 99999-01-01"),
        .. Typed("dateTime", "2020-01-01T00:00:00 2020-01-01T00:00:00Z 2020-01-01T01:00:00+01:00 2020-01-01T00:00:00.000Z"),
        .. Typed("dateTime", "2020-01-01T00:00:00.001Z 2020-01-01T00:00:00.0005Z 2019-12-31T24:00:00Z 1969-12-31T23:59:59.999Z"),
        .. Typed("dateTime", "-99999-01-01T00:00:00Z 2020-01-01T00:07:00+00:07"),
        .. Typed("string", " a ab abc b B é \uFFFD \U0001F600"),
        .. Typed("string", string.Join(' ', Enumerable.Range(0, 60).Select(n => $"k{n * 7}"))),
        .. Typed("gYear", "2020 2021"),
        Literal.WithLanguage("a", "en"),
        Literal.WithLanguage("b", "en"),
        new Iri("http://example.org/a"),
        new Iri("http://example.org/b"),
    ];

    private readonly TestDatabase database;
    private readonly Snapshot snapshot;
    private readonly DatasetView data;

    /// <summary>Of the terms, a half is in the sorted segment, a quarter is in the log, and a quarter is not stored.</summary>
    public ValueRangesTests()
    {
        database = new(Statements(Terms.Where((_, index) => index % 2 == 0)));
        database.Database.Compact();
        database.Update($"INSERT DATA {{ {Statements(Terms.Where((_, index) => index % 4 == 1))} }}");
        snapshot = database.Database.Acquire();
        data = new(snapshot, dataset: null, unionDefaultGraph: false);
    }

    [Fact]
    public void A_comparison_holds_only_inside_its_ranges_and_for_all_ordered_ids_there()
    {
        foreach (var condition in Terms.SelectMany(Comparisons))
        {
            var ranges = ValueRanges.Of([condition], X, data)!.Value;
            foreach (var term in Terms)
            {
                var id = data.Terms.IdOf(term);
                var (holds, isInside) = (Evaluate(condition, term).EffectiveBooleanValue, ranges.Any(range => range.Contains(id)));
                var isOrdered = id.IsInline || (id.Tag == TermTag.String && (long)id.Payload < snapshot.Dictionary.SortedCount);
                Assert.True(holds == true ? isInside : !(isInside && isOrdered && holds == false), $"{condition} on {term}: {holds}");
            }
        }
    }

    [Fact]
    public void Combined_conditions_give_ascending_ranges_that_lose_nothing()
    {
        var random = new Random(1);
        var passed = 0;
        for (var round = 0; round < 2000; round++)
        {
            Expression[] conditions = [Condition(depth: 2), Condition(depth: 2)];
            if (ValueRanges.Of(conditions, X, data) is not { } ranges)
            {
                continue;
            }

            Assert.DoesNotContain(ranges, range => range.IsEmpty);
            Assert.All(ranges.Zip(ranges.Skip(1)), pair => Assert.True(pair.First.Last < pair.Second.First));
            foreach (var term in Terms.Where(term => conditions.All(each => Evaluate(each, term).EffectiveBooleanValue == true)))
            {
                Assert.Contains(ranges, range => range.Contains(data.Terms.IdOf(term)));
                passed++;
            }
        }

        Assert.InRange(passed, 1000, int.MaxValue);

        Constant Any() => new(Terms[random.Next(Terms.Length)]);

        Expression Condition(int depth) => random.Next(depth == 0 ? 3 : 0, 9) switch
        {
            0 => new Call(Function.And, [Condition(depth - 1), Condition(depth - 1)]),
            1 or 2 => new Call(Function.Or, [Condition(depth - 1), Condition(depth - 1)]),
            3 => new Call(Function.In, [X, Any(), Any(), Any()]),
            4 => new Call(Function.NotEqual, [X, Any()]),
            _ => new Call(Operators[random.Next(Operators.Length)], [X, Any()]),
        };
    }

    [Fact]
    public void Conditions_on_other_variables_say_nothing()
    {
        var (other, five) = (new Variable(1, "y"), new Constant(Literal.Of(5)));
        var either = new Call(Function.Or, [new Call(Function.Less, [X, five]), new Call(Function.Less, [other, five])]);

        Assert.Null(ValueRanges.Of([either, new Call(Function.Less, [X, other]), new Call(Function.In, [X, five, other])], X, data));
    }

    [Fact]
    public void The_lower_bound_of_a_key_is_the_number_of_sorted_keys_before_it()
    {
        var (dictionary, buffer) = (snapshot.Dictionary, new byte[1]);
        var keys = Enumerable.Range(0, (int)dictionary.SortedCount)
            .Select(ordinal => dictionary.Segments[0].Decode(ordinal, ref buffer).ToArray())
            .ToList();

        Assert.All(Terms.Select(TermKey.Encode), key =>
            Assert.Equal(keys.Count(each => each.AsSpan().SequenceCompareTo(key) < 0), dictionary.LowerBound(new(key))));
    }

    public void Dispose()
    {
        snapshot.Dispose();
        database.Dispose();
    }

    private static IEnumerable<Term> Typed(string type, string texts) =>
        texts.Split(' ').Select(text => new Literal(text, Xsd.Namespace + type));

    private static string Statements(IEnumerable<Term> objects) => string.Concat(objects.Select(term => $":s :p {term} . "));

    private static IEnumerable<Call> Comparisons(Term constant) => Operators.SelectMany(function =>
        new Call[] { new(function, [X, new Constant(constant)]), new(function, [new Constant(constant), X]) });

    private static Value Evaluate(Expression expression, Term x) => expression is Call call
        ? FunctionLibrary.Resolve(call, context: null!)(call.Arguments.Map(argument => Evaluate(argument, x)).Span)
        : Value.Of((expression as Constant)?.Term ?? x);
}
