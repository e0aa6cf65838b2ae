using System.Buffers;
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

    public void Write(TermId id)
    {
        if (slots is null)
        {
            WriteUnremembered(id);
            return;
        }

        ref var slot = ref slots[(id.Bits * 0x9E3779B97F4A7C15) >> (64 - SlotBits)];
        if (slot.Id != id)
        {
            // Only a term that comes again is worth a copy, so a column of unique terms does not push out the others.
            slot = new Slot(id, Start: 0, Length: 0);
            syntax(terms.Decode(id), output);
        }
        else if (slot.Length > 0)
        {
            output.Write(remembered.Slice(slot.Start, slot.Length));
        }
        else
        {
            slot = WriteAndRemember(id);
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
        return new Slot(id, remembered.Length - length, length);
    }

    private readonly record struct Slot(TermId Id, int Start, int Length);
}
