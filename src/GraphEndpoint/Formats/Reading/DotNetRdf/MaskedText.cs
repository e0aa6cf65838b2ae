namespace GraphEndpoint.Formats.Reading.DotNetRdf;

/// <summary>A tag or token as dotNetRDF gets to see it, with one line break, and where it stood in the source.</summary>
internal readonly record struct MaskedLine(string Text, TextPosition Origin);

/// <summary>Streams a rewritten document to dotNetRDF, and maps the line numbers in its errors back to the source.</summary>
internal sealed class MaskedText(IEnumerable<MaskedLine> source) : TextReader
{
    private const int RememberedLines = 1 << 14;

    private readonly IEnumerator<MaskedLine> lines = source.GetEnumerator();
    private readonly TextPosition[] origins = new TextPosition[RememberedLines];
    private long lineCount;
    private string line = "";
    private int offset;

    /// <summary>Where a line came from; for an unknown line, how far the source has been read.</summary>
    public TextPosition OriginOf(long lineNumber)
    {
        var isRemembered = lineNumber > 0 && lineNumber <= lineCount && lineCount - lineNumber < RememberedLines;
        return lineCount == 0 ? TextPosition.Start : origins[(isRemembered ? lineNumber : lineCount) % RememberedLines];
    }

    public override int Peek() => HasMore() ? line[offset] : -1;

    public override int Read() => HasMore() ? line[offset++] : -1;

    public override int Read(char[] buffer, int index, int count)
    {
        count = HasMore() ? Math.Min(count, line.Length - offset) : 0;
        line.CopyTo(offset, buffer, index, count);
        offset += count;
        return count;
    }

    /// <summary>The parsers close their input, but its owner still has to read the rest.</summary>
    public override void Close()
    {
    }

    protected override void Dispose(bool disposing)
    {
        lines.Dispose();
        base.Dispose(disposing);
    }

    private bool HasMore()
    {
        if (offset == line.Length && lines.MoveNext())
        {
            (line, offset) = (lines.Current.Text, 0);
            origins[++lineCount % RememberedLines] = lines.Current.Origin;
        }

        return offset < line.Length;
    }
}
