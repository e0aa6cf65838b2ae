using System.Globalization;

namespace GraphEndpoint.Benchmarks.Writes;

/// <summary>A named graph that one client keeps replacing. Its content follows from its version, so that anyone can check it.</summary>
/// <param name="number">The client that writes it.</param>
/// <param name="pool">Distinct triples of the set, so that the changes lie in the relations that the set's queries read.</param>
internal sealed class SoakGraph(int number, Triple[] pool)
{
    private const int Size = 10;
    private const string Stamp = "<urn:soak:version>";

    private readonly string name = $"urn:soak:{number}";
    private volatile int begun;
    private volatile int acknowledged;

    public void Update(Client client) => Write(triples =>
        client.Update($"DELETE WHERE {{ GRAPH <{name}> {{ ?s ?p ?o }} }} ; INSERT DATA {{ GRAPH <{name}> {{ {triples} }} }}"));

    public void Put(Client client) => Write(triples => client.Put(name, triples));

    /// <summary>A reader must see one whole version, no older than what was acknowledged before it asked.</summary>
    public void Check(Client client)
    {
        var oldest = acknowledged;
        var lines = client.Lines($"CONSTRUCT {{ ?s ?p ?o }} {{ GRAPH <{name}> {{ ?s ?p ?o }} }}", "application/n-triples");
        var found = Array.ConvertAll(lines, Triple.Parse);
        var version = Array.Find(found, triple => triple.Predicate == Stamp).Object is { } stamp
            ? int.Parse(stamp.Trim('"').Split(' ')[^1], CultureInfo.InvariantCulture)
            : 0;
        if (version < oldest || version > begun || !ContentOf(version).ToHashSet().SetEquals(found))
        {
            throw new BenchmarkException($"<{name}> has {found.Length} triples of version {version}, after {oldest} was acknowledged");
        }
    }

    private void Write(Action<string> send)
    {
        send(string.Join('\n', ContentOf(++begun)));
        acknowledged = begun;
    }

    /// <summary>The stamp is a term that the database has never had.</summary>
    private Triple[] ContentOf(int version) => version == 0 ? [] :
    [
        new($"<{name}>", Stamp, $"\"{number} {version}\""),
        .. pool.AsSpan((int)(((number * 7919L) + ((long)version * Size)) % (pool.Length - Size)), Size - 1),
    ];
}
