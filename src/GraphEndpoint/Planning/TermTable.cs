using System.Globalization;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Dictionary;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Planning;

/// <summary>The ids of one query. A term that is not stored gets a local id, so that equal ids still mean the same term.</summary>
/// <remarks>For one thread. Its forks agree with it on every id, but for those of passing terms and created nodes.</remarks>
internal sealed class TermTable(TermDictionary dictionary, QueryMemory memory, LocalTerms local) : ITermDecoder, IDisposable
{
    // Below the local flag, these tell apart the local terms that are not kept in the list.
    private const ulong CreatedFlag = TermId.LocalFlag >> 1;
    private const ulong PassingFlag = TermId.LocalFlag >> 2;
    private const ulong NumberMask = PassingFlag - 1;

    private const int MostTermsRemembered = 4096;
    private const int LongestKeyRemembered = 256;

    private readonly ITermDecoder stored = dictionary.CreateDecoder();
    private readonly QueryMemory.Lease lease = memory.Open("the terms that it computes");

    /// <summary>Spares a term that recurs the search of the dictionary, and the lock of the local terms.</summary>
    private readonly Dictionary<byte[], TermId> recentIds = new(KeyComparer.Instance);
    private readonly List<PassingTerms> passing = [];
    private byte[] localKey = [];
    private ulong createdCount;

    public static bool IsLocal(TermId id) => !id.IsInline && (id.Bits & TermId.LocalFlag) != 0;

    /// <summary>A table for another thread of the query.</summary>
    public TermTable Fork() => new(dictionary, memory, local);

    public TermId IdOf(Term term) => IdOf(new TermKey(TermKey.Encode(term)));

    public TermId IdOf(TermKey key)
    {
        if (InlineValues.TryEncode(key, out var id))
        {
            return id;
        }

        var recent = recentIds.GetAlternateLookup<ReadOnlySpan<byte>>();
        if (recent.TryGetValue(key.Bytes, out id))
        {
            return id;
        }

        var number = local.Find(key.Bytes);
        id = number == LocalTerms.Absent ? dictionary.FindStored(key) : new(key.Tag, TermId.LocalFlag | (ulong)number);
        if (!id.IsBound)
        {
            return new(key.Tag, TermId.LocalFlag | (ulong)local.FindOrAdd(key.Bytes));
        }

        if (recentIds.Count == MostTermsRemembered)
        {
            recentIds.Clear();
        }

        if (key.Bytes.Length <= LongestKeyRemembered)
        {
            recent[key.Bytes] = id;
        }

        return id;
    }

    /// <summary>A blank node that differs from every other, and takes no memory.</summary>
    public TermId CreateBlankNode() => new(TermTag.BlankNode, TermId.LocalFlag | CreatedFlag | createdCount++);

    public PassingTerms OpenPassing(int capacity)
    {
        passing.Add(new(TermId.LocalFlag | PassingFlag | ((ulong)passing.Count << PassingTerms.CounterBits), capacity, lease));
        return passing[^1];
    }

    public void Prefetch(ReadOnlySpan<TermId> ids) => stored.Prefetch(ids);

    public TermKey Decode(TermId id)
    {
        if (!IsLocal(id))
        {
            return stored.Decode(id);
        }

        var number = id.Bits & NumberMask;
        return new((id.Bits & (CreatedFlag | PassingFlag)) switch
        {
            CreatedFlag => TermKey.Encode(new BlankNode(string.Create(CultureInfo.InvariantCulture, $"c{number}"))),
            PassingFlag => passing[(int)(number >> PassingTerms.CounterBits)].KeyOf(id),
            _ => local.Read((long)number, ref localKey),
        });
    }

    public void Dispose() => local.Dispose();
}
