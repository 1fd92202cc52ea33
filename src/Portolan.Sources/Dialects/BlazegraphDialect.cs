using System.Text.RegularExpressions;

namespace Portolan.Sources.Dialects;

/// <summary>Blazegraph, and so Wikidata. It evaluates the branches of a union side by side.</summary>
internal sealed partial class BlazegraphDialect : Dialect
{
    /// <summary>A triple pattern that has Blazegraph join in the order written. On any other engine it matches nothing.</summary>
    public const string InOrderHint =
        "<http://www.bigdata.com/queryHints#Query> <http://www.bigdata.com/queryHints#optimizer> \"None\" .";

    public override bool KeepsBlankLabels => true;

    public override ReplyProof Proof => ReplyProof.SortedMarker;

    protected override bool IsStoredLabel(string label) => TermId().IsMatch(label);

    [GeneratedRegex("^t[0-9]+$")]
    private static partial Regex TermId();
}
