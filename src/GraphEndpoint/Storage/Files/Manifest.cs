using System.Globalization;
using System.IO.Hashing;
using System.Text;
using GraphEndpoint.Terms;

namespace GraphEndpoint.Storage.Files;

/// <summary>What a file holds. In lower case, this is its extension.</summary>
internal enum FileKind
{
    Terms,
    Tables,
    Catalog,

    // These exist only while a load runs.
    Spool,
    Runs,
}

/// <summary>A file of the database, and its length without the checksums.</summary>
internal sealed record StoredFile(string Name, long ContentLength)
{
    public long SizeOnDisk => ContentLength + (MappedFile.PageCount(ContentLength) * sizeof(ulong));

    public static string NameOf(long generation, FileKind kind) =>
        generation.ToString("D6", CultureInfo.InvariantCulture) + ExtensionOf(kind);

    /// <summary>The kind of a file that <see cref="NameOf"/> named; null for any other.</summary>
    public static FileKind? KindOf(string name)
    {
        var extension = name.AsSpan().TrimStart("0123456789");
        for (var kind = FileKind.Terms; kind <= FileKind.Runs && extension.Length < name.Length; kind++)
        {
            if (extension.SequenceEqual(ExtensionOf(kind)))
            {
                return kind;
            }
        }

        return null;
    }

    private static string ExtensionOf(FileKind kind) => kind switch
    {
        FileKind.Terms => ".terms",
        FileKind.Tables => ".tables",
        FileKind.Catalog => ".catalog",
        FileKind.Spool => ".spool",
        _ => ".runs",
    };
}

/// <summary>The small text file that says which files make up the database.</summary>
internal sealed record Manifest(long Generation, long NextBlankNodeScope, IReadOnlyList<StoredFile> Files)
{
    public const int FormatVersion = 1;
    private const string FormatLabel = "graph-endpoint-format";
    private const string ChecksumLabel = "checksum";

    public static Manifest Empty { get; } = new(0, 0, []);

    public long SizeOnDisk => ToText().Length + Files.Sum(file => file.SizeOnDisk);

    public static Manifest Parse(string text, string path)
    {
        var lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')).ToArray();
        if (lines is not [[FormatLabel, var format], ..] || !int.TryParse(format, CultureInfo.InvariantCulture, out var version))
        {
            throw new StorageException($"{path}: the file is damaged, or is not the manifest of a GraphEndpoint database");
        }

        // Nothing but the first line is promised for later formats, so the version is judged before the checksum.
        if (version > FormatVersion)
        {
            throw new StorageException(
                $"{path}: the database has format {version}, but this version of GraphEndpoint reads only up to {FormatVersion}");
        }

        var body = text[..Math.Max(0, text.LastIndexOf(ChecksumLabel, StringComparison.Ordinal))];
        if (text != WithChecksum(body) || lines is not [_, [_, var generation], [_, var scope], .. var files, _])
        {
            throw new StorageException($"{path}: the file is damaged: it does not match its checksum");
        }

        return new(Number(generation), Number(scope), [.. files.Select(line => new StoredFile(line[1], Number(line[2])))]);
    }

    public string ToText()
    {
        var body = new StringBuilder();
        body.Append(CultureInfo.InvariantCulture, $"{FormatLabel} {FormatVersion}\n");
        body.Append(CultureInfo.InvariantCulture, $"generation {Generation}\n");
        body.Append(CultureInfo.InvariantCulture, $"next-blank-node-scope {NextBlankNodeScope}\n");
        foreach (var file in Files)
        {
            body.Append(CultureInfo.InvariantCulture, $"file {file.Name} {file.ContentLength}\n");
        }

        return WithChecksum(body.ToString());
    }

    public IEnumerable<StoredFile> FilesOf(FileKind kind) => Files.Where(file => StoredFile.KindOf(file.Name) == kind);

    private static string WithChecksum(string body) =>
        $"{body}{ChecksumLabel} {XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(body)):x16}\n";

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
