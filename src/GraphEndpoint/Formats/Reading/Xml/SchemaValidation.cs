using System.Xml;
using System.Xml.Schema;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>Finds a document's schema, and validates against it, which gives each attribute its type.</summary>
/// <remarks>A schema that the user asked for must be there and be obeyed. One that was merely found gives warnings.</remarks>
internal sealed class SchemaValidation(RdfSource source, FolderResolver resolver)
{
    private readonly XmlReferences mode = source.Xml.References;
    private readonly bool isRequired = source.Xml.SchemaPath is not null || source.Xml.References != XmlReferences.Auto;
    private readonly XmlWarnings violations = new(source, "violations of the schema");
    private bool hasInlineSchema;

    /// <summary>The reader to go on with, which like the given one is at the root element.</summary>
    /// <param name="reader">At the root element.</param>
    /// <param name="start">The first text of the document, where an inline schema would begin.</param>
    public XmlReader Begin(XmlReader reader, string start)
    {
        var schemas = source.Xml.SchemaPath is { } path ? LoadGiven(path)
            : mode is XmlReferences.Auto or XmlReferences.SchemaLocation ? LoadLinked(reader)
            : null;
        var isInline = schemas is null && (mode == XmlReferences.InlineSchema || (mode == XmlReferences.Auto && MayBeInline(reader, start)));
        if (schemas is null && !isInline)
        {
            return reader;
        }

        // IDs are not the validator's business, since it would refuse a dangling reference.
        var settings = new XmlReaderSettings
        {
            ValidationType = ValidationType.Schema,
            ValidationFlags = XmlSchemaValidationFlags.AllowXmlAttributes | (isInline ? XmlSchemaValidationFlags.ProcessInlineSchema : 0),
            Schemas = schemas ?? new() { XmlResolver = resolver },
            XmlResolver = resolver,
        };
        settings.ValidationEventHandler += (_, problem) => Report(problem.Exception.LineNumber, problem.Exception.LinePosition, problem.Message);
        var validating = XmlReader.Create(reader, settings);
        validating.Read();
        if (!isInline && validating.SchemaInfo?.SchemaType is null)
        {
            var place = (IXmlLineInfo)reader;
            Report(place.LineNumber, place.LinePosition, $"the schema does not declare the root element '{reader.Name}'");
        }

        return validating;
    }

    /// <summary>Must see each element while an inline schema is required.</summary>
    public void Note(XmlReader element) => hasInlineSchema |= element.NamespaceURI == XmlSchema.Namespace;

    public void Finish()
    {
        violations.Finish();
        if (mode == XmlReferences.InlineSchema && source.Xml.SchemaPath is null && !hasInlineSchema)
        {
            throw new GraphEndpointException($"{source.Name}: the document holds no inline schema");
        }
    }

    private static bool MayBeInline(XmlReader root, string start) => root.NamespaceURI != XmlSchema.Namespace
        && (start.Contains($"\"{XmlSchema.Namespace}\"", StringComparison.Ordinal) || start.Contains($"'{XmlSchema.Namespace}'", StringComparison.Ordinal))
        && (start.Contains(":schema", StringComparison.Ordinal) || start.Contains("<schema", StringComparison.Ordinal));

    private static XmlSchemaSet Load(FolderResolver folder, IEnumerable<Uri> places)
    {
        var schemas = new XmlSchemaSet { XmlResolver = folder };
        var omissions = new List<string>();
        schemas.ValidationEventHandler += (_, problem) =>
        {
            // An import that cannot be read matters only if something of it is needed.
            omissions.Add(problem.Exception.InnerException is GraphEndpointException refusal ? $" ({refusal.Message})" : "");
            if (problem.Severity == XmlSeverityType.Error)
            {
                throw Mistake(problem.Exception.SourceUri, problem.Exception.LineNumber, problem.Message + string.Concat(omissions));
            }
        };

        foreach (var place in places)
        {
            using var stream = (Stream)folder.GetEntity(place, null, null);
            try
            {
                using var reader = XmlReader.Create(stream, XmlInput.Settings(folder, length: 0), place.AbsoluteUri);
                folder.IsInDtd = true;
                reader.MoveToContent();
                folder.IsInDtd = false;
                schemas.Add(null, reader);
            }
            catch (XmlException exception)
            {
                folder.IsInDtd = false;
                throw Mistake(place.AbsoluteUri, exception.LineNumber, XmlInput.ReasonOf(exception, length: 0));
            }
        }

        schemas.Compile();
        return schemas;
    }

    private static GraphEndpointException Mistake(string? uri, int line, string reason) =>
        new($"the schema {Uri.UnescapeDataString(Path.GetFileName(uri ?? ""))} has a mistake in line {Math.Max(line, 1)}: {reason}");

    private static XmlSchemaSet LoadGiven(string path)
    {
        var folder = new FolderResolver(RdfSource.FromFile(path).FilePath);
        return Load(folder, [new(folder.BaseUri)]);
    }

    private XmlSchemaSet? LoadLinked(XmlReader root)
    {
        // The first of each pair is a namespace.
        var pairs = root.GetAttribute("schemaLocation", XmlSchema.InstanceNamespace) ?? "";
        var places = pairs.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Where((_, index) => index % 2 == 1).ToList();
        if (root.GetAttribute("noNamespaceSchemaLocation", XmlSchema.InstanceNamespace) is { } single)
        {
            places.Add(single.Trim());
        }

        if (places.Count == 0)
        {
            return isRequired ? throw new GraphEndpointException("the root element links to no schema (xsi:schemaLocation)") : null;
        }

        try
        {
            return Load(resolver, places.Select(place => resolver.ResolveUri(null, place)));
        }
        catch (GraphEndpointException error) when (!isRequired)
        {
            source.OnWarning?.Invoke($"{source.Name}: the linked schema is not used: {error.Message}");
            return null;
        }
    }

    private void Report(int line, int column, string reason)
    {
        if (isRequired)
        {
            throw new SyntaxException($"not valid under the schema: {reason}", source.Name, Math.Max(line, 1), Math.Max(column, 1));
        }

        violations.Add(line, column, $"not valid under the schema: {reason}");
    }
}
