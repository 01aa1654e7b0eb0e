namespace MsiMonitor.Service.Mqtt.Protocol;

/// <summary>Lets only so many bytes be read, which bounds a parser that has no limit of its own.</summary>
internal sealed class RationedStream(Stream source) : Stream
{
    /// <summary>Below zero once a read has failed for want of it.</summary>
    public long Ration { get; set; }

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => source.Length;

    public override long Position { get => source.Position; set => source.Position = value; }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) =>
        source.Read(buffer) is var read && (Ration -= read) >= 0 ? read : throw new InvalidDataException("The ration is used up.");

    public override long Seek(long offset, SeekOrigin origin) => source.Seek(offset, origin);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
