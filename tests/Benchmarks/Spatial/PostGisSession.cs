using System.Diagnostics;
using System.Globalization;
using GraphEndpoint.Terms;
using Npgsql;

namespace GraphEndpoint.Benchmarks.Spatial;

/// <summary>Fills and asks PostGIS, on one connection.</summary>
internal sealed class PostGisSession(NpgsqlConnection connection) : IDisposable
{
    private static readonly string[] Preparations =
    [
        "ALTER TABLE city ADD geog geography(Point, 4326) GENERATED ALWAYS AS (geom::geography) STORED",
        "CREATE INDEX ON city USING gist (geog)",
        "CREATE TABLE country_part AS SELECT iri, ST_Subdivide(geom) AS geom FROM country",
        "CREATE INDEX ON country_part USING gist (geom)",
        "CLUSTER city USING city_geom",
        "VACUUM ANALYZE",
        "CHECKPOINT",
    ];

    public string Version =>
        Answer("SELECT 'PostGIS ' || postgis_lib_version() || ' on PostgreSQL ' || current_setting('server_version')")[0];

    /// <summary>Copies each class of features into a table, with the literals as the files spell them.</summary>
    public void Load(GraphDatabase source)
    {
        Execute("CREATE EXTENSION postgis");
        Copy(source, "ex:City", "city");
        Copy(source, "ex:Country", "country");
        Copy(source, "ex:River", "river");
        Array.ForEach(Preparations, Execute);
    }

    /// <summary>The rows, with tabs between their values.</summary>
    public List<string> Answer(string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        using var reader = command.ExecuteReader();
        List<string> rows = [];
        var values = new object[reader.FieldCount];
        while (reader.Read())
        {
            reader.GetValues(values);
            rows.Add(string.Join('\t', values.Select(value => Convert.ToString(value, CultureInfo.InvariantCulture))));
        }

        return rows;
    }

    /// <summary>Prepared, because our server keeps its plans too.</summary>
    public NpgsqlCommand Prepare(string sql)
    {
        var command = new NpgsqlCommand(sql, connection);
        command.Prepare();
        return command;
    }

    public static TimeSpan Time(NpgsqlCommand command)
    {
        var start = Stopwatch.GetTimestamp();
        using (var reader = command.ExecuteReader())
        {
            while (reader.Read())
            {
                // The rows are received and not decoded, like the body of our response.
            }
        }

        return Stopwatch.GetElapsedTime(start);
    }

    public void Dispose() => connection.Dispose();

    private void Copy(GraphDatabase source, string type, string table)
    {
        Execute("CREATE TEMPORARY TABLE incoming (iri text, label text, wkt text)");
        var pattern = $"?feature a {type} ; {Contest.Geometry} ?wkt OPTIONAL {{ ?feature rdfs:label ?label }}";
        using (var features = source.Query($"{Contest.Prefixes} SELECT ?feature ?label ?wkt {{ {pattern} }}"))
        using (var importer = connection.BeginBinaryImport("COPY incoming FROM STDIN (FORMAT BINARY)"))
        {
            foreach (var row in features.ReadTerms())
            {
                importer.WriteRow(((Iri)row[0]!).Value, (row[1] as Literal)?.LexicalForm, ((Literal)row[2]!).LexicalForm);
            }

            importer.Complete();
        }

        Execute($"CREATE TABLE {table} AS SELECT iri, label, ST_GeomFromText(wkt, 4326) AS geom FROM incoming");
        Execute($"CREATE INDEX {table}_geom ON {table} USING gist (geom)");
        Execute("DROP TABLE incoming");
    }

    private void Execute(string sql)
    {
        using var command = new NpgsqlCommand(sql, connection);
        command.ExecuteNonQuery();
    }
}
