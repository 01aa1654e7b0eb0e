using MsiMonitor.Spectra;

namespace MsiMonitor.Doctor;

/// <summary>One thing to look at. It may throw whatever the service would meet there, and may hang as the service would.</summary>
/// <param name="Mend">What to do about a failure that brings no advice of its own.</param>
internal sealed record Exam(string Check, string Subject, string Mend, Func<CancellationToken, Task<Finding>> Look)
{
    public const string FileMend = "correct the path, and let the service's user read the file";

    /// <summary>Longer than the broker's and the receivers' own limits, whose words are better.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(35);

    /// <summary>On a thread of its own, since a share that has gone away blocks a call for minutes.</summary>
    public static Exam Blocking(string check, string subject, string mend, Func<Finding> look) => new(
        check, subject, mend, stop => Task.Factory.StartNew(look, stop, TaskCreationOptions.LongRunning, TaskScheduler.Default));

    public async Task<Finding> TakeAsync(TimeProvider time, CancellationToken cancellation)
    {
        Finding finding;
        try
        {
            finding = await Look(cancellation).WaitAsync(Patience, time, cancellation);
        }
        catch (UnusableInputException problem)
        {
            finding = Finding.Refusal(problem.Subject == Subject ? problem.Cause : $"{problem.Subject}: {problem.Cause}", Mend);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            finding = Finding.Fail($"it cannot be used ({problem.Message.TrimEnd('.')})", Mend);
        }
        catch (TimeoutException)
        {
            finding = Finding.Fail($"it did not answer within {Patience.TotalSeconds} s", Mend);
        }

        return finding with { Check = Check, Subject = Subject };
    }
}
