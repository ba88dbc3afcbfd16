// Lets a page that is already loaded take a new visitor, which is cheaper than loading it again.
// It must be loaded before the page's own scripts.
(() => {
  let socket;
  let forgetting = false;
  let sent = 0;

  // Streamlit reconnects by itself, and names its last session as the third protocol.
  window.WebSocket = class extends WebSocket {
    constructor(address, protocols) {
      super(address, forgetting ? protocols.slice(0, 2) : protocols);
      [socket, forgetting] = [this, false];
    }

    send(bytes) {
      sent++;
      super.send(bytes);
    }
  };

  // It would first wait half a second, as for a server that had stopped.
  const { setTimeout: later } = window;
  window.setTimeout = (callback, delay, ...given) => later(callback, forgetting && delay < 1000 ? 0 : delay, ...given);

  const connected = () => document.querySelector("[data-test-connection-state=CONNECTED]");

  async function until(condition) {
    const deadline = Date.now() + 60_000;
    while (!condition()) {
      if (Date.now() > deadline) throw new Error(`Waited in vain for ${condition}`);
      await new Promise((go) => setTimeout(go, 10));
    }
  }

  window.startNewSession = async () => {
    const last = socket;
    forgetting = true;
    last.close();
    await until(() => socket !== last && connected());
    delete window.answered;
  };

  // As the browser's own back and forward buttons do.
  window.turnTo = async (address) => {
    const before = sent;
    history.pushState({}, "", address);
    dispatchEvent(new PopStateEvent("popstate"));
    await until(() => sent > before);
  };
})();
