using static System.FormattableString;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Passes on the first few warnings of one kind, each with its place, and in the end how many there were.</summary>
/// <param name="source">The document.</param>
/// <param name="kind">In the plural, such as "dangling references".</param>
internal sealed class XmlWarnings(RdfSource source, string kind)
{
    private const int MostShown = 5;

    private long count;

    public void Add(int line, int column, string reason)
    {
        if (++count <= MostShown)
        {
            source.OnWarning?.Invoke($"{source.Name}:{line}:{column}: {reason}");
        }
    }

    public void Finish()
    {
        if (count > 1)
        {
            source.OnWarning?.Invoke(Invariant($"{source.Name}: {count:N0} {kind} in all"));
        }
    }
}
