using System.Globalization;
using Microsoft.AspNetCore.Http.Extensions;
using MsiMonitor.Spectra;

namespace MsiMonitor.Web.Api;

/// <summary>Query parameters. They are taken as text, so that a wrong one is answered with its name and its mend.</summary>
internal static class Query
{
    public static T? Choice<T>(string name, string? text)
        where T : struct, Enum => text switch
        {
            null => null,
            _ when Enum.GetNames<T>().Contains(text, StringComparer.OrdinalIgnoreCase) => Enum.Parse<T>(text, ignoreCase: true),
            _ => throw new UnusableInputException(name, $"choose from {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}"),
        };

    public static bool? Flag(string name, string? text) =>
        text is null ? null : bool.TryParse(text, out var flag) ? flag : throw new UnusableInputException(name, "give true or false");

    public static int? Count(string name, string? text, int least = 1) => text switch
    {
        null => null,
        _ when int.TryParse(text, CultureInfo.InvariantCulture, out var count) && count >= least => count,
        _ => throw new UnusableInputException(name, $"give a whole number, {least} or more"),
    };
}

/// <summary>
/// One page of a list. The body stays a plain array, and a Link header (RFC 8288) leads to the next page if there is one.
/// </summary>
internal sealed class Paging(HttpContext context, string? limit, string? offset)
{
    public const int MostItems = 1_000;

    private readonly int _limit = Math.Min(Query.Count("limit", limit) ?? MostItems, MostItems);
    private readonly int _offset = Math.Min(Query.Count("offset", offset, least: 0) ?? 0, int.MaxValue - MostItems - 1);

    /// <summary>How many items from the start of the list <see cref="Of"/> looks at.</summary>
    public int Reach => _offset + _limit + 1;

    public IEnumerable<T> Of<T>(IEnumerable<T> list)
    {
        var items = list.Take(_offset..Reach).ToArray();
        if (items.Length > _limit)
        {
            var others = context.Request.Query.Where(pair => !pair.Key.Equals("offset", StringComparison.OrdinalIgnoreCase));
            context.Response.Headers.Link = $"<{new QueryBuilder(others) { { "offset", $"{_offset + _limit}" } }}>; rel=\"next\"";
        }

        return items.Take(_limit);
    }
}
