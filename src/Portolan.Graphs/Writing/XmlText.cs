using System.Buffers;
using System.Text;

namespace Portolan.Graphs;

/// <summary>Text inside XML.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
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
        if (term.IsTriple)
        {
            foreach (var leaf in term.Leaves())
            {
                Require(leaf);
            }
        }
        else if (term.Value.AsSpan().ContainsAny(Forbidden) || term.Datatype.AsSpan().ContainsAny(Forbidden))
        {
            throw new PortolanException(
                Fault.NotAcceptable,
                $"XML cannot hold the control character in {term}. Ask for another format."
            );
        }
    }

    /// <summary>The attributes that give a text's language and direction, each after a space.</summary>
    internal static string LanguageAttributes(Term literal)
    {
        if (literal.Language is not { } language)
        {
            return "";
        }

        var attributes = $" xml:lang=\"{Escape(language)}\"";
        return literal.Direction is { } direction
            ? $"{attributes} xmlns:its=\"{RdfXmlElement.ItsNamespace}\" its:version=\"2.0\" its:dir=\"{direction}\""
            : attributes;
    }
}
