using System.Xml;
using System.Xml.Schema;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Finds a document's schema, and validates against it, which gives each attribute its type.</summary>
/// <remarks>A schema that the user asked for must be there and be obeyed. One that was merely found gives warnings.</remarks>
internal sealed class SchemaValidation(RdfSource source)
{
    private readonly XmlReferences mode = source.Xml.References;
    private readonly bool isRequired = source.Xml.SchemaPath is not null || source.Xml.References != XmlReferences.Auto;
    private readonly XmlWarnings violations = new(source, "violations of the schema");
    private XmlSchemaSet? inline;
    private int inlineCount;

    /// <summary>Reads ahead for an inline schema, which the root element needs although it comes first.</summary>
    /// <param name="input">Is left where it was.</param>
    /// <param name="start">The first text of the document.</param>
    public void FindInline(DocumentInput input, string start)
    {
        var isLikely = mode == XmlReferences.Auto && start.Contains(XmlSchema.Namespace, StringComparison.Ordinal);
        if (source.Xml.SchemaPath is not null || !(isLikely || mode == XmlReferences.InlineSchema))
        {
            return;
        }

        var folder = new FolderResolver(source.FilePath);
        var loader = new SchemaLoader(folder);
        folder.NotePublicIds(start);
        Preview(document => inlineCount = Tolerantly("inline", () => loader.CountInDocument(document)));
        if (inlineCount > 0)
        {
            Preview(document => inline = Tolerantly("inline", () => loader.FromDocument(document)));
        }

        void Preview(Action<XmlReader> read) => input.Preview(() =>
        {
            using var document = XmlInput.Open(input, XmlInput.Settings(folder, source.Length), folder.BaseUri);
            read(document);
        });
    }

    /// <summary>The reader to go on with, which like the given one is at the root element.</summary>
    public XmlReader Begin(XmlReader reader)
    {
        var schemas = mode switch
        {
            _ when source.Xml.SchemaPath is { } path => LoadGiven(path),
            XmlReferences.Auto => inline ?? LoadLinked(reader),
            XmlReferences.InlineSchema => inline ?? throw Missing("the root element does not start with an inline schema"),
            XmlReferences.SchemaLocation => LoadLinked(reader) ?? throw Missing("the root element links to no schema"),
            _ => null,
        };
        if (schemas is null)
        {
            return reader;
        }

        // IDs are not the validator's business, since it would refuse a dangling reference.
        var settings = new XmlReaderSettings
        {
            ValidationType = ValidationType.Schema,
            ValidationFlags = XmlSchemaValidationFlags.AllowXmlAttributes,
            Schemas = schemas,
            XmlResolver = null,
        };
        var place = (IXmlLineInfo)reader;
        settings.ValidationEventHandler += (_, problem) => Report(place, problem.Message);
        var validating = XmlReader.Create(reader, settings);
        validating.Read();
        if (validating.SchemaInfo is not ({ SchemaType: not null } or { Validity: XmlSchemaValidity.Invalid }))
        {
            Report(place, $"it does not declare the root element '{reader.Name}'");
        }

        return validating;
    }

    /// <summary>Moves the underlying reader from the root past the inline schemas, which like a DTD are no part of the content.</summary>
    public void SkipInline(XmlReader reader)
    {
        for (var left = inline is null ? 0 : inlineCount; left > 0; left--)
        {
            reader.Read();
            reader.MoveToContent();
            reader.ReadSubtree().Dispose();
        }
    }

    public void Finish() => violations.Finish();

    private static XmlSchemaSet LoadGiven(string path)
    {
        var folder = new FolderResolver(RdfSource.FromFile(path).FilePath);
        return new SchemaLoader(folder).FromFiles([new(folder.BaseUri)]);
    }

    private GraphEndpointException Missing(string reason) => new($"{source.Name}: {reason}");

    private XmlSchemaSet? LoadLinked(XmlReader root)
    {
        // The first of each pair is a namespace.
        var pairs = root.GetAttribute("schemaLocation", XmlSchema.InstanceNamespace) ?? "";
        var places = pairs.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Where((_, index) => index % 2 == 1).ToList();
        if (root.GetAttribute("noNamespaceSchemaLocation", XmlSchema.InstanceNamespace) is { } single)
        {
            places.Add(single.Trim());
        }

        var folder = new FolderResolver(source.FilePath);
        return places.Count == 0
            ? null
            : Tolerantly("linked", () => new SchemaLoader(folder).FromFiles(places.Select(place => folder.ResolveUri(null, place))));
    }

    private T? Tolerantly<T>(string kind, Func<T?> load)
    {
        try
        {
            return load();
        }
        catch (SchemaException error) when (!isRequired)
        {
            source.OnWarning?.Invoke($"{source.Name}: the {kind} schema is not used: {error.Message}");
            return default;
        }
        catch (SchemaException error)
        {
            throw Missing(error.Message);
        }
    }

    private void Report(IXmlLineInfo place, string reason)
    {
        reason = $"not valid under the schema: {reason}";
        if (isRequired)
        {
            throw new SyntaxException(reason, source.Name, Math.Max(place.LineNumber, 1), Math.Max(place.LinePosition, 1));
        }

        violations.Add(place.LineNumber, place.LinePosition, reason);
    }
}
