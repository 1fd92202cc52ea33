using Portolan.Graphs;

namespace Portolan.Exploration.Facets.Grammar;

/// <summary>Reads queries, and finds in the data what their bare names stand for.</summary>
internal sealed class NameResolver(FacetScope scope, Notation notation)
{
    private static readonly Term Unresolved = Pt.Named("unresolved");

    private readonly VocabularyNames _vocabulary = new(scope, notation.Vocabulary);
    private readonly ResourceNames _resources = new(scope, notation.Vocabulary);

    public async Task<ComplexClass> ReadAsync(string text)
    {
        var termAt = new Dictionary<int, Term>();
        foreach (var name in NamesIn(text, termAt).Where(IsClassOrProperty))
        {
            termAt[name.Position] = Term.Iri(await _vocabulary.ResolveAsync(name));
        }

        // Which resource a name means depends on the property before it, so this takes a second reading.
        var resources = NamesIn(text, termAt).FindAll(name => name.Role == NameRole.Resource);
        foreach (var (name, term) in resources.Zip(await _resources.ResolveAsync(resources)))
        {
            termAt[name.Position] = term;
        }

        return notation.Read(text, name => termAt[name.Position]);
    }

    /// <summary>The error for a bare class or property that is not in the data. It is worth asking only of an empty extent.</summary>
    public async Task<PortolanException?> FindUnknownAsync(string text)
    {
        foreach (var name in NamesIn(text, []).Where(IsClassOrProperty))
        {
            if (await _vocabulary.CheckAsync(name) is { } unknown)
            {
                return unknown;
            }
        }

        return null;
    }

    private static bool IsClassOrProperty(BareName name) => name.Role != NameRole.Resource;

    /// <param name="termAt">The names that are resolved already, by position.</param>
    private List<BareName> NamesIn(string text, Dictionary<int, Term> termAt)
    {
        var names = new List<BareName>();
        notation.Read(text, name =>
        {
            names.Add(name);
            return termAt.GetValueOrDefault(name.Position, Unresolved);
        });
        return names;
    }
}
