using System.Text.RegularExpressions;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Architecture;

/// <summary>Each folder of the library uses only those before it, and only the last one uses the files at its root and in Api.</summary>
public sealed partial class FolderOrderTests
{
    private static readonly string[] Order =
    [
        "Terms", "Formats", "Storage", "QueryGraph", "Functions", "Languages", "Rewriting", "Planning", "Execution",
        "Updating", "Explaining", "Verification", "DotNetRdf",
    ];

    private static readonly string Library = Path.Combine(Folders.Repository, "src", "GraphEndpoint");

    /// <summary>The types of the root namespace, which every folder can name without a using directive.</summary>
    private static readonly string[] RootTypes =
    [
        .. typeof(GraphDatabase).Assembly.GetTypes()
            .Where(type => type is { Namespace: "GraphEndpoint", IsNested: false })
            .Select(type => type.Name.Split('`')[0]),
    ];

    [Fact]
    public void No_folder_uses_a_later_one()
    {
        var files = Directory.EnumerateFiles(Library, "*.cs", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(Library, file).Replace('\\', '/'))
            .Where(file => file.Split('/') is not ([_] or ["bin" or "obj" or "Api", ..]))
            .ToList();
        Assert.NotEmpty(files);
        var faults = files.SelectMany(file => Faults(file, File.ReadAllText(Path.Combine(Library, file)))).ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    [Theory]
    [InlineData("Storage/A.cs", "using GraphEndpoint.Planning; namespace GraphEndpoint.Storage;", "uses Planning")]
    [InlineData("Storage/A.cs", "namespace GraphEndpoint.Storage; class A : Execution.B;", "uses Execution")]
    [InlineData("Storage/A.cs", "namespace GraphEndpoint.Storage; class A(GraphDatabase b);", "uses GraphDatabase")]
    [InlineData("Storage/A.cs", "namespace GraphEndpoint.Terms;", "is not in the namespace GraphEndpoint.Storage")]
    [InlineData("Tools/A.cs", "namespace GraphEndpoint.Tools;", "is in a folder that has no place in the order")]
    public void A_breach_is_found(string file, string code, string fault) =>
        Assert.Equal([$"{file} {fault}"], Faults(file, code));

    private static IEnumerable<string> Faults(string file, string text)
    {
        var folders = file.Split('/')[..^1];
        var place = Array.IndexOf(Order, folders[0]);
        if (place < 0)
        {
            return [$"{file} is in a folder that has no place in the order"];
        }

        var code = CommentOrString().Replace(text, " ");
        var ownNamespace = $"GraphEndpoint.{string.Join('.', folders)}";
        if (!code.Contains($"namespace {ownNamespace};", StringComparison.Ordinal))
        {
            return [$"{file} is not in the namespace {ownNamespace}"];
        }

        var laterFolders = Order[(place + 1)..]
            .Where(folder => Regex.IsMatch(code, $@"\bGraphEndpoint\.{folder}\b|(?<![\w.]){folder}\.[A-Z]"));
        var rootTypes = RootTypes.Where(type => place < Order.Length - 1 && Regex.IsMatch(code, $@"\b{Regex.Escape(type)}\b"));
        return laterFolders.Concat(rootTypes).Select(name => $"{file} uses {name}");
    }

    [GeneratedRegex("""//.*|'(\\.|[^'\\])'|"(\\.|[^"\\\n])*["]""")]
    private static partial Regex CommentOrString();
}
