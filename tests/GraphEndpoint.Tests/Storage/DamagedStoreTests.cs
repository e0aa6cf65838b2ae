using System.IO.Hashing;
using System.Text;
using GraphEndpoint.Storage;
using GraphEndpoint.Storage.Files;
using GraphEndpoint.Terms;
using GraphEndpoint.Tests.Support;

namespace GraphEndpoint.Tests.Storage;

public sealed class DamagedStoreTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("manifest")]
    [InlineData("000001.terms")]
    [InlineData("000001.tables")]
    [InlineData("000001.catalog")]
    public void A_changed_bit_anywhere_is_refused_with_the_name_of_the_file(string name)
    {
        Load(100);
        var sound = File.ReadAllBytes(folder.PathOf(name));
        for (var offset = sound.Length - 1; offset >= 0; offset -= (sound.Length / 150) + 1)
        {
            var damaged = sound.ToArray();
            damaged[offset] ^= (byte)(1 << (offset % 8));
            File.WriteAllBytes(folder.PathOf(name), damaged);

            Assert.StartsWith(folder.PathOf(name), Assert.Throws<StorageException>(ReadEverything).Message);
        }
    }

    [Theory]
    [InlineData("000001.terms")]
    [InlineData("000001.tables")]
    public void Damage_in_a_large_file_is_found_when_its_page_is_first_read(string name)
    {
        Load(20_000);
        var sound = File.ReadAllBytes(folder.PathOf(name));
        Assert.True(sound.Length > 2 * MappedFile.PageSize);
        foreach (var offset in new[] { 0, MappedFile.PageSize - 1, MappedFile.PageSize })
        {
            var damaged = sound.ToArray();
            damaged[offset] ^= 1;
            File.WriteAllBytes(folder.PathOf(name), damaged);

            using var store = Store.Open(folder.Root);
            Assert.Contains($"{name}: the file is damaged", Assert.Throws<StorageException>(ReadEverything).Message);
        }
    }

    [Fact]
    public void A_load_does_not_copy_damage_into_new_files()
    {
        Load(100);
        var path = folder.PathOf("000001.tables");
        File.WriteAllBytes(path, new byte[new FileInfo(path).Length]);

        Assert.Contains("000001.tables: the file is damaged", Assert.Throws<StorageException>(() => Load(1)).Message);
    }

    [Theory]
    [InlineData("manifest", 0)]
    [InlineData("manifest", 60)]
    [InlineData("000001.tables", 0)]
    [InlineData("000001.terms", 100)]
    public void A_file_that_was_cut_short_is_refused_at_once(string name, int length)
    {
        Load(100);
        File.WriteAllBytes(folder.PathOf(name), File.ReadAllBytes(folder.PathOf(name))[..length]);

        Assert.Contains($"{name}: the file is damaged", Assert.Throws<StorageException>(() => Store.Open(folder.Root)).Message);
    }

    [Theory]
    [InlineData("000001.catalog", "000001.catalog: the database is damaged: this file is missing")]
    [InlineData("manifest", "has no database manifest")]
    public void A_database_with_a_missing_file_is_refused_and_not_overwritten(string name, string message)
    {
        Load(100);
        File.Delete(folder.PathOf(name));

        Assert.Contains(message, Assert.Throws<StorageException>(() => Store.OpenOrCreate(folder.Root)).Message);
        Assert.True(File.Exists(folder.PathOf("000001.tables")));
    }

    [Fact]
    public void A_newer_format_is_refused()
    {
        folder.Write("manifest", "graph-endpoint-format 2\nanything else\n");

        var error = Assert.Throws<StorageException>(() => Store.OpenOrCreate(folder.Root));
        Assert.Contains("the database has format 2", error.Message);
    }

    [Theory]
    [InlineData("file 000001.index 8")]
    [InlineData("file ../000001.terms 8")]
    [InlineData("history 1")]
    public void A_manifest_that_says_something_unknown_is_refused(string line)
    {
        var body = $"graph-endpoint-format 1\n{line}\n";
        var path = folder.Write("manifest", $"{body}checksum {XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(body)):x16}\n");

        var message = Assert.Throws<StorageException>(() => Store.OpenOrCreate(folder.Root)).Message;
        Assert.StartsWith($"{path}: this version of GraphEndpoint does not know the line '{line}'", message);
    }

    private void Load(int count)
    {
        using var store = Store.OpenOrCreate(folder.Root);
        store.Load([QuadGenerator.SourceOf(new QuadGenerator(new(5), 100 * count, 4, 0, useDefaultGraph: true).Next(count))]);
    }

    private void ReadEverything()
    {
        using var store = Store.Open(folder.Root);
        using var snapshot = store.Acquire();
        snapshot.Quads(Direction.Forward);
        snapshot.Quads(Direction.Backward);
    }
}
