using System.Text.Json;
using System.Text.Json.Serialization;

namespace MsiMonitor.Service;

/// <summary>The one JSON dialect of commands, routes and stored files: camelCase names, and enum values such as "not-measurable".</summary>
internal static class JsonConventions
{
    public static JsonSerializerOptions Options { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
    };
}
