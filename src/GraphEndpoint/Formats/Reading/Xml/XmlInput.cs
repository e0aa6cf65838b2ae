using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using GraphEndpoint.Terms;
using static System.FormattableString;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Opens XML with its DTD, within a limit on what entities expand to.</summary>
internal static partial class XmlInput
{
    public const string InvalidByte = "a byte after this place is not valid in the document's encoding";

    private const long LeastEntityAllowance = 10_000_000;
    private const long GreatestEntityAllowance = 500_000_000;
    private const long EntityCharactersPerByte = 20;

    /// <summary>What a stream of unknown size is taken to hold.</summary>
    private const long AssumedLength = 2_500_000;

    private const int DeclarationSize = 200;

    static XmlInput() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static XmlReaderSettings Settings(XmlResolver resolver, long? length) => new()
    {
        DtdProcessing = DtdProcessing.Parse,
        XmlResolver = resolver,
        MaxCharactersFromEntities = EntityAllowance(length),
    };

    /// <summary>It grows with the file, since a large one may well use an entity in every name or IRI.</summary>
    public static long EntityAllowance(long? length) =>
        Math.Clamp(EntityCharactersPerByte * (length ?? AssumedLength), LeastEntityAllowance, GreatestEntityAllowance);

    public static XmlReader Open(DocumentInput input, XmlReaderSettings settings, string baseUri = "")
    {
        // Left to itself, the reader may overlook an invalid byte in the declaration, and puts question marks for those of a code page.
        var start = input.Text.Peek(DeclarationSize);
        if (start.StartsWith("<?xml "u8) && start.IndexOf((byte)'>') is > 0 and var end && !Ascii.IsValid(start[..end]))
        {
            throw new DecoderFallbackException(InvalidByte);
        }

        var encoding = input.HadByteOrderMark ? null : DeclaredEncoding(start);
        if (input.HadByteOrderMark || encoding is not null)
        {
            encoding ??= new UTF8Encoding(false, throwOnInvalidBytes: true);
            return XmlReader.Create(new StreamReader(input.Text, encoding, false, bufferSize: 1 << 14), settings, baseUri);
        }

        return XmlReader.Create(input.Text, settings, baseUri);
    }

    /// <summary>The text of a DTD or a part of one.</summary>
    public static string Decode(byte[] bytes)
    {
        using var reader = new StreamReader(new MemoryStream(bytes), DeclaredEncoding(bytes) ?? Encoding.UTF8);
        return reader.ReadToEnd();
    }

    /// <summary>The reason alone: the place is given apart.</summary>
    public static string ReasonOf(XmlException exception, long? length) =>
        exception.Message.Contains(nameof(XmlReaderSettings.MaxCharactersFromEntities), StringComparison.Ordinal)
            ? Invariant($"entities expand to more than {EntityAllowance(length):N0} characters, the limit for a document of this size")
            : exception.InnerException is GraphEndpointException refusal ? refusal.Message
            : Place().Replace(exception.Message, "").Trim();

    /// <summary>Null if there is none, if it is unknown, or if it is one of Unicode's, which the reader tells by itself.</summary>
    private static Encoding? DeclaredEncoding(ReadOnlySpan<byte> start)
    {
        var name = Declaration().Match(Encoding.Latin1.GetString(start[..Math.Min(start.Length, DeclarationSize)])).Groups[1].Value;
        if (name.Length == 0 || name.StartsWith("utf", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        try
        {
            return Encoding.GetEncoding(name, EncoderFallback.ExceptionFallback, DecoderFallback.ExceptionFallback);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    [GeneratedRegex("""\A<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)["']""")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"Line \d+, position \d+\.")]
    private static partial Regex Place();
}
