using System.Buffers;
using System.Text;

namespace Portolan.Graphs;

/// <summary>Text inside XML.</summary>
public static class XmlText
{
    public const string Declaration = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";

    private static readonly SearchValues<char> Special = SearchValues.Create("&<>\"\t\n\r");

    private static readonly SearchValues<char> Forbidden = SearchValues.Create([
        .. Enumerable.Range(0, 0x20).Select(code => (char)code).Except("\t\n\r"),
        '\uFFFE',
        '\uFFFF',
    ]);

    /// <summary>The text as content or as a quoted attribute, where a parser would otherwise change its white space.</summary>
    public static string Escape(string text) =>
        !text.AsSpan().ContainsAny(Special)
            ? text
            : new StringBuilder(text)
                .Replace("&", "&amp;")
                .Replace("<", "&lt;")
                .Replace(">", "&gt;")
                .Replace("\"", "&quot;")
                .Replace("\t", "&#9;")
                .Replace("\n", "&#10;")
                .Replace("\r", "&#13;")
                .ToString();

    /// <summary>The text for a reader, with a replacement for each character that XML cannot hold.</summary>
    public static string Show(string text) =>
        Escape(string.Concat(text.Select(next => Forbidden.Contains(next) ? '\uFFFD' : next)));

    /// <exception cref="PortolanException">The term has a character that XML cannot hold.</exception>
    public static void Require(Term term)
    {
        if (term.Value.AsSpan().ContainsAny(Forbidden))
        {
            throw new PortolanException(
                Fault.NotAcceptable,
                $"XML cannot hold the control character in {term}. Ask for another format."
            );
        }
    }
}
