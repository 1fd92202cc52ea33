namespace Portolan.Sources.Dialects;

/// <summary>Oxigraph sends a blank node's stored label, though a query cannot name it.</summary>
internal sealed class OxigraphDialect : Dialect
{
    public override bool KeepsBlankLabels => true;

    public override ReplyProof Proof => ReplyProof.Marker;

    protected override bool MayKeepStringsApart => false;
}
