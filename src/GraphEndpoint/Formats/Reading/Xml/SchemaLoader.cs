using System.Xml;
using System.Xml.Schema;
using GraphEndpoint.Terms;
using static System.FormattableString;

namespace GraphEndpoint.Formats.Reading.Xml;

/// <summary>A schema that cannot be read or compiled.</summary>
internal sealed class SchemaException(string message) : GraphEndpointException(message);

/// <summary>Reads and compiles one set of schemas, whose imports come from one folder.</summary>
internal sealed class SchemaLoader
{
    private const int MostInlineElements = 20_000;
    private const int StackSize = 256 << 20;

    private readonly FolderResolver folder;
    private readonly XmlSchemaSet schemas;
    private readonly List<string> omissions = [];

    public SchemaLoader(FolderResolver folder)
    {
        (this.folder, schemas) = (folder, new() { XmlResolver = folder });
        schemas.ValidationEventHandler += OnProblem;
    }

    public XmlSchemaSet FromFiles(IEnumerable<Uri> places) => OnLargeStack(() =>
    {
        foreach (var place in places)
        {
            using var stream = folder.Objection(place) is { } objection ? throw new SchemaException(objection) : folder.Open(place);
            try
            {
                using var reader = XmlReader.Create(stream, XmlInput.Settings(folder, length: 0), place.AbsoluteUri);
                MoveToRoot(reader);
                schemas.Add(null, reader);
            }
            catch (XmlException exception)
            {
                throw Mistake(place.AbsoluteUri, exception.LineNumber, XmlInput.ReasonOf(exception, length: 0));
            }
        }

        schemas.Compile();
        return schemas;
    });

    /// <summary>How many schemas a document's root starts with. They must be small enough to compile.</summary>
    public int CountInDocument(XmlReader document)
    {
        MoveToRoot(document);
        var (count, elements) = (0, 0);
        for (; MoveToNextSchema(document); count++)
        {
            using var schema = document.ReadSubtree();
            while (schema.Read())
            {
                if (schema.NodeType == XmlNodeType.Element && ++elements > MostInlineElements)
                {
                    throw new SchemaException(Invariant($"an inline schema may have at most {MostInlineElements:N0} elements"));
                }
            }
        }

        return count;
    }

    /// <summary>The schemas that a document's root starts with.</summary>
    public XmlSchemaSet FromDocument(XmlReader document) => OnLargeStack(() =>
    {
        MoveToRoot(document);
        var root = new XmlQualifiedName(document.LocalName, document.NamespaceURI);
        while (MoveToNextSchema(document))
        {
            schemas.Add(XmlSchema.Read(document, OnProblem)!);
        }

        schemas.Compile();
        if (!schemas.GlobalElements.Contains(root))
        {
            // The root only wraps the schema and the data. An element without a type takes any content that is valid in itself.
            var wrapper = new XmlSchema { TargetNamespace = root.Namespace.Length > 0 ? root.Namespace : null };
            wrapper.Items.Add(new XmlSchemaElement { Name = root.Name });
            schemas.Add(wrapper);
            schemas.Compile();
        }

        return schemas;
    });

    private static bool MoveToNextSchema(XmlReader document) => document.Read() && document.MoveToContent() == XmlNodeType.Element
        && document is { LocalName: "schema", NamespaceURI: XmlSchema.Namespace };

    /// <summary>System.Xml recurses over nested particles and derived types unchecked, and an overflow would end the process.</summary>
    private static XmlSchemaSet OnLargeStack(Func<XmlSchemaSet> load)
    {
        var task = new Task<XmlSchemaSet>(load);
        var thread = new Thread(task.RunSynchronously, StackSize) { IsBackground = true };
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }

    private static SchemaException Mistake(string? uri, int line, string reason) =>
        new($"the schema in {FolderResolver.NameOf(uri) ?? "the document"} has a mistake in line {Math.Max(line, 1)}: {reason}");

    private void MoveToRoot(XmlReader reader)
    {
        folder.IsInDtd = true;
        try
        {
            reader.MoveToContent();
        }
        finally
        {
            folder.IsInDtd = false;
        }
    }

    private void OnProblem(object? sender, ValidationEventArgs problem)
    {
        // An import that cannot be read matters only if something of it is needed.
        if (problem.Exception.InnerException is GraphEndpointException refusal)
        {
            omissions.Add($" ({refusal.Message})");
        }

        if (problem.Severity == XmlSeverityType.Error)
        {
            throw Mistake(problem.Exception.SourceUri, problem.Exception.LineNumber, problem.Message + string.Concat(omissions));
        }
    }
}
