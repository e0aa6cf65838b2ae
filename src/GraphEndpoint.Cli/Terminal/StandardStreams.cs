using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace GraphEndpoint.Cli.Terminal;

/// <summary>Results go to standard output, always in UTF-8, and messages to standard error.</summary>
internal static class StandardStreams
{
    private const int OutputDescriptor = 1;
    private const int BrokenPipeErrno = 32;

    /// <summary>Opens standard output so that writing fails once the reader has gone, which the console's stream hides.</summary>
    public static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && Console.IsOutputRedirected)
        {
            var stream = new FileStream(new SafeFileHandle(OutputDescriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
            {
                return stream;
            }

            // In a file it would keep a position of its own, and the shell's next command would overwrite our output.
            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    public static StreamWriter OpenOutputText() => new(OpenOutput());

    public static bool IsClosedPipe(IOException error) => error.HResult == BrokenPipeErrno;

    public static void Say(string message) => Console.Error.WriteLine(Harmless(message));

    /// <summary>Spells out the characters with which data could command a terminal or reorder what it shows.</summary>
    public static string Harmless(string text)
    {
        var harmless = new StringBuilder(text.Length);
        foreach (var character in text.Replace("\r\n", "\n", StringComparison.Ordinal))
        {
            var reorders = character is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
            if (reorders || (char.IsControl(character) && character is not ('\n' or '\t')))
            {
                harmless.Append(CultureInfo.InvariantCulture, $"\\u{(int)character:X4}");
            }
            else
            {
                harmless.Append(character);
            }
        }

        return harmless.ToString();
    }
}
