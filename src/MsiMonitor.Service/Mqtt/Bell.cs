using System.Threading.Channels;

namespace MsiMonitor.Service.Mqtt;

/// <summary>Wakes one loop. Rings that come while it is awake count as one.</summary>
internal sealed class Bell(TimeProvider time)
{
    private readonly Channel<bool> _rings = Channel.CreateBounded<bool>(1);

    public void Ring() => _rings.Writer.TryWrite(true);

    public async Task WaitAsync(TimeSpan atMost, CancellationToken cancellation)
    {
        using var timeout = new CancellationTokenSource(atMost, time);
        using (timeout.Token.Register(Ring))
        {
            await _rings.Reader.ReadAsync(cancellation);
        }
    }
}
