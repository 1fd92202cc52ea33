namespace Portolan.Proxy.Cli;

/// <summary>Marks a <see cref="System.CommandLine.Command"/> with a parameterless constructor as a verb of <c>portolan</c>.</summary>
internal interface IVerb;
