using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions;

/// <summary>The constructor functions of section 17.5, and those of xsd:date and the types derived from xsd:integer.</summary>
internal static class Casts
{
    private static readonly char[] XmlWhitespace = [' ', '\t', '\n', '\r'];

    public static ScalarFunction? Find(string datatype)
    {
        if (datatype == Xsd.String)
        {
            return arguments => arguments is [var value] ? ToText(value) : Value.Error;
        }

        var kind = LexicalForms.KindOf(datatype);
        if (kind == ValueKind.Opaque)
        {
            return null;
        }

        if (datatype != LexicalForms.DatatypeOf(kind))
        {
            return arguments => arguments is [var value] ? Restrict(Cast(value, kind), datatype) : Value.Error;
        }

        return arguments => arguments is [var value] ? Cast(value, kind) : Value.Error;
    }

    private static Value Cast(Value value, ValueKind kind)
    {
        if (value.Kind == ValueKind.String)
        {
            value = LexicalForms.Parse(value.Text.Trim(XmlWhitespace), LexicalForms.DatatypeOf(kind));
        }

        if (kind is ValueKind.Date or ValueKind.DateTime)
        {
            return value.IsMoment
                ? Value.OfMoment(kind, kind == ValueKind.Date ? value.Moment.StartOfDay : value.Moment)
                : Value.Error;
        }

        if (value.Kind == ValueKind.Boolean)
        {
            value = Value.Of(value.Boolean ? 1 : 0);
        }

        return kind switch
        {
            _ when !value.IsNumeric => Value.Error,
            ValueKind.Boolean => Value.Of(value.EffectiveBooleanValue),
            ValueKind.Float or ValueKind.Double => Value.OfFloating(kind, value.ToFloating(kind)),
            _ when !value.IsExact && !double.IsFinite(value.ToDouble()) => Value.Error,
            ValueKind.Integer => Value.OfExact(kind, ToDecimal(value).Truncate()),
            _ => Value.OfExact(kind, ToDecimal(value).Trim(minimumScale: 1)),
        };
    }

    /// <summary>A fraction takes its shortest digits, so that 0.1e0 becomes 0.1.</summary>
    private static ExactNumber ToDecimal(in Value value)
    {
        if (value.IsExact)
        {
            return value.Exact;
        }

        return !double.IsInteger(value.ToDouble()) && ExactNumber.TryParse(FloatingText.WritePlain(value), true, out var number)
            ? number
            : ExactNumber.Of(value.ToDouble());
    }

    private static Value Restrict(in Value integer, string datatype)
    {
        var restricted = integer.IsError ? integer : Value.Of(new Literal(integer.Text, datatype));
        return restricted.Kind == ValueKind.Integer ? restricted : Value.Error;
    }

    /// <summary>Unlike STR, this spells the value and not the term.</summary>
    private static Value ToText(in Value value)
    {
        if (value.IsExact)
        {
            return Value.OfText(value.Exact.Trim(minimumScale: 0).ToString());
        }

        if (value.IsMoment)
        {
            return Value.OfText(Value.OfMoment(value.Kind, Canonical(value.Moment)).Text);
        }

        return value.IsNumeric || value.Kind == ValueKind.Boolean
            ? Value.OfText(LexicalForms.Write(value))
            : TermFunctions.Str(value);
    }

    private static Moment Canonical(Moment moment) => moment with
    {
        Zone = moment.Zone == 0 ? Moment.Zulu : moment.Zone,
        FractionDigits = (byte)DateFunctions.Seconds(moment).Exact.Scale,
    };
}
