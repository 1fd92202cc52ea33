using System.Text.RegularExpressions;
using Portolan.Graphs;

namespace Portolan.Sparql.Evaluation;

/// <summary>SPARQL 1.1, 17.4.3. dotNetRDF's drop language tags, count UTF-16 units, and let a pattern run without end.</summary>
internal static class StringFunctions
{
    private const StringComparison Exact = StringComparison.Ordinal;
    private static readonly TimeSpan LongestMatch = TimeSpan.FromSeconds(1);

    public static Func<Term[], Term?>? Find(string name, int count, Budget budget) =>
        (name, count) switch
        {
            ("STRLEN", 1) => On(1, texts => Term.Of(texts[0].Value.EnumerateRunes().Count())),
            ("UCASE", 1) => On(1, texts => Like(texts[0], texts[0].Value.ToUpperInvariant())),
            ("LCASE", 1) => On(1, texts => Like(texts[0], texts[0].Value.ToLowerInvariant())),
            ("ENCODE_FOR_URI", 1) => On(1, texts => Term.Literal(Uri.EscapeDataString(texts[0].Value))),
            ("SUBSTR", 2 or 3) => On(1, Substring),
            ("STRSTARTS", 2) => OnPair((text, part) => Term.Of(text.Value.StartsWith(part, Exact))),
            ("STRENDS", 2) => OnPair((text, part) => Term.Of(text.Value.EndsWith(part, Exact))),
            ("CONTAINS", 2) => OnPair((text, part) => Term.Of(text.Value.Contains(part, Exact))),
            ("STRBEFORE", 2) => OnPair(
                (text, part) =>
                    text.Value.IndexOf(part, Exact) is >= 0 and var at
                        ? Like(text, text.Value[..at])
                        : Term.Literal("")
            ),
            ("STRAFTER", 2) => OnPair(
                (text, part) =>
                    text.Value.IndexOf(part, Exact) is >= 0 and var at
                        ? Like(text, text.Value[(at + part.Length)..])
                        : Term.Literal("")
            ),
            ("CONCAT", _) => On(count, texts => Concatenate(texts, budget)),
            ("LANGMATCHES", 2) => On(2, texts =>
                Term.Of(
                    texts[1].Value == "*"
                        ? texts[0].Value.Length > 0
                        : (texts[0].Value + "-").StartsWith(
                            texts[1].Value + "-",
                            StringComparison.OrdinalIgnoreCase
                        )
                )
            ),
            ("REGEX", 2 or 3) => On(count, texts =>
                Match(texts, 2, (pattern, options) =>
                    Term.Of(Regex.IsMatch(texts[0].Value, pattern, options, LongestMatch))
                )
            ),
            ("REPLACE", 3 or 4) => On(count, texts =>
                Match(texts, 3, (pattern, options) => Replace(texts, pattern, options, budget))
            ),
            _ => null,
        };

    private static Func<Term[], Term?> On(int strings, Func<Term[], Term?> function) =>
        terms =>
            terms.Take(strings).All(term => term is { IsLiteral: true, Datatype: null })
                ? function(terms)
                : null;

    private static Func<Term[], Term?> OnPair(Func<Term, string, Term> function) =>
        On(2, texts =>
            (texts[1].Language ?? texts[0].Language) == texts[0].Language
                ? function(texts[0], texts[1].Value)
                : null
        );

    private static Term Like(Term original, string text) => Term.Literal(text, original.Language);

    private static Term? Substring(Term[] terms) =>
        (
            TermFunctions.NumberOf(terms[1]),
            terms.Length > 2 ? TermFunctions.NumberOf(terms[2]) : double.PositiveInfinity
        )
            is ({ } start, { } length)
            ? Like(
                terms[0],
                string.Concat(
                    terms[0]
                        .Value.EnumerateRunes()
                        .Where((_, index) => index + 1 >= start && index + 1 < start + length)
                )
            )
            : null;

    private static Term Concatenate(Term[] texts, Budget budget)
    {
        RequireRoom(texts.Sum(text => (long)text.Value.Length), budget);
        return Term.Literal(
            string.Concat(texts.Select(text => text.Value)),
            texts.Select(text => text.Language).Distinct().ToList() is [var shared] ? shared : null
        );
    }

    private static Term Replace(Term[] texts, string pattern, RegexOptions options, Budget budget)
    {
        var (replacement, length) = (
            texts[2].Value.Replace(@"\$", "$$", Exact).Replace(@"\\", @"\", Exact),
            0L
        );
        return Like(texts[0], Regex.Replace(texts[0].Value, pattern, Substitute, options, LongestMatch));

        string Substitute(Match match)
        {
            var text = match.Result(replacement);
            RequireRoom(length += text.Length, budget);
            return text;
        }
    }

    // A few calls, one inside the other, would otherwise fill all memory.
    private static void RequireRoom(long length, Budget budget) =>
        _ =
            length <= 16L * budget.Limits.MaxNodes
                ? 0
                : throw new PortolanException(
                    Fault.TooLarge,
                    "A string that the query computes has more than 16 characters for each row that is allowed."
                );

    private static Term? Match(Term[] texts, int flagsAt, Func<string, RegexOptions, Term> apply)
    {
        var flags = texts.Length > flagsAt ? texts[flagsAt].Value : "";
        var options = flags.Aggregate(RegexOptions.CultureInvariant, (all, flag) => all
            | flag switch
            {
                'i' => RegexOptions.IgnoreCase,
                's' => RegexOptions.Singleline,
                'm' => RegexOptions.Multiline,
                'x' => RegexOptions.IgnorePatternWhitespace,
                _ => RegexOptions.None,
            });
        try
        {
            return apply(flags.Contains('q', Exact) ? Regex.Escape(texts[1].Value) : texts[1].Value, options);
        }
        catch (RegexParseException)
        {
            return null;
        }
        catch (RegexMatchTimeoutException)
        {
            throw new PortolanException(
                Fault.TimedOut,
                $"The pattern {texts[1]} takes more than a second on one string."
            );
        }
    }
}
