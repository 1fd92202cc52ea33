using System.Text;
using System.Text.RegularExpressions;

namespace Portolan.Proxy.Routes.Gateway;

/// <summary>XML is whole when it ends by closing its root, a tag that cannot stand unescaped anywhere before the end.</summary>
internal sealed partial class XmlCheck : DocumentCheck
{
    private const int HeadLength = 2048;

    private readonly StringBuilder _head = new();

    public override bool ProvesItsOwnEnd => true;

    protected override void Scan(ReadOnlySpan<byte> piece) =>
        _head.Append(Encoding.Latin1.GetString(piece[..Math.Min(piece.Length, HeadLength - _head.Length)]));

    protected override Verdict Judge()
    {
        var head = _head.ToString();
        if (Root().Match(head) is not { Success: true } root)
        {
            return head.Length < HeadLength ? Verdict.Broken : Verdict.Unproved;
        }

        var name = root.Groups["name"].Value;
        if (!root.Groups["empty"].Success && !EndsByClosing(name))
        {
            return Verdict.Broken;
        }

        var localName = name.Split(':')[^1];
        return localName is "sparql" or "RDF" ? Verdict.Whole : Verdict.Unproved;
    }

    private bool EndsByClosing(string name) =>
        Closer().Match(Encoding.Latin1.GetString(Tail)).Groups["name"].Value == name;

    [GeneratedRegex(
        @"^(?>\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>)*<(?<name>[\w.:-]+)(?<empty>[^<>]*/>\s*$)?",
        RegexOptions.Singleline
    )]
    private static partial Regex Root();

    [GeneratedRegex(@"</(?<name>[\w.:-]+)\s*>\s*(?:<!--[^<>]*-->\s*)*$", RegexOptions.RightToLeft)]
    private static partial Regex Closer();
}
