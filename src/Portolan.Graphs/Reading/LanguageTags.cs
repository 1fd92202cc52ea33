using System.Text.RegularExpressions;

namespace Portolan.Graphs;

internal static partial class LanguageTags
{
    /// <summary>Whether the text has the form of a BCP 47 tag, with or without a direction after it.</summary>
    public static bool IsWellFormed(ReadOnlySpan<char> tag) => WellFormed().IsMatch(tag);

    /// <summary>A tag of RDF/XML or JSON-LD, which allow any text there, as one that every syntax can write.</summary>
    /// <returns>The tag, with the '_' of a locale's name mended, or null if it is no tag at all.</returns>
    public static string? Checked(string? tag, RdfDocument document, int line)
    {
        if (string.IsNullOrEmpty(tag) || IsWellFormed(tag))
        {
            return tag;
        }

        var mended = tag.Trim().Replace('_', '-');
        if (Writable().IsMatch(mended))
        {
            document.Warn($"{TermSyntax.Quote(tag)} is not a language tag. It is read as {mended}.", line);
            return mended;
        }

        document.Warn($"{TermSyntax.Quote(tag)} is not a language tag. The text is read without it.", line);
        return null;
    }

    [GeneratedRegex(@"\A[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*(--ltr|--rtl)?\z")]
    private static partial Regex WellFormed();

    [GeneratedRegex(@"\A[a-zA-Z]+(-[a-zA-Z0-9]+)*\z")]
    private static partial Regex Writable();
}
