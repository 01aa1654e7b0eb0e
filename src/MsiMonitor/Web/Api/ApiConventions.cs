using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using MsiMonitor.Service;
using MsiMonitor.Web.Access;

namespace MsiMonitor.Web.Api;

/// <summary>
/// What holds for every route: one JSON dialect, errors as problem details (RFC 9457), and a place in the OpenAPI document.
/// </summary>
internal static class ApiConventions
{
    private const string Scheme = "token";

    public static IServiceCollection AddApiConventions(this IServiceCollection services) => services
        .ConfigureHttpJsonOptions(json =>
        {
            json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict;
            JsonConventions.Options.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        })
        .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true)
        .AddOpenApi(options => options.AddDocumentTransformer(DescribeService).AddOperationTransformer(DescribeOperationAsync));

    /// <summary>
    /// Also for what no handler answers: an unknown path, a wrong method, a body that cannot be read, a fault of our own.
    /// </summary>
    public static void UseProblemDetails(this IApplicationBuilder app) => app
        .UseExceptionHandler(new ExceptionHandlerOptions
        {
            ExceptionHandler = context => Results.Problem("The service's log has the cause.").ExecuteAsync(context),
        })
        .UseStatusCodePages(page => Refuse(page.HttpContext, page.HttpContext.Response.StatusCode, why: null))
        .Use(async (context, next) =>
        {
            try
            {
                await next(context);
            }
            catch (BadHttpRequestException problem) when (!context.Response.HasStarted)
            {
                var why = problem.InnerException is JsonException { Path: { } path }
                    ? $"The body is not the JSON that this route takes, at {path}. See /api/openapi.json."
                    : problem.Message;
                await Refuse(context, problem.StatusCode, why);
            }
        });

    private static Task Refuse(HttpContext context, int status, string? why)
    {
        if (status == StatusCodes.Status413PayloadTooLarge)
        {
            var limit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
            why = FormattableString.Invariant($"The body exceeds this route's limit of {limit:N0} bytes.");
        }

        return Results.Problem(why, statusCode: status).ExecuteAsync(context);
    }

    private static Task DescribeService(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancellation)
    {
        document.Info = new OpenApiInfo { Title = "MsiMonitor", Version = Release.Version };
        document.Servers = [new OpenApiServer { Url = ".." }];
        document.Components ??= new OpenApiComponents();
        document.Components.SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
        {
            [Scheme] =
                new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer", Description = "If one is configured." },
        };
        document.Security = [new OpenApiSecurityRequirement { [new OpenApiSecuritySchemeReference(Scheme, document)] = [] }];
        return Task.CompletedTask;
    }

    private static async Task DescribeOperationAsync(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancellation)
    {
        var path = $"/{context.Description.RelativePath}";
        operation.OperationId ??= context.Description.HttpMethod!.ToLowerInvariant() + string.Concat(
            path.Replace("/api", "").Replace("{", "by-").Split(['/', '-', '.', '}'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        operation.Security = TokenGuard.OpenPaths.Contains(path) ? [new OpenApiSecurityRequirement()] : null;

        context.Document!.AddComponent(
            nameof(ProblemDetails), await context.GetOrCreateSchemaAsync(typeof(ProblemDetails), null, cancellation));
        (operation.Responses ??= [])["default"] = new OpenApiResponse
        {
            Description = "What went wrong",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/problem+json"] = new() { Schema = new OpenApiSchemaReference(nameof(ProblemDetails), context.Document) },
            },
        };
    }
}
