using GraphEndpoint.Formats;
using GraphEndpoint.Formats.Writing;
using Microsoft.Extensions.Primitives;
using Microsoft.Net.Http.Headers;

namespace GraphEndpoint.Server;

/// <summary>A format under one of its media types.</summary>
internal sealed record Representation(ResultFormat Format, string MediaType, bool IsAlias)
{
    public string ContentType { get; } =
        MediaType.StartsWith("text/", StringComparison.Ordinal) ? MediaType + "; charset=utf-8" : MediaType;
}

/// <summary>Chooses a representation by the Accept header, as in RFC 9110, section 12.5.1.</summary>
internal static class ContentNegotiation
{
    private static readonly Representation[][] OffersByKind = Array.ConvertAll(Enum.GetValues<ResultKind>(), OffersFor);

    /// <summary>A client sends the same header every time, and it need not be parsed again.</summary>
    private static readonly Choice?[] LastByKind = new Choice[OffersByKind.Length];

    private enum Specificity
    {
        None,
        AnyType,
        AnySubtype,
        Exact,
    }

    /// <summary>
    /// The highest quality wins; then a type that is named over a wildcard, a registered type over an alias, the client's
    /// order, and ours.
    /// </summary>
    /// <exception cref="UnwritableResultException">The client accepts nothing that can hold this kind of result.</exception>
    public static Representation Choose(StringValues accept, ResultKind kind)
    {
        var last = LastByKind[(int)kind];
        if (last is null || last.Accept != accept)
        {
            LastByKind[(int)kind] = last = new(accept, ChooseAnew(accept, kind));
        }

        return last.Representation;
    }

    private static Representation ChooseAnew(StringValues accept, ResultKind kind)
    {
        var offers = OffersByKind[(int)kind];
        if (!MediaTypeHeaderValue.TryParseList(accept, out var ranges))
        {
            return offers[0];
        }

        Representation? best = null;
        (double, Specificity, bool, int) bestRank = default;
        foreach (var offer in offers)
        {
            var (position, specificity) = MostSpecificRange(ranges, offer);
            var quality = specificity == Specificity.None ? 0 : ranges[position].Quality ?? 1;
            var rank = (quality, specificity, !offer.IsAlias, -position);
            if (quality > 0 && rank.CompareTo(bestRank) > 0)
            {
                (best, bestRank) = (offer, rank);
            }
        }

        return best ?? throw new UnwritableResultException(
            "the Accept header allows none of the types of this result: "
            + string.Join(", ", ResultFormats.For(kind).Select(info => info.MediaType)));
    }

    private static Representation[] OffersFor(ResultKind kind) =>
    [
        .. from info in ResultFormats.For(kind)
           orderby kind == ResultKind.Dataset && info.Format == ResultFormat.NQuads descending
           from mediaType in info.MediaTypes
           select new Representation(info.Format, mediaType, IsAlias: mediaType != info.MediaType),
    ];

    private static (int Position, Specificity Specificity) MostSpecificRange(
        IList<MediaTypeHeaderValue> ranges, Representation offer)
    {
        var best = (Position: 0, Specificity: Specificity.None);
        for (var position = 0; position < ranges.Count; position++)
        {
            if (Match(ranges[position].MediaType.AsSpan(), offer) is var specificity && specificity > best.Specificity)
            {
                best = (position, specificity);
            }
        }

        return best;
    }

    private static Specificity Match(ReadOnlySpan<char> range, Representation offer) => range switch
    {
        _ when range.Equals(offer.MediaType, StringComparison.OrdinalIgnoreCase) => Specificity.Exact,

        // Otherwise a wildcard would bring back, under its alias, a format that the client has ruled out.
        _ when offer.IsAlias => Specificity.None,
        "*/*" => Specificity.AnyType,
        [.. var type, '*'] when type is [.., '/'] && offer.MediaType.AsSpan().StartsWith(type, StringComparison.OrdinalIgnoreCase)
            => Specificity.AnySubtype,
        _ => Specificity.None,
    };

    private sealed record Choice(StringValues Accept, Representation Representation);
}
