using MsiMonitor.Service.Configuration;
using MsiMonitor.Service.Store;
using MsiMonitor.Spectra;

namespace MsiMonitor.Doctor;

/// <summary>Looks at all that the service depends on, at once. It leaves nothing behind, and is safe beside a running service.</summary>
internal static class Examination
{
    public const string Configuration = "configuration";

    /// <returns>Only the configuration's finding if that is a failure, since nothing else is known then.</returns>
    public static async Task<Finding[]> RunAsync(ServeFlags flags, TimeProvider time, CancellationToken cancellation)
    {
        ServiceSettings settings;
        try
        {
            settings = flags.ToSettings();
        }
        catch (UnusableInputException problem)
        {
            var refusal = Finding.Refusal(problem.Cause, "correct the file, or write a new one with msi-monitor init");
            return [refusal with { Check = Configuration, Subject = problem.Subject }];
        }

        // Asked once, since two who try the lock together would each take the other for a service.
        var isRunning = new Lazy<bool>(() => DataFolder.IsOwned(settings.DataFolder));
        Exam[] exams =
        [
            Exam.Blocking(Configuration, flags.Config ?? "the flags", "", () => Finding.Ok(Summary(settings))),
            .. FolderExams.Of(settings, isRunning, time),
            .. ListenerExams.Of(settings, isRunning, time),
            .. PeerExams.Of(settings, time),
            .. SecretExams.Of(settings, time),
            .. ReportExams.Of(settings),
        ];
        return await Task.WhenAll(exams.Select(exam => exam.TakeAsync(time, cancellation)));
    }

    private static string Summary(ServiceSettings settings) =>
        settings.Receivers is [] ? "valid. There is no receiver, so alerts reach no mailbox or chat" : "valid";
}
