namespace MsiMonitor.Doctor;

internal enum Health
{
    Ok,

    /// <summary>The service works, but somebody should look.</summary>
    Warn,

    /// <summary>The service would not start, or would not do a part of its job.</summary>
    Fail,
}

/// <summary>One line of doctor's answer. Its words are lower-case phrases, and never hold a secret.</summary>
internal sealed record Finding(Health State, string Detail, string? Mend = null)
{
    public string Check { get; init; } = "";

    public string Subject { get; init; } = "";

    public static Finding Ok(string detail) => new(Health.Ok, detail);

    public static Finding Warn(string detail, string mend) => new(Health.Warn, detail, mend);

    public static Finding Fail(string detail, string mend) => new(Health.Fail, detail, mend);

    /// <summary>The service's refusals read "what is wrong; what to do". One that lacks the second half gets another.</summary>
    public static Finding Refusal(string cause, string otherwise) =>
        !cause.Contains('\n') && cause.Split("; ", 2) is [var detail, var mend] ? Fail(detail, mend) : Fail(cause, otherwise);
}
