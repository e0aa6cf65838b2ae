using GraphEndpoint.Execution.Kernels;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>The families of <see cref="ValueOrder"/>, in its order.</summary>
internal enum Family
{
    Unbound,
    BlankNode,
    Iri,
    Boolean,
    Number,
    Moment,
    Text,
    Other,
}

/// <summary>
/// The ids of a sort key that are in the order of their values, and so are never decoded. For each family they are one range:
/// that of the first suitable id to come, with its tag and its language or datatype.
/// </summary>
internal sealed class OrderedIds(QueryRun run)
{
    public const int TagCount = 16;

    private readonly IdSpan[] ranges = new IdSpan[TagCount];
    private int claimedFamilies;

    public static Family FamilyOf(TermTag tag) => tag switch
    {
        <= TermTag.Iri => (Family)tag,
        TermTag.String or TermTag.LanguageString => Family.Text,
        TermTag.Boolean => Family.Boolean,
        TermTag.Integer or TermTag.Decimal => Family.Number,
        TermTag.Date or TermTag.DateTime => Family.Moment,
        _ => Family.Other,
    };

    public static Family FamilyOf(ValueKind kind) => kind switch
    {
        <= ValueKind.Boolean => (Family)kind,
        <= ValueKind.Double => Family.Number,
        <= ValueKind.Date => Family.Moment,
        <= ValueKind.LanguageString => Family.Text,
        _ => Family.Other,
    };

    public IdSpan RangeOf(TermTag tag) => ranges[(int)tag];

    public bool Contains(TermId id) => ranges[(int)id.Tag].Contains(id);

    /// <summary>Takes in an id that it does not contain, with its like, if it can.</summary>
    public bool TryClaim(TermId id)
    {
        var family = 1 << (int)FamilyOf(id.Tag);
        if ((claimedFamilies & family) != 0 || RangeAround(id) is not { } range)
        {
            return false;
        }

        claimedFamilies |= family;
        ranges[(int)id.Tag] = range;
        return true;
    }

    private IdSpan? RangeAround(TermId id)
    {
        if (id.IsInline || !id.IsBound)
        {
            return IdSpan.Of(id.Tag);
        }

        // Only the literals whose values we do not know are ordered by their text.
        var mayHaveValue = id.Tag == TermTag.TypedLiteral && run.Terms.Decode(id).Qualifier.StartsWith(InlineValues.XsdNamespace);
        return mayHaveValue ? null : new RangeTests(run).WithQualifierOf(id);
    }
}
