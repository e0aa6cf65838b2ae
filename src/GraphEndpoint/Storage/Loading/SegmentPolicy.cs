namespace GraphEndpoint.Storage.Loading;

/// <summary>Why a generation is written.</summary>
internal enum Purpose
{
    /// <summary>A change is too large for the log, and its writer is waiting.</summary>
    Fold,

    /// <summary>The log has grown long.</summary>
    Merge,

    Compaction,
}

/// <summary>Decides how many dictionary segments a new generation keeps. The used terms of the others become one segment.</summary>
internal static class SegmentPolicy
{
    /// <summary>A segment stays only if it is this many times larger than all that follows it, so that there are few.</summary>
    private const int Ratio = 4;

    /// <summary>Renumbering would slow a load down, so it waits until there are this many segments.</summary>
    private const int SegmentsBeforeFoldsJoin = 8;

    /// <param name="dictionary">The present one.</param>
    /// <param name="purpose">Why a generation is written.</param>
    /// <param name="removed">The statements removed since all terms were last renumbered.</param>
    /// <param name="remaining">The statements that are taken over.</param>
    public static int SegmentsToKeep(TermDictionary dictionary, Purpose purpose, long removed, long remaining)
    {
        // Renumbering everything drops all unused terms. It costs about as much as loading what remains.
        if (purpose == Purpose.Compaction || 2 * removed > remaining)
        {
            return 0;
        }

        var segments = dictionary.Segments;
        return purpose == Purpose.Fold && segments.Count < SegmentsBeforeFoldsJoin
            ? segments.Count
            : segments.TakeWhile(segment => segment.Count > Ratio * (dictionary.Count - segment.FirstOrdinal - segment.Count)).Count();
    }
}
