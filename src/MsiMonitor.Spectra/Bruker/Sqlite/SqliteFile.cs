using MsiMonitor.Spectra.Files;

namespace MsiMonitor.Spectra.Bruker.Sqlite;

/// <summary>
/// Reads an SQLite database that another program may be writing, without SQLite, which would lock it, create a -shm file beside it
/// and might replay a stale log into it. A query works on private copies of the few pages it needs, and its answer counts only if
/// the writer cannot have changed those meanwhile. No file stays open between queries. Thread-safe.
/// </summary>
/// <remarks>The format is described at https://www.sqlite.org/fileformat2.html.</remarks>
internal sealed class SqliteFile(string path)
{
    private const int Attempts = 12;

    private readonly Lock _gate = new();
    private readonly WriteAheadLog _log = new();

    public bool HasLog => File.Exists(path + "-wal");

    /// <param name="query">May run more than once, and must not return anything lazy.</param>
    /// <exception cref="UnusableInputException">With an <see cref="InvalidDataException"/> inside if the content is at fault.</exception>
    public T Read<T>(Func<Snapshot, T> query, bool ignoreLog = false)
    {
        lock (_gate)
        {
            try
            {
                for (var attempt = 0; attempt < Attempts; attempt++)
                {
                    if (TryRead(query, ignoreLog, out var answer))
                    {
                        return answer;
                    }

                    Thread.Sleep(attempt);
                }

                throw new IOException("a write to it is unfinished");
            }
            catch (IOException failure)
            {
                throw InputFile.Explain(path, failure);
            }
            catch (Exception damage) when (IsDamage(damage))
            {
                var cause = damage is InvalidDataException ? damage.Message : "the index is damaged";
                throw new UnusableInputException(path, cause, new InvalidDataException(cause, damage));
            }
        }
    }

    /// <summary>Every offset in a page is checked by the span that it indexes.</summary>
    private static bool IsDamage(Exception problem) =>
        problem is InvalidDataException or ArgumentException or IndexOutOfRangeException or OverflowException;

    private static byte[] HeaderOf(FileStream database)
    {
        var header = new byte[Snapshot.HeaderBytes];
        return database.TryFill(header, 0) && header.AsSpan().StartsWith("SQLite format 3\0"u8)
            ? header
            : throw new InvalidDataException(database.Length == 0 ? "the file is empty" : "it is not an SQLite database");
    }

    private bool TryRead<T>(Func<Snapshot, T> query, bool ignoreLog, out T answer)
    {
        answer = default!;
        using var database = InputFile.Open(path);
        var (header, writtenAt) = (HeaderOf(database), File.GetLastWriteTimeUtc(database.SafeFileHandle));
        var usesLog = header[18] == 2 && !ignoreLog;
        using var log = usesLog ? OpenBeside("-wal") : null;
        var pages = usesLog ? _log : new WriteAheadLog();
        pages.CatchUp(log);
        if (HasHotJournal())
        {
            return false;
        }

        var snapshot = new Snapshot(header, database, log, pages.Offsets);
        try
        {
            snapshot.Open();
            answer = query(snapshot);
        }
        catch (Exception problem) when (IsDamage(problem) || problem is UnusableInputException)
        {
            if (IsIntact())
            {
                throw;
            }

            return false;
        }

        return IsIntact();

        // A checkpoint overwrites only pages that are in the log, and the log's frames stand until its header changes.
        bool IsIntact()
        {
            using var logNow = usesLog ? OpenBeside("-wal") : null;
            return pages.CatchUp(logNow) && !snapshot.PagesFromDatabase.Any(pages.Offsets.ContainsKey) && !HasHotJournal()
                && (pages.Offsets.Count > 0 || IsUnwritten());
        }

        bool IsUnwritten() =>
            HeaderOf(database).AsSpan().SequenceEqual(header) && File.GetLastWriteTimeUtc(database.SafeFileHandle) == writtenAt;
    }

    /// <summary>Outside WAL mode, a journal with a header means that the database itself is half-written.</summary>
    private bool HasHotJournal()
    {
        using var journal = OpenBeside("-journal");
        return journal?.ReadByte() > 0;
    }

    private FileStream? OpenBeside(string suffix)
    {
        try
        {
            return File.Exists(path + suffix) ? InputFile.Open(path + suffix) : null;
        }
        catch (UnusableInputException problem) when (problem.InnerException is FileNotFoundException)
        {
            return null;
        }
    }
}
