using System.Text.RegularExpressions;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Server.Site;

/// <summary>Where the workbench's map gets its background.</summary>
/// <param name="Template">A URL with <c>{z}</c>, <c>{x}</c> and <c>{y}</c>. Its host may start with <c>{s}.</c></param>
/// <param name="Source">Its origin, as a content security policy spells it.</param>
internal sealed partial record MapTiles(string Template, string Source)
{
    public static MapTiles Parse(string template)
    {
        var origin = Origin().Match(template);
        var placeholders = Placeholder().Matches(template).Select(match => match.Groups[1].Value.Replace("-y", "y")).ToHashSet();
        placeholders.ExceptWith(["s", "r"]);
        return origin.Success && placeholders.SetEquals(["z", "x", "y"])
            ? new(template, origin.Value.Replace("{s}", "*"))
            : throw new GraphEndpointException($"'{template}' is not a URL template such as https://tiles.example/{{z}}/{{x}}/{{y}}.png");
    }

    [GeneratedRegex(@"^https?://(\{s\}\.)?[A-Za-z0-9-]+(\.[A-Za-z0-9-]+)*(:[0-9]{1,5})?(?=/)")]
    private static partial Regex Origin();

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Placeholder();
}
