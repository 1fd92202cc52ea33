using System.Text;
using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>The value of a parameter whose names have yet to be looked up in the data.</summary>
internal sealed record NamedText(string Text, IReadOnlyList<NameUse> Names)
{
    /// <summary>The text with an IRI as long as each name, so that a syntax error is found at its true position.</summary>
    public string WithPlaceholders() =>
        Replace(name =>
        {
            var length = name.Place.GetOffsetAndLength(Text.Length).Length;
            return "<x:".PadRight(length - 1, 'x') + ">";
        });

    public string With(IReadOnlyDictionary<NameUse, Term> terms) => Replace(name => Spell(name, terms[name]));

    // An expression reads escapes between angle brackets, and a whole value does not.
    private static string Spell(NameUse name, Term term) =>
        term.IsIri && !name.IsEmbedded ? $"<{term.Value}>" : term.ToString();

    private string Replace(Func<NameUse, string> spell)
    {
        var result = new StringBuilder();
        var done = 0;
        foreach (var name in Names)
        {
            var (start, length) = name.Place.GetOffsetAndLength(Text.Length);
            result.Append(Text, done, start - done).Append(spell(name));
            done = start + length;
        }

        return result.Append(Text, done, Text.Length - done).ToString();
    }
}
