using Portolan.Exploration.Operations;
using Portolan.Graphs;

namespace Portolan.Exploration;

/// <summary>Runs operations on a source, with the names and parameters of their routes. Calls may overlap.</summary>
/// <param name="catalog">Holds the settings. Without it, each has its default.</param>
public sealed class GraphExplorer(IGraphSource source, OperationCatalog? catalog = null)
{
    private readonly OperationCatalog _catalog = catalog ?? new OperationCatalog();

    /// <summary>The sources that the parameter <c>source</c> may name beside <c>default</c>.</summary>
    public IReadOnlyList<NamedSource> Others { get; init; } = [];

    private NamedSource Main { get; } = new(NamedSource.DefaultName, source);

    /// <param name="operation">A route without its first slash, such as <c>map</c>.</param>
    /// <exception cref="PortolanException">A parameter is wrong, a limit is reached, or a source fails.</exception>
    public async Task<Answer> RunAsync(
        string operation,
        IEnumerable<(string Name, string Value)> parameters,
        CancellationToken cancellation = default
    )
    {
        var given = parameters.Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value));
        var arguments = new Arguments(
            _catalog.Find(operation) ?? throw Unknown(operation),
            given,
            _catalog.Settings
        );
        using var budget = new Budget(CommonParameters.LimitsOf(arguments), abandoned: cancellation);
        var visit = new Visit(budget)
        {
            Dataset = CommonParameters.DatasetOf(arguments),
            Sources = [Main, .. Others],
        };
        return await OperationCatalog.RunAsync(
            arguments,
            CommonParameters.OpenView(arguments, source, visit)
        );
    }

    private PortolanException Unknown(string operation)
    {
        var names = string.Join(", ", _catalog.All.Select(known => known.Name));
        return PortolanException.BadRequest(
            $"There is no operation {TermSyntax.Quote(operation)}. The operations are: {names}."
        );
    }
}
