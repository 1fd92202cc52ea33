using Portolan.Graphs;

namespace Portolan.Sparql;

/// <summary>SPARQL Query Results XML, a row at a time.</summary>
internal static class XmlResultsWriter
{
    private const string Root =
        XmlText.Declaration + "<sparql xmlns=\"http://www.w3.org/2005/sparql-results#\">\n";

    public static string Truth(bool value) =>
        $"{Root}<head/>\n<boolean>{Term.Of(value).Value}</boolean>\n</sparql>\n";

    /// <exception cref="PortolanException">XML cannot hold a term. It is thrown before any piece is made.</exception>
    public static IEnumerable<string> Write(TableResult table)
    {
        foreach (var term in table.Rows.SelectMany(row => row).OfType<Term>())
        {
            XmlText.Require(term);
        }

        return Pieces(table);
    }

    private static IEnumerable<string> Pieces(TableResult table)
    {
        var names = table.Variables.Select(XmlText.Escape).ToList();
        var variables = names.Select(name => $"<variable name=\"{name}\"/>");
        yield return $"{Root}<head>{string.Concat(variables)}</head>\n<results>\n";

        foreach (var row in table.Rows)
        {
            var cells = TableResult
                .Bound(names, row)
                .Select(cell => $"<binding name=\"{cell.Name}\">{Value(cell.Term)}</binding>");
            yield return $"<result>{string.Concat(cells)}</result>\n";
        }

        yield return "</results>\n</sparql>\n";
    }

    private static string Value(Term term) =>
        term switch
        {
            { Parts: { } parts } => $"<triple><subject>{Value(parts.Subject)}</subject>"
                + $"<predicate>{Value(parts.Predicate)}</predicate><object>{Value(parts.Target)}</object></triple>",
            { IsIri: true } => $"<uri>{XmlText.Escape(term.Value)}</uri>",
            { IsBlank: true } => $"<bnode>{XmlText.Escape(term.Value)}</bnode>",
            { Datatype: { } datatype } =>
                $"<literal datatype=\"{XmlText.Escape(datatype)}\">{XmlText.Escape(term.Value)}</literal>",
            _ => $"<literal{XmlText.LanguageAttributes(term)}>{XmlText.Escape(term.Value)}</literal>",
        };
}
