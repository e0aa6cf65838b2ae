using GraphEndpoint.Storage.History.Trees;

namespace GraphEndpoint.Storage.History;

/// <summary>The orders of the four trees. Whichever terms of a triple are given, they begin one of the first three.</summary>
internal enum KeyOrder
{
    Spog,
    Posg,
    Ospg,

    /// <summary>Only statements of named graphs.</summary>
    Gspo,
}

/// <summary>A statement in the numbers of an epoch's own dictionary, which no merge changes. Zero is the default graph.</summary>
internal readonly record struct HistoryKey(uint Subject, uint Predicate, uint Object, uint Graph)
{
    private const int Bits = 32;

    public static HistoryKey Unpack(UInt128 key, KeyOrder order)
    {
        var (first, second, third, fourth) = ((uint)(key >> (3 * Bits)), (uint)(key >> (2 * Bits)), (uint)(key >> Bits), (uint)key);
        return order switch
        {
            KeyOrder.Spog => new(first, second, third, fourth),
            KeyOrder.Posg => new(third, first, second, fourth),
            KeyOrder.Ospg => new(second, third, first, fourth),
            _ => new(second, third, fourth, first),
        };
    }

    public UInt128 Pack(KeyOrder order) => order switch
    {
        KeyOrder.Spog => Pack(Subject, Predicate, Object, Graph),
        KeyOrder.Posg => Pack(Predicate, Object, Subject, Graph),
        KeyOrder.Ospg => Pack(Object, Subject, Predicate, Graph),
        _ => Pack(Graph, Subject, Predicate, Object),
    };

    /// <summary>Takes this as a pattern in which zero matches anything, and gives the range of a tree that holds its matches.</summary>
    public (KeyOrder Order, KeyRange Keys) AsRange()
    {
        var order = (Subject, Predicate, Object, Graph) switch
        {
            (not 0, 0, not 0, _) or (0, 0, not 0, _) => KeyOrder.Ospg,
            (0, not 0, _, _) => KeyOrder.Posg,
            (0, 0, 0, not 0) => KeyOrder.Gspo,
            _ => KeyOrder.Spog,
        };
        var key = Pack(order);
        var free = UInt128.MaxValue;
        while (free != 0 && (key & free & ~(free >> Bits)) != 0)
        {
            free >>= Bits;
        }

        return (order, new(key & ~free, key | free));
    }

    public HistoryKey Map(Func<uint, uint> map) => new(map(Subject), map(Predicate), map(Object), map(Graph));

    private static UInt128 Pack(uint first, uint second, uint third, uint fourth) =>
        new(((ulong)first << Bits) | second, ((ulong)third << Bits) | fourth);
}
