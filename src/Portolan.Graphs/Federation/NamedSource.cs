using Portolan.Graphs.Federation;

namespace Portolan.Graphs;

/// <summary>A source that a request can choose by its <c>source</c> parameter. Make it once, and share it among visits.</summary>
/// <remarks>Only the one called <c>default</c> is given a visit's <see cref="Visit.Credentials"/>.</remarks>
public sealed class NamedSource
{
    /// <summary>The name of the main source.</summary>
    public const string DefaultName = "default";

    /// <param name="name">An ASCII letter, then letters, digits, hyphens and underscores.</param>
    public NamedSource(string name, IGraphSource source)
    {
        if (!IsName(name))
        {
            throw new ArgumentException("A name is a letter, then letters, digits, - and _.", nameof(name));
        }

        Isolated = new IsolatedSource(name, source);
    }

    public string Name => Isolated.Name;

    internal IsolatedSource Isolated { get; }

    internal static bool IsName(string text) =>
        text.Length > 0
        && char.IsAsciiLetter(text[0])
        && text.All(next => char.IsAsciiLetterOrDigit(next) || next is '-' or '_');
}
