using System.Runtime.InteropServices;
using GraphEndpoint.Execution.Tables;
using GraphEndpoint.Functions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Execution.Sorting;

/// <summary>The distinct values of a sort key that are not among its <see cref="OrderedIds"/>.</summary>
internal sealed class OddValues
{
    /// <summary>The tag, which no term has, of the ids that stand for computed values.</summary>
    public const TermTag Computed = (TermTag)7;

    /// <summary>For an id in the table, and for sorting the values.</summary>
    private const int BytesBesideValue = 72;

    private readonly KeyTable ids = new(1);
    private readonly List<Value> values = [];

    public int Count => values.Count;

    public long SizeInBytes { get; private set; }

    public ref readonly Value this[int number] => ref CollectionsMarshal.AsSpan(values)[number];

    public int NumberOf(TermId id) => ids.Find([id]);

    /// <summary>Adds an id that is absent.</summary>
    public void Add(TermId id, in Value value)
    {
        ids.FindOrAdd([id]);
        values.Add(value);
        SizeInBytes += value.SizeInBytes + BytesBesideValue;
    }

    /// <summary>Adds a value that has no id, and makes one up.</summary>
    public TermId Add(in Value value, ulong serial)
    {
        Add(new(Computed, serial), value);
        return new(Computed, serial);
    }

    /// <summary>The numbers of the values in their order, which a rough key settles for most.</summary>
    public ArraySegment<ulong> Sort(CancellationToken cancellation) =>
        new RowSorter([new RoughKeys(this)], cancellation, (left, right) => ValueOrder.CompareKeys(this[left], this[right]))
            .First(Count, Count);

    /// <summary>The family, and then the leading bits of the value. Different values may tie, but are never out of order.</summary>
    private sealed class RoughKeys(OddValues values) : RowKeys
    {
        private const int ValueBits = 61;
        private const int CharacterBits = 7;

        /// <summary>How many first characters all texts and IRIs have in common, which tell nothing.</summary>
        private readonly int shared = SharedLength(values);

        public override int Bits => 64;

        public override ulong this[int row]
        {
            get
            {
                ref readonly var value = ref values[row];
                var family = OrderedIds.FamilyOf(value.Kind);
                return ((ulong)family << ValueBits) | family switch
                {
                    Family.Number => OfNumber(value.ToDouble()),
                    Family.Moment => OfNumber(value.Moment.Instant),
                    Family.BlankNode or Family.Iri or Family.Text => OfText(value.Text.AsSpan(shared)),
                    _ => 0,
                };
            }
        }

        private static int SharedLength(OddValues values)
        {
            string? first = null;
            var length = int.MaxValue;
            for (var number = 0; number < values.Count && length > 0; number++)
            {
                if (OrderedIds.FamilyOf(values[number].Kind) is Family.BlankNode or Family.Iri or Family.Text)
                {
                    first ??= values[number].Text;
                    length = Math.Min(length, first.AsSpan().CommonPrefixLength(values[number].Text));
                }
            }

            return length;
        }

        private static ulong OfNumber(double number)
        {
            var bits = BitConverter.DoubleToUInt64Bits(number == 0 ? 0 : number);
            return double.IsNaN(number) ? 0 : (number < 0 ? ~bits : bits | (1UL << 63)) >> (64 - ValueBits);
        }

        /// <summary>The first characters, up to one that is not ASCII.</summary>
        private static ulong OfText(ReadOnlySpan<char> text)
        {
            const int last = (1 << CharacterBits) - 1;
            var key = 0UL;
            for (var index = 0; index < Math.Min(text.Length, ValueBits / CharacterBits) && (index == 0 || text[index - 1] < last); index++)
            {
                key |= (ulong)Math.Min((int)text[index], last) << (ValueBits - (CharacterBits * (index + 1)));
            }

            return key;
        }
    }
}
