namespace Portolan.Graphs.Federation;

/// <summary>
/// Keeps one source's blank nodes apart from every other's: <c>_:b1</c> of the source <c>wd</c> is <c>_:wd.b1</c> outside it.
/// The main source's keep their labels, so that they are the same with and without <c>source</c>.
/// </summary>
internal sealed class BlankScope(string name)
{
    private const char Separator = '.';

    private readonly string _prefix = name + Separator;
    private readonly bool _isDefault = name == NamedSource.DefaultName;

    public Term ToOutside(Term term) => term.HasBlank ? term.Map(AddPrefix) : term;

    public int ToOutside(int id, TermTable terms) =>
        HasBlank(id, terms) ? terms.Intern(ToOutside(terms[id])) : id;

    /// <returns>Null if the term holds a blank node of another source.</returns>
    public int? ToInside(int id, TermTable terms)
    {
        if (!HasBlank(id, terms))
        {
            return id;
        }

        var term = terms[id];
        return term.Leaves().All(IsOwn) ? terms.Intern(term.Map(RemovePrefix)) : null;
    }

    private static bool HasBlank(int id, TermTable terms) =>
        terms.HasBlanks && id != IGraphSource.Unbound && terms[id].HasBlank;

    private bool NeedsPrefix(Term leaf) => leaf.IsBlank && (!_isDefault || leaf.Value.Contains(Separator));

    private bool HasPrefix(Term leaf) =>
        leaf.IsBlank && leaf.Value.StartsWith(_prefix, StringComparison.Ordinal);

    private bool IsOwn(Term leaf) => HasPrefix(leaf) || !NeedsPrefix(leaf);

    private Term AddPrefix(Term leaf) => NeedsPrefix(leaf) ? Term.Blank(_prefix + leaf.Value) : leaf;

    private Term RemovePrefix(Term leaf) => HasPrefix(leaf) ? Term.Blank(leaf.Value[_prefix.Length..]) : leaf;
}
