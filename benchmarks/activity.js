// Tells when a page is at rest: no run of its script, request or short timer is still to end.
// It must be loaded before the page's own scripts.
window.atRest = (() => {
  const LONGEST_TIMER_MS = 450; // covers a widget's delay before it sends, and a figure's redraw
  // The numbers of Streamlit's message fields, and of the status of a run that is cut short.
  const [RERUN, NEW_RUN, RUN_ENDED, CUT_SHORT] = [11, 4, 6, 2];
  const unfinished = new Set();

  // A message's kind is its first field after the hash (1) and the metadata (2), which are short.
  function kindOf(bytes) {
    let at = 0;
    while ([1, 2].includes(bytes[at] >> 3)) at += 2 + bytes[at + 1];
    return [bytes[at] >> 3, bytes[at + 1]];
  }

  window.WebSocket = class extends WebSocket {
    constructor(...given) {
      super(...given);
      this.addEventListener("message", ({ data }) => {
        const [kind, status] = kindOf(new Uint8Array(data));
        if (kind === NEW_RUN) unfinished.add("run").delete("rerun");
        if (kind === RUN_ENDED && status !== CUT_SHORT) unfinished.delete("run");
      });
    }

    send(bytes) {
      if (kindOf(bytes)[0] === RERUN) unfinished.add("rerun");
      super.send(bytes);
    }
  };

  const { setTimeout, clearTimeout, fetch } = window;
  window.setTimeout = (callback, delay = 0, ...given) => {
    const timer = setTimeout(() => (unfinished.delete(timer), callback(...given)), delay);
    if (delay <= LONGEST_TIMER_MS) unfinished.add(timer);
    return timer;
  };
  window.clearTimeout = (timer) => (unfinished.delete(timer), clearTimeout(timer));
  window.fetch = async (...given) => {
    unfinished.add(given);
    try {
      const response = await fetch(...given);
      await response.clone().arrayBuffer();
      return response;
    } finally {
      unfinished.delete(given);
    }
  };
  window.XMLHttpRequest = class extends XMLHttpRequest {
    send(body) {
      unfinished.add(this);
      this.addEventListener("loadend", () => unfinished.delete(this));
      super.send(body);
    }
  };

  window.awaitsRun = () => unfinished.has("rerun") || unfinished.has("run");

  const moving = (animation) =>
    animation.playState === "running" && animation.effect.getComputedTiming().endTime < Infinity;
  return () => unfinished.size === 0 && !window.dataenrich?.live?.waiting() && !document.getAnimations().some(moving);
})();
