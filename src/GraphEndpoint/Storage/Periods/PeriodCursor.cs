using System.Runtime.InteropServices;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Periods;

/// <summary>Searches both trees of a <see cref="PeriodIndex"/> as one, for one thread.</summary>
internal sealed class PeriodCursor(PeriodIndex index)
{
    private readonly List<TermId> changed = [];
    private int changedRead;
    private Period window;
    private PackedPeriodTree.Position position;

    public void Search(Period wanted)
    {
        (window, position, changedRead) = (wanted, index.Stored.Root, 0);
        changed.Clear();
        if (index.Changed.Count > 0)
        {
            index.Changed.Search(window, changed);
        }
    }

    /// <summary>Gives the next subjects whose periods meet the window: as many as fit, and fewer only at the end.</summary>
    public int Read(Span<TermId> subjects)
    {
        var count = 0;
        while (count < subjects.Length && index.Stored.Read(window, ref position, subjects[count..]) is > 0 and var read)
        {
            count += index.Overrides.IsEmpty ? read : KeepUnchanged(subjects.Slice(count, read));
        }

        var taken = Math.Min(subjects.Length - count, changed.Count - changedRead);
        CollectionsMarshal.AsSpan(changed).Slice(changedRead, taken).CopyTo(subjects[count..]);
        changedRead += taken;
        return count + taken;
    }

    private int KeepUnchanged(Span<TermId> subjects)
    {
        var kept = 0;
        foreach (var subject in subjects)
        {
            subjects[kept] = subject;
            kept += index.Overrides.ContainsKey(subject) ? 0 : 1;
        }

        return kept;
    }
}
