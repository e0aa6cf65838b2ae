using GraphEndpoint.Storage;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>The ids of one query. A term that is not stored gets a local id, so that equal ids still mean the same term.</summary>
internal sealed class TermTable(TermDictionary dictionary) : ITermDecoder
{
    private readonly ITermDecoder stored = dictionary.CreateDecoder();
    private readonly Dictionary<Term, TermId> ids = [];
    private readonly List<byte[]> localKeys = [];

    public static bool IsLocal(TermId id) => !id.IsInline && (id.Bits & TermId.LocalFlag) != 0;

    public TermId IdOf(Term term)
    {
        if (!ids.TryGetValue(term, out var id))
        {
            var key = TermKey.Encode(term);
            id = dictionary.Find(new TermKey(key));
            ids[term] = id = id.IsBound ? id : AddLocal(key);
        }

        return id;
    }

    /// <summary>A blank node that differs from every other.</summary>
    public TermId CreateBlankNode() => AddLocal(TermKey.Encode(new BlankNode($"c{localKeys.Count}")));

    public TermKey Decode(TermId id) => IsLocal(id) ? new TermKey(localKeys[(int)(id.Payload & ~TermId.LocalFlag)]) : stored.Decode(id);

    private TermId AddLocal(byte[] key)
    {
        localKeys.Add(key);
        return new TermId(new TermKey(key).Tag, TermId.LocalFlag | (uint)(localKeys.Count - 1));
    }
}
