using System.Xml;
using System.Xml.Schema;

namespace GraphEndpoint.Formats.Reading.Xml;

internal enum AttributeRole
{
    Ordinary,
    Id,

    /// <summary>IDREF or IDREFS.</summary>
    Reference,
}

/// <summary>Tells IDs and references from other attributes: by the user's lists, else the DTD or xml:id, else the schema.</summary>
/// <param name="options">The lists and the mode.</param>
/// <param name="declared">The roles that the DTD gives, by "element@name".</param>
internal sealed class AttributeRoles(XmlOptions options, IReadOnlyDictionary<string, AttributeRole> declared)
{
    private readonly Dictionary<(XmlName Element, XmlName Attribute), AttributeRole> known = [];
    private readonly HashSet<string> unused = [.. options.Ids, .. options.IdRefs];

    /// <summary>The entries of the lists that no attribute has matched, and may be misspelt.</summary>
    public IEnumerable<string> Unused => unused;

    /// <summary>Of the attribute that the reader is at.</summary>
    public AttributeRole Of(XmlName element, XmlName attribute, XmlReader reader)
    {
        if (!known.TryGetValue((element, attribute), out var role))
        {
            known[(element, attribute)] = role = ByName(element.Written, attribute.Written);
        }

        if (role != AttributeRole.Ordinary || reader.SchemaInfo is not { } schema)
        {
            return role;
        }

        // A list has the code of its items.
        return (schema.MemberType ?? schema.SchemaType)?.Datatype?.TypeCode switch
        {
            XmlTypeCode.Id => AttributeRole.Id,
            XmlTypeCode.Idref => AttributeRole.Reference,
            _ => AttributeRole.Ordinary,
        };
    }

    private AttributeRole ByName(string element, string attribute)
    {
        var both = $"{element}@{attribute}";
        unused.ExceptWith([both, attribute]);
        return Listed(both) ?? Listed(attribute) ?? (attribute == "xml:id" && options.References != XmlReferences.None
            ? AttributeRole.Id
            : declared.GetValueOrDefault(both));
    }

    private AttributeRole? Listed(string name) =>
        options.Ids.Contains(name) ? AttributeRole.Id : options.IdRefs.Contains(name) ? AttributeRole.Reference : null;
}
