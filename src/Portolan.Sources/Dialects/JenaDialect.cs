using Portolan.Graphs;
using Portolan.Sources.Buckets;

namespace Portolan.Sources.Dialects;

/// <summary>
/// Jena renames blank nodes in every reply, but tells their stored labels to a function and accepts them as
/// <c>&lt;_:label&gt;</c>.
/// </summary>
internal class JenaDialect : Dialect
{
    public const string LabelFunction = "http://jena.apache.org/ARQ/function#bnode";

    private const string LabelType = Pt.Namespace + "blankLabel";

    public override bool KeepsBlankLabels => true;

    public override ReplyProof Proof => ReplyProof.Marker;

    public override bool LooksAhead => true;

    protected override bool MayKeepStringsApart => false;

    public override string? SpellBlank(string label) =>
        TermSyntax.IsWritableIri(label) ? $"<_:{label}>" : null;

    public override string Projection(Question question) =>
        string.Join(
            ' ',
            question.Variables.Select(variable =>
                $"(IF(isBlank(?{variable}), STRDT(<{LabelFunction}>(?{variable}), <{LabelType}>), ?{variable}) AS ?{Column(variable)})"
            )
        );

    protected override string Column(string variable) => "pt_as_" + variable;

    protected override Term Translate(Term term, string scope) =>
        term.Datatype == LabelType ? BlankLabels.Encode(term.Value) : term;
}
