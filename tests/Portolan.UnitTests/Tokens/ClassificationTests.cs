using Portolan.Sparql;

namespace Portolan.UnitTests.Tokens;

public sealed class ClassificationTests
{
    [Theory]
    [InlineData(
        "select * { ?insert ex:delete 'DROP ALL', <urn:clear#load> } # INSERT DATA {}",
        QueryForm.Select
    )]
    [InlineData(
        "PREFIX drop: <urn:x:> PREFIX select: <urn:y:> ASK { drop:a select:b \"\"\"\nDELETE\n\"\"\"@add }",
        QueryForm.Ask
    )]
    [InlineData(
        "DEFINE input:inference 'r' DEFINE sql:describe-mode 'CBD' DESCRIBE <urn:a>",
        QueryForm.Describe
    )]
    [InlineData(
        "BASE <urn:x> CONSTRUCT { ?s ?p ?o } { { SELECT * { ?s ?p ?o ; ?q ?r } } }",
        QueryForm.Construct
    )]
    [InlineData(
        "SELECT * { ?s ?p ?o . ?o bif:contains 'dog' FILTER(<bif:length>(?o) > bif:ABS(1)) }",
        QueryForm.Select
    )]
    [InlineData("SELECT (sql:GROUP_CONCAT(?o, ',') AS ?all) { ?s sql:data ?o }", QueryForm.Select)]
    [InlineData("SELECT * WITH { SELECT * {} } AS %set WHERE { INCLUDE %set }", QueryForm.Select)]
    [InlineData("PREFIX get: <urn:x:> SELECT * { ?s get:soft ?o }", QueryForm.Select)]
    [InlineData("\uFEFF\\u0053ELECT * {}", QueryForm.Select)]
    [InlineData("SELECT * { ?s created 'never closed, DROP ALL }", QueryForm.Select)]
    [InlineData("SELEC * {}", QueryForm.Unknown)]
    [InlineData("", QueryForm.Unknown)]
    public void A_query_only_reads(string text, QueryForm form) =>
        Assert.Equal(new Classification(form, null, false, false), Classification.Of(text));

    [Theory]
    [InlineData("insert data { <urn:a> <urn:b> 1 }", "INSERT")]
    [InlineData(
        "# SELECT\nPREFIX a: <urn:a#> WITH a:g DELETE { ?s ?p ?o } WHERE { SELECT * { ?s ?p ?o } }",
        "DELETE"
    )]
    [InlineData("DEFINE sql:log-enable 2 CLEAR GRAPH <urn:g>", "CLEAR")]
    [InlineData("ASK {} ; DROPALL", "DROP")]
    [InlineData("PREFIX : <urn:> CLEARGRAPH:g", "CLEAR")]
    [InlineData("LOAD<urn:a>", "LOAD")]
    [InlineData("MODIFY GRAPH <urn:g> DELETE {} INSERT {}", "MODIFY")]
    [InlineData(@"\u0044ROP ALL", "DROP")]
    [InlineData(@"# \u000A DROP ALL", "DROP")]
    [InlineData(@"# \\u000A DROP ALL", "DROP")]
    [InlineData(@"# \uu000A DROP ALL", "DROP")]
    [InlineData("# \\u000A '''\nDROP ALL #'''", "DROP")]
    [InlineData("# \r DROP ALL", "DROP")]
    [InlineData("# \r '''\nDROP ALL #'''", "DROP")]
    [InlineData("SELECT * { FILTER(?a<'>) } DROP ALL #'", "DROP")]
    [InlineData("SELECT (bif:exec('x') AS ?x) {}", "bif:exec")]
    [InlineData("SELECT (<SQL:my.proc> # \n (1) AS ?x) {}", "SQL:my.proc")]
    [InlineData("PREFIX x: <bif:ex> ASK { FILTER(x:ec('x')) }", "bif:exec")]
    [InlineData("PREFIX bif: <urn:other:> ASK { FILTER(bif:exec('x')) }", "bif:exec")]
    [InlineData(@"ASK { FILTER(<\u0062if:exec>('x')) }", "bif:exec")]
    [InlineData("BASE <bif:> ASK { FILTER(<exec>('x')) }", "bif:exec")]
    [InlineData("ASK { FILTER(<http://www.openlinksw.com/schemas/sql#f>()) }", "sql:f")]
    [InlineData("DEFINE get:soft 'replace' SELECT * FROM <urn:g> {}", "get:soft")]
    [InlineData("SELECT * FROM <urn:g> OPTION (get:soft 'soft') {}", "get:soft")]
    [InlineData("DEFINE input:grab-all 'yes' SELECT * {}", "input:grab-all")]
    public void A_write_is_found_however_it_is_spelled(string text, string cause) =>
        Assert.Equal(cause, Classification.Of(text).Write);

    [Fact]
    public void An_operator_can_vouch_for_a_procedure() =>
        Assert.False(Classification.Of("ASK { FILTER(sql:rank(1)) }", ["SQL:Rank"]).IsUpdate);

    [Theory]
    [InlineData("SELECT (now () AS ?t) {}", true)]
    [InlineData("SELECT * {} ORDER BY RAND()", true)]
    [InlineData("ASK { BIND(STRUUID() AS ?u) }", true)]
    [InlineData("ASK { FILTER(?a<NOW()&&?b>1) }", true)]
    [InlineData("ASK { FILTER(bif:rnd(10)) }", true)]
    [InlineData("ASK { FILTER(<http://jena.apache.org/ARQ/function#now>()) }", true)]
    [InlineData("ASK { ?now ex:uuid 'RAND()' } # NOW()", false)]
    public void Volatile_functions_are_found(string text, bool expected) =>
        Assert.Equal(expected, Classification.Of(text).IsVolatile);

    [Theory]
    [InlineData("PREFIX pt: <urn:portolan:> ASK { SERVICE pt:map {} }", true)]
    [InlineData("ASK { SERVICE pt:map {} }", true)]
    [InlineData("ASK { SERVICE <urn:portolan:map> {} }", true)]
    [InlineData("PREFIX : <urn:> ASK { FILTER(:portolan:degree(?x)) }", true)]
    [InlineData(@"ASK { SERVICE <urn:\u0070ortolan:map> {} }", true)]
    [InlineData("PREFIX pt: <urn:portolan:> ASK { ?s ?p 'urn:portolan:map' } # pt:map", false)]
    [InlineData("PREFIX pt: <http://pt.dbpedia.org/> ASK { pt:map ?p ?o }", false)]
    public void Portolan_is_found_under_any_prefix(string text, bool expected) =>
        Assert.Equal(expected, Classification.Of(text).UsesPortolan);
}
