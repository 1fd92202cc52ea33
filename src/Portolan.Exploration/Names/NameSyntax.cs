using System.Text.RegularExpressions;
using Portolan.Exploration.Search;
using Portolan.Graphs;

namespace Portolan.Exploration.Names;

/// <summary>The place that a term has in triples.</summary>
internal enum TermRole
{
    Node,
    Predicate,
    Class,
}

/// <summary>A name, and where it stands in a parameter's value.</summary>
internal sealed record NameUse(string Text, TermRole Role, Range Place)
{
    /// <summary>Set for text like <c>foo:bar</c>, which is no label, but may be an IRI of the data as it stands.</summary>
    public PortolanException? UnknownPrefix { get; init; }

    /// <summary>Whether it is part of an expression, and not the whole value.</summary>
    public bool IsEmbedded { get; init; }
}

/// <summary>Where the value of a parameter may hold a name in place of a term.</summary>
internal abstract partial class NameSyntax
{
    public static NameSyntax Node { get; } = new WholeValue(TermRole.Node);

    public static NameSyntax Predicate { get; } = new WholeValue(TermRole.Predicate);

    public static NameSyntax Class { get; } = new WholeValue(TermRole.Class);

    public static NameSyntax PathExpression { get; } = new InPathExpression();

    public static NameSyntax ComplexClass { get; } = new InComplexClass();

    /// <exception cref="PortolanException">A name is malformed.</exception>
    public abstract IReadOnlyList<NameUse> NamesIn(string text, Prefixes prefixes);

    private static string Checked(string name)
    {
        if (
            string.IsNullOrWhiteSpace(name)
            || name.Length > SearchOperation.LongestText
            || name.Any(char.IsControl)
        )
        {
            throw PortolanException.BadRequest(
                $"A name has 1 to {SearchOperation.LongestText} characters, and no control character."
            );
        }

        return name.Trim();
    }

    private static string Unquoted(string name) => Checked(name.Replace("``", "`", StringComparison.Ordinal));

    [GeneratedRegex(@"^[\w.+\-]*:\S*$")]
    private static partial Regex LikePrefixedName();

    // Strings, IRIs, escapes and comments are matched only so that a backtick or brace inside them is passed over.
    [GeneratedRegex(
        @"`(?<name>(?:[^`]|``)*)(?<closed>`)?|[{}]"
            + @"|""{3}(?:[^\\]|\\.)*?(?:""{3}|$)|""(?:[^""\\]|\\.)*""?|'(?:[^'\\]|\\.)*'?"
            + @"|<[^<>\s`]*>|\\.|#[^\n]*",
        RegexOptions.Singleline
    )]
    private static partial Regex Token();

    [GeneratedRegex(@"(?<![\w:?$-])an?\s*$", RegexOptions.RightToLeft)]
    private static partial Regex EndsInA();

    [GeneratedRegex(@"^\s*(:|of\b|with\b)")]
    private static partial Regex StartsRestriction();

    [GeneratedRegex(
        @"^\s*([.;,{})\]=!&]|\|\||(FILTER|OPTIONAL|MINUS|BIND|VALUES|GRAPH)\b)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EndsTriple();

    private sealed class WholeValue(TermRole role) : NameSyntax
    {
        public override IReadOnlyList<NameUse> NamesIn(string text, Prefixes prefixes)
        {
            var trimmed = text.Trim();
            if (trimmed is ['`', .. var quoted, '`'])
            {
                return [new NameUse(Unquoted(quoted), role, ..)];
            }

            if (trimmed is [] or ['<' or '"', ..] || trimmed.Any(char.IsControl))
            {
                return [];
            }

            try
            {
                prefixes.ReadTerm(trimmed);
                return [];
            }
            catch (PortolanException refusal)
            {
                var unknownPrefix = LikePrefixedName().IsMatch(trimmed) ? refusal : null;
                return [new NameUse(Checked(trimmed), role, ..) { UnknownPrefix = unknownPrefix }];
            }
        }
    }

    /// <summary>Names between backticks. A backtick inside one is doubled.</summary>
    private abstract class Backticked : NameSyntax
    {
        public override IReadOnlyList<NameUse> NamesIn(string text, Prefixes prefixes)
        {
            var names = new List<NameUse>();
            if (!text.Contains('`', StringComparison.Ordinal))
            {
                return names;
            }

            var openBraces = 0;
            foreach (Match token in Token().Matches(text))
            {
                switch (token.ValueSpan[0])
                {
                    case '{':
                        openBraces++;
                        break;
                    case '}':
                        openBraces--;
                        break;
                    case '`':
                        names.Add(NameAt(text, token, isInPattern: openBraces > 0));
                        break;
                }
            }

            return names;
        }

        protected abstract TermRole RoleBefore(ReadOnlySpan<char> rest);

        /// <summary>In a triple, only the predicate is followed by a term and does not open a statement.</summary>
        private static TermRole RoleInPattern(string text, Match token)
        {
            var opensStatement = text.AsSpan(0, token.Index).TrimEnd() is [.., '{' or '.'];
            var isLast = EndsTriple().IsMatch(text.AsSpan(token.Index + token.Length));
            return opensStatement || isLast ? TermRole.Node : TermRole.Predicate;
        }

        private NameUse NameAt(string text, Match token, bool isInPattern)
        {
            if (!token.Groups["closed"].Success)
            {
                throw PortolanException.Syntax(text.Length, "` to close the name");
            }

            var end = token.Index + token.Length;
            var role = isInPattern ? RoleInPattern(text, token) : RoleBefore(text.AsSpan(end));
            if (EndsInA().IsMatch(text.AsSpan(0, token.Index)))
            {
                role = TermRole.Class;
            }

            return new NameUse(Unquoted(token.Groups["name"].Value), role, token.Index..end)
            {
                IsEmbedded = true,
            };
        }
    }

    private sealed class InPathExpression : Backticked
    {
        protected override TermRole RoleBefore(ReadOnlySpan<char> rest) => TermRole.Predicate;
    }

    private sealed class InComplexClass : Backticked
    {
        protected override TermRole RoleBefore(ReadOnlySpan<char> rest) =>
            StartsRestriction().IsMatch(rest) ? TermRole.Predicate : TermRole.Node;
    }
}
