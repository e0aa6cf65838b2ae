using GraphEndpoint.Functions;
using GraphEndpoint.Planning;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Expressions;

/// <summary>Converts between ids and values, decoding a recurring term once.</summary>
internal sealed class ValueCache(TermTable terms, CancellationToken cancellation)
{
    private readonly IdCache<Value> decoded = new();

    /// <summary>A single call, such as REGEX on a long text, can be slow enough to be worth checking this for.</summary>
    public CancellationToken Cancellation { get; } = cancellation;

    public Value ValueOf(TermId id)
    {
        if (id.IsInline || !id.IsBound)
        {
            return id.IsBound ? Value.FromInline(id) : Value.Error;
        }

        ref var value = ref decoded.SlotOf(id, out var isKnown);
        if (!isKnown)
        {
            value = Value.Of(terms.Decode(id).ToTerm());
        }

        return value;
    }

    public TermId IdOf(in Value value)
    {
        if (value.TryInline(out var id))
        {
            return id;
        }

        return value.ToTerm() is { } term ? terms.IdOf(term) : TermId.Unbound;
    }
}
