using System.Buffers;
using System.Runtime.CompilerServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Writing;

/// <summary>Writes one term in some syntax.</summary>
internal delegate void TermSyntax(TermKey term, OutputBuffer output);

/// <summary>Writes ids in one syntax, and remembers the bytes of recent ones, since results repeat their terms a lot.</summary>
internal sealed class TermWriter(ITermDecoder terms, TermSyntax syntax, OutputBuffer output) : IDisposable
{
    private const int SlotBits = 12;
    private const int RememberedBytes = 256 * 1024;

    /// <summary>A small result is done before clearing a table would pay.</summary>
    private const int TermsBeforeRemembering = 64;

    private readonly OutputBuffer remembered = new();
    private Slot[]? slots;
    private int written;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(TermId id)
    {
        if (slots?[SlotOf(id)] is { Length: > 0 } slot && slot.Id.Bits == id.Bits)
        {
            output.WritePadded(remembered.Slice(slot.Start, slot.Length + OutputBuffer.Padding));
        }
        else
        {
            WriteAnew(id);
        }
    }

    public void Dispose()
    {
        remembered.Dispose();
        if (slots is not null)
        {
            ArrayPool<Slot>.Shared.Return(slots);
            slots = null;
        }
    }

    private static int SlotOf(TermId id) => (int)((id.Bits * 0x9E3779B97F4A7C15) >> (64 - SlotBits));

    private void WriteAnew(TermId id)
    {
        if (slots is null)
        {
            WriteUnremembered(id);
            return;
        }

        // Only a term that comes again is worth a copy, so a column of unique terms does not push out the others.
        ref var slot = ref slots[SlotOf(id)];
        if (slot.Id.Bits == id.Bits)
        {
            slot = WriteAndRemember(id);
        }
        else
        {
            slot = new Slot(id, Start: 0, Length: 0);
            syntax(terms.Decode(id), output);
        }
    }

    private void WriteUnremembered(TermId id)
    {
        syntax(terms.Decode(id), output);
        if (++written == TermsBeforeRemembering)
        {
            slots = ArrayPool<Slot>.Shared.Rent(1 << SlotBits);
            Array.Clear(slots);
        }
    }

    private Slot WriteAndRemember(TermId id)
    {
        var start = output.Length;
        syntax(terms.Decode(id), output);
        var length = output.Length - start;
        if (remembered.Length + length > RememberedBytes)
        {
            remembered.Clear();
            Array.Clear(slots!);
        }

        remembered.Write(output.Slice(start, length));
        remembered.Reserve(OutputBuffer.Padding);
        return new Slot(id, remembered.Length - length, length);
    }

    private readonly record struct Slot(TermId Id, int Start, int Length);
}
