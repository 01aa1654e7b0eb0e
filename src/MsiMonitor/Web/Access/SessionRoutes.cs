using Microsoft.AspNetCore.Mvc;

namespace MsiMonitor.Web.Access;

internal static class SessionRoutes
{
    public static void MapSession(this IEndpointRouteBuilder api)
    {
        api.MapPost("/session", (HttpContext context, AccessToken token, SignInRequest request) =>
                token.SignIn(context, request.Token ?? "") ?? Results.NoContent())
            .WithMetadata(new RequestSizeLimitAttribute(16_384))
            .Produces(StatusCodes.Status204NoContent)
            .WithSummary("Signs in: trades the token for a cookie");

        api.MapDelete("/session", (HttpRequest request) =>
            {
                AccessToken.SignOut(request.HttpContext);
                return TypedResults.NoContent();
            })
            .WithSummary("Signs out");
    }
}

internal sealed record SignInRequest(string? Token);
