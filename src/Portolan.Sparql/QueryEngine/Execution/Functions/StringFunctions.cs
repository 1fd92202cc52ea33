using System.Diagnostics.CodeAnalysis;
using System.Security.Cryptography;
using System.Text;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;
using Portolan.Sparql.QueryEngine.Syntax;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>The functions on strings (SPARQL 1.1, 17.4.3) and the hashes (17.4.6). Null is an error.</summary>
internal sealed class StringFunctions(Budget budget)
{
    /// <summary>A few calls, one inside the other, could otherwise fill all memory.</summary>
    public static void RequireRoom(long length, Budget budget)
    {
        const int CharactersPerRow = 16;
        if (length > (long)CharactersPerRow * budget.Limits.MaxNodes)
        {
            throw new PortolanException(
                Fault.TooLarge,
                $"A string that the query computes has more than {CharactersPerRow} characters for each row that is allowed."
            );
        }
    }

    /// <summary>A string in the language of another.</summary>
    public static Term Like(Term original, string text) => Term.Literal(text, original.LanguageAndDirection);

    public static Term? Apply(BuiltIn function, ReadOnlySpan<Term> arguments)
    {
        var text = arguments[0];
        if (!text.IsString())
        {
            return null;
        }

        return function switch
        {
            BuiltIn.StrLen => Term.Of(text.Value.EnumerateRunes().Count()),
            BuiltIn.UCase => Like(text, text.Value.ToUpperInvariant()),
            BuiltIn.LCase => Like(text, text.Value.ToLowerInvariant()),
            BuiltIn.EncodeForUri => Term.Literal(Uri.EscapeDataString(text.Value)),
            BuiltIn.SubStr => Substring(arguments),
            BuiltIn.LangMatches => arguments[1].IsString()
                ? Term.Of(MatchesRange(text.Value, arguments[1].Value))
                : null,
            _ => AreCompatible(text, arguments[1]) ? Search(function, text, arguments[1].Value) : null,
        };
    }

    [SuppressMessage("Security", "CA5350", Justification = "SPARQL defines the function SHA1.")]
    [SuppressMessage("Security", "CA5351", Justification = "SPARQL defines the function MD5.")]
    public static Term? Hash(BuiltIn function, Term text)
    {
        if (!text.IsSimpleString())
        {
            return null;
        }

        var bytes = Encoding.UTF8.GetBytes(text.Value);
        var hash = function switch
        {
            BuiltIn.Md5 => MD5.HashData(bytes),
            BuiltIn.Sha1 => SHA1.HashData(bytes),
            BuiltIn.Sha256 => SHA256.HashData(bytes),
            BuiltIn.Sha384 => SHA384.HashData(bytes),
            _ => SHA512.HashData(bytes),
        };
        return Term.Literal(Convert.ToHexStringLower(hash));
    }

    public Term? Concatenate(Term[] texts)
    {
        if (!texts.All(Datatypes.IsString))
        {
            return null;
        }

        RequireRoom(texts.Sum(text => (long)text.Value.Length), budget);
        var languages = texts
            .Select(text => text.LanguageAndDirection)
            .Distinct(StringComparer.OrdinalIgnoreCase)
            .ToList();
        return Term.Literal(
            string.Concat(texts.Select(text => text.Value)),
            languages is [var shared] ? shared : null
        );
    }

    /// <summary>Section 17.4.3.1.2.</summary>
    private static bool AreCompatible(Term text, Term part) =>
        part.IsString()
        && (part.Language is null || part.Language.Equals(text.Language, StringComparison.OrdinalIgnoreCase));

    private static bool MatchesRange(string language, string range) =>
        range == "*"
            ? language.Length > 0
            : (language + "-").StartsWith(range + "-", StringComparison.OrdinalIgnoreCase);

    private static Term Search(BuiltIn function, Term text, string part)
    {
        if (function == BuiltIn.StrEnds)
        {
            return Term.Of(text.Value.EndsWith(part, StringComparison.Ordinal));
        }

        var position = text.Value.IndexOf(part, StringComparison.Ordinal);
        return function switch
        {
            BuiltIn.StrStarts => Term.Of(position == 0),
            BuiltIn.Contains => Term.Of(position >= 0),
            _ when position < 0 => Term.Literal(""),
            BuiltIn.StrBefore => Like(text, text.Value[..position]),
            _ => Like(text, text.Value[(position + part.Length)..]),
        };
    }

    /// <summary>Positions count code points, from 1.</summary>
    private static Term? Substring(ReadOnlySpan<Term> arguments)
    {
        var first = Number.Of(arguments[1])?.Round().ToDouble();
        var length =
            arguments.Length > 2 ? Number.Of(arguments[2])?.Round().ToDouble() : double.PositiveInfinity;
        if (first is null || length is null)
        {
            return null;
        }

        var kept = arguments[0]
            .Value.EnumerateRunes()
            .Where((_, index) => index + 1 >= first && index + 1 < first + length);
        return Like(arguments[0], string.Concat(kept));
    }
}
