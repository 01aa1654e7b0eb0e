// @ts-check

/**
 * Calls back whenever the service tells of a change, and whenever the stream opens or breaks, since changes may have been missed.
 * A browser allows six connections to one host, so a hidden tab gives up its stream and is left to polling.
 * @param {() => void} changed
 */
export function followEvents(changed) {
  /** @type {EventSource | undefined} */
  let stream;
  function connect() {
    stream?.close();
    if (!document.hidden) {
      stream = Object.assign(new EventSource('api/events'), { onopen: changed, onmessage: changed, onerror: recover });
    }
  }

  // The browser tries again by itself after a lost connection, but not after an answer such as a proxy's 502.
  function recover() {
    changed();
    if (stream?.readyState === EventSource.CLOSED) {
      setTimeout(connect, 5000);
    }
  }

  document.addEventListener('visibilitychange', connect);
  connect();
}
