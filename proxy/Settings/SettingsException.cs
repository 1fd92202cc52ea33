namespace Portolan.Proxy.Settings;

/// <summary>Every fault in the settings, so that one start shows all there is to mend.</summary>
internal sealed class SettingsException(IReadOnlyList<string> faults)
    : Exception(
        $"Portolan cannot start:{string.Concat(faults.Select(fault => $"{Environment.NewLine}  - {fault}"))}"
    )
{
    public IReadOnlyList<string> Faults { get; } = faults;
}
