using Portolan.Graphs;

namespace Portolan.Sparql.Syntax;

/// <summary>A <c>SERVICE pt:…</c> block in its two parts: the triples about <c>pt:args</c>, and the rest.</summary>
internal sealed record ServiceArguments(IReadOnlyList<TriplePattern> Given, GroupGraph Rest)
{
    private static readonly Slot Subject = new(null, Pt.Named("args"));

    public IEnumerable<string> Variables => Given.SelectMany(triple => triple.Variables).Distinct();

    public static ServiceArguments Of(ServicePattern service) =>
        new(
            [
                .. service
                    .Inner.Elements.OfType<TriplesBlock>()
                    .SelectMany(block => block.Triples)
                    .Where(triple => triple.Subject == Subject),
            ],
            service.Inner with
            {
                Elements =
                [
                    .. service.Inner.Elements.Select(element =>
                        element is TriplesBlock block
                            ? block with
                            {
                                Triples = [.. block.Triples.Where(triple => triple.Subject != Subject)],
                            }
                            : element
                    ),
                ],
            }
        );
}
