using Portolan.Graphs;

namespace Portolan.Proxy.Access;

/// <summary>Who may use the proxy, and how much.</summary>
internal sealed class AccessSettings : ISettings
{
    [Setting("allow-updates", "Let updates through. Where clients need credentials, only for those with the right to update.")]
    public bool AllowUpdates { get; set; }
}
