using System.Text;

namespace GraphEndpoint.Benchmarks.Growth;

/// <summary>Copies of WatDiv data that share only the predicates and the short literals: names, numbers and dates.</summary>
/// <remarks>A copy is made by overwriting three bytes of each other term in place, which is far cheaper than loading it.</remarks>
internal sealed class RenamedCopies
{
    public const int MostCopies = 1000;

    private const int LongestSharedLiteral = 12;

    private readonly byte[] text;
    private readonly List<int> places = [];

    public RenamedCopies(string dataFile)
    {
        text = File.ReadAllBytes(dataFile);
        foreach (var line in text.AsSpan().Split((byte)'\n'))
        {
            var start = line.Start.Value;
            var statement = text.AsSpan(line);
            if (!statement.IsEmpty)
            {
                var predicate = statement.IndexOfAny(" \t"u8) + 1;
                var @object = predicate + statement[predicate..].IndexOfAny(" \t"u8) + 1;
                Mark(start, statement);
                Mark(start + @object, statement[@object..]);
                Triples++;
            }
        }
    }

    /// <summary>The triples of one copy.</summary>
    public long Triples { get; }

    private static ReadOnlySpan<byte> Namespace => "<http://db.uwaterloo.ca/~galuc/wsdbm/"u8;

    /// <summary>Gives the copies in turn, each valid until the next. The first is the data as it is, so its queries still apply.</summary>
    public IEnumerable<ReadOnlyMemory<byte>> Take(int count)
    {
        for (var copy = 0; copy < count; copy++)
        {
            if (copy > 0)
            {
                Rename(Encoding.ASCII.GetBytes($"{copy:D3}"));
            }

            yield return text;
        }
    }

    private void Rename(ReadOnlySpan<byte> digits)
    {
        foreach (var place in places)
        {
            digits.CopyTo(text.AsSpan(place));
        }
    }

    /// <summary>A literal is changed at its start, or the dictionary would store its copies as little more than a shared prefix.</summary>
    private void Mark(int offset, ReadOnlySpan<byte> term)
    {
        if (term.StartsWith(Namespace))
        {
            places.Add(offset + Namespace.Length - "dbm/".Length);
        }
        else if (term[0] == '"' && term.LastIndexOf((byte)'"') is > LongestSharedLiteral + 1 and var end
            && !term[..end].Contains((byte)'\\') && Ascii.IsValid(term[1..4]))
        {
            places.Add(offset + 1);
        }
    }
}
