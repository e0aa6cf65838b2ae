using System.Xml;

namespace GraphEndpoint.Benchmarks.Xml;

/// <summary>Writes the catalogue and the auctions of a made-up site, whose descriptions hold lists within lists.</summary>
internal sealed class AuctionDocument
{
    private const int Seed = 1;
    private const int Regions = 6;
    private const int MostListLevels = 5;
    private const double CatalogueShare = 0.6;
    private const int Vocabulary = 20_000;

    private static readonly string[] Countries = ["Austria", "Brazil", "Chile", "Denmark", "Egypt", "Fiji", "Ghana", "India", "Japan"];
    private static readonly string[] Syllables = ["ba", "de", "fi", "go", "ku", "la", "me", "ni", "po", "ru", "sa", "te"];

    private readonly Random random = new(Seed);
    private readonly XmlWriter writer;
    private long elements;
    private int items;

    private AuctionDocument(XmlWriter writer) => this.writer = writer;

    /// <summary>Stops with the record that reaches the number of elements, and returns how many there are.</summary>
    public static long Write(string file, long elements)
    {
        using var writer = XmlWriter.Create(file);
        var document = new AuctionDocument(writer);
        document.WriteSite(elements);
        return document.elements;
    }

    private void WriteSite(long wanted)
    {
        Open("site");
        for (var region = 1; region <= Regions; region++)
        {
            Open("region");
            while (elements < wanted * CatalogueShare * region / Regions)
            {
                WriteItem();
            }

            Close();
        }

        while (elements < wanted)
        {
            WriteAuction();
        }

        Close();
    }

    private void WriteItem()
    {
        Open("item");
        writer.WriteAttributeString("code", $"item{items++}");
        writer.WriteAttributeString("country", Countries[random.Next(Countries.Length)]);
        WriteLeaf("name", Words(2));
        WriteDescription();
        Close();
    }

    private void WriteAuction()
    {
        Open("auction");
        writer.WriteAttributeString("item", $"item{random.Next(items)}");
        writer.WriteAttributeString("status", Chance(0.03) ? "disputed" : "closed");
        for (var bids = random.Next(6); bids > 0; bids--)
        {
            Open("bid");
            WriteLeaf("price", $"{random.Next(1, 5000)}");
            Close();
        }

        WriteDescription();
        if (Chance(0.005))
        {
            Open("notice");
            WriteDescription();
            Close();
        }

        Close();
    }

    private void WriteDescription()
    {
        Open("description");
        WriteBlock(level: 0);
        Close();
    }

    private void WriteBlock(int level)
    {
        if (level == MostListLevels || !Chance(level == 0 ? 0.6 : 0.3))
        {
            WriteParagraph();
            return;
        }

        Open("list");
        for (var entries = random.Next(1, 5); entries > 0; entries--)
        {
            Open("entry");
            WriteBlock(level + 1);
            Close();
        }

        Close();
    }

    private void WriteParagraph()
    {
        Open("para");
        writer.WriteString(Words(random.Next(1, 6)));
        for (var keywords = random.Next(3); keywords > 0; keywords--)
        {
            WriteLeaf("keyword", Words(1));
        }

        if (Chance(0.1))
        {
            WriteLeaf("emph", Words(2));
        }

        if (Chance(0.001))
        {
            WriteLeaf("erratum", Words(3));
        }

        Close();
    }

    private void WriteLeaf(string name, string text)
    {
        Open(name);
        writer.WriteString(text);
        Close();
    }

    private void Open(string name)
    {
        writer.WriteStartElement(name);
        elements++;
    }

    private void Close() => writer.WriteEndElement();

    private bool Chance(double probability) => random.NextDouble() < probability;

    private string Words(int count) => string.Join(' ', Enumerable.Range(0, count).Select(_ => Word()));

    /// <summary>As in a language, a word's frequency is about the inverse of its rank, and frequent words are short.</summary>
    private string Word()
    {
        var word = "";
        for (var rank = (int)Math.Pow(Vocabulary, random.NextDouble()); rank > 0; rank /= Syllables.Length)
        {
            word += Syllables[rank % Syllables.Length];
        }

        return word;
    }
}
