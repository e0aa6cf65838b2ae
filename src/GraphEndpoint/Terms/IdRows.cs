namespace GraphEndpoint.Terms;

/// <summary>Rows of a result, column by column. The arrays may be longer than the count, and are reused for the next rows.</summary>
internal readonly record struct IdRows(TermId[][] Columns, int Count);

/// <summary>Turns ids back into text, for one thread.</summary>
internal interface ITermDecoder
{
    /// <summary>The key of a bound id, inline ones included. It is valid until the next call.</summary>
    TermKey Decode(TermId id);

    /// <summary>A hint that these ids, of any kind, will be decoded soon.</summary>
    void Prefetch(ReadOnlySpan<TermId> ids)
    {
    }
}
