namespace Portolan.Proxy.Cli;

internal static class ExitCodes
{
    public const int Success = 0;

    /// <summary>The source failed, a limit was passed, or a file or port could not be used.</summary>
    public const int Failure = 1;

    /// <summary>A flag, parameter or setting is wrong.</summary>
    public const int Usage = 2;

    /// <summary>What shells report for a process that Ctrl+C ended.</summary>
    public const int Interrupted = 130;
}
