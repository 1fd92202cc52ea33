using Portolan.Exploration.Facets;
using Portolan.Exploration.Facets.Grammar;
using Portolan.Exploration.Functions;
using Portolan.Exploration.Operations;
using Portolan.Graphs;
using Portolan.Sources.Files;

namespace Portolan.UnitTests.Tokens;

public sealed class ParserFuzzTests
{
    [Fact]
    public void VALUES_without_variables_is_refused() =>
        Assert.Throws<PortolanException>(() =>
            new ExtendedQuery("ASK { VALUES ON { 1 } }", new OperationCatalog())
        );

    [Fact]
    public async Task A_mutated_query_is_evaluated_or_refused()
    {
        string[] samples =
        [
            "SELECT DISTINCT ?s (COUNT(*) AS ?n) { ?s a/!(a|^a)* [ ?p (1 2.5 'x'@en) ] OPTIONAL { ?s ?p ?o "
                + "FILTER(?o<5||?o IN (1,2)) } } GROUP BY ?s HAVING(SUM(?o)>1) ORDER BY DESC(?n) LIMIT 2",
            "BASE <urn:x:> CONSTRUCT { _:b <p> ?o } FROM <g> { VALUES (?o ?u) { (1 UNDEF) } { ?s ?p ?o } "
                + "UNION { GRAPH ?g { } } MINUS { ?s a ?o } }",
            "ASK { ?s ?p ?o BIND(SUBSTR(STR(?o), 1) AS ?t) FILTER(REGEX(?t, 'a(', "
                + "'i') || NOT EXISTS { SELECT ?s { ?s ?p -1e3 } }) FILTER(ROUND(?o/0) * YEAR(?o)) }",
            "DESCRIBE ?b { SERVICE SILENT pt:map { pt:args pt:seed <urn:x:a> ; pt:expr '_' . ?a pt:reaches ?b } "
                + "FILTER(pt:distance(?a, ?b) > pt:degree(?a)) }",
        ];
        var (graph, catalog, answered) = (
            new MemoryGraph(RdfReader.Parse("<urn:x:a> a <urn:x:C> ; <urn:x:p> 1, 'x', <urn:x:b> .")),
            new OperationCatalog(),
            0
        );
        foreach (
            var text in Mutations
                .Of([.. samples.Select(sample => sample.ToCharArray())], 20_000)
                .Select(mutant => new string(mutant))
        )
        {
            using var budget = new Budget();
            var failure = await Record.ExceptionAsync(() =>
                new ExtendedQuery(text, catalog).EvaluateAsync(
                    new MemorySource(graph),
                    new Visit(budget),
                    graph
                )
            );
            Assert.True(
                failure is null or PortolanException { Fault: Graphs.Fault.BadRequest },
                $"{text}\n{failure}"
            );
            answered += failure is null ? 1 : 0;
        }

        Assert.InRange(answered, 300, 15_000);
    }

    [Fact]
    public void A_mutated_complex_class_is_refused_or_survives_printing()
    {
        string[] samples =
        [
            "a woman and parent : birth : (date : 1642 and place : in VA)",
            "opt trans dbo:p with not (?X or \"a\\\"\"@en-GB) and <urn:x:q> of -1.5e3",
            "PREFIX x: <urn:x:> x:p: true or name:'b'^^xsd:date and not not ? and (a x:C)",
        ];
        var (within, accepted) = (new ComplexProperty("urn:v:part", Orientation.Backward, true, true), 0);
        foreach (
            var text in Mutations
                .Of([.. samples.Select(sample => sample.ToCharArray())], 20_000)
                .Select(mutant => new string(mutant))
        )
        {
            string? printed = null;
            Assert.True(Record.Exception(() => printed = Reprint(text)) is null or PortolanException, text);
            Assert.Equal(printed, printed is null ? null : Reprint(printed));
            accepted += printed is null ? 0 : 1;
        }

        Assert.InRange(accepted, 500, 15_000);
        Assert.Throws<PortolanException>(() => Reprint(string.Concat(Enumerable.Repeat("(not ", 10_000))));

        string Reprint(string text) =>
            new ClassPrinter(Prefixes.Common, "urn:v:", within).Print(
                new ClassParser(
                    text,
                    new ExplorationSettings(),
                    () => within,
                    name => Term.Iri("urn:v:" + name.Text)
                ).Read()
            );
    }
}
