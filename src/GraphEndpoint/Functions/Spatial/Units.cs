using GraphEndpoint.Terms;

namespace GraphEndpoint.Functions.Spatial;

/// <summary>The units of measure of the OGC and of QUDT. A unit is an IRI, or an xsd:anyURI that spells one.</summary>
internal static class Units
{
    private const string Ogc = "http://www.opengis.net/def/uom/OGC/1.0/";
    private const string Epsg = "http://www.opengis.net/def/uom/EPSG/0/";
    private const string Qudt = "http://qudt.org/vocab/unit/";
    private const string AnyUri = "http://www.w3.org/2001/XMLSchema#anyURI";
    private const double Foot = 0.3048;
    private const double Mile = 5280 * Foot;

    private static readonly Dictionary<string, double> Lengths = Table(
        (1, [Ogc + "metre", Ogc + "meter", Epsg + "9001", Qudt + "M"]),
        (1000, [Ogc + "kilometre", Ogc + "kilometer", Epsg + "9036", Qudt + "KiloM"]),
        (0.01, [Ogc + "centimetre", Ogc + "centimeter", Qudt + "CentiM"]),
        (0.001, [Ogc + "millimetre", Ogc + "millimeter", Qudt + "MilliM"]),
        (1609.344, [Ogc + "mile", Ogc + "statuteMile", Epsg + "9093", Qudt + "MI"]),
        (1852, [Ogc + "nauticalMile", Epsg + "9030", Qudt + "MI_N"]),
        (0.9144, [Ogc + "yard", Qudt + "YD"]),
        (Foot, [Ogc + "foot", Epsg + "9002", Qudt + "FT"]),
        (0.0254, [Ogc + "inch", Qudt + "IN"]));

    private static readonly Dictionary<string, double> Areas = Table(
        (1, [Ogc + "squareMetre", Ogc + "squareMeter", Qudt + "M2"]),
        (1e6, [Ogc + "squareKilometre", Ogc + "squareKilometer", Qudt + "KiloM2"]),
        (1e-4, [Qudt + "CentiM2"]),
        (100, [Qudt + "ARE"]),
        (1e4, [Ogc + "hectare", Qudt + "HA"]),
        (43_560 * Foot * Foot, [Ogc + "acre", Qudt + "AC"]),
        (Mile * Mile, [Qudt + "MI2"]),
        (9 * Foot * Foot, [Qudt + "YD2"]),
        (Foot * Foot, [Qudt + "FT2"]));

    private static readonly Dictionary<string, double> Angles = Table(
        (1, [Ogc + "degree", Epsg + "9102", Qudt + "DEG"]),
        (180 / Math.PI, [Ogc + "radian", Epsg + "9101", Qudt + "RAD"]));

    /// <summary>Null unless it is a unit of length.</summary>
    public static double? MetresIn(Term? unit) => Find(Lengths, unit);

    /// <summary>A unit of length stands for its square.</summary>
    public static double? SquareMetresIn(Term? unit) => Find(Areas, unit) ?? (MetresIn(unit) * MetresIn(unit));

    /// <summary>Null unless it is a unit of angle.</summary>
    public static double? DegreesIn(Term? unit) => Find(Angles, unit);

    private static double? Find(Dictionary<string, double> sizes, Term? unit)
    {
        var name = unit switch
        {
            Iri iri => iri.Value,
            Literal { Datatype: AnyUri } literal => literal.LexicalForm,
            _ => "",
        };
        return sizes.TryGetValue(name, out var size) ? size : null;
    }

    private static Dictionary<string, double> Table(params (double Size, string[] Names)[] units) =>
        units.SelectMany(unit => unit.Names, (unit, name) => (name, unit.Size)).ToDictionary();
}
