using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Tables;

/// <summary>
/// The header of one column in a block. It is only ever used in place, since it finds its bits relative to its own address.
/// </summary>
/// <remarks>
/// An id is stored as a code: its tag less the least tag, above its payload less the least payload. Codes sort as their ids do,
/// and a column that mixes IRIs with literals costs a bit or two more rather than sixty.
/// </remarks>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal unsafe struct PackedColumn
{
    public const int HeaderSize = 12;

    /// <summary>A wider code might not lie within the eight bytes from its first, so it takes all 64 bits.</summary>
    private const int WidestUnaligned = 57;

    /// <summary>The same limit for four bytes.</summary>
    private const int WidestInLane = 25;

    private const int ShortRange = 8;

    private ulong @base;
    private ushort distanceToCodes;
    private byte width;
    private byte payloadWidth;

    private byte* Codes => (byte*)Unsafe.AsPointer(ref this) + distanceToCodes;

    private readonly ulong CodeMask => width == 64 ? ulong.MaxValue : (1UL << width) - 1;

    private readonly ulong PayloadMask => (1UL << payloadWidth) - 1;

    public ulong this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var code = BitsAt(Codes, (uint)row * width) & CodeMask;
            return @base + (code & PayloadMask) + (code >> payloadWidth << TermId.PayloadBits);
        }
    }

    /// <summary>Fills in this header and writes the codes. Returns their size; up to eight more bytes are overwritten.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Pack(ReadOnlySpan<ulong> ids, byte* codes)
    {
        ChooseFrame(ids);
        distanceToCodes = (ushort)(codes - (byte*)Unsafe.AsPointer(ref this));
        int width = this.width, payloadWidth = this.payloadWidth;
        if (width == 0)
        {
            return 0;
        }

        var (least, pending, pendingBits) = (@base, 0UL, 0);
        foreach (var id in ids)
        {
            var distance = id - least;
            var code = (distance & TermId.PayloadMask) | (distance >> TermId.PayloadBits << payloadWidth);
            pending |= code << pendingBits;
            Unsafe.WriteUnaligned(codes, pending);
            pendingBits += width;
            codes += pendingBits >> 3;
            pending = pendingBits == 64 ? 0 : pending >> (pendingBits & ~7);
            pendingBits &= 7;
        }

        return ((ids.Length * width) + 7) / 8;
    }

    /// <summary>The first of the ascending rows from start up to end whose id is at least the given one; else end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Seek(int start, int end, ulong id)
    {
        if (id <= @base)
        {
            return start;
        }

        var wanted = LeastCodeFrom(id);
        var codes = Codes;
        var mask = CodeMask;
        uint width = this.width, row = (uint)start, count = (uint)(end - start);
        if ((BitsAt(codes, row * width) & mask) >= wanted)
        {
            return start;
        }

        // The row is always below the wanted code. Arithmetic stands in for a branch, which would be mispredicted half the time.
        while (count > 1)
        {
            var half = count >> 1;
            var isBelow = (BitsAt(codes, (row + half) * width) & mask) < wanted;
            row += half & (uint)-Unsafe.BitCast<bool, byte>(isBelow);
            count -= half;
        }

        return (int)row + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Decode(int start, Span<ulong> ids)
    {
        var done = ids.Length >= ShortRange ? DecodeVectors(start, ids) : 0;
        for (; done < ids.Length; done++)
        {
            ids[done] = this[start + done];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong BitsAt(byte* codes, uint bit) => WordAt(codes, bit) >> (int)(bit & 7);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(byte* codes, uint bit) => Unsafe.ReadUnaligned<ulong>(codes + (bit >> 3));

    private static int BitsFor(ulong value) => 64 - BitOperations.LeadingZeroCount(value);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (ulong Least, ulong Greatest) Extremes(ReadOnlySpan<ulong> ids, ulong mask)
    {
        var vectors = MemoryMarshal.Cast<ulong, Vector<ulong>>(ids);
        var (lows, highs, masks) = (Vector<ulong>.AllBitsSet, Vector<ulong>.Zero, new Vector<ulong>(mask));
        foreach (var vector in vectors)
        {
            lows = Vector.Min(lows, vector & masks);
            highs = Vector.Max(highs, vector & masks);
        }

        var (least, greatest) = (ulong.MaxValue, 0UL);
        for (var lane = 0; lane < Vector<ulong>.Count; lane++)
        {
            (least, greatest) = (Math.Min(least, lows[lane]), Math.Max(greatest, highs[lane]));
        }

        foreach (var id in ids[(vectors.Length * Vector<ulong>.Count)..])
        {
            (least, greatest) = (Math.Min(least, id & mask), Math.Max(greatest, id & mask));
        }

        return (least, greatest);
    }

    private void ChooseFrame(ReadOnlySpan<ulong> ids)
    {
        var (least, greatest) = Extremes(ids, ulong.MaxValue);
        var leastTag = least & ~TermId.PayloadMask;
        var tagWidth = BitsFor((greatest - leastTag) >> TermId.PayloadBits);
        if (tagWidth > 0)
        {
            (least, greatest) = Extremes(ids, TermId.PayloadMask);
        }

        var payloadWidth = BitsFor(greatest - least);
        @base = leastTag | least;
        this.payloadWidth = (byte)payloadWidth;
        width = (byte)(tagWidth + payloadWidth > WidestUnaligned ? 64 : tagWidth + payloadWidth);
    }

    /// <summary>The least code whose id is at least one that is above the base.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly ulong LeastCodeFrom(ulong id)
    {
        var tag = (id >> TermId.PayloadBits) - (@base >> TermId.PayloadBits);
        var payload = (long)(id & TermId.PayloadMask) - (long)(@base & TermId.PayloadMask);
        return (tag << payloadWidth) + (ulong)Math.Min(Math.Max(payload, 0), 1L << payloadWidth);
    }

    /// <summary>Decodes as many ids as it can do quickly, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DecodeVectors(int start, Span<ulong> ids)
    {
        if (width == 0)
        {
            ids.Fill(@base);
            return ids.Length;
        }

        if (!Avx2.IsSupported)
        {
            return 0;
        }

        return width == payloadWidth && width <= WidestInLane ? DecodeNarrow(start, ids) : DecodeWide(start, ids);
    }

    /// <summary>
    /// Eight codes of one tag at a time. They fill whole bytes, so one shuffle and one shift serve every eight.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DecodeNarrow(int start, Span<ulong> ids)
    {
        uint width = this.width, lowBit = (uint)start * width, highBit = lowBit + (4 * width);
        var bits = (Vector256.Create(0U, 1, 2, 3, 0, 1, 2, 3) * width)
            + Vector256.Create(Vector128.Create(lowBit & 7), Vector128.Create(highBit & 7));
        var shuffle = (((bits >> 3) * 0x01010101) + Vector256.Create(0x03020100U)).AsByte();
        var (shifts, mask, least) = (bits & Vector256.Create(7U), Vector256.Create((uint)CodeMask), Vector256.Create(@base));
        byte* low = Codes + (lowBit >> 3), high = Codes + (highBit >> 3);
        var vectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(ids[..(ids.Length & ~7)]);
        for (var index = 0; index < vectors.Length; index += 2, low += width, high += width)
        {
            var words = Avx2.Shuffle(Vector256.Create(Vector128.Load(low), Vector128.Load(high)), shuffle).AsUInt32();
            var codes = Avx2.ShiftRightLogicalVariable(words, shifts) & mask;
            vectors[index] = least + Vector256.WidenLower(codes);
            vectors[index + 1] = least + Vector256.WidenUpper(codes);
        }

        return ids.Length & ~7;
    }

    /// <summary>Four codes of any width at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int DecodeWide(int start, Span<ulong> ids)
    {
        var codes = Codes;
        uint width = this.width, bit = (uint)start * width;
        var (least, codeMask, payloadMask) = (Vector256.Create(@base), Vector256.Create(CodeMask), Vector256.Create(PayloadMask));
        var tagShift = Vector256.Create((ulong)(TermId.PayloadBits - payloadWidth));
        var (step, seven) = (Vector256.Create(4UL * width), Vector256.Create(7UL));
        var bits = Vector256.Create((ulong)bit, bit + width, bit + (2 * width), bit + (3 * width));
        var vectors = MemoryMarshal.Cast<ulong, Vector256<ulong>>(ids);
        foreach (ref var vector in vectors)
        {
            var words = Vector256.Create(
                WordAt(codes, bit),
                WordAt(codes, bit + width),
                WordAt(codes, bit + (2 * width)),
                WordAt(codes, bit + (3 * width)));
            var code = Avx2.ShiftRightLogicalVariable(words, bits & seven) & codeMask;
            vector = least + (code & payloadMask) + Avx2.ShiftLeftLogicalVariable(Vector256.AndNot(code, payloadMask), tagShift);
            bit += 4 * width;
            bits += step;
        }

        return vectors.Length * Vector256<ulong>.Count;
    }
}
