namespace Portolan.Conformance;

/// <summary>A family of the W3C's tests, run from a checkout of w3c/rdf-tests.</summary>
internal interface ISuite
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Prints the results, and tells whether they are as good as the manual says.</summary>
    Task<bool> RunAsync(string checkout, IReadOnlyList<string> options);
}
