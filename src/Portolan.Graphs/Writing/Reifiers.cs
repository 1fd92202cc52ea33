using System.Security.Cryptography;
using System.Text;

namespace Portolan.Graphs;

/// <summary>
/// RDF-star stores have triples as subjects, which RDF 1.2 cannot write. Each becomes a blank node that reifies the triple,
/// which is what <c>&lt;&lt; s p o &gt;&gt;</c> means in Turtle 1.2.
/// </summary>
internal static class Reifiers
{
    public static IEnumerable<Statement> ForTripleSubjects(IEnumerable<Statement> statements)
    {
        var declared = new HashSet<Statement>();
        foreach (var statement in statements)
        {
            if (!statement.Subject.IsTriple && !statement.Target.IsTriple)
            {
                yield return statement;
                continue;
            }

            var declarations = new List<Statement>();
            var subject = AsSubject(statement.Subject, declarations);
            var target = AsTarget(statement.Target, declarations);
            foreach (
                var declaration in declarations
                    .Select(each => each with { Graph = statement.Graph })
                    .Where(declared.Add)
            )
            {
                yield return declaration;
            }

            yield return statement with
            {
                Subject = subject,
                Target = target,
            };
        }
    }

    private static Term AsSubject(Term term, List<Statement> declarations)
    {
        if (!term.IsTriple)
        {
            return term;
        }

        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(term.Value));
        var reifier = Term.Blank("r" + Convert.ToHexStringLower(hash, 0, 12));
        declarations.Add(new Statement(reifier, Rdf.Reifies, AsTarget(term, declarations)));
        return reifier;
    }

    private static Term AsTarget(Term term, List<Statement> declarations) =>
        term.Parts is var (subject, predicate, target)
            ? Term.Triple(AsSubject(subject, declarations), predicate, AsTarget(target, declarations))
            : term;
}
