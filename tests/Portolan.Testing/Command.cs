using System.ComponentModel;
using System.Diagnostics;

namespace Portolan.Testing;

public sealed record CommandResult(int ExitCode, string Output, string Error);

/// <summary>Runs a program to its end.</summary>
public static class Command
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    public static Task<CommandResult> RunAsync(string program, params string[] arguments) =>
        RunAsync(new ProcessStartInfo(program, arguments));

    public static async Task<CommandResult> RunAsync(ProcessStartInfo start, string input = "")
    {
        using var process = Start(start);
        try
        {
            var (output, error) = (
                process.StandardOutput.ReadToEndAsync(),
                process.StandardError.ReadToEndAsync()
            );
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            await Task.WhenAll(output, error, process.WaitForExitAsync()).WaitAsync(Limit);
            return new(process.ExitCode, await output, await error);
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    /// <summary>The standard output of a program that must succeed.</summary>
    public static Task<string> OutputAsync(string program, params string[] arguments) =>
        OutputAsync(new ProcessStartInfo(program, arguments));

    /// <inheritdoc cref="OutputAsync(string, string[])"/>
    public static async Task<string> OutputAsync(ProcessStartInfo start, string input = "")
    {
        var (code, output, error) = await RunAsync(start, input);
        return code == 0
            ? output
            : throw new InvalidOperationException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} ended with {code}:\n{output}\n{error}"
            );
    }

    internal static Process Start(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidOperationException(
                $"{start.FileName} cannot be run. tests/install installs what tests need.",
                error
            );
        }
    }
}
