using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using GraphEndpoint.Functions;
using GraphEndpoint.QueryGraph;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Tests.Functions;

public class ValueTests
{
    private static readonly Term?[] Awkward =
    [
        null, new BlankNode("b1"), new Iri("urn:a"), new Iri("urn:b"),
        Literal.WithLanguage("a", "en"), Literal.WithLanguage("a", "fr"),
        .. Literals(Xsd.String, " a b ﬁ 😀"),
        .. Literals(Xsd.Boolean, "true false 1 0 maybe"),
        .. Literals(Xsd.Integer, "0 -0 1 01 -1 16777216 16777217 9007199254740993 576460752303423488 x"),
        .. Literals(Xsd.Integer, "1" + new string('0', 400)),
        .. Literals(Xsd.Namespace + "byte", "1 300"),
        .. Literals(Xsd.Decimal, "0.1 .1 0.10 1 1.0 -1.0 -1.00 0.12345678"),
        .. Literals(Xsd.Decimal, "0.1000000000000000055511151231257827021181583404541015625"),
        .. Literals(Xsd.Float, "0.1 1 16777216 NaN INF"),
        .. Literals(Xsd.Double, "0.1 1 1e0 0 -0 9007199254740992 4.9e-324 NaN INF -INF"),
        .. Literals(Xsd.Date, "2024-01-01 2024-01-01Z 2024-01-01+00:00 2024-01-01-00:00 2024-01-01+10:00 2024-01-02 2024-13-01"),
        .. Literals(Xsd.DateTime, "2024-01-01T00:00:00 2023-12-31T24:00:00 2024-01-01T00:00:00.0Z 2023-12-31T23:00:00-01:00"),
        .. Literals(Xsd.DateTime, "2024-01-01T00:00:00Z 2024-01-01T00:00:00.0000000001 2024-01-01T00:00:00.0000000002"),
        .. Literals("urn:type", "a b"),
    ];

    private static readonly Value[] Values = Array.ConvertAll(Awkward, Value.Of);

    [Fact]
    public void A_value_is_small_and_gives_its_term_back()
    {
        Assert.InRange(Unsafe.SizeOf<Value>(), 1, 32);
        Assert.Equal(Awkward, Values.Select(value => value.ToTerm()));
    }

    [Fact]
    public void The_order_is_total_and_agrees_with_less_than_and_with_ids()
    {
        var sorted = Values.Order(Comparer<Value>.Create((left, right) => ValueOrder.Compare(left, right))).ToList();
        Assert.True(sorted[0].IsError);

        // Keys that are equal must form runs, or their equality would not be transitive.
        var runs = new int[sorted.Count];
        for (var index = 1; index < runs.Length; index++)
        {
            runs[index] = runs[index - 1] + Math.Sign(ValueOrder.CompareKeys(sorted[index], sorted[index - 1]));
        }

        Assert.All(sorted, (left, i) => Assert.All(sorted, (right, j) =>
        {
            Assert.Equal(i.CompareTo(j), Math.Sign(ValueOrder.Compare(left, right)));
            Assert.Equal(runs[i].CompareTo(runs[j]), Math.Sign(ValueOrder.CompareKeys(left, right)));
            Assert.True(Comparisons.Holds(Ordering.Less, left, right) != true || runs[i] < runs[j]);
            if (left.TryInline(out var first) && right.TryInline(out var second) && first.Tag == second.Tag)
            {
                Assert.Equal(i.CompareTo(j), first.CompareTo(second));
            }
        }));
    }

    [Fact]
    public void Every_function_takes_any_arguments_and_gives_what_its_term_would()
    {
        var context = new FunctionContext("urn:base");
        var casts = Awkward.OfType<Literal>().Select(literal => new Iri(literal.Datatype)).Distinct();
        foreach (var cast in casts.Select(datatype => FunctionLibrary.Resolve(datatype, context)))
        {
            Assert.All(Values, value => AssertAgreesWithItsTerm(cast([value])));
        }

        foreach (var function in Enum.GetValues<Function>().Select(function => FunctionLibrary.Resolve(function, context)))
        {
            Assert.All(Values, left => Array.ForEach(Values, right => AssertAgreesWithItsTerm(function([left, right, right]))));
        }
    }

    [Fact]
    public void Exact_arithmetic_is_right_on_both_sides_of_the_fast_path()
    {
        var random = new Random(3);
        for (var round = 0; round < 3000; round++)
        {
            var (left, right) = (RandomDecimal(random), RandomDecimal(random));
            var (first, second) = (Scaled(left), Scaled(right));
            var unit = Scaled(Value.Of(1));
            Assert.Equal(first - second, Scaled(Arithmetic.Subtract(left, right)));
            Assert.Equal(first * second / unit, Scaled(Arithmetic.Multiply(left, right)));
            Assert.Equal(first.CompareTo(second), Math.Sign(ValueOrder.CompareKeys(left, right)));
            Assert.InRange(first - Scaled(Arithmetic.Floor(left)), 0, unit - 1);
            Assert.Equal(double.Parse(left.Text, CultureInfo.InvariantCulture), left.ToDouble());
            Assert.Equal(float.Parse(left.Text, CultureInfo.InvariantCulture), left.ToFloating(ValueKind.Float));

            var quotient = first * unit / second;
            var tolerance = BigInteger.Min(unit * 10, BigInteger.Abs(quotient) * 100) / BigInteger.Pow(10, 19);
            Assert.InRange(Scaled(Arithmetic.Divide(left, right)) - quotient, -tolerance, tolerance);
        }
    }

    [Fact]
    public void Numbers_booleans_and_dates_do_not_allocate()
    {
        Function[] names =
        [
            Function.Add, Function.Subtract, Function.Multiply, Function.Divide, Function.Less, Function.Equal, Function.And,
            Function.In, Function.Round, Function.Year, Function.Seconds,
        ];
        var functions = Array.ConvertAll(names, name => FunctionLibrary.Resolve(name, new(null)));
        Value[] values =
        [
            Value.Of(700), Value.Of(true), Value.Of(new Literal("19.99", Xsd.Decimal)), Value.OfFloating(ValueKind.Double, 0.5),
            new FunctionContext(null).Now,
        ];

        CallAll(functions, values);
        var before = GC.GetAllocatedBytesForCurrentThread();
        CallAll(functions, values);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    private static void CallAll(ScalarFunction[] functions, Value[] values)
    {
        foreach (var function in functions)
        {
            for (var pair = 0; pair < values.Length * values.Length; pair++)
            {
                function([values[pair / values.Length], values[pair % values.Length]]).TryInline(out _);
            }
        }
    }

    private static void AssertAgreesWithItsTerm(Value value)
    {
        if (value.ToTerm() is not { } term)
        {
            return;
        }

        Assert.True(value.IsSameTerm(Value.Of(term)), term.ToString());
        Assert.Equal(InlineValues.TryEncode(new(TermKey.Encode(term)), out var expected), value.TryInline(out var id));
        Assert.Equal(expected, id);
        Assert.True(!id.IsBound || term == Value.FromInline(id).ToTerm());
    }

    private static IEnumerable<Term> Literals(string datatype, string texts) =>
        texts.Split(' ').Select(text => new Literal(text, datatype));

    private static Value RandomDecimal(Random random)
    {
        var digits = random.GetString("0123456789", random.Next(45)) + random.Next(1, 10);
        var text = (random.Next(2) == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");
        return Value.Of(new Literal(text, Xsd.Decimal));
    }

    /// <summary>The value times 10^200, read from its text.</summary>
    private static BigInteger Scaled(Value value) =>
        BigInteger.Parse(value.Text + "E200", NumberStyles.Float, CultureInfo.InvariantCulture);
}
