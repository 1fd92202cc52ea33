using System.Text;
using System.Text.RegularExpressions;
using Portolan.Graphs;
using Portolan.Sparql.QueryEngine.Execution.Values;

namespace Portolan.Sparql.QueryEngine.Execution.Functions;

/// <summary>REGEX and REPLACE, with XPath's flags and replacement strings. Null is an error.</summary>
internal sealed partial class RegexFunctions(Budget budget)
{
    private const int MostRemembered = 256;
    private static readonly TimeSpan LongestMatch = TimeSpan.FromSeconds(1);

    private readonly Dictionary<(string Pattern, string Flags), Regex?> _compiled = [];

    public Term? Matches(Term[] arguments) =>
        Run(arguments, flagsAt: 2, regex => Term.Of(regex.IsMatch(arguments[0].Value)));

    public Term? Replace(Term[] arguments) => Run(arguments, flagsAt: 3, regex =>
        {
            var isLiteral = arguments.Length > 3 && arguments[3].Value.Contains('q');
            var length = 0L;
            var replaced = regex.Replace(arguments[0].Value, match =>
            {
                var text = isLiteral ? arguments[2].Value : Expand(arguments[2].Value, match);
                length += text.Length;
                StringFunctions.RequireRoom(length, budget);
                return text;
            });
            return StringFunctions.Like(arguments[0], replaced);
        });

    private static string Expand(string replacement, Match match) =>
        Reference()
            .Replace(replacement, reference =>
                reference.Value[0] == '\\' ? reference.Value[1..] : GroupOf(match, reference.Value[1..])
            );

    /// <summary>A second digit belongs to the group's number only if there is such a group.</summary>
    private static string GroupOf(Match match, string digits) =>
        digits.Length == 1 || match.Groups.ContainsKey(digits)
            ? match.Groups[digits].Value
            : match.Groups[digits[..1]].Value + digits[1..];

    private static Regex? Compile(string pattern, string flags)
    {
        if (flags.AsSpan().ContainsAnyExcept("smixq"))
        {
            return null;
        }

        var options = RegexOptions.CultureInvariant;
        options |= flags.Contains('i') ? RegexOptions.IgnoreCase : RegexOptions.None;
        options |= flags.Contains('s') ? RegexOptions.Singleline : RegexOptions.None;
        options |= flags.Contains('m') ? RegexOptions.Multiline : RegexOptions.None;
        try
        {
            var translated = flags.Contains('q') ? Regex.Escape(pattern) : Translate(pattern, flags);
            return new Regex(translated, options, LongestMatch);
        }
        catch (RegexParseException)
        {
            return null;
        }
    }

    /// <summary>In XPath, the flag x starts no comment, and $ does not match before a last line break.</summary>
    private static string Translate(string pattern, string flags)
    {
        var translated = new StringBuilder();
        var classDepth = 0;
        for (var i = 0; i < pattern.Length; i++)
        {
            switch (pattern[i])
            {
                case '\\' when i + 1 < pattern.Length:
                    translated.Append(pattern, i++, 2);
                    continue;
                case ' ' or '\t' or '\r' or '\n' when classDepth == 0 && flags.Contains('x'):
                    continue;
                case '$' when classDepth == 0 && !flags.Contains('m'):
                    translated.Append(@"\z");
                    continue;
                case '[':
                    classDepth++;
                    break;
                case ']' when classDepth > 0:
                    classDepth--;
                    break;
            }

            translated.Append(pattern[i]);
        }

        return translated.ToString();
    }

    [GeneratedRegex(@"\\[\\$]|\$[0-9]{1,2}")]
    private static partial Regex Reference();

    private Term? Run(Term[] arguments, int flagsAt, Func<Regex, Term> apply)
    {
        if (!arguments.All(Datatypes.IsString))
        {
            return null;
        }

        var key = (arguments[1].Value, arguments.Length > flagsAt ? arguments[flagsAt].Value : "");
        if (!_compiled.TryGetValue(key, out var regex))
        {
            if (_compiled.Count == MostRemembered)
            {
                _compiled.Clear();
            }

            regex = Compile(key.Item1, key.Item2);
            _compiled[key] = regex;
        }

        try
        {
            return regex is null ? null : apply(regex);
        }
        catch (RegexMatchTimeoutException)
        {
            throw new PortolanException(
                Fault.TimedOut,
                $"The pattern {arguments[1]} takes more than a second on one string."
            );
        }
    }
}
