namespace MsiMonitor.Spectra;

/// <summary>Input that cannot be used. Its message is one sentence for the user, naming the file and the cause.</summary>
/// <param name="subject">The file, folder or argument at fault.</param>
/// <param name="cause">A lower-case phrase without a full stop, with the mend where there is one.</param>
internal sealed class UnusableInputException(string subject, string cause, Exception? inner = null)
    : Exception($"{subject}: {cause}.", inner)
{
    public string Subject { get; } = subject;

    public string Cause { get; } = cause;
}
