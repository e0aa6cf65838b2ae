using System.Text.Json;
using System.Text.Json.Nodes;
using GraphEndpoint.Server;

namespace GraphEndpoint.Tests.Server;

/// <summary>Reads openapi.json, and holds JSON against its schemas.</summary>
internal static class OpenApiDocument
{
    public static JsonNode Root { get; } =
        JsonNode.Parse(typeof(SparqlEndpointOptions).Assembly.GetManifestResourceStream("openapi.json")!)!;

    /// <summary>Each as "GET /sparql".</summary>
    public static IEnumerable<string> Operations =>
        from path in Root["paths"]!.AsObject()
        from method in Resolve(path.Value).AsObject()
        where method.Key != "parameters"
        select $"{method.Key.ToUpperInvariant()} {path.Key}";

    public static JsonNode Resolve(JsonNode? node) => (string?)node!["$ref"] is { } pointer
        ? pointer.Split('/')[1..].Aggregate(Root, (at, step) => at[step.Replace("~1", "/")] ?? throw new KeyNotFoundException(pointer))
        : node;

    public static IEnumerable<JsonNode> ExamplesOf(JsonNode node) => node["example"] is { } example
        ? [example]
        : node["examples"]?.AsObject().Select(named => named.Value!["value"]!) ?? [];

    /// <summary>Stricter than JSON Schema: an object has no property that its schema leaves out.</summary>
    public static IEnumerable<string> Faults(JsonNode? value, JsonNode? schema, string place)
    {
        schema = Resolve(schema);
        if (schema["oneOf"] is JsonArray choices)
        {
            return choices.Select(choice => Faults(value, choice, place).ToList()).MinBy(faults => faults.Count)!;
        }

        var type = value?.GetValueKind() switch
        {
            null => "null",
            JsonValueKind.True or JsonValueKind.False => "boolean",
            { } kind => kind.ToString().ToLowerInvariant(),
        };
        if (!schema["type"]!.ToJsonString().Replace("integer", "number").Contains(type, StringComparison.Ordinal))
        {
            return [$"{place} is {type}"];
        }

        return value switch
        {
            JsonArray items => items.SelectMany(item => Faults(item, schema["items"], $"{place}[]")),
            JsonObject members => members.SelectMany(member =>
                (schema["properties"]?[member.Key] ?? schema["additionalProperties"]) is { } inner
                    ? Faults(member.Value, inner, $"{place}.{member.Key}")
                    : [$"{place}.{member.Key} is not described"]),
            _ => [],
        };
    }
}
