using System.Globalization;
using System.Text;

namespace GraphEndpoint.Server.Monitoring;

internal enum MetricKind
{
    Counter,
    Gauge,
    Histogram,
}

/// <summary>The labels are words of ours, which need no escaping.</summary>
internal sealed record Sample(double Value, params (string Name, string Value)[] Labels)
{
    public string Suffix { get; init; } = "";
}

internal sealed record Metric(string Name, MetricKind Kind, string Help, Func<IEnumerable<Sample>> Read);

/// <summary>Version 0.0.4 of the text format that Prometheus scrapes.</summary>
/// <remarks>OpenTelemetry's exporter for it has no stable release, and would need services in every hosting application.</remarks>
internal static class PrometheusText
{
    public const string ContentType = "text/plain; version=0.0.4; charset=utf-8";

    public static string Of(IEnumerable<Metric> metrics)
    {
        var text = new StringBuilder();
        foreach (var (name, kind, help, read) in metrics)
        {
            text.Append(CultureInfo.InvariantCulture, $"# HELP {name} {help}\n# TYPE {name} {kind.ToString().ToLowerInvariant()}\n");
            foreach (var sample in read())
            {
                var labels = string.Join(',', sample.Labels.Select(label => $"{label.Name}=\"{label.Value}\""));
                text.Append(name).Append(sample.Suffix).Append(labels.Length == 0 ? "" : $"{{{labels}}}");
                text.Append(CultureInfo.InvariantCulture, $" {sample.Value}\n");
            }
        }

        return text.ToString();
    }
}
