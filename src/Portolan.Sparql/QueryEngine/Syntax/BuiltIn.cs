using System.Collections.Frozen;

namespace Portolan.Sparql.QueryEngine.Syntax;

/// <summary>The functions that SPARQL names by a keyword. Those of one section of the standard stand together.</summary>
internal enum BuiltIn
{
    Bound,
    If,
    Coalesce,
    SameTerm,
    IsIri,
    IsBlank,
    IsLiteral,
    IsNumeric,
    Str,
    Lang,
    Datatype,
    Iri,
    BNode,
    StrDt,
    StrLang,
    Uuid,
    StrUuid,
    StrLen,
    SubStr,
    UCase,
    LCase,
    StrStarts,
    StrEnds,
    Contains,
    StrBefore,
    StrAfter,
    EncodeForUri,
    Concat,
    LangMatches,
    Regex,
    Replace,
    Abs,
    Round,
    Ceil,
    Floor,
    Rand,
    Now,
    Year,
    Month,
    Day,
    Hours,
    Minutes,
    Seconds,
    Timezone,
    Tz,
    Md5,
    Sha1,
    Sha256,
    Sha384,
    Sha512,
    Triple,
    Subject,
    Predicate,
    Object,
    IsTriple,
    LangDir,
    HasLang,
    HasLangDir,
    StrLangDir,
}

internal static class BuiltIns
{
    private static readonly FrozenDictionary<string, BuiltIn> ByKeyword = Enum.GetValues<BuiltIn>()
        .Select(function => KeyValuePair.Create(function.Keyword(), function))
        .Append(new("URI", BuiltIn.Iri))
        .Append(new("ISURI", BuiltIn.IsIri))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    public static BuiltIn? Find(string keyword) =>
        ByKeyword.TryGetValue(keyword, out var function) ? function : null;

    public static string Keyword(this BuiltIn function) =>
        function == BuiltIn.EncodeForUri ? "ENCODE_FOR_URI" : function.ToString().ToUpperInvariant();

    public static bool Takes(this BuiltIn function, int arguments) =>
        function switch
        {
            BuiltIn.Coalesce or BuiltIn.Concat => true,
            BuiltIn.Uuid or BuiltIn.StrUuid or BuiltIn.Rand or BuiltIn.Now => arguments == 0,
            BuiltIn.BNode => arguments <= 1,
            BuiltIn.SameTerm or BuiltIn.StrDt or BuiltIn.StrLang or BuiltIn.LangMatches => arguments == 2,
            BuiltIn.StrStarts or BuiltIn.StrEnds or BuiltIn.Contains => arguments == 2,
            BuiltIn.StrBefore or BuiltIn.StrAfter => arguments == 2,
            BuiltIn.SubStr or BuiltIn.Regex => arguments is 2 or 3,
            BuiltIn.If or BuiltIn.Triple or BuiltIn.StrLangDir => arguments == 3,
            BuiltIn.Replace => arguments is 3 or 4,
            _ => arguments == 1,
        };
}
