using System.Buffers;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>The XSD datatypes whose values we know, and the mappings between their lexical forms and values.</summary>
internal static class LexicalForms
{
    private static readonly Dictionary<string, KnownType> Types = new()
    {
        [Xsd.Boolean] = new(ValueKind.Boolean, TermTag.Boolean),
        [Xsd.Integer] = new(ValueKind.Integer, TermTag.Integer),
        [Xsd.Decimal] = new(ValueKind.Decimal, TermTag.Decimal),
        [Xsd.Float] = new(ValueKind.Float),
        [Xsd.Double] = new(ValueKind.Double),
        [Xsd.Date] = new(ValueKind.Date, TermTag.Date),
        [Xsd.DateTime] = new(ValueKind.DateTime, TermTag.DateTime),
        [Xsd.Namespace + "nonPositiveInteger"] = Integers(null, 0),
        [Xsd.Namespace + "negativeInteger"] = Integers(null, -1),
        [Xsd.Namespace + "nonNegativeInteger"] = Integers(0, null),
        [Xsd.Namespace + "positiveInteger"] = Integers(1, null),
        [Xsd.Namespace + "long"] = Integers(long.MinValue, long.MaxValue),
        [Xsd.Namespace + "int"] = Integers(int.MinValue, int.MaxValue),
        [Xsd.Namespace + "short"] = Integers(short.MinValue, short.MaxValue),
        [Xsd.Namespace + "byte"] = Integers(sbyte.MinValue, sbyte.MaxValue),
        [Xsd.Namespace + "unsignedLong"] = Integers(0, ulong.MaxValue),
        [Xsd.Namespace + "unsignedInt"] = Integers(0, uint.MaxValue),
        [Xsd.Namespace + "unsignedShort"] = Integers(0, ushort.MaxValue),
        [Xsd.Namespace + "unsignedByte"] = Integers(0, byte.MaxValue),
    };

    /// <summary>The kind of a datatype's values; <see cref="ValueKind.Opaque"/> if it has no parser here.</summary>
    public static ValueKind KindOf(string datatype) => Types.TryGetValue(datatype, out var type) ? type.Kind : ValueKind.Opaque;

    /// <summary>The datatype of a computed value.</summary>
    public static string DatatypeOf(ValueKind kind) => kind switch
    {
        ValueKind.Boolean => Xsd.Boolean,
        ValueKind.Integer => Xsd.Integer,
        ValueKind.Decimal => Xsd.Decimal,
        ValueKind.Float => Xsd.Float,
        ValueKind.Double => Xsd.Double,
        ValueKind.Date => Xsd.Date,
        ValueKind.DateTime => Xsd.DateTime,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "Values of this kind always have a term."),
    };

    public static bool TryInline(Literal literal, out TermId id)
    {
        id = default;
        Span<byte> text = stackalloc byte[MomentText.MaxLength];
        return Types.TryGetValue(literal.Datatype, out var type)
            && type.InlineTag != TermTag.Unbound
            && Ascii.FromUtf16(literal.LexicalForm, text, out var length) == OperationStatus.Done
            && InlineValues.TryEncode(type.InlineTag, text[..length], out id);
    }

    /// <summary>The value alone, without its spelling; an error if there is none that we know.</summary>
    public static Value Parse(string text, string datatype)
    {
        if (!Types.TryGetValue(datatype, out var type))
        {
            return Value.Error;
        }

        return type.Kind switch
        {
            ValueKind.Boolean => text is "true" or "1" or "false" or "0" ? Value.Of(text is "true" or "1") : Value.Error,
            ValueKind.Float or ValueKind.Double => FloatingText.Parse(text, type.Kind),
            ValueKind.Date or ValueKind.DateTime => ParseMoment(text, type.Kind),
            _ => ExactNumber.TryParse(text, type.Kind == ValueKind.Decimal, out var number) && type.Contains(number)
                ? Value.OfExact(type.Kind, number)
                : Value.Error,
        };
    }

    /// <summary>Whether a literal that did not parse is an invalid boolean or number, and not just too long for us.</summary>
    public static bool IsIllTyped(Literal literal)
    {
        var kind = KindOf(literal.Datatype);
        var isTooLong = kind is ValueKind.Integer or ValueKind.Decimal
            && literal.LexicalForm.Length > ExactNumber.MaxDigits
            && ExactNumber.IsWellFormed(literal.LexicalForm, kind == ValueKind.Decimal);
        return kind <= ValueKind.Double && !isTooLong;
    }

    /// <summary>Spells a boolean, number or date from its value.</summary>
    public static string Write(in Value value)
    {
        if (value.IsMoment)
        {
            Span<byte> text = stackalloc byte[MomentText.MaxLength];
            return Encoding.ASCII.GetString(text[..MomentText.Write(value.Moment, value.Kind == ValueKind.DateTime, text)]);
        }

        if (value.Kind == ValueKind.Boolean)
        {
            return Literal.Of(value.Boolean).LexicalForm;
        }

        return value.IsExact ? value.Exact.ToString() : FloatingText.Write(value);
    }

    private static Value ParseMoment(string text, ValueKind kind)
    {
        var bytes = text.Length <= MomentText.MaxLength ? stackalloc byte[text.Length] : new byte[text.Length];
        return Ascii.FromUtf16(text, bytes, out _) == OperationStatus.Done
            && MomentText.TryParse(bytes, kind == ValueKind.DateTime, out var moment)
            ? Value.OfMoment(kind, moment)
            : Value.Error;
    }

    private static KnownType Integers(Int128? min, Int128? max) => new(ValueKind.Integer, Min: min, Max: max);

    private sealed record KnownType(ValueKind Kind, TermTag InlineTag = TermTag.Unbound, Int128? Min = null, Int128? Max = null)
    {
        public bool Contains(in ExactNumber number) =>
            (Min is not { } min || ExactNumber.Compare(number, new(min, 0)) >= 0)
            && (Max is not { } max || ExactNumber.Compare(number, new(max, 0)) <= 0);
    }
}
