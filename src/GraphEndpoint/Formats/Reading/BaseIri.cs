using System.Runtime.CompilerServices;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading;

/// <summary>Resolves references in UTF-8. The common kinds only need a prefix, and allocate nothing.</summary>
internal sealed class BaseIri(string iri)
{
    public const string Missing = "this IRI is relative, and there is no base IRI; give one with --base";

    private readonly byte[] document = Encoding.UTF8.GetBytes(IriReference.Resolve(iri, ""));
    private readonly byte[] folder = Encoding.UTF8.GetBytes(IriReference.Resolve(iri, "x")[..^1]);
    private readonly byte[] root = Encoding.UTF8.GetBytes(IriReference.Resolve(iri, "/x")[..^2]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsAbsolute(ReadOnlySpan<byte> reference) => reference.StartsWith("http:"u8) || HasScheme(reference);

    /// <summary>The key of the IRI that a relative reference stands for.</summary>
    public ReadOnlySpan<byte> Resolve(KeyBuffer keys, ReadOnlySpan<byte> reference)
    {
        var start = keys.Begin(TermTag.Iri);
        if (reference is [(byte)'.' or (byte)'?', ..] or [(byte)'/', (byte)'/', ..] || reference.IndexOf("/."u8) >= 0)
        {
            keys.Append(IriReference.Resolve(iri, Encoding.UTF8.GetString(reference)));
        }
        else
        {
            keys.Append(reference switch
            {
                [] or [(byte)'#', ..] => document,
                [(byte)'/', ..] => root,
                _ => folder,
            });
            keys.Append(reference);
        }

        return keys.From(start);
    }

    private static bool HasScheme(ReadOnlySpan<byte> reference)
    {
        var end = 0;
        while (end < reference.Length && IsInScheme((char)reference[end], isFirst: end == 0))
        {
            end++;
        }

        return end > 0 && end < reference.Length && reference[end] == ':';
    }

    private static bool IsInScheme(char character, bool isFirst) =>
        char.IsAsciiLetter(character) || (!isFirst && character is (>= '0' and <= '9') or '+' or '-' or '.');
}
