using System.Text.Json;

namespace Portolan.Exploration.Operations;

/// <summary>An answer whose own JSON members can be far longer than its nodes and edges, and are sent as they are written.</summary>
internal interface ILongAnswer
{
    /// <summary>Writes what <see cref="Answer.WriteMembers"/> does.</summary>
    Task WriteMembersAsync(Utf8JsonWriter json, Func<Task> flushIfFull);
}
