using Portolan.Graphs;

namespace Portolan.Proxy.Settings;

/// <summary>A checked instance of every settings class.</summary>
/// <param name="File">The whole configuration file, whose other sections, such as Kestrel and Logging, are ASP.NET's.</param>
internal sealed record ProxySettings(IReadOnlyDictionary<Type, ISettings> Instances, IConfiguration File)
{
    public T Get<T>()
        where T : ISettings => (T)Instances[typeof(T)];
}
