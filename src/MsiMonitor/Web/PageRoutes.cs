using Microsoft.AspNetCore.StaticFiles;

namespace MsiMonitor.Web;

/// <summary>Serves the files of Web/Page, which are embedded in the assembly.</summary>
internal static class PageRoutes
{
    private const string Prefix = "page/";

    public static void MapPage(this IEndpointRouteBuilder routes)
    {
        var assembly = typeof(PageRoutes).Assembly;
        var types = new FileExtensionContentTypeProvider().Mappings;
        foreach (var resource in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            var file = resource[Prefix.Length..];
            var type = $"{types[Path.GetExtension(file)]}; charset=utf-8";
            routes.MapGet(
                file == "index.html" ? "/" : $"/{file}", () => Results.Stream(assembly.GetManifestResourceStream(resource)!, type))
                .ExcludeFromDescription();
        }
    }
}
