using System.Text.RegularExpressions;

namespace Portolan.Sources.Dialects;

/// <summary>
/// QLever labels a blank node by its number in the index, though a query cannot name it. It may merge the branches of a
/// union by their sort order, so its replies are proved by counting.
/// </summary>
internal sealed partial class QLeverDialect : Dialect
{
    public override bool KeepsBlankLabels => true;

    protected override bool IsStoredLabel(string label) => IndexNumber().IsMatch(label);

    [GeneratedRegex("^bn[0-9]+$")]
    private static partial Regex IndexNumber();
}
